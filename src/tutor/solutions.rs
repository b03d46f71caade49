//! Judging an answer by its solutions.

use super::equation_slips::{critical_slip, equation_slip};
use super::judge::Judge;
use super::judgement::Judgement;
use super::key::Key;
use super::meanings::Meanings;
use super::offered::{Clause, Digits, Offered};
use super::problem::Aim;
use super::rounding::{TOO_ROUGH, unrounded};
use super::sets::{Comparer, Excess, Extra, all_of, listed_points};
use super::statements::{Joiner, counter, is_equation, left_to_solve, without_counter};
use crate::kernel::expr::{Id, Ids};
use crate::kernel::number::Truth;
use crate::language::failure::Done;
use crate::language::notation::Prose;
use crate::questions::{Desk, Finding};
use crate::real::solve::{Verdict, Window};

/// A statement that a student's is held against, and the canonical numbers in it.
pub(super) struct Wanted {
    pub statement: Id,
    pub numbers: Ids,
}

impl Judge {
    pub(super) fn comparer(&self, window: Window) -> Comparer<'_> {
        Comparer { variables: &self.problem.variables, window }
    }

    pub(super) fn wanted(
        &self,
        desk: &mut Desk,
        label: Option<crate::language::syntax::answers::Label>,
    ) -> Wanted {
        let mut key = Key { algebra: desk.algebra, numbers: Ids::new() };
        Wanted { statement: key.places(&self.problem.solved.finding, label), numbers: key.numbers }
    }

    /// Whether the answer is itself an equation or an inequality, with nothing more to solve.
    pub(super) fn is_answered_by_statement(&self) -> bool {
        match &self.problem.solved.finding {
            Finding::System(search) => search.is_certain() && !search.found.curves.is_empty(),
            other => matches!(other, Finding::Reduced(_) | Finding::Region(_)),
        }
    }

    /// A statement, where the answer says anything.
    pub(super) fn assuming(&self, desk: &mut Desk, statement: Id) -> Id {
        desk.algebra.all(&[&[statement], &self.problem.assumes[..]].concat())
    }

    pub(super) fn joined(&self, desk: &mut Desk, clauses: &[Clause]) -> Done<Id> {
        let has_intervals = self.problem.aim != Aim::Solutions
            || !is_equation(desk.algebra, self.problem.subject)
            || matches!(&self.problem.solved.finding, Finding::Solutions(line) if line.search.found.stretches().count() > 0);
        Joiner { variables: &self.problem.variables, has_intervals }.statement(desk, clauses)
    }

    /// A statement in the problem's own letters, with nothing pending and no counter of turns.
    pub(super) fn plain(&self, desk: &mut Desk, statement: Id, meanings: &Meanings) -> Done<Id> {
        let worked = self.problem.worked_out(desk, statement, meanings)?;
        let letters = self.problem.letters(desk);
        let plain = match counter(desk.algebra, worked, &letters) {
            Some(counter) => without_counter(desk.algebra, worked, counter)?,
            None => worked,
        };
        self.require_meanings(desk, plain, &Meanings::new())?;
        Ok(plain)
    }

    /// Holds a written statement against a right one. `may_lack` lets it give only a part.
    pub(super) fn against_wanted(
        &self,
        desk: &mut Desk,
        line: Id,
        wanted: &Wanted,
        digits: &[Digits],
        may_lack: bool,
    ) -> Done<Judgement> {
        let exact = unrounded(desk.algebra, line, digits, &wanted.numbers)?;
        let given = self.plain(desk, exact.line, &self.meanings(desk))?;
        let unfinished = left_to_solve(desk.algebra, line, &self.problem.variables)?;
        let window =
            if unfinished.is_some() { self.problem.window(desk) } else { Window::default() };
        let (comparer, [own, right]) =
            (self.comparer(window), [given, wanted.statement].map(|own| self.assuming(desk, own)));
        let extra = comparer.excess(desk, own, wanted.statement)?;
        let lacking = if may_lack {
            Excess::None { is_proved: true }
        } else {
            comparer.excess(desk, right, given)?
        };
        let is_complete = self.problem.solved.finding.is_complete() != Some(false)
            || self.is_answered_by_statement();
        Ok(match (extra, lacking) {
            (Excess::None { .. }, Excess::None { .. }) if exact.is_rough => {
                Judgement::wrong(TOO_ROUGH.into())
            }
            (Excess::None { is_proved }, Excess::None { is_proved: too })
                if is_complete || may_lack =>
            {
                Judgement { unfinished, ..Judgement::right(is_proved && too) }
                    .rounded(exact.words(desk.algebra)?)
            }
            (Excess::Some(extra), _)
                if is_complete
                    && let Some(&free) = self
                        .problem
                        .variables
                        .iter()
                        .find(|&&var| !desk.algebra.contains(given, var))
                    && self.problem.variables.len() > 1 =>
            {
                Judgement {
                    gains: Some(extra),
                    ..Judgement::wrong(Prose::new("That leaves {} free.", &[free]))
                }
            }
            (Excess::Some(extra), _) if is_complete => {
                let remark = extra.first().words(" is not one of them. Put it back in to check.");
                Judgement { gains: Some(extra), ..Judgement::wrong(remark) }
            }
            (_, Excess::Some(Extra { points, is_listed })) => {
                let all = listed_points(desk.algebra, wanted.statement, &self.problem.variables);
                Judgement::wrong(match all.filter(|_| is_listed) {
                    Some(all) => format!(
                        "You have {} of the {}. Look for the rest.",
                        all.len() - points.len(),
                        all.len()
                    )
                    .into(),
                    None => Prose::from("That leaves out ")
                        .and(Extra { points, is_listed }.first())
                        .words("."),
                })
            }
            _ => Judgement::on_answer(Verdict::Undecided),
        })
    }

    /// The answer to an equation, an inequality or a domain, or the critical points with no labels.
    pub(super) fn solutions(&mut self, desk: &mut Desk, offered: &Offered) -> Done<Judgement> {
        let (line, wanted) = (self.joined(desk, &offered.clauses)?, self.wanted(desk, None));
        let mut judgement = self.against_wanted(desk, line, &wanted, &offered.digits, false)?;
        if self.is_answered_by_statement() {
            judgement.unfinished = None;
        }
        // A root outside the range is no slip of algebra.
        let has_range = !self.problem.arguments.ranges.is_empty()
            && is_equation(desk.algebra, self.problem.subject);
        if judgement.verdict.is_equal() != Truth::No || (has_range && judgement.gains.is_some()) {
            return Ok(judgement);
        }
        let exact = unrounded(desk.algebra, line, &offered.digits, &wanted.numbers)?.line;
        let given = self.plain(desk, exact, &self.meanings(desk))?;
        let source = self.source(desk)?;
        let slip = match self.problem.aim {
            Aim::Solutions | Aim::Domain => equation_slip(desk, &self.problem, source, given)?,
            _ => critical_slip(desk, &self.problem, given)?,
        };
        Ok(judgement.blaming(slip))
    }
}

/// Every statement of a list, or the one that always holds.
pub(super) fn with_range(desk: &mut Desk, statement: Id, range: &[Id]) -> Id {
    all_of(desk.algebra, &[&[statement], range].concat())
}
