//! Jobs whose answer is a column of decimals: Newton's method, and tables of values.

use super::{Desk, Reported, resolve};
use crate::algebra::rules::{Derivation, Line, Step};
use crate::kernel::expr::{Features, Id, Outcome};
use crate::kernel::number::{Decimal, Number, Sign};
use crate::language::notation::{Entry, Prose, Table};
use crate::language::trouble::{Found, refuse};
use crate::real::solve::{Point, Real, Solver, Window};

pub type Newton = Vec<Point>;

/// Without a count, the method stops here if it has not settled.
const USUAL_STEPS: usize = 30;
/// An iterate this far from 1 in size has run off, or has arrived at 0.
const EXTREME: f64 = 1e300;
/// Iterates that each grow by this factor are running off.
const GROWTH: f64 = 1.1;

fn cell(point: &Point, digits: usize) -> Prose {
    let shortened = |own: &Decimal| {
        own.shortened(digits).or_else(|| Some(Decimal::of_number(&own.to_number()?, digits)))
    };
    point.decimal.as_ref().and_then(shortened).map_or("?".into(), |own| own.to_string().into())
}

/// By what each of the latest iterates is a multiple of the one before, once there are enough.
fn last_ratios(iterates: &[Point]) -> Option<Vec<f64>> {
    const ENOUGH: usize = 7;
    let latest = iterates.last_chunk::<ENOUGH>()?;
    latest.array_windows().map(|[earlier, later]| Some(later.value? / earlier.value?)).collect()
}

fn overshoots(iterates: &[Point]) -> bool {
    last_ratios(iterates).is_some_and(|all| all.iter().all(|&ratio| ratio < -GROWTH))
}

/// The next iterate, or why there is none.
fn next_iterate(
    solver: &mut Solver,
    [source, slope]: [Id; 2],
    at: &Real,
) -> Outcome<Result<Point, &'static str>> {
    let (Some(height), Some(slope)) =
        (solver.formula_at(source, at)?, solver.formula_at(slope, at)?)
    else {
        return Ok(Err(
            "it fails: the function or its derivative has no value at the last iterate",
        ));
    };
    if solver.sure_sign(height, at)? == Some(Sign::Zero) {
        return solver.point(at).map(Ok);
    } else if solver.sure_sign(slope, at)?.is_none_or(|own| own == Sign::Zero) {
        return Ok(Err(
            "it fails: the tangent at the last iterate is level, and never meets the axis",
        ));
    }
    let next = solver.algebra.fill("u - v/w", &[solver.var, height, slope])?;
    solver.value_at(next, at).map(Ok)
}

/// The iterates from a canonical start. Each is worked out with many more digits than are shown.
pub fn newton(
    desk: &mut Desk,
    source: Id,
    (var, start): (Id, Id),
    count: Option<usize>,
) -> Found<Reported<Newton>> {
    const GUARD_DIGITS: usize = 20;
    if desk.algebra.has(source, Features::UNKNOWN) {
        return refuse(
            "Newton's method needs a formula, but {} has an unknown function",
            &[source],
        );
    }
    let pending = desk.algebra.diff(source, var);
    let slope = resolve(desk, pending)?;
    let (digits, most) = (desk.digits, count.unwrap_or(USUAL_STEPS));
    let step = desk.algebra.instantiate("u - v/w", &[var, source, slope]);
    let step = Step::by(
        &crate::calculus::derivative::book::NEWTON,
        Line::Words(Prose::new("each iterate {} is followed by {}", &[var, step])),
    );
    desk.record(Derivation { steps: vec![step], ..Derivation::default() });
    let solver =
        &mut Solver::new(desk.algebra, var, Window::default(), digits + GUARD_DIGITS + most / 2);
    let mut at = Real::exact(solver.algebra, start);
    let mut iterates = vec![solver.point(&at)?];
    let mut shown = vec![cell(&iterates[0], digits)];
    let mut verdict = None;
    while iterates.len() <= most && (verdict.is_none() || count.is_some()) {
        let next = match next_iterate(solver, [source, slope], &at)? {
            Ok(next) => next,
            Err(why) => {
                verdict = Some(why.to_owned());
                break;
            }
        };
        let size = next.value.map_or(f64::INFINITY, f64::abs);
        let number = next.decimal.as_ref().filter(|_| size < EXTREME).and_then(Decimal::to_number);
        let Some(number) = number.filter(|own| own.is_zero() || size > EXTREME.recip()) else {
            verdict = Some(
                if size < 1.0 { "it closes in on 0" } else { "it fails: the iterates run off" }
                    .to_owned(),
            );
            break;
        };
        let words = cell(&next, digits);
        verdict = match shown.iter().rev().position(|own| *own == words) {
            Some(0) => Some(format!("it has settled to {digits} digits")),
            Some(back) => Some(format!("it fails: the iterates go round a cycle of {}", back + 1)),
            None if size < 0.1f64.powi(2 * digits.min(100) as i32) => {
                Some("it closes in on 0".to_owned())
            }
            None => None,
        };
        at = Real::number(solver.algebra, number);
        iterates.push(next);
        shown.push(words);
        if overshoots(&iterates) {
            verdict = Some(
                "it fails: the iterates run off, each overshooting further than the last"
                    .to_owned(),
            );
        }
    }
    let runs_off =
        last_ratios(&iterates).is_some_and(|all| all.iter().all(|ratio| ratio.abs() > GROWTH));
    let verdict = verdict.unwrap_or_else(|| match runs_off {
        true => format!("it has not settled after {most} steps, and the iterates are running off"),
        false => format!("it has not settled after {most} steps"),
    });
    let rows =
        shown.into_iter().enumerate().map(|(index, words)| vec![index.to_string().into(), words]);
    let table = Table::Columns(
        [vec!["n".into(), Prose::default().maths(var)]].into_iter().chain(rows).collect(),
    );
    Ok(Reported {
        found: iterates,
        entries: vec![Entry::Table(table), Entry::Sentence(verdict.into())],
        is_complete: true,
    })
}

/// A row for each canonical input: the input, then the value of each expression if it has one.
pub fn table_of_values(
    desk: &mut Desk,
    expressions: &[Id],
    var: Id,
    inputs: &[Id],
) -> Found<Reported<Vec<Vec<Option<Point>>>>> {
    let columns: Vec<Id> = [var].into_iter().chain(expressions.iter().copied()).collect();
    let (mut found, mut rows) = (
        Vec::new(),
        vec![columns.iter().map(|&own| Prose::default().maths(own)).collect::<Vec<_>>()],
    );
    for &input in inputs {
        let mut values = Vec::new();
        for &column in &columns {
            // With the number put in first, `(-2)^x` has a value at whole numbers.
            let there = desk.algebra.substitute(column, &[(var, input)]);
            let there = super::values::with_givens(desk, there)?;
            if !desk.algebra.is_numeric(there) {
                return refuse("a table needs numbers, but {} is not one", &[there]);
            }
            let solver = &mut Solver::new(desk.algebra, var, Window::default(), desk.digits);
            let at = Real::number(solver.algebra, Number::ZERO);
            values.push(
                solver.formula_at(there, &at)?.map(|own| solver.value_at(own, &at)).transpose()?,
            );
        }
        rows.push(
            values
                .iter()
                .map(|own| own.as_ref().map_or("undefined".into(), |own| cell(own, desk.digits)))
                .collect(),
        );
        found.push(values);
    }
    Ok(Reported { found, entries: vec![Entry::Table(Table::Columns(rows))], is_complete: true })
}
