//! Critical points, classified by the sign of the slope or by the second-derivative test.

use super::arguments::Argument::{self, Range, Variable};
use super::arguments::Arguments;
use super::arguments::Slot::{Many, Subject};
use super::desk::Desk;
use super::equations::scattered;
use super::families::{Family, InSpace};
use super::finding::{Finding, OnLine, Stationary, Turns};
use super::level_points::level_points;
use super::question::{About, Group, Question, Solved};
use super::resolve::resolve;
use super::second_test::{
    HessianSteps, TESTS, classify, completed_squares, second_derivative_test,
};
use super::slopes::slopes_at_seams;
use crate::algebra::context::{Locality, Need, conditions};
use crate::algebra::rules::{Derivation, Line, Method, Step};
use crate::algebra::simplify::Level;
use crate::kernel::expr::{Fault, Features, Func, Id, Ids, Node, Outcome, optional};
use crate::kernel::number::{Relation, Sign, Signs, Truth};
use crate::language::failure::{Done, refuse};
use crate::language::notation::Prose;
use crate::real::curve::{Curve, Turn, least_period, partial_slopes};
use crate::real::search::{Doubt, Search};
use crate::real::solve::{
    Chart, Point, Solutions, Solver, System, Told, Window, book, coordinates_of, domain_of,
    explain_zeros, insert_point, needs, sign_table, signed_parts,
};
use crate::real::spot::Assignment;

pub static CRITICAL: Question = Question {
    about: About {
        group: Group::Curves,
        usage: ":critical EXPR[, VAR=FROM..TO]",
        summary: "Critical points, classified",
        example: ":critical x^3-3*x",
    },
    slots: &[
        Subject(Argument::Statement),
        Many(&[Variable, Range, Argument::Bounds, Argument::Setting]),
    ],
    answer: critical,
};

/// Determinants grow as the factorial of this.
const MOST_VARIABLES: usize = 5;

/// A written slope as it has no value at the corners where a `sign` in it is 0, and then without
/// the signs that are its factors.
fn without_corners(desk: &mut Desk, source: Id, slope: Id, var: Id) -> Outcome<(Id, Id)> {
    let is_sign = |part| matches!(desk.algebra.node(part), Node::Call(Func::Sign, _));
    let signs = desk.algebra.find_all(slope, Features::CHOICES, is_sign);
    if signs.is_empty()
        || optional(slopes_at_seams(desk, source, var))?.is_none_or(|smooth| !smooth.is_empty())
    {
        return Ok((slope, slope));
    }
    let algebra = &mut *desk.algebra;
    let quotients =
        signs.iter().map(|&sign| (sign, algebra.instantiate("u/abs(u)", &[algebra.args(sign)[0]])));
    let quotients: Vec<Assignment> = quotients.collect();
    let mut factors = algebra.parts(slope);
    factors.retain(|factor| !signs.contains(factor));
    let unsigned =
        if algebra.node(slope) == Node::Product { algebra.product(&factors) } else { slope };
    Ok((algebra.substitute(slope, &quotients), unsigned))
}

/// Says what a function's domain is, if roots or logarithms narrow it. Gives its canonical ends.
fn state_domain(desk: &mut Desk, source: Id, var: Id, window: &Window) -> Outcome<Ids> {
    let mut needed = needs(desk.algebra, source)?;
    needed.retain(|own| !matches!(desk.algebra.node(own.0), Node::Compare(Relation::NotEqual, ..)));
    if needed.is_empty() || window.is_finite() {
        return Ok(Ids::new());
    }
    let domain = optional(domain_of(&mut desk.solver(var, window), source))?;
    let Some(domain) = domain.filter(Search::is_complete).map(|search| search.found) else {
        return Ok(Ids::new());
    };
    if let Some(statement) = domain.statement(desk.algebra, var) {
        let needed = desk.algebra.all(&Ids::from_iter(needed.iter().map(|own| own.0)));
        let lead = if needed == statement {
            Prose::from("The")
        } else {
            Prose::new("The function needs {}, so the", &[needed])
        };
        let mut derivation = Derivation::default();
        derivation.say("domain", lead.and(Prose::new(" domain is {}.", &[statement])));
        desk.record(derivation);
    }
    let ends = domain.stretches().flat_map(|stretch| [&stretch.from, &stretch.to]);
    Ok(ends.flatten().map(|end| end.value).collect())
}

