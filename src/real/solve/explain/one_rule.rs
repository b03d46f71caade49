//! One rule of solving, by its name.

use super::equation::explain_equation;
use super::inequality::explain_statement;
use super::linear::Moves;
use crate::algebra::rules::Method;
use crate::algebra::rules::{Derivation, Line, Rule};
use crate::kernel::expr::{Id, Ids, Node, Outcome};
use crate::kernel::number::Relation;
use crate::real::solve::book;
use crate::real::solve::moves::Move;
use crate::real::solve::sets::solve;
use crate::real::solve::solver::Solver;

/// What a rule makes of a written comparison, if it fits.
pub fn equation_rule(solver: &mut Solver, statement: Id, rule: &Rule) -> Outcome<Option<Id>> {
    let sides = solver.algebra.parts(statement);
    let is_equation = matches!(solver.algebra.node(statement), Node::Compare(Relation::Equal, ..));
    let mut moves = Moves::new(solver, statement);
    if *rule == book::SWAP {
        moves.make(Move::Swap)?;
        return Ok(Some(moves.line));
    } else if *rule == book::ONE_SIDE {
        moves.bring_over()?;
        return Ok(Some(moves.line));
    } else if *rule == book::SQUARE && is_equation {
        let mut squares = Ids::new();
        for side in sides {
            let square = solver.algebra.fill("u^2", &[side])?;
            squares.push(solver.algebra.written(square));
        }
        return Ok(Some(solver.algebra.rebuild(statement, &squares)));
    }
    let mut derivation = Derivation::default();
    if is_equation {
        let methods = [
            (&book::FORMULA, Method::Formula),
            (&book::COMPLETE_SQUARE, Method::CompletingTheSquare),
            (&book::ZERO_PRODUCT, Method::Factoring),
        ];
        let method = methods.into_iter().find(|(its, _)| *its == rule).map(|(_, method)| method);
        explain_equation(solver, statement, method, &mut derivation)?;
    } else {
        let search = solve(solver, statement)?;
        derivation = explain_statement(solver, statement, &search)?;
    }
    // The rule may need the statement tidied first, as the formula needs 0 on the right.
    const MOST_PREPARING: usize = 3;
    let used =
        derivation.steps.iter().take(MOST_PREPARING + 1).find(|step| step.rules.contains(rule));
    Ok(used.and_then(|step| if let Line::Statement(line) = step.line { Some(line) } else { None }))
}
