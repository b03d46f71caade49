//! Lines that hold in one case of several, and so need not keep every solution.

use super::judge::Judge;
use super::judgement::{Judgement, Standing};
use super::problem::Aim;
use super::sets::comparisons;
use super::statements::is_equation;
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Features, Func, Id, Node};
use crate::kernel::number::{Relation, Truth};
use crate::language::failure::Done;
use crate::language::notation::Prose;
use crate::questions::Desk;
use crate::real::solve::Verdict;

/// A case that the work is in. Its statements are plain.
#[derive(Clone, Copy)]
struct OpenCase {
    supposed: Id,
    latest: Id,
}

/// A statement with each sign for each of its first few absolute values.
fn with_either_sign(algebra: &mut Algebra, statement: Id) -> Id {
    let is_absolute = |part| matches!(algebra.node(part), Node::Call(Func::Abs, _));
    let bars = algebra.find_all(statement, Features::MAGNITUDE, is_absolute);
    bars.into_iter().take(3).fold(statement, |known, bar| {
        let inside = algebra.args(bar)[0];
        let signed = [inside, algebra.neg(inside)];
        let both = signed.map(|own| algebra.substitute(known, &[(bar, own)]));
        algebra.either(&both)
    })
}

fn in_case(supposed: Id) -> Judgement {
    Judgement { standing: Standing::Case(supposed), ..Judgement::right(true) }
}

impl Judge {
    fn open_case(&self) -> Option<OpenCase> {
        let mut since = self.entries.iter().rev().take_while(|entry| entry.is_aside);
        since.find_map(|entry| Some(OpenCase { supposed: entry.case?, latest: entry.meant }))
    }

    /// Whether some solution of a plain statement satisfies the line before, for some signs of that
    /// line's absolute values.
    fn overlaps(&self, desk: &mut Desk, before: Id, given: Id) -> Done<bool> {
        let loose = with_either_sign(desk.algebra, before);
        let both = desk.algebra.all(&[loose, given]);
        Ok(self.comparer(self.problem.window(desk)).is_empty(desk, both)? == Truth::No)
    }

    fn follows_in_case(
        &self,
        desk: &mut Desk,
        case: OpenCase,
        [before, given]: [Id; 2],
    ) -> Done<bool> {
        let comparer = self.comparer(self.problem.window(desk));
        let sought = desk.algebra.all(&[before, case.supposed]);
        if !comparer.is_within(desk, sought, given)? {
            return Ok(false);
        } else if self.problem.variables.len() > 1 {
            return Ok(true);
        } else if is_equation(desk.algebra, case.latest) {
            // It may have no solution that fits the case, so it is held against itself.
            return Ok(comparer.is_within(desk, case.latest, given)?
                || comparer.is_within(desk, given, case.latest)?);
        } else if is_equation(desk.algebra, given) {
            return Ok(self.overlaps(desk, before, given)?
                || comparer.is_empty(desk, given)? == Truth::Yes);
        }
        let reached = desk.algebra.all(&[case.supposed, given]);
        Ok(comparer.is_within(desk, reached, before)?)
    }

    /// Accepts a plain statement that starts a case: a condition, a place to be tried, or an
    /// equation that has some of the solutions.
    pub(super) fn new_case(
        &self,
        desk: &mut Desk,
        [before, given]: [Id; 2],
    ) -> Done<Option<Judgement>> {
        let has_equation =
            comparisons(desk.algebra, given).iter().any(|&own| is_equation(desk.algebra, own));
        let is_case = !has_equation
            || self.problem.aim != Aim::Solutions
            || self.overlaps(desk, before, given)?;
        Ok(is_case.then(|| in_case(given)))
    }

    /// Judges a plain statement within the case that the work is in, if it is in one.
    pub(super) fn in_open_case(&self, desk: &mut Desk, lines: [Id; 2]) -> Done<Option<Judgement>> {
        // A place that is struck out is struck out in every case.
        let is_rejection = comparisons(desk.algebra, lines[1])
            .iter()
            .all(|&own| matches!(desk.algebra.node(own), Node::Compare(Relation::NotEqual, ..)));
        let Some(case) = self.open_case().filter(|_| !is_rejection) else { return Ok(None) };
        if self.follows_in_case(desk, case, lines)? {
            return Ok(Some(in_case(case.supposed)));
        }
        let reason = Some(Prose::new("it does not follow in the case {}", &[case.supposed]));
        Ok(Some(Judgement { reason, ..Judgement::on_answer(Verdict::Different(None)) }))
    }
}
