//! A value from measurements, with its uncertainty.

use super::arguments::{Arguments, require_number};
use super::desk::Desk;
use super::finding::{Finding, Gradient};
use super::parts::{Heading, Part, Parts, Weight, valued};
use super::question::{Solved, Task};
use super::resolve::resolve;
use super::values::value_at;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::sign_in;
use crate::kernel::expr::{Id, Ids, Outcome, UNDECIDED};
use crate::kernel::number::{Decimal, Number, Sign};
use crate::language::failure::{Done, refuse};
use crate::language::notation::{Prose, Table};
use crate::language::syntax::answers::Label;
use crate::real::solve::{Point, book};

/// Far more digits than a report shows, so that rounding them rounds the number.
const WORKING_DIGITS: usize = 40;

fn nearly(desk: &mut Desk, canonical: Id) -> Outcome<Number> {
    let point = Point::with_digits(desk.algebra, canonical, WORKING_DIGITS)?;
    point.decimal().and_then(Decimal::to_number).ok_or(UNDECIDED)
}

/// The power of ten to round at: an uncertainty keeps one digit, or two if the first is 1.
fn last_place(uncertainty: &Number) -> i64 {
    let ten = Number::integer(10);
    let mut place =
        (uncertainty.numerator().digits() - uncertainty.denominator().digits()) as i64 + 2;
    while ten.pow(place) > *uncertainty {
        place -= 1;
    }
    place - i64::from(uncertainty / &ten.pow(place) < Number::integer(2))
}

/// A number rounded at a power of ten, with its zeros kept.
fn rounded(value: &Number, place: i64) -> String {
    let count = (&(&value.abs() / &Number::integer(10).pow(place)) + &Number::HALF).floor();
    let sign = if value.is_negative() && !count.is_zero() { "-" } else { "" };
    let Ok(decimals @ 1..) = usize::try_from(-place) else {
        return format!("{sign}{}", &count * &Number::integer(10).pow(place));
    };
    let digits = format!("{:0>1$}", count.to_string(), decimals + 1);
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    format!("{sign}{whole}.{fraction}")
}

/// `9.81 ± 0.10`, or with a shared power of ten where the zeros would be many.
fn reported(desk: &mut Desk, [value, uncertainty]: [Id; 2]) -> Outcome<Prose> {
    let [value, uncertainty] = [nearly(desk, value)?, nearly(desk, uncertainty)?];
    let place = last_place(&uncertainty);
    if (-6..=3).contains(&place) {
        return Ok(format!("{} ± {}", rounded(&value, place), rounded(&uncertainty, place)).into());
    }
    let larger = if value.abs() > uncertainty { value.abs() } else { uncertainty.clone() };
    let power = last_place(&larger)
        + i64::from(&larger / &Number::integer(10).pow(last_place(&larger)) >= Number::integer(10));
    let [value, uncertainty] = [value, uncertainty]
        .map(|own| rounded(&(&own / &Number::integer(10).pow(power)), place - power));
    Ok(format!("({value} ± {uncertainty})e{power}").into())
}

fn short(desk: &mut Desk, canonical: Id) -> Outcome<Prose> {
    let point = Point::with_digits(desk.algebra, canonical, 4)?;
    Ok(point.decimal().map_or("?".into(), |digits| digits.to_string().into()))
}

