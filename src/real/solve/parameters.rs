//! Linear and quadratic equations that hold other variables.

use super::point::Point;
use super::reduce::factored;
use super::solver::{Cuts, Solver};
use crate::algebra::context::{Condition, Context, Need, conditions};
use crate::algebra::rules::{Derivation, Line};
use crate::algebra::simplify::{numeric_content, simplest};
use crate::kernel::expr::{Id, Ids, Node, Outcome, defined};
use crate::kernel::number::{Relation, Truth};
use crate::language::failure::{Done, refuse};
use crate::real::search::Search;

/// A solution in other variables, and the written comparisons under which it is one.
#[derive(Clone, Debug)]
pub struct Conditional {
    pub point: Point,
    pub conditions: Ids,
}

#[derive(Clone, Debug, Default)]
pub struct Parametric {
    pub solutions: Vec<Conditional>,
    /// What the other variables were taken to meet, for these to be all the solutions.
    pub assumed: Ids,
    pub derivation: Derivation,
}

/// The conditions that are not plainly true, each factor by itself. Nothing, if one is false.
fn open_conditions(solver: &mut Solver, all: Vec<Condition>) -> Outcome<Option<Ids>> {
    let mut statements = Ids::new();
    for Condition { subject, relation } in all {
        let product = factored(solver.algebra, subject)?;
        let subjects: Ids = match relation {
            Relation::NotEqual if product != Id::ZERO => {
                let powers = solver.algebra.powers(product).into_iter();
                powers
                    .map(
                        |(base, exponent)| {
                            if solver.algebra.number(exponent).is_some() { base } else { Id::ONE }
                        },
                    )
                    .collect()
            }
            _ => {
                let content = numeric_content(solver.algebra, subject).abs();
                Ids::from_slice(&[if content.is_zero() {
                    subject
                } else {
                    solver.algebra.scale(subject, &content.recip())?
                }])
            }
        };
        for subject in subjects {
            match relation.holds(Context::default().signs(solver.algebra, subject)?) {
                Truth::No => return Ok(None),
                Truth::Yes => {}
                Truth::Unknown => {
                    let statement = Condition { subject, relation }.statement(solver.algebra)?;
                    statements.extend((!statements.contains(&statement)).then_some(statement));
                }
            }
        }
    }
    Ok(Some(statements))
}

/// Solves a written equation for the solver's variable.
pub fn solve_with_parameters(solver: &mut Solver, equation: Id) -> Done<Search<Parametric>> {
    const TOO_HARD: &str = "with other variables, gradus solves linear and quadratic equations in {}; give the others values";
    let var = solver.var;
    let Node::Compare(Relation::Equal, left, right) = solver.algebra.node(equation) else {
        return refuse(TOO_HARD, &[var]);
    };
    let gap = solver.algebra.difference(left, right);
    let canonical = solver.algebra.tidy(gap)?;
    let product = factored(solver.algebra, canonical)?;
    let mut found = Parametric::default();
    found.derivation.start = Some(Line::Statement(equation));
    let shown = solver.algebra.written(product);
    found.derivation.state(
        "bring everything to one side, and factor",
        solver.algebra.equation(shown, Id::ZERO),
    );
    let nonzero = |subject| Condition { subject, relation: Relation::NotEqual };
    let fixed = solver.algebra.factors(&product).iter().filter(|&&factor| !solver.varies(factor));
    let mut assumed: Vec<Condition> = fixed.copied().map(nonzero).collect();
    if !solver.varies(product) {
        return refuse("the equation does not depend on {}", &[var]);
    }
    for base in solver.reducer().vanishing_bases(product) {
        let coefficients = solver.algebra.coefficients(base, var, var, 2)?.unwrap_or_default();
        let (name, formulas): (&str, &[&str]) = match coefficients.len() {
            2 => ("solve the linear equation", &["-u/v"]),
            3 if coefficients[1] == Id::ZERO => ("take roots", &["-sqrt(-u/w)", "sqrt(-u/w)"]),
            3 => (
                "quadratic formula",
                &["(-v - sqrt(v^2 - 4*u*w))/(2*w)", "(-v + sqrt(v^2 - 4*u*w))/(2*w)"],
            ),
            _ if solver.algebra.variables(base)[..] == [var]
                && let Cuts { points, doubts } = solver.zeros(base)?
                && points.is_empty()
                && doubts.is_empty() =>
            {
                continue;
            }
            _ => return refuse(TOO_HARD, &[var]),
        };
        assumed.push(nonzero(coefficients[coefficients.len() - 1]));
        let mut lines = Ids::new();
        for formula in formulas {
            let Some(value) = defined(solver.algebra.fill(formula, &coefficients))? else {
                continue;
            };
            let value =
                simplest(solver.algebra, &Context::default().needing(value, Need::Value), value)?;
            let put_in = solver.algebra.substitute(gap, &[(var, value)]);
            let both = solver.algebra.sum(&[value, put_in]);
            let Some(needed) = defined(conditions(solver.algebra, both, Need::Value))? else {
                continue;
            };
            if let Some(conditions) = open_conditions(solver, needed)? {
                let written = solver.algebra.written(value);
                lines.push(solver.algebra.equation(var, written));
                let point = Point::new(solver.algebra, value)?;
                found.solutions.push(Conditional { point, conditions });
            }
        }
        if !lines.is_empty() {
            found.derivation.state(name, solver.algebra.either(&lines));
        }
    }
    found.assumed = open_conditions(solver, assumed)?.unwrap_or_default();
    Ok(Search::new(found, Vec::new()))
}
