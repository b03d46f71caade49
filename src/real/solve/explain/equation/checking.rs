//! The last lines of solving: rejecting what is no solution, or is out of range.

use super::{Branch, Explainer};
use crate::algebra::context::{Locality, Need, conditions};
use crate::algebra::rules::{Line, Step};
use crate::kernel::expr::{Id, Outcome, defined, optional};
use crate::kernel::number::Sign;
use crate::language::notation::Prose;
use crate::real::solve::{Real, Told, book};

impl Explainer<'_, '_> {
    /// Why a finished branch gives no solution of `gap = 0`, if it certainly gives none.
    pub(super) fn objection(&mut self, gap: Id, branch: Branch) -> Outcome<Option<Prose>> {
        let [left, right] = [0, 1].map(|side| self.solver.algebra.args(branch.equation)[side]);
        if !self.solver.varies(branch.equation) {
            let is_false = Told::of(
                crate::real::spot::Spot::new(self.solver.algebra, self.solver.context, &[])
                    .holds(branch.equation),
            )? == Told::Is(false);
            return Ok(is_false.then(|| Prose::new("{} is false", &[branch.equation])));
        } else if left != self.solver.var || self.solver.varies(right) {
            return Ok(None);
        }
        let value = self.solver.algebra.tidy(right)?;
        let (candidate, window) =
            (Real::new(self.solver.algebra, value), self.solver.window.clone());
        for (end, beyond) in
            [(window.from, std::cmp::Ordering::Less), (window.to, std::cmp::Ordering::Greater)]
        {
            if let Some(end) = end
                && branch.period.is_none()
                && optional(self.solver.compare(&candidate, &end))? == Some(beyond)
            {
                return Ok(Some(Prose::new("{} is outside the range", &[branch.equation])));
            }
        }
        if branch.period.is_none()
            && Told::of(self.solver.require_admitted(&candidate))? == Told::NoValue
        {
            return Ok(Some(Prose::new("{} is outside the range", &[branch.equation])));
        }
        let mut spot = self.solver.at(&candidate);
        if let Some(case) = branch.case
            && Told::of(spot.holds(case))? == Told::Is(false)
        {
            return Ok(Some(Prose::new("{} is not in the case {}", &[branch.equation, case])));
        }
        let lead = Prose::new("{} is rejected, as ", &[branch.equation]);
        match Told::of(spot.sign_of(gap))? {
            Told::Is(Sign::Zero) | Told::Unknown => Ok(None),
            Told::Is(_) => Ok(Some(lead.words("it does not satisfy the original equation"))),
            Told::NoValue => {
                for condition in
                    defined(conditions(spot.algebra, gap, Need::Value))?.unwrap_or_default()
                {
                    if Told::of(spot.sign_of(condition.subject))?
                        .known()
                        .is_some_and(|sign| !condition.relation.allows(sign))
                    {
                        return Ok(Some(lead.and(Prose::new(
                            "the equation needs {}",
                            &[condition.statement(spot.algebra)?],
                        ))));
                    }
                }
                Ok(Some(lead.words("the equation has no value there")))
            }
        }
    }

    pub(super) fn check(&mut self, gap: Id) -> Outcome<()> {
        let (mut reasons, mut kept) = (Vec::new(), Vec::new());
        for branch in self.branches.clone() {
            match self.objection(gap, branch)? {
                Some(why) => reasons.push(why),
                None => kept.push(Branch {
                    case: branch.case.filter(|_| {
                        self.solver.algebra.args(branch.equation)[0] != self.solver.var
                    }),
                    ..branch
                }),
            }
        }
        if !reasons.is_empty() || self.branches.iter().any(|branch| branch.case.is_some()) {
            self.branches = kept;
            self.cite(&book::CHECK, Prose::joined(reasons, "; "));
        } else if self.has_squared()
            && !kept.is_empty()
            && kept.iter().all(|branch| {
                branch.period.is_none()
                    && self.solver.algebra.args(branch.equation)[0] == self.solver.var
            })
        {
            let words = if kept.len() == 1 {
                "That satisfies the original equation."
            } else {
                "Each satisfies the original equation."
            };
            self.derivation.push(Step::by(&book::CHECK, Line::Words(words.into())));
        }
        Ok(())
    }

    fn has_squared(&self) -> bool {
        self.derivation.steps.iter().any(|step| step.rules.contains(&book::SQUARE))
    }

    /// Keeps the turns of a wave that are in the range, and that squaring has not brought in.
    pub(super) fn keep_the_turns_that_fit(&mut self, equation: Id) -> Outcome<()> {
        let name = match (self.has_squared(), self.solver.window.is_finite()) {
            (true, true) => "keep those in the range that satisfy the original equation",
            (true, false) => "keep those that satisfy the original equation",
            (false, true) => "keep those in the range",
            (false, false) => return Ok(()),
        };
        if self.branches.iter().all(|branch| branch.period.is_none()) {
            return Ok(());
        }
        let search = crate::real::solve::solve(self.solver, equation)?;
        match search
            .found
            .statement(self.solver.algebra, self.solver.var)
            .filter(|_| search.is_complete())
        {
            Some(line) => self.derivation.push(Step {
                name: name.to_owned(),
                ..Step::by(&book::CHECK, Line::Statement(line))
            }),
            None if search.found.parts.is_empty() => self
                .derivation
                .say("no solution", "None of these is a solution in the range.".into()),
            None => {}
        }
        Ok(())
    }
}
