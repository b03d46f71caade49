//! Commands that solve, and that find what a curve does.

use super::related::sides;
use crate::algebra::context::{Need, conditions};
use crate::algebra::eval::float_at;
use crate::algebra::rules::Derivation;
use crate::kernel::expr::{Fault, Features, Id, Ids, Node};
use crate::kernel::number::Relation;
use crate::language::notation::{Entry, Prose};
use crate::language::trouble::Trouble;
use crate::output::answer::{Answer, Findings, Report};
use crate::picture::{self, Curve, Extent, Mark, Plot};
use crate::questions::{self, Reported, Study, Turn};
use crate::real::solve::{self, Describer, Point, Solver, Window};
use crate::shell::workspace::arguments::Arguments;
use crate::shell::workspace::job::{Done, Job};
use crate::shell::workspace::naming::as_variables;
use crate::tutor::{Kind, Task};

pub fn report<T>(
    reported: Reported<T>,
    findings: impl FnOnce(T) -> Findings,
    may_miss: bool,
) -> Answer {
    let Reported { found, entries, is_complete } = reported;
    Answer::Report(Box::new(Report {
        findings: findings(found),
        entries,
        is_complete: may_miss.then_some(is_complete),
        plot: None,
    }))
}

fn sentences(lines: impl IntoIterator<Item = Prose>) -> Vec<Entry> {
    lines.into_iter().map(Entry::Sentence).collect()
}

/// The one variable of a formula, and its range.
fn line_of(job: &mut Job, arguments: &Arguments, id: Id, name: &str) -> Done<(Id, Window)> {
    if arguments.named.iter().any(|&own| own != arguments.named[0]) || arguments.ranges.len() > 1 {
        return job.misuse("name one variable, with at most one range");
    }
    let var = job.variable_of(id, arguments.named.first().copied())?;
    job.require_formula(id, &[var], name)?;
    job.has_steps = true;
    Ok((
        var,
        arguments.ranges.first().map(|range| range.window(job)).transpose()?.unwrap_or_default(),
    ))
}

fn pose_points(job: &mut Job, ask: Prose, var: Id, points: Vec<Point>, is_listable: bool) {
    if is_listable && points.iter().all(|own| own.period.is_none()) {
        job.pose(|_| Task { ask, start: var, right: None, kind: Kind::Points(points) });
    }
}

fn with_parameters(job: &mut Job, equation: Id, var: Id) -> Done {
    job.has_steps = true;
    let found = solve::solve_with_parameters(
        &mut Solver::new(job.desk.algebra, var, Window::default(), job.desk.digits),
        equation,
    )?;
    let (algebra, mut lines) = (&mut *job.desk.algebra, Vec::new());
    for solution in &found.solutions {
        let own: Ids = solution
            .conditions
            .iter()
            .copied()
            .filter(|own| !found.assumed.contains(own))
            .collect();
        let words = Describer::new(algebra, var).solution(&solution.point);
        lines.push(if own.is_empty() {
            words
        } else {
            words.and(Prose::new(", if {}", &[algebra.all(&own)]))
        });
    }
    lines.extend(lines.is_empty().then(|| "no real solutions".into()));
    lines.extend(
        (!found.assumed.is_empty())
            .then(|| Prose::new("this assumes {}", &[algebra.all(&found.assumed)])),
    );
    job.desk.record(found.derivation);
    let all = |own: Ids| {
        found
            .assumed
            .iter()
            .copied()
            .filter(|known| !own.contains(known))
            .chain(own.clone())
            .collect()
    };
    let solutions =
        found.solutions.into_iter().map(|own| (own.point, all(own.conditions))).collect();
    Ok(report(
        Reported { found: solutions, entries: sentences(lines), is_complete: true },
        Findings::Conditional,
        true,
    ))
}

fn system(job: &mut Job, statements: &[Id], variables: &[Id]) -> Done {
    let mut zeros = Ids::new();
    for &statement in statements {
        let [left, right] = sides(job, statement)?;
        zeros.push(job.desk.algebra.difference(left, right));
    }
    let all = job.desk.algebra.sum(&zeros);
    job.require_formula(all, variables, "this system")?;
    job.has_steps = true;
    let reported = questions::solutions_of(&mut job.desk, &zeros, variables)?;
    Ok(report(reported, Findings::System, true))
}

