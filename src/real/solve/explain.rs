//! The steps of solving: the reductions that found the candidates, those that are rejected and
//! why, and for an inequality the table of signs.

use super::chart::Chart;
use super::describe::Describer;
use super::exact::DEEPEST;
use super::neat::neat_number;
use super::real::Real;
use super::reduce::{Equation, Reduction};
use super::sets::{differences, solve};
use super::solver::{Solver, Told};
use super::tables::{sign_table, signed_parts};
use crate::algebra::context::{Locality, Need, conditions};
use crate::algebra::rules::{Derivation, Line, Step};
use crate::kernel::expr::{Features, Id, Ids, Node, Outcome, defined, optional};
use crate::kernel::number::{Relation, Sign};
use crate::language::notation::Prose;

/// Beyond this many lines, more of the same explain nothing.
const MOST_LINES: usize = 40;

struct Explainer<'s, 'a> {
    solver: &'s mut Solver<'a>,
    derivation: &'s mut Derivation,
    /// The canonical values that the reductions arrive at.
    candidates: Ids,
}

impl Explainer<'_, '_> {
    fn written(&mut self, Equation { left, right }: Equation, turns: Option<Id>) -> Id {
        let algebra = &mut *self.solver.algebra;
        let [left, right] = [left, right].map(|side| algebra.written(side));
        let terms: Ids = algebra
            .terms(right)
            .into_iter()
            .filter(|&term| term != Id::ZERO)
            .chain(turns)
            .collect();
        let right = algebra.sum(&terms);
        algebra.equation(left, right)
    }

    /// The constant and the slope of an equation that is linear in the variable.
    fn linear(&mut self, equation: Equation) -> Outcome<Option<[Id; 2]>> {
        let gap = self.solver.algebra.subtract(equation.left, equation.right)?;
        self.solver.algebra.linear(gap, self.solver.var)
    }

    fn solved(&mut self, equation: Equation) -> Outcome<Option<Equation>> {
        let Some(coefficients) = self.linear(equation)? else { return Ok(None) };
        let value = self.solver.algebra.fill("-u/v", &coefficients)?;
        Ok(Some(Equation {
            left: self.solver.var,
            right: neat_number(self.solver.algebra, value)?,
        }))
    }

    fn state(&mut self, name: &str, equations: &[Equation], period: Option<Id>) {
        let turns =
            period.map(|period| Describer::new(self.solver.algebra, self.solver.var).turns(period));
        let each: Ids = equations.iter().map(|&equation| self.written(equation, turns)).collect();
        let either = self.solver.algebra.either(&each);
        self.derivation.state(name, either);
    }

    fn solving_name(&self) -> String {
        format!("solve for {}", self.solver.algebra.name(self.solver.var))
    }

    fn families(&mut self, reduction: &Reduction, period: Id) -> Outcome<()> {
        self.state(reduction.name, &reduction.next, Some(period));
        let Some([_, rate]) = self.linear(reduction.next[0])? else { return Ok(()) };
        let solved = reduction
            .next
            .iter()
            .map(|&equation| self.solved(equation))
            .collect::<Outcome<Vec<_>>>()?;
        let solved: Vec<Equation> = solved.into_iter().flatten().collect();
        let period = self.solver.algebra.fill("u/abs(v)", &[period, rate])?;
        self.state(&self.solving_name(), &solved, Some(period));
        self.candidates.extend(solved.iter().map(|equation| equation.right));
        Ok(())
    }

