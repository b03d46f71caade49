//! The words under the picture. Every digit in them is certain.

use super::moves::order;
use super::readings::Reading;
use super::{Exploration, Overlay};
use crate::algebra::eval::{bounds_over, enclosure};
use crate::kernel::expr::Id;
use crate::kernel::number::{Interval, Number};
use crate::language::notation::{Prose, printed_length};
use crate::picture::number;

const DIGITS: usize = 6;

/// How much of a value there is room for.
#[derive(Clone, Copy)]
pub struct Detail {
    /// A longer exact form gives way to its digits.
    pub longest: usize,
    /// The digits follow an exact form too.
    pub has_both: bool,
}

/// A short decimal, if a number is one.
fn decimal(value: &Number, most_places: usize) -> Option<String> {
    let is_short = value.decimal_places().is_some_and(|places| places <= most_places);
    let sign = if value.is_negative() { "-" } else { "" };
    is_short
        .then(|| format!("{sign}{}", value.abs().to_decimal()))
        .filter(|text| text.len() <= most_places + 6)
}

/// The digits on which both bounds agree.
fn between(bounds: Option<Interval>) -> Prose {
    let ends = bounds.map(|bounds| [bounds.low, bounds.high].map(|end| number(end, DIGITS)));
    match ends.filter(|[low, high]| low == high) {
        Some([digits, _]) => format!(" ≈ {digits}").into(),
        None => " = ?".into(),
    }
}

impl Exploration {
    /// What follows a name: its exact value, its digits, or both.
    fn stated(&self, reading: &Reading, Detail { longest, has_both }: Detail) -> Option<Prose> {
        let point = match reading {
            Reading::Value(point) => point,
            Reading::Missing => return Some(" does not exist".into()),
            Reading::Unknown => return None,
        };
        let rational = self.algebra.rational(point.value);
        if let Some(text) = rational.as_ref().and_then(|value| decimal(value, 12.min(longest))) {
            return Some(format!(" = {text}").into());
        }
        let exact = point.exact.filter(|&id| printed_length(&self.algebra, id) <= longest);
        let digits = point.rounded(DIGITS).map(|digits| Prose::from(format!(" ≈ {digits}")));
        match exact {
            Some(id) => Some(
                Prose::new(" = {}", &[id]).and(digits.filter(|_| has_both).unwrap_or_default()),
            ),
            None => digits,
        }
    }

    fn rough(&self, formula: Id) -> Prose {
        let given =
            |var| enclosure(&self.algebra, self.point[usize::from(var != self.variables[0])]);
        let [own, source] =
            [formula, self.formulas[0]].map(|id| bounds_over(&self.algebra, id, given));
        let is_whole = source.is_some_and(|bounds| !bounds.is_broken);
        between(own.filter(|bounds| is_whole && !bounds.is_broken).map(|bounds| bounds.values))
    }

    /// Each variable and each value.
    pub fn values(&self, detail: Detail) -> Vec<Prose> {
        let readings = self.readings.as_ref();
        let place =
            self.variables.iter().zip(&self.point).enumerate().map(|(axis, (&var, &value))| {
                let exact = readings.and_then(|known| {
                    self.stated(
                        &known.place[axis],
                        Detail { longest: detail.longest.max(22), ..detail },
                    )
                });
                let words = exact.unwrap_or_else(|| between(Some(enclosure(&self.algebra, value))));
                Prose::default().maths(var).and(words)
            });
        let name = |index: usize| match index.checked_sub(1).filter(|_| self.is_map()) {
            Some(axis) => format!("f_{}", self.algebra.name(self.variables[axis])),
            None => format!("f{}", "'".repeat(index)),
        };
        let values = self.formulas.iter().enumerate().map(|(index, &formula)| {
            let exact = readings.and_then(|known| self.stated(&known.values[index], detail));
            Prose::from(name(index)).and(exact.unwrap_or_else(|| self.rough(formula)))
        });
        place.chain(values).collect()
    }

    /// Each parameter with its value, and whether it is the one that slides.
    pub fn parameters(&self) -> impl Iterator<Item = (Prose, bool)> {
        self.sliders.iter().enumerate().map(|(place, slider)| {
            let value = decimal(&slider.value, 12).unwrap_or_else(|| slider.value.to_string());
            (Prose::new(&format!("{{}} = {value}"), &[slider.var]), self.picked == Some(place))
        })
    }

    /// What the point is, what is drawn at it, and why a key did nothing.
    pub fn remarks(&self) -> Vec<Prose> {
        const DETAIL: Detail = Detail { longest: 30, has_both: true };
        let (count, here) = (self.variables.len(), self.place());
        // Floats only pick the candidates: the point has to be the very same number.
        let near = self.landmarks().iter().filter(|own| order(&own.at[..count], &here).is_eq());
        let names = near.filter(|own| own.exact == self.point).map(|own| own.feature.name().into());
        let mut remarks = vec![Prose::joined(names, ", ")];
        let readings = self.readings.as_ref();
        remarks.push(match &self.overlay {
            Overlay::Nothing => Prose::default(),
            Overlay::Secant { run } => {
                let slope = readings.and_then(|known| self.stated(&known.quotient, DETAIL));
                let words = Prose::from(format!("h = {}, secant slope", run.to_decimal()));
                words.and(slope.unwrap_or(" = ?".into()))
            }
            Overlay::Taylor { degree } => match readings.map(|known| known.polynomial) {
                Some(Some(id)) => Prose::new(&format!("degree {degree}: {{}}"), &[id]),
                Some(None) => format!("degree {degree}: none found here").into(),
                None => format!("degree {degree}").into(),
            },
            Overlay::Trail(trail) => format!("step {}", trail.len()).into(),
        });
        remarks.extend((self.jumps != 0).then(|| "looking for the next point".into()));
        remarks.splice(..0, self.remark.map(Prose::from));
        remarks.retain(|words| !words.is_empty());
        remarks
    }
}
