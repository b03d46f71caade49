//! The steps of an inequality, and of a domain.

use super::linear::Moves;
use crate::algebra::context::{Need, conditions};
use crate::algebra::rules::{Derivation, Line, Step};
use crate::kernel::expr::{Func, Id, Ids, Node, Outcome, optional};
use crate::kernel::number::Relation;
use crate::language::notation::Prose;
use crate::real::search::Search;
use crate::real::solve::sets::differences;
use crate::real::solve::{Set, Solver, book, sign_table, signed_parts, solve};

impl Moves<'_, '_> {
    /// `abs(u) < c` as a chain, or `abs(u) > c` as two alternatives, where `c` is positive or linear.
    fn without_abs(&mut self) -> Outcome<()> {
        let algebra = &mut *self.solver.algebra;
        let Node::Compare(relation, left, bound) = algebra.node(self.line) else { return Ok(()) };
        let (Node::Call(Func::Abs, inside), limit) = (algebra.node(left), algebra.tidy(bound)?)
        else {
            return Ok(());
        };
        let is_sloped = algebra.linear(limit, self.solver.var)?.is_some();
        if !is_sloped
            && (algebra.contains(bound, self.solver.var)
                || !self.solver.context.proves(algebra, limit, Relation::Above)?)
        {
            return Ok(());
        }
        let (opposite, upper) = (algebra.neg(bound), algebra.relate(inside, relation, bound));
        let line = match relation {
            Relation::Below | Relation::AtMost => {
                let lower = algebra.relate(opposite, relation, inside);
                algebra.all(&[lower, upper])
            }
            Relation::Above | Relation::AtLeast => {
                let lower = algebra.relate(inside, relation.flipped(), opposite);
                algebra.either(&[lower, upper])
            }
            Relation::Equal | Relation::NotEqual => return Ok(()),
        };
        self.state(&book::EITHER_SIGN, line);
        Ok(())
    }

    /// Solves each of several linear comparisons by itself.
    fn isolate_each(&mut self) -> Outcome<()> {
        let algebra = &*self.solver.algebra;
        let all: Ids = algebra
            .alternatives(self.line)
            .into_iter()
            .flat_map(|way| algebra.conjuncts(way))
            .collect();
        for (place, comparison) in all.into_iter().enumerate() {
            let mut own = Moves::new(self.solver, comparison);
            own.isolate()?;
            if !own.steps.is_empty() {
                self.steps
                    .push(Step::remark(&format!("part {}", place + 1), Line::Aside(comparison)));
                self.steps.extend(own.steps.into_iter().map(Step::aside));
            }
        }

        Ok(())
    }
}

/// Adds the steps that solve a written statement which is not one equation.
fn explain(
    solver: &mut Solver,
    statement: Id,
    solved: &Search<Set>,
    derivation: &mut Derivation,
) -> Outcome<()> {
    let mut moves = Moves::new(solver, statement);
    moves.without_abs()?;
    let mut is_linear = true;
    for alternative in moves.solver.algebra.alternatives(moves.line) {
        let is_chain = Moves::new(moves.solver, alternative).is_linear()?;
        for comparison in moves.solver.algebra.conjuncts(alternative) {
            is_linear &= is_chain || Moves::new(moves.solver, comparison).is_linear()?;
        }
    }
    let is_one = moves.solver.algebra.alternatives(moves.line).len() == 1;
    if is_linear && is_one && moves.is_linear()? {
        moves.isolate()?;
    } else if is_linear {
        moves.isolate_each()?;
    } else if !is_linear && matches!(moves.solver.algebra.node(moves.line), Node::Compare(..)) {
        optional(moves.bring_over().and_then(|()| moves.factor()))?;
    }
    let Moves { line, steps, .. } = moves;
    derivation.steps.extend(steps);
    let mut rows = Ids::new();
    for gap in differences(solver.algebra, line).into_iter().filter(|_| !is_linear) {
        let parts = signed_parts(solver, gap)?;
        let factors = if parts.len() > 1 { &parts[..parts.len() - 1] } else { &parts[..] };
        for &factor in factors {
            let canonical = solver.algebra.tidy(factor)?;
            let base = solver.algebra.as_power(canonical).0;
            // The zero of a linear factor can be seen.
            if solver.varies(base) && solver.algebra.linear(base, solver.var)?.is_none() {
                let mut zeros = Derivation::default();
                zeros.state("find its zeros", solver.algebra.equation(factor, Id::ZERO));
                super::explain_zeros(solver, factor, &mut zeros)?;
                derivation.steps.extend(zeros.steps.into_iter().map(Step::aside));
            }
        }
        rows.extend(parts);
    }
    if !rows.is_empty() {
        derivation.push(Step::by(&book::SIGNS, Line::Table(sign_table(solver, &rows, &[])?)));
    }
    if let Some(answer) = solved.found.statement(solver.algebra, solver.var).filter(|_| {
        solved.is_complete() && (!is_linear || !is_one || solver.algebra.conjuncts(line).len() > 1)
    }) {
        let (rule, name) = if is_linear {
            (&book::EACH, if is_one { "where all hold" } else { "where either holds" })
        } else {
            (&book::SIGNS, "read the table")
        };
        derivation.push(Step { name: name.to_owned(), ..Step::by(rule, Line::Statement(answer)) });
    }
    Ok(())
}