/// The simplified derivative of `lower`, which makes it the given order of `source`, with its steps
/// and those that find its zeros.
pub(super) fn derivative_on_the_board(
    desk: &mut Desk,
    [source, lower]: [Id; 2],
    order: usize,
    var: Id,
    window: &Window,
) -> Done<Id> {
    const MOST_LISTED: usize = 8;
    let ends = if order == 1 && desk.is_explaining() {
        state_domain(desk, source, var, window)?
    } else {
        Ids::new()
    };
    let pending = desk.algebra.diff(lower, var);
    let slope = desk.at_level(Level::Full, |desk| resolve(desk, pending))?;
    if desk.is_explaining() && desk.algebra.contains(slope, var) {
        let named = desk.named_at(source, order, var);
        let [wanted, equation] = [named, slope].map(|side| desk.algebra.equation(side, Id::ZERO));
        let mut derivation = Derivation {
            start: Some(Line::Statement(wanted)),
            by: Some(var),
            steps: Vec::new(),
            ..Derivation::default()
        };
        derivation.state("that is", equation);
        let (partial, unsigned) = without_corners(desk, lower, slope, var)?;
        if unsigned != slope {
            let line = Line::Statement(desk.algebra.equation(unsigned, Id::ZERO));
            let about = "away from the corners, the sign is 1 or -1";
            derivation.push(Step::by(&book::NONZERO_FACTORS, line).about(about.into()));
        }
        let (solver, slope) = (&mut desk.solver(var, window), partial);
        explain_zeros(solver, unsigned, &mut derivation)?;
        for cut in solver.cuts(slope)?.points.iter().take(MOST_LISTED) {
            let verdict = match [
                Told::of(solver.at(cut).formula(slope))?,
                Told::of(solver.at(cut).formula(source))?,
            ] {
                [Told::NoValue, Told::Is(_)] if ends.contains(&cut.value) => {
                    ", which is an end of the domain"
                }
                [Told::NoValue, Told::Is(_)] => ", which is in the domain",
                [Told::NoValue, Told::NoValue]
                    if solver.algebra.has(source, Features::DIVISION) =>
                {
                    ", but that is outside the domain"
                }
                _ => continue,
            };
            let place = Point::new(solver.algebra, cut.value)?.alone();
            derivation.say(
                "no value",
                Prose::new("{} has no value at {} = ", &[named, var]).and(place).words(verdict),
            );
        }
        desk.record(derivation);
    }
    Ok(slope)
}

/// The same, followed by the table of the signs of its factors.
pub(super) fn signed_derivative(
    desk: &mut Desk,
    functions: [Id; 2],
    order: usize,
    var: Id,
    window: &Window,
) -> Done<Id> {
    let slope = derivative_on_the_board(desk, functions, order, var, window)?;
    if desk.is_explaining() && desk.algebra.contains(slope, var) {
        let partial = without_corners(desk, functions[1], slope, var)?.0;
        let solver = &mut desk.solver(var, window);
        let rows = signed_parts(solver, partial)?;
        let table =
            Step::by(&book::SIGNS, Line::Table(sign_table(solver, &rows, &functions[..1])?));
        desk.steps
            .iter_mut()
            .filter_map(|all| all.last_mut())
            .for_each(|last| last.steps.push(table.clone()));
    }
    Ok(slope)
}

/// A curve on a chart of the signs of its derivatives, over one period if it has one.
pub(super) fn charted(
    solver: &mut Solver,
    source: Id,
    derivatives: &[Id],
    period: Option<Id>,
) -> Outcome<Curve> {
    let chart = match period.filter(|_| solver.window.is_whole_line()) {
        Some(period) => Chart::over(solver, Some(period), derivatives, &[source])?,
        None => Chart::new(solver, derivatives, &[source])?,
    };
    Curve::new(solver, chart, source, derivatives[0])
}

