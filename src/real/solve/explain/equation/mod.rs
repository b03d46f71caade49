//! One equation, as the alternatives that it falls into.

mod reducing;

mod checking;

use super::linear::Moves;
use crate::algebra::rules::{Derivation, Line, Method, Rule, Step};

use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome, optional};
use crate::kernel::number::Relation;
use crate::language::notation::Prose;
use crate::real::solve::reduce::{Equation, InUnit, Reduction};
use crate::real::solve::{Describer, Move, Solver, book, factored, neat_number};

/// Beyond this many lines, more of the same explain nothing.
const MOST_LINES: usize = 40;

/// One alternative.
#[derive(Clone, Copy)]
struct Branch {
    /// Written.
    equation: Id,
    /// Any whole multiple of this canonical period may be added on the right.
    period: Option<Id>,
    /// The written condition of the case that it belongs to.
    case: Option<Id>,
    is_finished: bool,
}

struct Explainer<'s, 'a> {
    solver: &'s mut Solver<'a>,
    derivation: &'s mut Derivation,
    branches: Vec<Branch>,
    method: Option<Method>,
}

/// The exponential of which a canonical sum has both it and its reciprocal.
fn clearing_power(solver: &mut Solver, gap: Id) -> Outcome<Option<Id>> {
    let powers: Vec<(Id, Id)> = solver
        .algebra
        .terms(gap)
        .into_iter()
        .flat_map(|term| solver.algebra.powers(term))
        .collect();
    for &(base, exponent) in &powers {
        let opposite = solver.algebra.negate(exponent);
        if solver.varies(exponent)
            && !solver.varies(base)
            && !solver.algebra.leads_with_minus(exponent)
            && powers.contains(&(base, opposite))
        {
            return solver.algebra.raise(base, exponent).map(Some);
        }
    }
    Ok(None)
}

/// The thing in which a canonical sum is a quadratic, and its coefficients from the highest.
fn hidden_quadratic(solver: &mut Solver, gap: Id) -> Outcome<Option<(Id, Ids)>> {
    let factor = clearing_power(solver, gap)?.unwrap_or(Id::ONE);
    let expanded = solver
        .algebra
        .multiply(&[gap, factor])
        .and_then(|cleared| solver.algebra.expand(cleared))?;
    let Some(InUnit { unit, exponents, coefficients }) = solver.reducer().in_unit(expanded)? else {
        return Ok(None);
    };
    let [high, middle, 0] = exponents[..] else { return Ok(None) };
    let unit = solver.algebra.raise_to(unit, i64::from(middle).into())?;
    Ok((high == 2 * middle && unit != solver.var).then_some((unit, coefficients)))
}

/// The methods that apply to a written equation, with the usual one first.
pub fn equation_methods(solver: &mut Solver, equation: Id) -> Outcome<Vec<Method>> {
    let sides = solver.algebra.parts(equation);
    let (gap, var) = (solver.algebra.fill("u - v", &sides)?, solver.var);
    let product = factored(solver.algebra, gap)?;
    let bases = solver.reducer().vanishing_bases(product);
    let top =
        solver.algebra.together(gap).and_then(|fraction| solver.algebra.quotient(fraction))?.top;
    let coefficients = solver.algebra.coefficients(top, var, var, 2)?.unwrap_or_default();
    let factors = bases.len() > 1
        || (coefficients.len() == 3
            && matches!(bases[..], [only] if solver.algebra.degree(only) == 1.0));
    let mut methods = Vec::from_iter(hidden_quadratic(solver, gap)?.map(|_| Method::Substitution));
    methods.extend(factors.then_some(Method::Factoring));
    match coefficients[..] {
        [_, Id::ZERO, _] => methods.extend([Method::CompletingTheSquare, Method::Formula]),
        [_, _, _] => methods.extend([Method::Formula, Method::CompletingTheSquare]),
        _ => {}
    }
    Ok(methods)
}

impl Explainer<'_, '_> {
    fn written(&mut self, Equation { left, right }: Equation) -> Id {
        let [left, right] = [left, right].map(|side| self.solver.algebra.written(side));
        self.solver.algebra.equation(left, right)
    }

