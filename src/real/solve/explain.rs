//! The steps of solving: the reductions that found the candidates, those that are rejected and
//! why, and for an inequality the table of signs.

use super::exact::DEEPEST;
use super::reduce::{Equation, Reduction};
use super::sets::gaps;
use super::{Describer, Real, Solver, Window};
use crate::algebra::context::{Need, conditions};
use crate::algebra::exact::Algebra;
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
        let terms: Ids =
            algebra.terms(right).into_iter().filter(|&own| own != Id::ZERO).chain(turns).collect();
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
            right: super::neat_number(self.solver.algebra, value)?,
        }))
    }

    fn state(&mut self, name: &str, equations: &[Equation], period: Option<Id>) {
        let turns =
            period.map(|own| Describer::new(self.solver.algebra, self.solver.var).turns(own));
        let each: Ids = equations.iter().map(|&own| self.written(own, turns)).collect();
        let either = self.solver.algebra.either(&each);
        self.derivation.state(name, either);
    }

    fn solving_name(&self) -> String {
        format!("solve for {}", self.solver.algebra.name(self.solver.var))
    }

    fn families(&mut self, reduction: &Reduction, period: Id) -> Outcome<()> {
        self.state(reduction.name, &reduction.next, Some(period));
        let Some([_, rate]) = self.linear(reduction.next[0])? else { return Ok(()) };
        let solved =
            reduction.next.iter().map(|&own| self.solved(own)).collect::<Outcome<Vec<_>>>()?;
        let solved: Vec<Equation> = solved.into_iter().flatten().collect();
        let period = self.solver.algebra.fill("u/abs(v)", &[period, rate])?;
        self.state(&self.solving_name(), &solved, Some(period));
        self.candidates.extend(solved.iter().map(|own| own.right));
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
        let Some(mut reduction) = (if is_long { None } else { self.solver.reduce(equation)? })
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

    /// Why a candidate is not a zero of a written expression, if it is not.
    fn objection(&mut self, gap: Id, candidate: &Real) -> Outcome<Option<Prose>> {
        let (var, solver) = (self.solver.var, &mut *self.solver);
        match solver.sign_at(gap, candidate)? {
            Some(Sign::Zero) => Ok(None),
            Some(_) => Ok(Some("it does not satisfy the original equation".into())),
            None => {
                for condition in
                    defined(conditions(solver.algebra, gap, Need::Value))?.unwrap_or_default()
                {
                    if solver
                        .sign_at(condition.subject, candidate)?
                        .is_some_and(|own| !condition.relation.allows(own))
                    {
                        return Ok(Some(Prose::new(
                            "the equation needs {}",
                            &[condition.statement(solver.algebra)?],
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
            let candidate = Real::exact(self.solver.algebra, value);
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
        let cuts = self.solver.cuts(gap)?;
        let mut done = Vec::new();
        for stretch in self.solver.gaps(&cuts) {
            let sample = self.solver.sample(&stretch)?;
            let (Some(left), Some(right)) = (
                self.solver.formula_at(sides[0], &sample)?,
                self.solver.formula_at(sides[1], &sample)?,
            ) else {
                continue;
            };
            let equation = Equation { left, right };
            if done.contains(&equation) {
                continue;
            }
            done.push(equation);
            let stretch = self.solver.open_stretch(stretch)?;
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
            .and_then(|own| explainer.solver.algebra.together(own))?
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

/// The factors of a written expression whose signs make its own, and then the expression.
pub fn signed_parts(solver: &mut Solver, id: Id) -> Outcome<Ids> {
    const MOST_FACTORS: usize = 6;
    let canonical = solver.algebra.tidy(id)?;
    let product = solver.factored(canonical)?;
    let bases = solver.algebra.powers(product).into_iter().map(|(base, exponent)| {
        match solver.algebra.number(exponent) {
            Some(power) if power.is_integer() && !power.has_even_numerator() => Ok(base),
            Some(power) => solver.algebra.raise_to(base, power.abs()),
            None => solver.algebra.raise(base, exponent),
        }
    });
    let mut parts: Ids = bases.collect::<Outcome<_>>()?;
    parts.retain(|&mut own| solver.varies(own));
    if !(2..=MOST_FACTORS).contains(&parts.len()) {
        parts.clear();
    }
    Ok(parts.into_iter().map(|own| solver.algebra.written(own)).chain([id]).collect())
}

/// The steps that solve a written equation or inequality.
pub fn explain_solution(solver: &mut Solver, statement: Id) -> Outcome<Derivation> {
    let mut derivation = Derivation {
        start: Some(Line::Statement(statement)),
        by: Some(solver.var),
        steps: Vec::new(),
    };
    let (mut rows, comparisons) = (Ids::new(), solver.algebra.conjuncts(statement));
    for (comparison, gap) in comparisons.iter().zip(gaps(solver, statement)) {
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
        let chart = solver.chart(&rows, &[])?;
        derivation
            .push(Step::remark("table of signs", Line::Table(solver.sign_table(&chart, &rows)?)));
    }

    Ok(derivation)
}

/// What each part of a written expression needs, and where that holds.
pub fn explain_domain(
    algebra: &mut Algebra,
    id: Id,
    var: Id,
    window: &Window,
    digits: usize,
) -> Outcome<Vec<Derivation>> {
    const MOST_CONDITIONS: usize = 8;
    let mut derivations = Vec::new();
    for condition in conditions(algebra, id, Need::Value)?.into_iter().take(MOST_CONDITIONS) {
        let subject = algebra.written(condition.subject);
        let statement = algebra.relate(subject, condition.relation, Id::ZERO);
        let solved =
            super::solve(&mut Solver::new(algebra, var, window.clone(), digits), statement)?;
        let mut derivation = Derivation::default();
        derivation.state("needed for a value", statement);
        let parts = Describer::new(algebra, var).parts(&solved.set);
        if subject != var {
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
