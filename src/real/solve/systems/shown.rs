//! The lines that show a system being solved.

use super::{Elimination, MOST_LINES, Rest, called};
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
            && !self.is_shown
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
                line: if self.open_cases.is_empty() {
                    Line::Statement(line)
                } else {
                    Line::Aside(line)
                },
                ..step
            });
        }
    }

    /// Shows a solution. Several in a row share a line.
    pub(super) fn show_solution(&mut self, at: &[Assignment]) {
        const NAME: &str = "put it back";
        let was_shown = std::mem::replace(&mut self.is_shown, false);
        self.show(called(NAME), at);
        self.is_shown = was_shown;
        let Some(steps) = self.derivation.as_mut().map(|derivation| &mut derivation.steps) else {
            return;
        };
        if let [.., earlier, last] = &mut steps[..]
            && [&earlier.name, &last.name] == [NAME; 2]
            && let (
                Line::Aside(known) | Line::Statement(known),
                Line::Aside(new) | Line::Statement(new),
            ) = (&mut earlier.line, &last.line)
        {
            let mut all = self.algebra.alternatives(*known);
            all.extend((!all.contains(new)).then_some(*new));
            *known = self.algebra.either(&all);
            steps.pop();
        }
    }

    /// Shows an equation in its factors, and then without those that are never 0.
    pub(super) fn show_factors(&mut self, equation: Id, product: Id, bases: &[Id]) -> Outcome<()> {
        if bases.is_empty() || self.derivation.is_none() {
            return Ok(());
        }
        if self.algebra.is_sum(equation) {
            self.show(called("factor"), &[(product, Id::ZERO)]);
        }
        if self.algebra.powers(product).iter().any(|power| power.0 == Id::E) {
            let rest = self.algebra.multiply(bases)?;
            self.show(called("an exponential is never 0"), &[(rest, Id::ZERO)]);
        }
        Ok(())
    }

    /// The step that starts the case that the work has just entered.
    pub(super) fn opening_a_case(&self) -> Step {
        let numbers: Vec<String> = self.open_cases.iter().map(usize::to_string).collect();
        called(&format!("case {}", numbers.join(".")))
    }

    /// Does one case of several. A long one that leads nowhere keeps only its first line.
    pub(super) fn in_a_case(
        &mut self,
        number: usize,
        work: impl FnOnce(&mut Self) -> Outcome<()>,
    ) -> Outcome<()> {
        const LONGEST_DEAD_END: usize = 8;
        if self.is_shown {
            return work(self);
        }
        let (start, reached) =
            (self.derivation.as_ref().map_or(0, |derivation| derivation.steps.len()), self.reached);
        if start >= MOST_LINES
            && self.open_cases.len() < 3
            && let Some(derivation) = self.derivation.take()
        {
            let done = work(self);
            derivation.say("likewise", "What is left is worked in the same way.".into());
            self.derivation = Some(derivation);
            return done;
        }
        self.open_cases.push(number);
        let done = work(self);
        self.open_cases.pop();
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

    /// Shows how each equation is solved, if each has a variable to itself.
    pub(super) fn show_each_alone(&mut self, rest: &Rest) -> Outcome<bool> {
        let mut open = rest.equations.clone();
        open.retain(|equation| *equation != Id::ZERO);
        let letters: Vec<Ids> =
            open.iter().map(|&equation| self.algebra.variables(equation)).collect();
        let has_its_own = |var: &Id| letters.iter().any(|own| own[..] == [*var]);
        if self.derivation.is_none()
            || open.len() != rest.free.len()
            || !rest.free.iter().all(has_its_own)
        {
            return Ok(false);
        }
        for (equation, letter) in open.into_iter().zip(letters) {
            let (written, mut solving) = (self.algebra.written(equation), Derivation::default());
            let name = format!("the equation in {}", self.algebra.name(letter[0]));
            solving.state(&name, self.algebra.equation(written, Id::ZERO));
            let solver = &mut Solver::new(self.algebra, self.context, letter[0], Window::default());
            optional(explain_zeros(solver, written, &mut solving))?;
            let steps = solving.steps.into_iter().map(Step::aside);
            self.derivation
                .iter_mut()
                .zip([steps])
                .for_each(|(all, steps)| all.steps.extend(steps));
        }
        Ok(true)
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
        let is_possible = left.iter().all(|&equation| self.algebra.contains(equation, var));
        let Some(&equation) =
            left.iter().min_by_key(|&&own| self.algebra.size(own)).filter(|_| is_possible)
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
                .map(|step| if self.open_cases.is_empty() { step } else { step.aside() }),
        );
        Ok(true)
    }
}