    fn statement(&mut self, Branch { mut equation, period, case, .. }: Branch) -> Id {
        if let Some(period) = period {
            let turns = Describer::new(self.solver.algebra, self.solver.var).turns(period);
            let algebra = &mut *self.solver.algebra;
            let terms: Ids = algebra
                .terms(algebra.args(equation)[1])
                .into_iter()
                .filter(|&term| term != Id::ZERO)
                .chain([turns])
                .collect();
            let right = algebra.sum(&terms);
            equation = algebra.with_child(equation, 1, right);
        }
        self.solver.algebra.all(&Ids::from_iter([equation].into_iter().chain(case)))
    }

    /// Adds a step whose line is all the alternatives.
    fn show(&mut self, step: Step) {
        let mut all: Ids =
            self.branches.clone().into_iter().map(|branch| self.statement(branch)).collect();
        all.dedup();
        if all.is_empty() {
            return self.derivation.say(
                "no solution",
                Prose::from("There is no solution: ").and(step.about).words("."),
            );
        }
        let line = Line::Statement(self.solver.algebra.either(&all));
        // One rule on each alternative in turn is one line.
        let is_repeat = |last: &mut Step| {
            all.len() > 1
                && last.name == step.name
                && last.about.is_empty()
                && step.about.is_empty()
        };
        self.derivation.steps.pop_if(is_repeat);
        self.derivation.push(Step { line, ..step });
    }

    fn cite(&mut self, rule: &Rule, about: Prose) {
        self.show(Step::by(rule, Line::Words(Prose::default())).about(about));
    }

    /// Puts the alternatives of a written statement in a branch's place.
    fn replace(&mut self, place: usize, statement: Id) {
        let branch = self.branches[place];
        let next = self
            .solver
            .algebra
            .alternatives(statement)
            .into_iter()
            .map(|equation| Branch { equation, ..branch });
        self.branches.splice(place..=place, next);
    }

    fn discard(&mut self, place: usize, why: Prose) {
        self.branches.remove(place);
        self.cite(&book::CHECK, why);
    }

    /// Makes some moves on a branch. Says whether they changed it.
    fn work(
        &mut self,
        place: usize,
        job: impl FnOnce(&mut Moves) -> Outcome<Option<Prose>>,
    ) -> Outcome<bool> {
        let (start, before) = (self.branches[place].equation, self.branches.clone());
        let mut moves = Moves::new(self.solver, start);
        let lack = job(&mut moves)?;
        let Moves { line, steps, .. } = moves;
        for step in steps {
            if let Line::Statement(statement) = step.line {
                self.branches.clone_from(&before);
                self.replace(place, statement);
                self.show(step);
            }
        }
        self.branches = before;
        match lack {
            Some(why) => self.discard(place, why),
            None if line == start => return Ok(false),
            None => self.replace(place, line),
        }
        Ok(true)
    }

    fn is_linear(&mut self, place: usize) -> Outcome<bool> {
        Moves::new(self.solver, self.branches[place].equation).is_linear()
    }

    /// Solves each linear branch. Only a lone one gets a line for each move.
    fn solve_linear(&mut self, place: usize) -> Outcome<()> {
        if self.branches.len() == 1 && self.branches[0].period.is_none() {
            self.work(place, |moves| moves.isolate().map(|()| None))?;
            self.branches[0].is_finished = true;
            return Ok(());
        }
        let mut lone = None;
        for place in 0..self.branches.len() {
            let (Branch { equation, period, is_finished, .. }, var) =
                (self.branches[place], self.solver.var);
            if is_finished || !self.is_linear(place)? {
                continue;
            }
            self.branches[place].is_finished = true;
            let sides = self.solver.algebra.parts(equation);
            let (left, gap) = (sides[0], self.solver.algebra.fill("u - v", &sides)?);
            let Some([constant, slope]) = self.solver.algebra.linear(gap, var)? else { continue };
            let value = self.solver.algebra.fill("-u/v", &[constant, slope])?;
            let right = neat_number(self.solver.algebra, value)?;
            self.branches[place].equation = self.written(Equation { left: var, right });
            self.branches[place].period = period
                .map(|period| self.solver.algebra.fill("u/abs(v)", &[period, slope]))
                .transpose()?;
            if left != var || self.solver.varies(sides[1]) {
                lone = Some(lone.is_none());
            } else {
                self.branches[place].equation = equation;
            }
        }
        if lone.is_none() {
            return Ok(());
        }
        let name = if lone == Some(true) {
            format!("solve for {}", self.solver.algebra.name(self.solver.var))
        } else {
            book::EACH.name.to_string()
        };
        self.show(Step { name, ..Step::by(&book::EACH, Line::Words(Prose::default())) });
        Ok(())
    }

