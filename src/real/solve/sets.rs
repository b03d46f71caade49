//! Where a statement holds, and where an expression has a value.

use super::chart::Chart;
use super::point::Set;
use super::reduce::factored;
use super::solver::{Solver, Told};
use crate::algebra::context::{Context, Locality, breaks};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::sign_in;
use crate::kernel::expr::{Features, Id, Ids, Node, Outcome, UNDECIDED, defined};
use crate::kernel::number::{Relation, Sign, Signs};
use crate::real::search::Search;

/// The written differences of the two sides of each comparison in a statement.
pub fn differences(algebra: &mut Algebra, statement: Id) -> Ids {
    match algebra.node(statement) {
        Node::Compare(_, left, Id::ZERO) => Ids::from_slice(&[left]),
        Node::Compare(_, left, right) => Ids::from_slice(&[algebra.difference(left, right)]),
        _ => algebra
            .parts(statement)
            .into_iter()
            .flat_map(|part| differences(algebra, part))
            .collect(),
    }
}

/// The zeros of a product of waves and of other factors, if those have no breaks: `x*sin(x)`.
fn by_kinds_of_factor(solver: &mut Solver, gap: Id) -> Outcome<Option<Search<Set>>> {
    if !solver.window.is_whole_line()
        || !solver.restrictions.is_empty()
        || !solver.algebra.has(gap, Features::CIRCULAR)
        || !breaks(solver.algebra, gap, solver.var)?.is_empty()
    {
        return Ok(None);
    }
    let canonical = solver.algebra.tidy(gap)?;
    let product = factored(solver.algebra, canonical)?;
    let bases = solver.reducer().vanishing_bases(product).into_iter();
    let (waves, others): (Ids, Ids) =
        bases.partition(|&base| solver.algebra.has(base, Features::CIRCULAR));
    if waves.is_empty() || others.is_empty() {
        return Ok(None);
    }
    let [waves, others] = [waves, others].map(|bases| solver.algebra.product(&bases));
    let mut chart = Chart::over(solver, None, &[others], &[])?;
    let lone = chart.row(solver, |spot| {
        Ok(spot.sign_of(others)? == Sign::Zero && spot.sign_of(waves)? != Sign::Zero)
    })?;
    let (mut solved, equation) =
        (set_where(solver, &chart, &lone)?, solver.algebra.equation(waves, Id::ZERO));
    let families = solved.absorb(solve(solver, equation)?);
    solved.found.parts.extend(families.parts);
    Ok(Some(solved))
}

fn set_where(solver: &mut Solver, chart: &Chart, row: &[Told<bool>]) -> Outcome<Search<Set>> {
    let set = chart.set(solver, &Vec::from_iter(row.iter().map(|&told| told == Told::Is(true))))?;
    chart.search(solver.algebra, set)
}

/// The powers whose exponents vary and whose bases may be negative.
pub fn scattered_powers(algebra: &mut Algebra, context: &Context, id: Id, var: Id) -> Outcome<Ids> {
    let is_general = |part| matches!(algebra.node(part), Node::Pow(_, exponent) if algebra.contains(exponent, var));
    let mut found = Ids::new();
    for power in algebra.find_all(id, Features::SYMBOLIC_POWER, is_general) {
        let base = algebra.tidy(algebra.args(power)[0])?;
        found.extend(context.signs(algebra, base)?.contains(Signs::NEGATIVE).then_some(power));
    }
    Ok(found)
}

/// What an expression may be at the scattered points where a negative base has a power: that of its
/// size, with either sign.
fn mirrored(solver: &mut Solver, gap: Id) -> Outcome<Ids> {
    const MOST_POWERS: usize = 3;
    let powers = scattered_powers(solver.algebra, solver.context, gap, solver.var)?;
    if powers.len() > MOST_POWERS {
        return Err(UNDECIDED);
    }
    let mut forms = Ids::from_slice(&[gap]);
    for power in powers {
        let parts = solver.algebra.parts(power);
        let images = ["(-u)^v", "-(-u)^v"].map(|image| solver.algebra.instantiate(image, &parts));
        for form in forms.clone() {
            forms.extend(images.map(|image| solver.algebra.substitute(form, &[(power, image)])));
        }
    }
    Ok(forms)
}

/// Where a written expression is 0, at scattered points outside its domain too.
fn zeros_of(solver: &mut Solver, gap: Id) -> Outcome<Search<Set>> {
    let forms = mirrored(solver, gap)?;
    let mut chart = Chart::new(solver, &forms, &[])?;
    let mut row = chart.row(solver, |spot| Ok(spot.sign_of(gap)? == Sign::Zero))?;
    let has_powers = solver.algebra.has(gap, Features::SYMBOLIC_POWER);
    for (place, told) in chart.places.iter_mut().zip(&mut row) {
        if !has_powers
            || *told != Told::NoValue
            || defined(solver.require_admitted(&place.at))?.is_none()
        {
            continue;
        } else if place.is_point {
            // With the number put in first, it has a value just where `:eval` gives one.
            let there = solver.algebra.put(gap, &[(solver.var, place.at.value)]);
            let sign = there.and_then(|value| sign_in(solver.algebra, solver.context, value));
            *told = Told::of(sign.map(|sign| sign == Sign::Zero))?;
            place.is_doubtful |= *told == Told::Unknown;
            continue;
        }
        for &form in &forms[1..] {
            let sign = Told::of(solver.at(&place.at).sign_of(form))?;
            place.is_doubtful |= matches!(sign, Told::Is(Sign::Zero) | Told::Unknown);
        }
    }
    set_where(solver, &chart, &row)
}

/// Where a written equation or inequality holds.
pub fn solve(solver: &mut Solver, statement: Id) -> Outcome<Search<Set>> {
    let gaps = differences(solver.algebra, statement);
    if matches!(solver.algebra.node(statement), Node::Compare(Relation::Equal, ..)) {
        return match by_kinds_of_factor(solver, gaps[0])? {
            Some(solved) => Ok(solved),
            None => zeros_of(solver, gaps[0]),
        };
    }
    let mut chart = Chart::new(solver, &gaps, &[])?;
    let row = chart.row(solver, |spot| spot.holds(statement))?;
    set_where(solver, &chart, &row)
}

/// Where a written expression has a value.
pub fn domain_of(solver: &mut Solver, id: Id) -> Outcome<Search<Set>> {
    let mut chart = Chart::new(solver, &[], &[id])?;
    let row = chart.row(solver, |spot| spot.formula(id).map(|_| true))?;
    set_where(solver, &chart, &row)
}