pub(super) fn on_line(desk: &mut Desk, source: Id, var: Id, window: &Window) -> Done<Finding> {
    let method = desk.choose(&TESTS, Some(Method::FirstDerivativeTest), |_, _| Ok(()))?;
    let on_the_board = if method == Some(Method::SecondDerivativeTest) {
        derivative_on_the_board
    } else {
        signed_derivative
    };
    let slope = on_the_board(desk, [source; 2], 1, var, window)?;
    let (period, named) =
        (least_period(desk.algebra, &desk.context, source, var)?, desk.named_at(source, 0, var));
    let solver = &mut desk.solver(var, window);
    let curve = charted(solver, source, &[slope], period)?;
    let turns = Turns {
        points: curve.critical_points(solver.algebra)?,
        level: curve
            .stretches_with(solver, &curve.slopes, Sign::Zero, |joint| joint.kink.is_none())?,
        named: (curve.chart.period.is_none() || period.is_some()).then_some(named),
    };
    if turns.points.iter().any(|point| point.kink.is_some()) {
        desk.methods.others.retain(|&other| other != Method::SecondDerivativeTest);
    }
    if let Some(method) = method {
        classify(desk, method, [source, slope], var, &turns.points)?;
    }
    let mut search = curve.chart.search(desk.algebra, turns)?;
    if !search.found.level.is_empty() {
        search.doubt(Doubt::Endless);
    }
    Ok(Finding::Critical(OnLine::new(var, window, search)))
}

/// The written gradient, with its steps.
pub(super) fn gradient_on_the_board(desk: &mut Desk, source: Id, variables: &[Id]) -> Done<Ids> {
    if variables.len() > MOST_VARIABLES {
        return refuse(&format!("this needs a formula in at most {MOST_VARIABLES} variables"), &[]);
    }
    let pending: Ids = variables.iter().map(|&var| desk.algebra.diff(source, var)).collect();
    let slopes = pending.into_iter().map(|partial| resolve(desk, partial)).collect();
    desk.write_partials();
    slopes
}

/// The kind of a point at which a function takes a canonical value that it plainly never passes.
fn by_comparing(desk: &mut Desk, source: Id, value: Id) -> Outcome<Turn> {
    let gap = desk.algebra.fill("u - v", &[source, value])?;
    let signs = desk.context.signs(desk.algebra, gap)?;
    Ok(match (signs.contains(Signs::NEGATIVE), signs.contains(Signs::POSITIVE)) {
        (false, _) => Turn::Min,
        (_, false) => Turn::Max,
        _ => Turn::Undecided,
    })
}

/// What all the points of some written curves are, if the function has one value on them that it
/// plainly never passes.
fn along_curves(desk: &mut Desk, source: Id, curves: &[Id]) -> Outcome<Prose> {
    let mut values = Ids::new();
    for &curve in curves {
        let pairs = desk.algebra.conjuncts(curve).into_iter().filter_map(|own| {
            match desk.algebra.node(own) {
                Node::Compare(Relation::Equal, var, value)
                    if desk.algebra.node(var) == Node::Var =>
                {
                    Some((var, value))
                }
                _ => None,
            }
        });
        let pairs: Vec<Assignment> = pairs.collect();
        let there = desk.algebra.substitute(source, &pairs);
        values.push(optional(desk.simplified(there))?.unwrap_or(source));
    }
    values.dedup();
    let Some(&value) =
        values.first().filter(|&&own| values.len() == 1 && desk.algebra.is_numeric(own))
    else {
        return Ok(Prose::default());
    };
    let (kind, relation) = match by_comparing(desk, source, value)? {
        Turn::Min => ("min", Relation::AtLeast),
        Turn::Max => ("max", Relation::AtMost),
        _ => return Ok(Prose::default()),
    };
    let (bound, mut derivation) =
        (desk.algebra.relate(source, relation, value), Derivation::default());
    // The gradient is 0 all along such a curve, so the Hessian has no inverse on it.
    derivation.push(Step::by(
        &book::SECOND_TEST,
        Line::Words("On a curve of critical points D = 0, so the test is silent.".into()),
    ));
    let words = format!("But {{}} everywhere, and it is {{}} on them, so each is a {kind}.");
    derivation.say("compare", Prose::new(&words, &[bound, value]));
    desk.record(derivation);
    Ok(Prose::new(&format!("; each is a {kind}, with value {{}}"), &[value]))
}