pub fn solve(job: &mut Job, arguments: &Arguments) -> Done {
    let mut statements = arguments.subjects(job)?;
    for statement in &mut statements {
        *statement = as_variables(job.desk.algebra, *statement, |_| true);
        if !job.desk.algebra.is_statement(*statement) {
            *statement = job.desk.algebra.equation(*statement, Id::ZERO);
        }
    }
    let comparisons: Ids =
        statements.iter().flat_map(|&own| job.desk.algebra.conjuncts(own)).collect();
    let whole = job.desk.algebra.all(&comparisons);
    let variables = job.desk.algebra.variables(whole);
    if variables.len() > 1
        && arguments.ranges.is_empty()
        && !job.desk.algebra.has(whole, Features::UNKNOWN)
    {
        let usual = variables.iter().copied().find(|&own| job.desk.algebra.name(own) == "x");
        return match (&comparisons[..], &arguments.variables[..]) {
            (&[equation], [] | [_]) => {
                let var = job.variable_of(whole, arguments.variables.first().copied().or(usual))?;
                with_parameters(job, equation, var)
            }
            _ => system(
                job,
                &comparisons,
                if arguments.variables.is_empty() { &variables } else { &arguments.variables },
            ),
        };
    }
    let (var, window) = line_of(job, arguments, whole, "an equation to solve in a range")?;
    let (algebra, digits) = (&mut *job.desk.algebra, job.desk.digits);
    let solved = solve::solve(&mut Solver::new(algebra, var, window.clone(), digits), whole)?;
    let nothing =
        if window.is_whole_line() { "no real solutions" } else { "no solutions in that range" };
    let entries = sentences(Describer::new(algebra, var).lines(&solved, nothing));
    if job.desk.is_explaining() {
        let derivation = solve::explain_solution(
            &mut Solver::new(job.desk.algebra, var, window, digits),
            whole,
        )?;
        job.desk.record(derivation);
    }
    let is_complete = solved.doubts.is_empty();
    pose_points(
        job,
        Prose::new("solve {}", &[whole]),
        var,
        solved.set.points.clone(),
        is_complete && solved.set.stretches.is_empty(),
    );
    Ok(report(Reported { found: solved.set, entries, is_complete }, Findings::Solutions, true))
}

/// A region in several variables is given by what has to hold in it.
fn region(job: &mut Job, id: Id) -> Done {
    let algebra = &mut *job.desk.algebra;
    if algebra.has(id, Features::PIECES | Features::UNKNOWN) {
        return job.misuse("with cases or unknown functions, a domain is in one variable");
    }
    let mut statements = Ids::new();
    for condition in conditions(algebra, id, Need::Value)? {
        if !job.desk.context.proves(algebra, condition.subject, condition.relation)? {
            statements.push(condition.statement(algebra)?);
        }
    }
    let words = if statements.is_empty() {
        "everywhere".into()
    } else {
        Prose::default().maths(algebra.all(&statements))
    };
    Ok(report(
        Reported { found: statements, entries: sentences([words]), is_complete: true },
        Findings::Region,
        true,
    ))
}

pub fn domain(job: &mut Job, arguments: &Arguments) -> Done {
    let id = arguments.subject(job)?;
    if job.desk.algebra.variables(id).len() > 1 && arguments.ranges.is_empty() {
        return region(job, id);
    }
    let (var, window) = line_of(job, arguments, id, "a domain")?;
    let (algebra, digits) = (&mut *job.desk.algebra, job.desk.digits);
    let solved = solve::domain_of(&mut Solver::new(algebra, var, window.clone(), digits), id)?;
    let describer = &mut Describer::new(algebra, var);
    let parts = Prose::joined(describer.parts(&solved.set), " or ");
    let first = if parts.is_empty() && solved.doubts.is_empty() {
        "it has no value anywhere".into()
    } else {
        parts
    };
    let entries = sentences(
        [Some(first), describer.counting(), describer.doubts(&solved.doubts)]
            .into_iter()
            .flatten()
            .filter(|own| !own.is_empty()),
    );
    if job.desk.is_explaining() {
        let derivations: Vec<Derivation> =
            solve::explain_domain(job.desk.algebra, id, var, &window, digits)?;
        derivations.into_iter().for_each(|own| job.desk.record(own));
    }
    Ok(report(
        Reported {
            found: solved.set.into_stretches(),
            entries,
            is_complete: solved.doubts.is_empty(),
        },
        Findings::Domain,
        true,
    ))
}

pub fn critical(job: &mut Job, arguments: &Arguments) -> Done {
    let id = arguments.subject(job)?;
    let variables = job.desk.algebra.variables(id);
    if variables.len() > 1 && arguments.ranges.is_empty() {
        let variables =
            if arguments.variables.is_empty() { &variables } else { &arguments.variables };
        job.require_formula(id, variables, "this search")?;
        job.has_steps = true;
        return Ok(report(
            questions::stationary_points(&mut job.desk, id, variables)?,
            Findings::Stationary,
            true,
        ));
    }
    let (var, window) = line_of(job, arguments, id, "a search in a range")?;
    let reported = questions::critical_points(&mut job.desk, id, var, &window)?;
    let points = reported.found.iter().map(|own| own.at.clone()).collect();
    pose_points(
        job,
        Prose::new("the critical points of {}", &[id]),
        var,
        points,
        reported.is_complete,
    );
    Ok(report(reported, Findings::Critical, true))
}

