//! Taylor polynomials and tangents.

use super::{Desk, is_regular, resolve, rewrite, value_at};
use crate::algebra::context::{Context, Need};
use crate::algebra::exact::{Algebra, Presenter, Typed};
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::{Goal, exact_signs};
use crate::calculus::derivative::book;
use crate::kernel::expr::{Fault, Features, Id, Ids, Node, Outcome, Side, decided};
use crate::kernel::number::{Number, Signs, Truth};
use crate::language::notation::Prose;
use crate::language::trouble::{Found, Trouble, refuse};
use crate::real::limits::{Approach, End, one_sided, power_series};
use crate::real::solve::neat_number;
use crate::real::spot::{Assignment, Spot};

/// Beyond this order, the steps do not list the derivatives.
const HIGHEST_LISTED: usize = 8;

/// `coefficient*(var - centre)^degree` with the bracket kept whole, as written terms.
fn power_terms(
    algebra: &mut Algebra,
    typed: &Typed,
    coefficient: Id,
    (var, centre): Assignment,
    degree: usize,
) -> Outcome<Ids> {
    // A name that no one can type, and that sorts last.
    let blank = algebra.variable("\u{10ffff}");
    let shift = algebra.fill("-u", &[centre])?;
    let shift = Presenter::new(typed).present(algebra, shift);
    let terms: Ids =
        [var].into_iter().chain(algebra.terms(shift)).filter(|&term| term != Id::ZERO).collect();
    let (offset, power) = (algebra.sum(&terms), algebra.raise_to(blank, (degree as i64).into())?);
    let term = algebra.multiply(&[coefficient, power])?;
    let term = Presenter::new(typed).present(algebra, term);
    let terms = algebra.terms(term).into_iter().filter(|&term| term != Id::ZERO);
    Ok(terms.map(|term| algebra.substitute(term, &[(blank, offset)])).collect())
}

/// The canonical coefficients from one side, if the series there has only whole powers.
fn series(
    algebra: &mut Algebra,
    source: Id,
    approach: Approach,
    degree: usize,
) -> Outcome<Option<Ids>> {
    let Some(terms) = power_series(algebra, &Context::default(), source, approach, degree)? else {
        return Ok(None);
    };
    let mut coefficients = Ids::from_elem(Id::ZERO, degree + 1);
    for (power, coefficient) in terms {
        let Some(place) = power.to_i64().and_then(|own| usize::try_from(own).ok()) else {
            return Ok(None);
        };
        let is_turned = approach.side == Side::Left && place % 2 == 1;
        let coefficient = neat_number(algebra, coefficient)?;
        coefficients[place] = if is_turned { algebra.negate(coefficient) } else { coefficient };
    }
    Ok(Some(coefficients))
}

fn are_equal(algebra: &mut Algebra, first: Id, second: Id) -> Outcome<bool> {
    let gap = algebra.subtract(first, second)?;
    Ok(gap == Id::ZERO || (algebra.is_numeric(gap) && exact_signs(algebra, gap)? == Signs::ZERO))
}

/// The coefficients by series arithmetic, if every side in the domain gives the same ones.
fn by_series(
    desk: &mut Desk,
    source: Id,
    (var, centre): Assignment,
    degree: usize,
) -> Found<Option<Ids>> {
    let algebra = &mut *desk.algebra;
    let point = algebra.tidy(centre)?;
    let approach = Approach { var, point, side: Side::Right };
    if algebra.has(source, Features::UNKNOWN) {
        return Ok(None);
    } else if Spot::new(algebra, &Context::default(), &[(var, point)])
        .meets_need(source, Need::Slope(var))?
        == Truth::Yes
    {
        return Ok(series(algebra, source, approach, degree)?);
    }
    let mut found: Option<Ids> = None;
    for side in [Side::Left, Side::Right] {
        if decided(one_sided(algebra, &Context::default(), source, approach.on_side(side)))?
            != Some(End::Outside)
        {
            let Some(own) = series(algebra, source, approach.on_side(side), degree)? else {
                return Ok(None);
            };
            for (&known, &coefficient) in found.get_or_insert_with(|| own.clone()).iter().zip(&own)
            {
                if !are_equal(algebra, known, coefficient)? {
                    return Ok(None);
                }
            }
        }
    }
    let Some(coefficients) = found else { return Ok(None) };
    if Spot::new(algebra, &Context::default(), &[(var, point)]).meets_need(source, Need::Value)?
        == Truth::Yes
    {
        let value = algebra.put(source, &[(var, point)])?;
        return Ok(are_equal(algebra, value, coefficients[0])?.then_some(coefficients));
    }
    let parts = [var, centre, algebra.written(coefficients[0])];
    desk.notes
        .push(Prose::new("there is a hole at {} = {}, which is filled with the limit, {}", &parts));
    Ok(Some(coefficients))
}