/// Adds the lone points of the domain at which the rules give no gradient. A whole seam is a doubt.
fn add_points_without_gradient(
    desk: &mut Desk,
    source: Id,
    variables: &[Id],
    search: &mut Search<Solutions>,
) -> Outcome<()> {
    let domain = desk.context.needing(source, Need::Value);
    let mut is_sure = !desk.algebra.has(source, Features::PIECES);
    for &var in variables {
        for needed in conditions(desk.algebra, source, Need::Slope(var))? {
            if domain.tells(desk.algebra, needed)? == Truth::Yes {
                continue;
            }
            let system =
                System { zeros: &[needed.subject], conditions: &[], within: source, variables };
            let seam = system.solve(desk.algebra, &desk.context, None)?;
            is_sure &=
                seam.is_complete() && seam.found.points.iter().all(|point| !point.is_endless);
            for point in seam.found.points.into_iter().filter(|point| !point.is_endless) {
                insert_point(desk.algebra, &desk.context, &mut search.found.points, point)?;
            }
        }
    }
    if !is_sure {
        search.doubt(Doubt::Whether("there are critical points where the function has no slope"));
    }
    Ok(())
}

pub(super) fn in_space(desk: &mut Desk, source: Id, variables: &[Id]) -> Done<Finding> {
    let squares =
        if desk.is_explaining() { completed_squares(desk, source, variables)? } else { None };
    let fits = |_: &mut Desk, method| {
        if method == Method::CompletingTheSquare && squares.is_none() {
            refuse("it is not a quadratic without mixed terms", &[])
        } else {
            Ok(())
        }
    };
    let method = desk.choose(
        &[Method::SecondDerivativeTest, Method::CompletingTheSquare],
        Some(Method::SecondDerivativeTest),
        fits,
    )?;
    if let Some(squares) = squares.filter(|_| method == Some(Method::CompletingTheSquare)) {
        let mut derivation = Derivation::new(source, None);
        derivation.push(Step::new(&book::COMPLETE_SQUARE, squares));
        derivation.say("squares", "A square is least where it is 0, so the critical point is where each is. The partials agree:".into());
        desk.record(derivation);
    }
    let slopes = gradient_on_the_board(desk, source, variables)?;
    let equations: Ids =
        slopes.iter().map(|&slope| desk.algebra.equation(slope, Id::ZERO)).collect();
    let mut derivation = Derivation::default();
    derivation.state("set the gradient to 0", desk.algebra.all(&equations));
    let steps = desk.is_explaining().then_some(&mut derivation);
    let mut search = System { zeros: &slopes, conditions: &[], within: source, variables }.solve(
        desk.algebra,
        &desk.context,
        steps,
    )?;
    add_points_without_gradient(desk, source, variables, &mut search)?;
    let hessian = partial_slopes(desk.algebra, &slopes, variables)?;
    desk.record(derivation);
    let mut table = desk
        .is_explaining()
        .then(|| HessianSteps::new(desk, source, &hessian, variables))
        .transpose()?;
    let mut search = scattered(desk, search, |desk, point| {
        let value = desk.at(point).value(source)?;
        let is_smooth = variables.iter().try_fold(true, |all, &var| {
            Ok::<_, Fault>(all && desk.is_smooth(source, var, point)?)
        })?;
        let turn = if is_smooth {
            second_derivative_test(&mut desk.at(point), &hessian)?
        } else {
            by_comparing(desk, source, value)?
        };
        let at = coordinates_of(desk.algebra, point)?;
        if let Some(table) = &mut table {
            table.add(desk, point, &at, turn)?;
        }
        Ok(Stationary { at, y: Point::neat(desk.algebra, value)?, turn })
    })?;
    table.into_iter().for_each(|table| table.record(desk));
    search.found.remark = along_curves(desk, source, &search.found.curves)?;
    Ok(Finding::Stationary(search))
}

fn critical(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let id = arguments.subject(desk)?;
    if desk.algebra.is_statement(id) {
        return level_points(desk, arguments, id);
    }
    let (variables, ask) =
        (&desk.variables_of(id, &arguments.named), Prose::new("the critical points of {}", &[id]));
    if let Some(family) = Family::of(desk, arguments, id)? {
        return Solved::plainly(ask, id, family.critical(desk, id)?);
    } else if variables.len() > 1 && arguments.ranges.is_empty() {
        if let Some(family) = InSpace::of(desk, &[id], variables) {
            return Solved::plainly(ask, id, family.critical(desk, id)?);
        }
        desk.require_formula(id, variables, "this search")?;
        return Solved::plainly(ask, id, in_space(desk, id, variables)?);
    }
    let (var, window) = arguments.line(desk, id, "a search in a range")?;
    Solved::plainly(ask, var, on_line(desk, id, var, &window)?)
}