pub fn extrema(job: &mut Job, arguments: &Arguments) -> Done {
    let mut formulas = arguments.subjects(job)?;
    let (id, everything) = (formulas[0], job.desk.algebra.all(&formulas));
    let variables = job.desk.algebra.variables(everything);
    if job.desk.algebra.is_statement(id) {
        return job.misuse("give the function first");
    } else if variables.len() <= 1 && formulas.len() == 1 {
        let (var, window) = line_of(job, arguments, id, "a search in a range")?;
        return Ok(report(
            questions::extrema(&mut job.desk, id, var, &window)?,
            Findings::Extrema,
            true,
        ));
    }
    job.require_formula(everything, &variables, "this search")?;
    for range in &arguments.ranges {
        let window = range.window(job)?;
        for (end, relation) in [(window.from, Relation::AtLeast), (window.to, Relation::AtMost)] {
            let end = end.and_then(|own| own.as_exact()).map(|own| job.desk.algebra.written(own));
            formulas.extend(end.map(|own| job.desk.algebra.relate(range.var, relation, own)));
        }
    }
    let everything = job.desk.algebra.all(&formulas);
    let variables = job.desk.algebra.variables(everything);
    if formulas[1..]
        .iter()
        .any(|&own| !matches!(job.desk.algebra.node(own), Node::Compare(..) | Node::All))
    {
        return job.misuse("a constraint is an equation or an inequality");
    }
    job.has_steps = true;
    Ok(report(
        questions::constrained_extrema(&mut job.desk, id, &variables, &formulas[1..])?,
        Findings::Extrema,
        true,
    ))
}

/// The curve with its asymptotes, and with its extrema, inflections and holes marked.
fn sketch(job: &mut Job, id: Id, var: Id, window: &Window, study: &Study) -> Done<Option<Plot>> {
    let graph = |own: Id, words| (Curve::Graph { id: own, within: id }, words);
    let mut curves = vec![graph(id, Prose::default().maths(id))];
    let [left, right] = study.asymptotes;
    let lines = [
        left.filter(|_| window.from.is_none()),
        right.filter(|_| window.to.is_none() && (right != left || window.from.is_some())),
    ];
    curves.extend(
        lines.into_iter().flatten().map(|line| graph(line, Prose::new("asymptote: {}", &[line]))),
    );
    let across = Some(Extent { low: window.bounds().low, high: window.bounds().high })
        .filter(|own| own.is_drawable());
    let mut plot = match picture::plan(
        job.desk.algebra,
        picture::Figures { curves, var, across, heights: None },
    ) {
        Err(Trouble::Stopped(Fault::Cancelled)) => {
            return Err(Fault::Cancelled.into());
        }
        Err(_) => return Ok(None),
        Ok(plot) => plot,
    };
    let (algebra, across) = (&*job.desk.algebra, plot.across);
    let places = |point: &Point| {
        const MOST_TURNS: i32 = 8;
        let (first, period) = (
            point.value.unwrap_or(f64::NAN),
            point.period.map(|own| float_at(algebra, own, |_| 0.0)),
        );
        let turns = if period.is_some() { -MOST_TURNS..=MOST_TURNS } else { 0..=0 };
        turns
            .map(move |turn| first + f64::from(turn) * period.unwrap_or(0.0))
            .filter(move |&own| across.low <= own && own <= across.high)
    };
    let turns = study
        .critical
        .iter()
        .filter(|own| own.turn != Turn::Neither)
        .map(|own| ([&own.at, &own.y], if own.turn == Turn::Max { 'M' } else { 'm' }));
    let others = [(&study.inflections, 'i'), (&study.holes, 'o')]
        .into_iter()
        .flat_map(|(all, letter)| all.iter().map(move |[x, y]| ([x, y], letter)));
    for ([x, y], letter) in others.chain(turns) {
        let height = |at: f64| {
            if x.period.is_some() && study.period.is_none() && letter != 'o' {
                float_at(algebra, id, |_| at)
            } else {
                y.value.unwrap_or(f64::NAN)
            }
        };
        plot.marks.extend(places(x).map(|at| Mark { at: [at, height(at)], letter }));
    }
    plot.poles = study.vertical.iter().flat_map(places).collect();
    Ok(Some(plot))
}

pub fn study(job: &mut Job, arguments: &Arguments) -> Done {
    let id = arguments.subject(job)?;
    let (var, window) = line_of(job, arguments, id, "a study")?;
    let Reported { found, entries, is_complete } =
        questions::study(&mut job.desk, id, var, &window)?;
    let plot = sketch(job, id, var, &window, &found)?;
    Ok(Answer::Report(Box::new(Report {
        findings: Findings::Study(Box::new(found)),
        entries,
        is_complete: Some(is_complete),
        plot,
    })))
}
