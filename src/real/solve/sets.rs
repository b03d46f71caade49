//! Where a statement holds, and where an expression has a value.

use super::{Chart, Set, Solver, Stretch, infinity};
use crate::algebra::context::breaks;
use crate::kernel::expr::{Features, Id, Ids, Node, Outcome};
use crate::kernel::number::{Relation, Sign};
use crate::language::notation::{Prose, Table};

#[derive(Clone, Debug, Default)]
pub struct Solved {
    pub set: Set,
    /// Where something may have been missed.
    pub doubts: Vec<Stretch>,
}

/// A sign as a table shows it, with a cross where there is no value.
pub fn sign_cell(sign: Option<Sign>) -> Prose {
    Prose::from(match sign {
        Some(Sign::Negative) => "-",
        Some(Sign::Zero) => "0",
        Some(Sign::Positive) => "+",
        None => "×",
    })
}

/// The written differences of the two sides of each comparison in a statement.
pub(super) fn gaps(solver: &mut Solver, statement: Id) -> Ids {
    let comparisons = solver.algebra.conjuncts(statement).into_iter();
    comparisons
        .map(|own| match solver.algebra.node(own) {
            Node::Compare(_, left, Id::ZERO) => left,
            Node::Compare(_, left, right) => solver.algebra.difference(left, right),
            _ => own,
        })
        .collect()
}

pub(super) fn truths(solver: &mut Solver, chart: &Chart, statement: Id) -> Outcome<Vec<bool>> {
    let mut holds = |place: &super::Place| {
        Ok(!place.is_doubtful && solver.holds(statement, &place.at)? == Some(true))
    };
    chart.places.iter().map(&mut holds).collect()
}

/// The zeros of a product of waves and of other factors, if those have no breaks: `x*sin(x)`.
fn by_kinds_of_factor(solver: &mut Solver, gap: Id) -> Outcome<Option<Solved>> {
    let is_whole_line = solver.window.is_whole_line();
    if !is_whole_line
        || !solver.algebra.has(gap, Features::CIRCULAR)
        || !breaks(solver.algebra, gap, solver.var)?.is_empty()
    {
        return Ok(None);
    }
    let canonical = solver.algebra.tidy(gap)?;
    let product = solver.factored(canonical)?;
    let (waves, others): (Ids, Ids) = solver
        .vanishing_bases(product)
        .into_iter()
        .partition(|&own| solver.algebra.has(own, Features::CIRCULAR));
    if waves.is_empty() || others.is_empty() {
        return Ok(None);
    }
    let [waves, others] = [waves, others].map(|own| solver.algebra.product(&own));
    let mut lone = Vec::new();
    for root in solver.zeros(others)? {
        if solver.sign_at(waves, &root)? != Some(Sign::Zero) {
            lone.push(solver.point(&root)?);
        }
    }
    let equation = solver.algebra.equation(waves, Id::ZERO);
    let mut solved = solve(solver, equation)?;
    solved.set.points.splice(..0, lone);
    Ok(Some(solved))
}

/// Where a written equation or inequality holds.
pub fn solve(solver: &mut Solver, statement: Id) -> Outcome<Solved> {
    let gaps = gaps(solver, statement);
    if matches!(solver.algebra.node(statement), Node::Compare(Relation::Equal, ..))
        && let Some(solved) = by_kinds_of_factor(solver, gaps[0])?
    {
        return Ok(solved);
    }
    let chart = solver.chart(&gaps, &[])?;
    let holds = truths(solver, &chart, statement)?;
    Ok(Solved { set: solver.set(&chart, &holds)?, doubts: solver.doubted()? })
}

/// Where a written expression has a value.
pub fn domain_of(solver: &mut Solver, id: Id) -> Outcome<Solved> {
    let chart = solver.chart(&[], &[id])?;
    let mut has_value = |place: &super::Place| {
        Ok(!place.is_doubtful && solver.formula_at(id, &place.at)?.is_some())
    };
    let has_value = chart.places.iter().map(&mut has_value).collect::<Outcome<Vec<_>>>()?;
    Ok(Solved { set: solver.set(&chart, &has_value)?, doubts: solver.doubted()? })
}

impl Solver<'_> {
    /// A label, then a cell for each of some places. An infinite end is no place, and gets a blank.
    pub fn table_row(
        &mut self,
        chart: &Chart,
        places: &[usize],
        label: Prose,
        mut cell: impl FnMut(&mut Self, usize) -> Outcome<Prose>,
    ) -> Outcome<Vec<Prose>> {
        let is_open = |place: Option<&usize>| place.is_some_and(|&own| !chart.places[own].is_point);
        let mut cells = vec![label];
        cells.extend(is_open(places.first()).then(Prose::default));
        for &place in places {
            cells.push(cell(self, place)?);
        }
        cells.extend(is_open(places.last()).then(Prose::default));
        Ok(cells)
    }

    pub fn sign_row(
        &mut self,
        chart: &Chart,
        places: &[usize],
        label: Prose,
        signs: &[Option<Sign>],
    ) -> Outcome<Vec<Prose>> {
        self.table_row(chart, places, label, |_, place| {
            Ok(if chart.places[place].is_doubtful { "?".into() } else { sign_cell(signs[place]) })
        })
    }

    /// The places that a table shows, without the points at which nothing changes.
    pub fn table_places(&self, chart: &Chart, changes_at: impl Fn(usize) -> bool) -> Vec<usize> {
        let (shown, mut places) = (self.shown(chart), Vec::new());
        let mut is_skipping = false;
        for place in shown.clone() {
            let is_inner = place > shown.start && place + 1 < shown.end;
            if chart.places[place].is_point {
                is_skipping = is_inner
                    && !changes_at(place)
                    && chart.places[place - 1].is_doubtful == chart.places[place + 1].is_doubtful;
            }
            places.extend((!is_skipping).then_some(place));
        }
        places
    }

    pub fn table_heading(&mut self, chart: &Chart, places: &[usize]) -> Outcome<Vec<Prose>> {
        let mut heading =
            self.table_row(chart, places, Prose::default().maths(self.var), |solver, place| {
                match &chart.places[place] {
                    own if own.is_point => Ok(solver.point(&own.at)?.brief(solver.algebra)),
                    _ => Ok(Prose::default()),
                }
            })?;
        for (end, sign) in [(1, Sign::Negative), (heading.len() - 1, Sign::Positive)] {
            if heading[end].is_empty() {
                heading[end] = infinity(sign);
            }
        }
        Ok(heading)
    }

    /// A table of the signs of some written expressions.
    pub fn sign_table(&mut self, chart: &Chart, expressions: &[Id]) -> Outcome<Table> {
        let signs =
            expressions.iter().map(|&id| self.signs(chart, id)).collect::<Outcome<Vec<_>>>()?;
        let changes_at = |place: usize| {
            signs.iter().any(|row| row[place - 1] != row[place] || row[place] != row[place + 1])
        };
        let places = self.table_places(chart, changes_at);
        let mut rows = vec![self.table_heading(chart, &places)?];
        for (&id, signs) in expressions.iter().zip(&signs) {
            rows.push(self.sign_row(chart, &places, Prose::default().maths(id), signs)?);
        }
        Ok(Table::Signs(rows))
    }
}
