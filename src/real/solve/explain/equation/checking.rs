//! The last lines of solving: rejecting what is no solution, or is out of range.

use super::{Branch, Explainer};
use crate::algebra::context::{Locality, Need, conditions};
use crate::algebra::rules::{Line, Step};
use crate::kernel::expr::{Id, Ids, Outcome, defined, optional};
use crate::kernel::number::{Relation, Sign};
use crate::language::notation::Prose;
use crate::real::solve::{Real, Told, book, neat_number};

impl Explainer<'_, '_> {
    /// The written values of the sides of a written equation, at a canonical place.
    fn sides_at(&mut self, equation: Id, place: Id) -> Outcome<Ids> {
        let (algebra, var) = (&mut *self.solver.algebra, self.solver.var);
        let sides = algebra.parts(equation);
        let value = |side| {
            let tidied = algebra.tidy(side)?;
            let own = algebra.put(tidied, &[(var, place)])?;
            neat_number(algebra, own).map(|neat| algebra.written(neat))
        };
        sides.into_iter().map(value).collect()
    }

    /// Why a finished branch gives no solution of a written equation, if it certainly gives none.
    fn objection(&mut self, original: Id, branch: Branch) -> Outcome<Option<Prose>> {
        let sides = self.solver.algebra.parts(original);
        let gap = self.solver.algebra.instantiate("u - v", &sides);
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
            Told::Is(_) => {
                let values = self.sides_at(original, value)?;
                Ok(Some(lead.and(Prose::new("it makes the sides {} and {}", &values))))
            }
            Told::NoValue => {
                let mut unmet = Ids::new();
                for condition in
                    defined(conditions(spot.algebra, gap, Need::Value))?.unwrap_or_default()
                {
                    if Told::of(spot.sign_of(condition.subject))?
                        .known()
                        .is_some_and(|sign| !condition.relation.allows(sign))
                    {
                        unmet.push(condition.statement(spot.algebra)?);
                        // Other denominators that are 0 there would only say the same again.
                        if condition.relation == Relation::NotEqual {
                            break;
                        }
                    }
                }
                Ok(Some(match unmet[..] {
                    [] => lead.words("the equation has no value there"),
                    _ => lead.and(Prose::new("the equation needs {}", &[spot.algebra.all(&unmet)])),
                }))
            }
        }
    }

    pub(super) fn check(&mut self, original: Id) -> Outcome<()> {
        let (mut reasons, mut kept) = (Vec::new(), Vec::new());
        for branch in self.branches.clone() {
            match self.objection(original, branch)? {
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
            let mut checks = Vec::new();
            for Branch { equation, .. } in kept {
                let place = self.solver.algebra.tidy(self.solver.algebra.args(equation)[1])?;
                let sides = optional(self.sides_at(original, place))?;
                checks.push(match sides.as_deref() {
                    Some(&[left, right]) if left == right => {
                        Prose::new("{} makes both sides {}", &[equation, left])
                    }
                    _ => Prose::new("{} satisfies the original equation", &[equation]),
                });
            }
            let words = Prose::joined(checks, ", and ").words(".");
            self.derivation.push(Step::by(&book::CHECK, Line::Words(words)));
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
