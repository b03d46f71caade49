//! A chart as a table of signs.

use super::chart::Chart;
use super::describe::infinity;
use super::reduce::factored;
use super::solver::{Solver, Told};
use crate::algebra::context::Locality;
use crate::kernel::expr::{Id, Ids, Outcome};
use crate::kernel::number::{Sign, Signs};
use crate::language::notation::{Prose, Table};

/// The places that a table shows, without the points at which nothing changes.
pub struct SignTable<'c> {
    chart: &'c Chart,
    places: Vec<usize>,
    rows: Vec<Vec<Prose>>,
}

/// Whether a row is not the same at a place as on each side of it.
pub fn changes_at(row: &[Told<Sign>], place: usize) -> bool {
    row[place - 1] != row[place] || row[place] != row[place + 1]
}

impl<'c> SignTable<'c> {
    /// A table with its heading. One that repeats shows one period from end to end.
    pub fn new(
        solver: &mut Solver,
        chart: &'c Chart,
        matters: impl Fn(usize) -> bool,
    ) -> Outcome<Self> {
        let shown = match chart.period {
            Some(_) if chart.places[chart.listed.start].is_point => {
                chart.listed.start..chart.places.len().min(chart.listed.end + 1)
            }
            _ => 0..chart.places.len(),
        };
        let (mut places, mut is_skipping) = (Vec::new(), false);
        for place in shown.clone() {
            if chart.places[place].is_point {
                is_skipping = place > shown.start && place + 1 < shown.end && !matters(place);
            }
            places.extend((!is_skipping).then_some(place));
        }
        let mut table = SignTable { chart, places, rows: Vec::new() };
        let ends = [Sign::Negative, Sign::Positive].map(infinity);
        table.row_with_ends(Prose::default().maths(solver.var), ends, |place| {
            match chart.places[place].is_point {
                true => Ok(chart.point(solver.algebra, place)?.brief(solver.algebra)),
                false => Ok(Prose::default()),
            }
        })?;
        Ok(table)
    }

    /// Leaves out the places at either end that are beyond all those where a row has a value.
    fn keep_to(&mut self, domain: &[Told<bool>]) {
        let is_inside = |place: &usize| domain[*place] != Told::NoValue;
        let (Some(first), Some(last)) =
            (self.places.iter().position(is_inside), self.places.iter().rposition(is_inside))
        else {
            return;
        };
        let is_gap = |index: usize| !self.chart.places[self.places[index]].is_point;
        let kept = first.saturating_sub(usize::from(is_gap(first)))
            ..self.places.len().min(last + 1 + usize::from(is_gap(last)));
        // The heading has a label, and a cell before an infinite end.
        let lead = 1 + usize::from(is_gap(0));
        let end = if kept.end == self.places.len() { self.rows[0].len() } else { lead + kept.end };
        self.rows[0].truncate(end);
        if kept.start > 0 {
            self.rows[0].drain(1..lead + kept.start);
        }
        self.places = self.places[kept].to_vec();
    }

    /// A label and a cell for each place. An infinite end is no place, and gets its cell of `ends`.
    pub fn row_with_ends(
        &mut self,
        label: Prose,
        [first, last]: [Prose; 2],
        mut cell: impl FnMut(usize) -> Outcome<Prose>,
    ) -> Outcome<()> {
        let is_open =
            |place: Option<&usize>| place.is_some_and(|&end| !self.chart.places[end].is_point);
        let mut cells = vec![label];
        cells.extend(is_open(self.places.first()).then_some(first));
        for &place in &self.places {
            cells.push(cell(place)?);
        }
        cells.extend(is_open(self.places.last()).then_some(last));
        self.rows.push(cells);
        Ok(())
    }

    pub fn signs(&mut self, label: Prose, signs: &[Told<Sign>]) -> Outcome<()> {
        self.row_with_ends(label, Default::default(), |place| {
            Ok(Prose::from(match signs[place] {
                Told::Is(sign) => ["-", "0", "+"][sign as usize],
                Told::NoValue => "×",
                Told::Unknown => "?",
            }))
        })
    }

    pub fn finished(self) -> Table {
        Table::Signs(self.rows)
    }
}

/// The written factors of an expression whose signs multiply to its own, and then the expression.
pub fn signed_parts(solver: &mut Solver, id: Id) -> Outcome<Ids> {
    const MOST_FACTORS: usize = 6;
    let (algebra, var) = (&mut *solver.algebra, solver.var);
    let canonical = algebra.tidy(id)?;
    let product = factored(algebra, canonical)?;
    let (mut parts, mut above, number) =
        (Ids::new(), Vec::new(), algebra.coefficient(product).clone());
    let mut constant = algebra.constant(number);
    for (base, exponent) in algebra.powers(product) {
        let part = match algebra.number(exponent) {
            Some(power) if power.is_integer() && !power.has_even_numerator() => base,
            Some(power) => algebra.raise_to(base, power.abs())?,
            None => algebra.raise(base, exponent)?,
        };
        if algebra.contains(part, var) && !algebra.is_negative_number(exponent) {
            above.push(parts.len());
        }
        match algebra.contains(part, var) {
            true => parts.push(part),
            false => constant = algebra.multiply(&[constant, part])?,
        }
    }
    if !(2..=MOST_FACTORS).contains(&parts.len()) {
        parts.clear();
    } else if algebra.constant_signs(constant)? != Signs::POSITIVE {
        // A teacher turns `x - 3` into `3 - x` rather than give a row to a number.
        let takes_it = |&place: &usize| match algebra.args(parts[place]) {
            _ if !algebra.is_sum(parts[place]) => algebra.as_power(parts[place]).0 == var,
            terms => terms.len() == 2 && algebra.coefficient(terms[1]).is_negative(),
        };
        above.sort_by_key(|&place| !algebra.is_sum(parts[place]));
        match above.into_iter().find(takes_it).filter(|_| algebra.is_negative_number(constant)) {
            Some(place) if algebra.is_sum(parts[place]) => {
                parts[place] = algebra.negate(parts[place])
            }
            Some(place) => parts[place] = algebra.multiply(&[constant, parts[place]])?,
            None => parts.insert(0, constant),
        }
    }
    Ok(parts.into_iter().map(|part| algebra.written(part)).chain([id]).collect())
}

/// A table of the signs of some written expressions, cut wherever `others` may break too.
pub fn sign_table(solver: &mut Solver, expressions: &[Id], others: &[Id]) -> Outcome<Table> {
    let mut chart = Chart::new(solver, expressions, others)?;
    let rows =
        expressions.iter().map(|&id| chart.signs(solver, id)).collect::<Outcome<Vec<_>>>()?;
    let domain = chart.row(solver, |spot| {
        others.iter().try_for_each(|&id| spot.formula(id).map(drop)).map(|()| true)
    })?;
    let mut table =
        SignTable::new(solver, &chart, |place| rows.iter().any(|row| changes_at(row, place)))?;
    table.keep_to(&domain);
    // Without factors to go by, a number from each stretch gives its sign.
    if let ([_], None) = (expressions, chart.period) {
        table.row_with_ends("try".into(), Default::default(), |place| {
            match chart.places[place].is_point {
                true => Ok(Prose::default()),
                false => {
                    Ok(Prose::default().maths(solver.algebra.written(chart.places[place].at.value)))
                }
            }
        })?;
    }
    for (&id, signs) in expressions.iter().zip(&rows) {
        table.signs(Prose::default().maths(id), signs)?;
    }
    Ok(table.finished())
}