    /// The branch to work on next. One such as `e^x = -2` is struck out first, and every function
    /// is isolated before any is undone.
    fn next_place(&mut self) -> Outcome<Option<usize>> {
        let open: Vec<usize> =
            (0..self.branches.len()).filter(|&place| !self.branches[place].is_finished).collect();
        let mut unisolated = None;
        for &place in open.iter().filter(|_| open.len() > 1) {
            let Branch { equation, period, .. } = self.branches[place];
            let [left, right] = [0, 1].map(|side| self.solver.algebra.args(equation)[side]);
            let is_isolated = period.is_none()
                && !self.solver.varies(right)
                && matches!(self.solver.algebra.node(left), Node::Pow(..) | Node::Call(..));
            if !is_isolated {
                unisolated = unisolated.or(period.is_none().then_some(place));
                continue;
            }
            let [left, right] = [left, right].map(|side| self.solver.algebra.tidy(side));
            let reduction = self.solver.reducer().reduce(Equation { left: left?, right: right? });
            if optional(reduction)?.flatten().is_some_and(|found| found.next.is_empty()) {
                return Ok(Some(place));
            }
        }
        Ok(unisolated.or(open.first().copied()))
    }

    fn advance(&mut self, place: usize) -> Outcome<()> {
        let equation = self.branches[place].equation;
        let [left, right] = [0, 1].map(|side| self.solver.algebra.args(equation)[side]);
        if self.is_linear(place)? {
            return self.solve_linear(place);
        } else if self.branches[place].period.is_some() {
            self.branches[place].is_finished = true;
            return Ok(());
        } else if !self.solver.varies(left) && left != Id::ZERO {
            return self.work(place, |moves| moves.make(Move::Swap).map(|()| None)).map(drop);
        }
        let canonical = Equation {
            left: self.solver.algebra.tidy(left)?,
            right: self.solver.algebra.tidy(right)?,
        };
        let gap = self.solver.algebra.subtract(canonical.left, canonical.right)?;
        let has_choice = self.solver.algebra.has(equation, Features::CHOICES);
        let is_isolated = !self.solver.varies(right)
            && matches!(self.solver.algebra.node(canonical.left), Node::Pow(..) | Node::Call(..))
            && !self.solver.algebra.has_denominator(canonical.left);
        let is_product = right == Id::ZERO && !self.solver.algebra.is_sum(left);
        if has_choice {
            let unit = self
                .solver
                .reducer()
                .in_unit(gap)?
                .filter(|unit| unit.exponents == [1, 0] && !is_isolated);
            let Some(InUnit { unit, coefficients, .. }) = unit else {
                return self.by_cases(place, [left, right]);
            };
            let value = self.solver.algebra.fill("-v/u", &coefficients)?;
            return self.by_reduction(place, Reduction::to(&book::ISOLATE, unit, value));
        } else if self.clear_denominators(place, [left, right])? {
            return Ok(());
        } else if let Some(power) = clearing_power(self.solver, gap)? {
            return self
                .work(place, |moves| moves.make(Move::Multiply(power)).map(|()| None))
                .map(drop);
        }
        let algebra = &*self.solver.algebra;
        let has_root_inside = |part| {
            matches!(algebra.node(part), Node::Pow(base, Id::TWO) if algebra.is_sum(base) && algebra.any(base, |root| {
                matches!(algebra.node(root), Node::Call(Func::Sqrt, _)) && self.solver.varies(root)
            }))
        };
        if self.solver.varies(right)
            && algebra.any(equation, has_root_inside)
            && self.work(place, |moves| moves.open_brackets().map(|()| None))?
        {
            return Ok(());
        }
        if let Some((rule, line)) = self.by_exponents([left, right])? {
            self.replace(place, line);
            self.cite(rule, Prose::default());
            return Ok(());
        }
        let usual = equation_methods(self.solver, equation)?;
        let wanted = self.method.filter(|method| usual.contains(method));
        match wanted.or(usual.first().copied().filter(|_| !is_isolated && !is_product)) {
            Some(Method::Substitution)
                if self.branches.len() == 1
                    && let Some((unit, coefficients)) = hidden_quadratic(self.solver, gap)? =>
            {
                return self.by_substitution(unit, &coefficients);
            }
            Some(method @ (Method::Formula | Method::CompletingTheSquare)) => {
                let worked = self.work(place, |moves| {
                    let sides = moves.sides();
                    let is_ready = method == Method::CompletingTheSquare
                        && !moves.solver.varies(sides[1])
                        && !moves
                            .solver
                            .algebra
                            .terms(sides[0])
                            .iter()
                            .any(|&term| moves.solver.algebra.has(term, Features::SUM));
                    if !is_ready {
                        moves.standard_form()?;
                    }
                    let Some(&[c, b, a]) = moves.coefficients()?.as_deref() else {
                        return Ok(None);
                    };
                    if method == Method::Formula {
                        moves.by_formula([c, b, a])
                    } else {
                        moves.by_completing_the_square([c, b, a])
                    }
                })?;
                if worked {
                    return Ok(());
                }
            }
            _ if !is_isolated
                && !is_product
                && Moves::new(self.solver, equation).coefficients()?.is_some() =>
            {
                let factor = |moves: &mut Moves| {
                    moves.standard_form().and_then(|()| moves.factor()).map(|()| None)
                };
                let worked = self.work(place, factor)?;
                if worked {
                    return Ok(());
                }
            }
            _ => {}
        }
        match self.solver.reducer().reduce(canonical)? {
            Some(reduction) => self.by_reduction(place, reduction),
            None => {
                self.branches[place].is_finished = true;
                Ok(())
            }
        }
    }
}