/// The steps to the solutions of a written inequality, or of several statements.
pub fn explain_statement(
    solver: &mut Solver,
    statement: Id,
    solved: &Search<Set>,
) -> Outcome<Derivation> {
    let mut derivation = Derivation::stating(statement, Some(solver.var));
    explain(solver, statement, solved, &mut derivation)?;
    Ok(derivation)
}

/// What each part of a written expression needs, where that holds, and where it all does.
pub fn explain_domain(
    solver: &mut Solver,
    id: Id,
    domain: &Search<Set>,
) -> Outcome<Vec<Derivation>> {
    const MOST_CONDITIONS: usize = 8;
    let mut derivations = Vec::new();
    for (statement, why) in needs(solver.algebra, id)?.into_iter().take(MOST_CONDITIONS) {
        let (solved, mut derivation) = (solve(solver, statement)?, Derivation::default());
        derivation.push(Step::remark("needed", Line::Statement(statement)).about(why));
        match solver.algebra.node(statement) {
            Node::Compare(Relation::NotEqual, ..)
                if !Moves::new(solver, statement).is_linear()? =>
            {
                let answer = solved
                    .found
                    .statement(solver.algebra, solver.var)
                    .filter(|_| solved.is_complete());
                match answer {
                    Some(answer) => derivation.state("leave out its zeros", answer),
                    None if solved.is_complete() && !solved.found.parts.is_empty() => {
                        derivation.say("always", "That always holds.".into())
                    }
                    None => {}
                }
            }
            _ => explain(solver, statement, &solved, &mut derivation)?,
        }
        derivations.push(derivation);
    }
    let mut last = Derivation::default();
    match domain.found.statement(solver.algebra, solver.var) {
        _ if derivations.is_empty() => last.say(
            "no conditions",
            "No denominator, root or function restricts it outside its cases, if it has any."
                .into(),
        ),
        Some(answer) if derivations.len() > 1 && domain.is_complete() => {
            last.state("where all of these hold", answer)
        }
        _ => return Ok(derivations),
    }
    derivations.push(last);
    Ok(derivations)
}

/// Each written condition for a value, and the part that needs it.
pub fn needs(algebra: &mut crate::algebra::exact::Algebra, id: Id) -> Outcome<Vec<(Id, Prose)>> {
    let (all, mut found) = (conditions(algebra, id, Need::Value)?, Vec::<(Id, Prose)>::new());
    for part in algebra.post_order(&[id]) {
        for condition in crate::algebra::context::own_conditions(algebra, part, Need::Value)?
            .into_iter()
            .filter(|condition| all.contains(condition))
        {
            let subject = algebra.written(condition.subject);
            let statement = algebra.relate(subject, condition.relation, Id::ZERO);
            let why = if matches!(algebra.node(part), Node::Div(..)) {
                "a denominator is not 0".into()
            } else {
                Prose::new("for {}", &[part])
            };
            found
                .extend(found.iter().all(|known| known.0 != statement).then_some((statement, why)));
        }
    }
    Ok(found)
}