fn require_value(desk: &mut Desk, source: Id, point: &[Assignment], wanted: &str) -> Found<()> {
    let there = desk.algebra.substitute(source, point);
    match Spot::new(desk.algebra, &Context::default(), &[]).meets_need(there, Need::Value)?
        == Truth::Yes
    {
        true => Ok(()),
        false => refuse(
            &format!(
                "there is no {wanted} at that point: the function is singular there, with no value"
            ),
            &[],
        ),
    }
}

/// The written value of a pending derivative at a point, where it has to exist.
fn slope_at(
    desk: &mut Desk,
    pending: Id,
    point: &[Assignment],
    order: usize,
    wanted: &str,
) -> Found<Id> {
    let notes = desk.notes.len();
    let singular = || {
        refuse(
            &format!(
                "there is no {wanted} at that point: it is singular there, as derivative {order} has no value"
            ),
            &[],
        )
    };
    match value_at(desk, pending, point) {
        Err(Trouble::Stopped(Fault::Undefined { .. })) => singular(),
        Ok(_) if desk.notes[notes..].contains(&super::resolve::ONLY_THE_FORMULA.into()) => {
            desk.notes.truncate(notes);
            singular()
        }
        other => other,
    }
}

fn by_derivatives(desk: &mut Desk, source: Id, centre: Assignment, degree: usize) -> Found<Ids> {
    const WANTED: &str = "Taylor polynomial";
    require_value(desk, source, &[centre], WANTED)?;
    let there = desk.algebra.substitute(source, &[centre]);
    let is_smooth = Spot::new(desk.algebra, &Context::default(), &[centre])
        .meets_need(source, Need::Slope(centre.0))?
        == Truth::Yes
        && is_regular(desk.algebra, there, &[])?;
    let (mut function, mut factorial, mut coefficients) = (source, Number::ONE, Ids::new());
    for order in 0..=degree {
        if order > 0 {
            factorial = &factorial * &(order as i64).into();
            function = desk.algebra.diff(function, centre.0);
            function = if is_smooth { resolve(desk, function)? } else { function };
        }
        let value = slope_at(desk, function, &[centre], order, WANTED)?;
        let value = desk.algebra.tidy(value)?;
        coefficients.push(desk.algebra.scale(value, &factorial.recip())?);
    }
    Ok(coefficients)
}

/// Each derivative and its value, and then the polynomial.
fn explain_taylor(
    desk: &mut Desk,
    source: Id,
    centre: Assignment,
    degree: usize,
    answer: Id,
) -> Found<()> {
    let (var, place) = centre;
    let named = desk.named_at(source, 0, var);
    let start = Some(Line::Statement(desk.algebra.equation(named, source)));
    let mut derivation = Derivation { start, by: Some(var), steps: Vec::new() };
    let is_smooth = Spot::new(desk.algebra, &Context::default(), &[centre])
        .meets_need(source, Need::Slope(var))?
        == Truth::Yes;
    let (mut function, mut terms, mut factorial) = (source, Ids::new(), Number::ONE);
    for order in (0..=degree.min(HIGHEST_LISTED)).filter(|_| is_smooth) {
        if order > 0 {
            let pending = desk.algebra.diff(function, var);
            function = desk.quietly(|desk| resolve(desk, pending))?;
            let named = desk.named_at(source, order, var);
            derivation.state("differentiate", desk.algebra.equation(named, function));
            factorial = &factorial * &(order as i64).into();
        }
        let (value, named) = (
            desk.quietly(|desk| value_at(desk, function, &[centre]))?,
            desk.named_at(source, order, place),
        );
        derivation.state("its value at the centre", desk.algebra.equation(named, value));
        let offset = if place == Id::ZERO { var } else { desk.algebra.difference(var, place) };
        let parts = [
            named,
            offset,
            desk.algebra.integer(order as i64),
            desk.algebra.constant(factorial.clone()),
        ];
        terms.push(desk.algebra.instantiate(["u", "u*v", "u*v^w/z"][order.min(2)], &parts));
    }
    let polynomial = desk.free_variable(["P", "T", "Q"], source);
    if is_smooth && degree <= HIGHEST_LISTED {
        let formula = desk.algebra.sum(&terms);
        derivation.push(Step::by(
            &book::TAYLOR,
            Line::Statement(desk.algebra.equation(polynomial, formula)),
        ));
    }
    let name = match is_smooth {
        true if degree <= HIGHEST_LISTED => "put the values in",
        true => "and so on, each value over the factorial of its order",
        false => "combine the series of its parts",
    };
    derivation.push(
        Step::remark(name, Line::Statement(desk.algebra.equation(polynomial, answer)))
            .seeking(answer),
    );
    desk.record(derivation);
    Ok(())
}