    fn follow(&mut self, equation: Equation, depth: usize) -> Outcome<()> {
        if let Some(solved) = self.solved(equation)? {
            if solved != equation || depth == 0 {
                self.state(&self.solving_name(), &[solved], None);
            }
            self.candidates.push(solved.right);
            return Ok(());
        }
        let is_long = depth > DEEPEST || self.derivation.steps.len() > MOST_LINES;
        let Some(mut reduction) =
            (if is_long { None } else { self.solver.reducer().reduce(equation)? })
        else {
            let shown = self.written(equation, None);
            let words = Prose::new(
                "Algebra goes no further with {}, so its roots are trapped between bounds.",
                &[shown],
            );
            self.derivation.say("numerically", words);
            return Ok(());
        };
        if let Some(product) = reduction.factored {
            self.show_factoring(equation, product)?;
            for next in &mut reduction.next {
                *next = self.solved(*next)?.unwrap_or(*next);
            }
        } else if reduction.name == super::reduce::QUADRATIC_FORMULA && equation.right != Id::ZERO {
            self.bring_over(equation)?;
        }
        match reduction.period {
            _ if reduction.next.is_empty() => self.derivation.say(reduction.name, reduction.reason),
            Some(period) => self.families(&reduction, period)?,
            None => {
                self.state(reduction.name, &reduction.next, None);
                if let Some(last) = self.derivation.steps.last_mut() {
                    last.about = reduction.reason;
                }
                reduction.next.into_iter().try_for_each(|next| self.follow(next, depth + 1))?;
            }
        }
        Ok(())
    }

    fn bring_over(&mut self, equation: Equation) -> Outcome<Id> {
        let gap = self.solver.algebra.subtract(equation.left, equation.right)?;
        let mut gap =
            if self.solver.algebra.is_sum(gap) { self.solver.algebra.expand(gap)? } else { gap };
        if equation.right != Id::ZERO {
            gap = if self.solver.algebra.leads_with_minus(gap) {
                self.solver.algebra.negate(gap)
            } else {
                gap
            };
            self.state("bring everything to one side", &[Equation::zero(gap)], None);
        }
        Ok(gap)
    }

    fn show_factoring(&mut self, equation: Equation, mut product: Id) -> Outcome<()> {
        let gap = self.bring_over(equation)?;
        let algebra = &mut *self.solver.algebra;
        let sum = algebra.add(&[gap, product])?;
        if algebra.together(sum)? == Id::ZERO {
            product = algebra.negate(product);
        }
        let joins = algebra.is_sum(gap) && algebra.has_denominator(product);
        if product != gap {
            self.state(
                if joins { "one fraction, factored" } else { "factor" },
                &[Equation::zero(product)],
                None,
            );
        }
        Ok(())
    }

    /// Why a candidate is not a zero of a written expression, if it is certainly not.
    fn objection(&mut self, gap: Id, candidate: &Real) -> Outcome<Option<Prose>> {
        let (var, mut spot) = (self.solver.var, self.solver.at(candidate));
        match Told::of(spot.sign_of(gap))? {
            Told::Is(Sign::Zero) | Told::Unknown => Ok(None),
            Told::Is(_) => Ok(Some("it does not satisfy the original equation".into())),
            Told::NoValue => {
                for condition in
                    defined(conditions(spot.algebra, gap, Need::Value))?.unwrap_or_default()
                {
                    let sign = Told::of(spot.sign_of(condition.subject))?.known();
                    if sign.is_some_and(|sign| !condition.relation.allows(sign)) {
                        return Ok(Some(Prose::new(
                            "the equation needs {}",
                            &[condition.statement(spot.algebra)?],
                        )));
                    }
                }
                Ok(Some(Prose::new("the equation has no value for that {}", &[var])))
            }
        }
    }

    fn reject(&mut self, gap: Id) -> Outcome<()> {
        let mut seen = Ids::new();
        for value in std::mem::take(&mut self.candidates) {
            let candidate = Real::new(self.solver.algebra, value);
            if !seen.contains(&value)
                && let Some(why) = self.objection(gap, &candidate)?
            {
                let shown = self.written(Equation { left: self.solver.var, right: value }, None);
                self.derivation.say("check", Prose::new("{} is rejected: ", &[shown]).and(why));
            }
            seen.push(value);
        }
        Ok(())
    }

    /// One equation for each stretch on which `abs` and `cases` have one formula.
    fn by_cases(&mut self, sides: [Id; 2], gap: Id) -> Outcome<()> {
        let chart = Chart::over(self.solver, None, &[], &[gap])?;
        let mut done = Vec::new();
        for (index, place) in chart.places.iter().enumerate().filter(|(_, place)| !place.is_point) {
            let [left, right] = sides.map(|side| optional(self.solver.at(&place.at).formula(side)));
            let (Some(left), Some(right)) = (left?, right?) else { continue };
            let equation = Equation { left, right };
            if done.contains(&equation) {
                continue;
            }
            done.push(equation);
            let stretch = chart.stretch(self.solver.algebra, index..index + 1)?;
            let about = Describer::new(self.solver.algebra, self.solver.var).inequality(&stretch);
            let shown = self.written(equation, None);
            self.derivation.push(Step::remark("case", Line::Statement(shown)).about(about));
            if self.solver.algebra.subtract(left, right)? != Id::ZERO {
                self.follow(equation, 0)?;
            }
        }
        Ok(())
    }
}

