//! The lines that show a system being solved.

use super::{Elimination, MOST_LINES, Rest};
use crate::algebra::rules::{Derivation, Line, Step};
use crate::kernel::expr::{Features, Id, Ids, Outcome, optional};
use crate::real::solve::explain_zeros;
use crate::real::solve::real::Window;
use crate::real::solve::solver::Solver;
use crate::real::spot::Assignment;

impl Elimination<'_> {
    /// Adds a step that shows some canonical equations.
    pub(super) fn show(&mut self, step: Step, equations: &[Assignment]) {
        let is_readable = |&(left, right): &Assignment| {
            ![left, right].iter().any(|&side| self.algebra.has(side, Features::ISOLATED))
        };
        if let Some(derivation) = &mut self.derivation
            && !equations.is_empty()
            && equations.iter().all(is_readable)
        {
            let written = |&(left, right): &Assignment| {
                let [left, right] = [left, right].map(|side| self.algebra.written(side));
                self.algebra.equation(left, right)
            };
            let all: Ids = equations.iter().map(written).collect();
            let line = self.algebra.all(&all);
            derivation.push(Step {
                line: if self.open_cases > 0 { Line::Aside(line) } else { Line::Statement(line) },
                ..step
            });
        }
    }

    /// Does one case of several. One that leads nowhere keeps only its first line.
    pub(super) fn in_a_case(&mut self, work: impl FnOnce(&mut Self) -> Outcome<()>) -> Outcome<()> {
        const LONGEST_DEAD_END: usize = 4;
        let (start, reached) =
            (self.derivation.as_ref().map_or(0, |derivation| derivation.steps.len()), self.reached);
        if start >= MOST_LINES
            && self.open_cases < 3
            && let Some(derivation) = self.derivation.take()
        {
            let done = work(self);
            derivation.say("likewise", "The other cases go the same way.".into());
            self.derivation = Some(derivation);
            return done;
        }
        self.open_cases += 1;
        let done = work(self);
        self.open_cases -= 1;
        if let Some(derivation) = &mut self.derivation
            && self.reached == reached
            && self.search.is_complete()
            && derivation.steps.len() > start + LONGEST_DEAD_END
        {
            derivation.steps.truncate(start + 1);
            derivation.say("no solution", "With the other equations, that cannot hold.".into());
        }
        done
    }

    /// Shows how the one equation in one variable that is left is solved.
    pub(super) fn show_the_last(&mut self, rest: &Rest) -> Outcome<bool> {
        let (Some(derivation), &[var]) = (&mut self.derivation, &rest.free[..]) else {
            return Ok(false);
        };
        let mut left = Ids::new();
        for &equation in &rest.equations {
            let fraction = self.algebra.together(equation)?;
            left.extend((fraction != Id::ZERO).then_some(equation));
        }
        let Some(&equation) =
            left.first().filter(|&&equation| self.algebra.contains(equation, var))
        else {
            return Ok(false);
        };
        let (written, mut solving) = (self.algebra.written(equation), Derivation::default());
        optional(explain_zeros(
            &mut Solver::new(self.algebra, self.context, var, Window::default()),
            written,
            &mut solving,
        ))?;
        derivation.steps.extend(
            solving
                .steps
                .into_iter()
                .map(|step| if self.open_cases > 0 { step.aside() } else { step }),
        );
        Ok(true)
    }
}