/// The canonical size of what each input's uncertainty does to the value, with the steps.
fn effects(desk: &mut Desk, source: Id, arguments: &Arguments) -> Done<Ids> {
    let (mut effects, mut rows) =
        (Ids::new(), vec![["input", "slope", "uncertainty", "effect"].map(Prose::from).to_vec()]);
    for &(var, spread) in &arguments.spreads {
        require_number(desk.algebra, spread)?;
        let canonical = desk.algebra.tidy(spread)?;
        if sign_in(desk.algebra, &desk.context, canonical)? == Sign::Negative {
            return refuse("the uncertainty of {} cannot be negative", &[var]);
        } else if !desk.is_smooth(source, var, &arguments.point)? {
            return refuse(
                "the formula is undefined or not smooth at those values, so its slopes give no uncertainty",
                &[],
            );
        }
        let pending = desk.algebra.diff(source, var);
        let slope = resolve(desk, pending)?;
        let slope = desk.at(&arguments.point).value(slope)?;
        let effect = desk.algebra.fill("abs(u)*v", &[slope, canonical])?;
        rows.push(vec![
            Prose::default().maths(var),
            short(desk, slope)?,
            Prose::default().maths(desk.as_decimal(canonical)),
            short(desk, effect)?,
        ]);
        effects.push(effect);
    }
    if effects.len() > 1 {
        desk.write_partials();
    }
    let words = "The effects add in quadrature, as the root of the sum of their squares, or plainly at worst.";
    let steps = vec![
        Step::remark("slope times uncertainty", Line::Table(Table::Columns(rows))),
        Step::by(&book::QUADRATURE, Line::Words(words.into())),
    ];
    desk.record(Derivation::of(steps));
    Ok(effects)
}

pub(super) fn measured(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let (source, point) = (arguments.subject(desk)?, arguments.fixed_point(desk.algebra)?);
    desk.require_formula(source, &arguments.named, "a measured value")?;
    desk.note_absent(source, &arguments.named);
    point.iter().try_for_each(|given| require_number(desk.algebra, given.1))?;
    let value = value_at(desk, source, point)?;
    let (canonical, effects) = (desk.algebra.tidy(value)?, effects(desk, source, arguments)?);
    let squares: Ids =
        effects.iter().map(|&own| desk.algebra.raise(own, Id::TWO)).collect::<Outcome<_>>()?;
    let (variance, worst) = (desk.algebra.add(&squares)?, desk.algebra.add(&effects)?);
    if sign_in(desk.algebra, &desk.context, variance)? == Sign::Zero {
        return refuse(
            "no input changes the value to first order there, so its slopes give no uncertainty",
            &[],
        );
    }
    let uncertainty = desk.algebra.raise(variance, Id::HALF)?;
    let variables: Ids = arguments.spreads.iter().map(|own| own.0).collect();
    let (mut shares, mut percents) = (Vec::new(), Vec::new());
    for (&var, &square) in variables.iter().zip(&squares) {
        let share = desk.algebra.divide(square, variance)?;
        let percent = rounded(&(&nearly(desk, share)? * &Number::integer(100)), 0);
        percents.push(Prose::new(&format!("{{}} {percent}%"), &[var]));
        shares.push(Point::new(desk.algebra, share)?);
    }
    let shares = Gradient {
        partials: shares.iter().map(|own| desk.algebra.written(own.value)).collect(),
        digits: shares.into_iter().map(|own| own.digits).collect(),
        variables,
        drawn: None,
    };
    let part = |heading, finding| Part::new(heading, source, &arguments.named, finding).at(point);
    let [usual, at_worst] = [uncertainty, worst].map(|own| desk.algebra.written(own));
    let parts = vec![
        part(Heading::new("result", "value"), valued(desk, value)?)
            .worded(reported(desk, [canonical, uncertainty])?)
            .doing(Task::Measured(usual))
            .weighing(Weight::Needed),
        part(Heading::new("uncertainty", "").labelled(Label::Error), valued(desk, usual)?)
            .worded(Prose::default()),
        part(Heading::new("worst", "at worst"), valued(desk, at_worst)?)
            .worded(reported(desk, [canonical, worst])?),
        part(Heading::new("shares", "shares"), Finding::Gradient(shares))
            .worded(Prose::joined(percents, ", ")),
    ];
    let stated = |&(var, value): &(Id, Id)| {
        let spread = arguments.spreads.iter().find(|own| own.0 == var);
        Prose::new("{} = {}", &[var, value])
            .and(spread.map_or(Prose::default(), |own| Prose::new(" ± {}", &[own.1])))
    };
    let ask = Prose::new("{} and its uncertainty, at ", &[source])
        .and(Prose::joined(point.iter().map(stated), ", "));
    Parts::of(parts).solved(desk, ask)
}