/// Adds the steps that find where two written sides are equal.
pub fn explain_zeros(
    solver: &mut Solver,
    sides: [Id; 2],
    derivation: &mut Derivation,
) -> Outcome<()> {
    let gap = solver.algebra.difference(sides[0], sides[1]);
    let mut explainer = Explainer { solver, derivation, candidates: Ids::new() };
    let followed = if explainer.solver.algebra.has(gap, Features::CHOICES) {
        explainer.by_cases(sides, gap)
    } else {
        let [left, right] =
            [explainer.solver.algebra.tidy(sides[0])?, explainer.solver.algebra.tidy(sides[1])?];
        let is_turned = !explainer.solver.varies(left);
        let is_identity = explainer
            .solver
            .algebra
            .subtract(left, right)
            .and_then(|gap| explainer.solver.algebra.together(gap))?
            == Id::ZERO;
        match is_identity {
            true => {
                let words = "The two sides are equal wherever they have values.";
                explainer.derivation.say("identity", words.into());
                Ok(())
            }
            false => explainer.follow(
                if is_turned {
                    Equation { left: right, right: left }
                } else {
                    Equation { left, right }
                },
                0,
            ),
        }
    };
    optional(followed)?;
    explainer.reject(gap)
}

/// The steps that solve a written equation or inequality.
pub fn explain_solution(solver: &mut Solver, statement: Id) -> Outcome<Derivation> {
    let mut derivation = Derivation {
        start: Some(Line::Statement(statement)),
        by: Some(solver.var),
        steps: Vec::new(),
        ..Derivation::default()
    };
    let (mut rows, comparisons) = (Ids::new(), solver.algebra.conjuncts(statement));
    for (comparison, gap) in comparisons.iter().zip(differences(solver.algebra, statement)) {
        let Node::Compare(relation, left, right) = solver.algebra.node(*comparison) else {
            continue;
        };
        if relation != Relation::Equal || comparisons.len() > 1 {
            derivation
                .state("find where the sides are equal", solver.algebra.equation(left, right));
            rows.extend(signed_parts(solver, gap)?);
        }
        explain_zeros(solver, [left, right], &mut derivation)?;
    }
    if !rows.is_empty() {
        derivation
            .push(Step::remark("table of signs", Line::Table(sign_table(solver, &rows, &[])?)));
    }

    Ok(derivation)
}

/// What each part of a written expression needs, and where that holds.
pub fn explain_domain(solver: &mut Solver, id: Id) -> Outcome<Vec<Derivation>> {
    const MOST_CONDITIONS: usize = 8;
    let mut derivations = Vec::new();
    let var = solver.var;
    for condition in conditions(solver.algebra, id, Need::Value)?.into_iter().take(MOST_CONDITIONS)
    {
        let subject = solver.algebra.written(condition.subject);
        let statement = solver.algebra.relate(subject, condition.relation, Id::ZERO);
        let solved = solve(solver, statement)?;
        let mut derivation = Derivation::default();
        derivation.state("needed for a value", statement);
        let parts = Describer::new(solver.algebra, var).parts(&solved.found);
        if subject != var && solved.is_complete() {
            derivation.say(
                "solve",
                Prose::from("so ").and(if parts.is_empty() {
                    "never".into()
                } else {
                    Prose::joined(parts, " or ")
                }),
            );
        }
        derivations.push(derivation);
    }
    if derivations.is_empty() {
        let mut derivation = Derivation::default();
        derivation.say(
            "no conditions",
            "No denominator, root or function restricts it outside its cases, if it has any."
                .into(),
        );
        derivations.push(derivation);
    }
    Ok(derivations)
}