/// Works an equation as far as algebra goes, and gives the alternatives that are left.
fn run(
    solver: &mut Solver,
    derivation: &mut Derivation,
    equation: Id,
    method: Option<Method>,
) -> Outcome<Vec<Branch>> {
    let gap = solver.algebra.instantiate("u - v", &solver.algebra.parts(equation));
    let canonical = solver.algebra.tidy(gap)?;
    let branches = vec![Branch { equation, period: None, case: None, is_finished: false }];
    let mut explainer = Explainer { solver, derivation, branches, method };
    if explainer.solver.algebra.together(canonical)? == Id::ZERO && !explainer.is_linear(0)? {
        explainer
            .derivation
            .say("identity", "The two sides are equal wherever they have values.".into());
        return Ok(Vec::new());
    }
    for _ in 0..MOST_LINES {
        let Some(place) = explainer.next_place()? else {
            break;
        };
        if optional(explainer.advance(place))?.is_none() {
            break;
        }
    }
    let counter = explainer.solver.algebra.counter();
    let finds_angles = |step: &&mut Step| step.rules == [book::ANGLES.clone()];
    if let Some(first) =
        explainer.derivation.steps.iter_mut().find(finds_angles).filter(|own| own.about.is_empty())
    {
        first.about = Prose::new("{} is any whole number", &[counter]);
    }
    explainer.check(equation)?;
    explainer.keep_the_turns_that_fit(equation)?;
    Ok(explainer.branches)
}

/// Adds the steps that solve a written equation. What algebra cannot solve is trapped between numbers.
pub fn explain_equation(
    solver: &mut Solver,
    equation: Id,
    method: Option<Method>,
    derivation: &mut Derivation,
) -> Outcome<()> {
    for Branch { equation, period, .. } in run(solver, derivation, equation, method)? {
        let [left, right] = [0, 1].map(|side| solver.algebra.args(equation)[side]);
        if !solver.varies(equation) {
            derivation.say(
                "identity",
                Prose::new("{} is true, whatever {} is.", &[equation, solver.var]),
            );
        } else if period.is_none() && (left != solver.var || solver.varies(right)) {
            derivation.say(
                "numerically",
                Prose::new(
                    "Algebra goes no further with {}, so its roots are trapped between numbers.",
                    &[equation],
                ),
            );
            if let Some(ends) = optional(super::sign_change(solver, equation))?.flatten() {
                optional(super::bisection(solver, equation, ends, derivation))?;
            }
        }
    }
    Ok(())
}

/// Adds the steps that find where a written expression is 0.
pub fn explain_zeros(solver: &mut Solver, id: Id, derivation: &mut Derivation) -> Outcome<()> {
    let equation = solver.algebra.relate(id, Relation::Equal, Id::ZERO);
    explain_equation(solver, equation, None, derivation)
}