pub fn taylor(desk: &mut Desk, source: Id, centre: Assignment, degree: usize) -> Found<Id> {
    let coefficients = match by_series(desk, source, centre, degree)? {
        Some(coefficients) => coefficients,
        None => desk.quietly(|desk| by_derivatives(desk, source, centre, degree))?,
    };
    let both = desk.algebra.sum(&[source, centre.1]);
    let (typed, mut terms) = (Typed::of(desk.algebra, both)?, Ids::new());
    for (order, coefficient) in coefficients.into_iter().enumerate() {
        terms.extend(power_terms(desk.algebra, &typed, coefficient, centre, order)?);
    }
    let answer = desk.algebra.sum(&terms);
    if desk.is_explaining() {
        explain_taylor(desk, source, centre, degree, answer)?;
    }
    Ok(answer)
}

/// The line or plane through a written height with the given slopes, multiplied out if that is no
/// longer. `output` is the letter that stands for its height.
pub(super) fn through(
    desk: &mut Desk,
    output: Id,
    height: Id,
    slopes: &[(Assignment, Id)],
    mut derivation: Derivation,
) -> Found<Id> {
    let all: Ids =
        slopes.iter().flat_map(|&((_, centre), slope)| [centre, slope]).chain([height]).collect();
    let all = desk.algebra.sum(&all);
    let (typed, mut rises) = (Typed::of(desk.algebra, all)?, Ids::new());
    for &(centre, slope) in slopes {
        let slope = desk.algebra.tidy(slope)?;
        rises.extend(power_terms(desk.algebra, &typed, slope, centre, 1)?);
    }
    let terms: Ids = desk
        .algebra
        .terms(height)
        .into_iter()
        .filter(|&own| own != Id::ZERO)
        .chain(rises.clone())
        .collect();
    let point_slope = desk.algebra.sum(&terms);
    let expanded = desk.quietly(|desk| rewrite(desk, point_slope, Goal::Expand))?;
    let algebra = &mut *desk.algebra;
    let is_plain = !algebra
        .any(expanded, |id| matches!(algebra.node(id), Node::Call(..) | Node::Pi | Node::E));
    let answer = if is_plain || algebra.size(expanded) <= algebra.size(point_slope) {
        expanded
    } else {
        point_slope
    };
    let left = power_terms(algebra, &typed, Id::ONE, (output, height), 1)?;
    let (left, right) = (algebra.sum(&left), algebra.sum(&rises));
    derivation.push(
        Step::by(&book::POINT_SLOPE, Line::Statement(algebra.equation(left, right)))
            .seeking(point_slope),
    );
    let name = format!("solve for {}", algebra.name(output));
    derivation.push(
        Step::remark(&name, Line::Statement(algebra.equation(output, answer))).seeking(answer),
    );
    if let Some(last) = derivation.steps.last_mut() {
        last.result = Some(answer);
    }
    desk.record(derivation);
    Ok(answer)
}

/// The tangent line or plane, and the letter that stands for its height.
pub fn tangent(desk: &mut Desk, source: Id, point: &[Assignment]) -> Found<(Id, Id)> {
    require_value(desk, source, point, "tangent")?;
    let height = desk.quietly(|desk| value_at(desk, source, point))?;
    let (mut derivation, mut slopes) = (Derivation::default(), Vec::new());
    let variables: Ids = point.iter().map(|own| own.0).collect();
    let all = desk.algebra.sum(&[&variables[..], &[source]].concat());
    let name = desk.free_name(["f", "g", "h"], all);
    let places: Ids = point.iter().map(|own| own.1).collect();
    let named = |algebra: &mut Algebra, by: Option<usize>| {
        let orders = (0..places.len()).map(|own| usize::from(Some(own) == by)).collect();
        algebra.call_unknown(name, orders, &places)
    };
    let value = named(desk.algebra, None);
    derivation.state("the value at the point", desk.algebra.equation(value, height));
    for (place, &centre) in point.iter().enumerate() {
        let pending = desk.algebra.diff(source, centre.0);
        let slope = desk.quietly(|desk| slope_at(desk, pending, point, 1, "tangent"))?;
        if desk.is_explaining() {
            resolve(desk, pending)?;
        }
        let value = named(desk.algebra, Some(place));
        derivation.state("the slope at the point", desk.algebra.equation(value, slope));
        slopes.push((centre, slope));
    }
    // Slopes along the axes make a tangent plane only where the function is smooth.
    for &(var, _) in point.iter().filter(|_| point.len() > 1) {
        if !(Spot::new(desk.algebra, &Context::default(), point)
            .meets_need(source, Need::Slope(var))?
            == Truth::Yes)
        {
            return refuse(
                "the function is not smooth at that point, so gradus cannot tell whether it has a tangent plane",
                &[],
            );
        }
    }
    let output = desk.free_variable(["y", "z", "w"], all);
    Ok((through(desk, output, height, &slopes, derivation)?, output))
}
