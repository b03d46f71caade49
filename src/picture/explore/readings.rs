//! The exact values at the point, which are the answers that `:eval` and `:taylor` would give.

use super::{Exploration, Overlay};
use crate::kernel::expr::{Id, Ids, Outcome, optional};
use crate::picture::landmarks::{Survey, Unanswered, asked};
use crate::questions::{Arguments, Count, EVAL, Finding, Question, TAYLOR};
use crate::real::solve::Point;

#[derive(Clone, Debug)]
pub(super) enum Reading {
    Value(Point),
    /// There is certainly none.
    Missing,
    Unknown,
}

#[derive(Clone, Debug)]
pub(super) struct Readings {
    /// One for each variable.
    pub place: Vec<Reading>,
    /// Of the function, and then of its first two derivatives or its gradient.
    pub values: [Reading; 3],
    /// The slope of the secant.
    pub quotient: Reading,
    /// The written Taylor polynomial.
    pub polynomial: Option<Id>,
}

impl Readings {
    pub fn may_have_slope(&self) -> bool {
        !matches!(self.values[1], Reading::Missing)
    }
}

impl Exploration {
    /// Whether there is exact work left to do for this frame.
    pub fn is_thinking(&self) -> bool {
        self.readings.is_none() || self.survey.is_none()
    }

    /// Does that work. It fails only if it is cancelled, and then keeps what it has finished.
    pub fn think(&mut self) -> Outcome<()> {
        while self.is_thinking() {
            if self.readings.is_none() && (self.jumps == 0 || self.survey.is_some()) {
                self.readings = Some(self.read()?);
            } else {
                self.survey = Some(optional(self.surveyed())?.unwrap_or_default());
                self.jump();
            }
        }
        Ok(())
    }

    fn surveyed(&mut self) -> Outcome<Survey> {
        let (algebra, context, source) = (&mut self.algebra, &self.context, self.formulas[0]);
        match self.variables[..] {
            [across, up] => Survey::of_surface(algebra, context, source, [across, up]),
            _ => Survey::of_graph(algebra, context, [source, self.variables[0]], None),
        }
    }

    fn ask(
        &mut self,
        question: &Question,
        id: Id,
        counts: Vec<Count>,
    ) -> Outcome<Result<Finding, Unanswered>> {
        let written = self.point.clone().into_iter().map(|value| self.algebra.written(value));
        let arguments = Arguments {
            formulas: Ids::from_slice(&[id]),
            point: self.variables.iter().copied().zip(written).collect(),
            counts,
            ..Arguments::default()
        };
        asked(&mut self.algebra, &self.context, question, &arguments)
    }

    fn number(&mut self, value: Id) -> Outcome<Reading> {
        const BUDGET: u64 = 500_000;
        let point = self.algebra.attempt(BUDGET, |algebra| {
            let canonical = algebra.tidy(value)?;
            Point::neat(algebra, canonical)
        })?;
        Ok(point.map_or(Reading::Unknown, Reading::Value))
    }

    /// A formula's value at the point. `refusal` is what it means if there is said to be none.
    fn value(&mut self, id: Id, refusal: Reading) -> Outcome<Reading> {
        Ok(match self.ask(&EVAL, id, Vec::new())? {
            Ok(Finding::Value(value, _)) => self.number(value)?,
            Err(Unanswered::NoValue) => Reading::Missing,
            Err(Unanswered::Refused) => refusal,
            Ok(_) | Err(Unanswered::Unknown) => Reading::Unknown,
        })
    }

    /// A derivative's value, given that of the function that it is taken of.
    fn slope(&mut self, pending: Id, lower: &Reading) -> Outcome<Reading> {
        match lower {
            Reading::Value(_) => self.value(pending, Reading::Missing),
            lack => Ok(lack.clone()),
        }
    }

    fn read(&mut self) -> Outcome<Readings> {
        let (source, var) = (self.formulas[0], self.variables[0]);
        let place = self.point.clone().into_iter().map(|value| self.number(value));
        let place = place.collect::<Outcome<_>>()?;
        let height = self.value(source, Reading::Unknown)?;
        let first = self.algebra.diff(source, var);
        let slope = self.slope(first, &height)?;
        let (last, lower) = match self.variables.get(1) {
            Some(&up) => (self.algebra.diff(source, up), &height),
            None => (self.algebra.diff(first, var), &slope),
        };
        let last = self.slope(last, lower)?;
        let (mut quotient, mut polynomial) = (Reading::Unknown, None);
        match self.overlay.clone() {
            Overlay::Secant { run } => {
                let run = self.algebra.literal(&run, false);
                let moved = self.algebra.sum(&[var, run]);
                let ahead = self.algebra.substitute(source, &[(var, moved)]);
                let formula = self.algebra.instantiate("(u - v)/w", &[ahead, source, run]);
                quotient = self.value(formula, Reading::Unknown)?;
            }
            Overlay::Taylor { degree } => {
                let found = self.ask(&TAYLOR, source, vec![Count { value: degree, after: 0 }])?;
                polynomial = found.ok().and_then(|finding| finding.expression());
            }
            Overlay::Nothing | Overlay::Trail(_) => {}
        }
        Ok(Readings { place, values: [height, slope, last], quotient, polynomial })
    }
}
