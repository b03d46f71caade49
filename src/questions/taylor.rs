//! Taylor polynomials.

use super::arguments::Argument::{Count, Place, Value};
use super::arguments::Slot::{Many, One};
use super::arguments::{Arguments, SUBJECT};
use super::desk::{Desk, at_words};
use super::question::{About, Group, Question, Solved};
use super::resolve;
use super::taylor_in_space::in_several_variables;
use super::values::{is_regular, note_unless_smooth, value_at};
use crate::algebra::context::Need;
use crate::algebra::exact::{Algebra, Presenter, Typed};
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::exact_signs;
use crate::calculus::derivative::book;
use crate::kernel::expr::{Fault, Features, Id, Ids, Outcome, Side, UNDECIDED, decided};
use crate::kernel::number::{Number, Signs, Truth};
use crate::language::failure::{Done, Failure, refuse};
use crate::language::notation::Prose;
use crate::real::limits::{Approach, End, one_sided, power_series};
use crate::real::solve::neat_number;
use crate::real::spot::Assignment;

pub static TAYLOR: Question = Question {
    about: About {
        group: Group::Apply,
        usage: ":taylor EXPR, VAR=VALUE..., N",
        summary: "The Taylor polynomial of degree N",
        example: ":taylor ln(x), x=1, 3",
    },
    slots: &[SUBJECT, Many(&[Value, Place]), One(Count)],
    answer: taylor,
};

/// Beyond this order, the steps do not list the derivatives.
const HIGHEST_LISTED: usize = 8;

/// `coefficient*(var - centre)^degree` with the bracket kept whole, as written terms.
pub(super) fn power_terms(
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
    Desk { algebra, context, .. }: &mut Desk,
    source: Id,
    approach: Approach,
    degree: usize,
) -> Outcome<Option<Ids>> {
    let Some(terms) = power_series(algebra, context, source, approach, degree)? else {
        return Ok(None);
    };
    let mut coefficients = Ids::from_elem(Id::ZERO, degree + 1);
    for (power, coefficient) in terms {
        let Some(place) = power.to_i64().and_then(|degree| usize::try_from(degree).ok()) else {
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
) -> Done<Option<Ids>> {
    let point = desk.algebra.tidy(centre)?;
    let approach = Approach { var, point, side: Side::Right };
    if desk.algebra.has(source, Features::UNKNOWN) {
        return Ok(None);
    } else if desk.is_smooth(source, var, &[(var, point)])? {
        return Ok(series(desk, source, approach, degree)?);
    }
    let mut found: Option<Ids> = None;
    for approach in [Side::Left, Side::Right].map(|side| approach.on_side(side)) {
        if decided(one_sided(desk.algebra, &desk.context, source, approach))? != Some(End::Outside)
        {
            let Some(sided) = series(desk, source, approach, degree)? else { return Ok(None) };
            for (&known, &coefficient) in
                found.get_or_insert_with(|| sided.clone()).iter().zip(&sided)
            {
                if !are_equal(desk.algebra, known, coefficient)? {
                    return Ok(None);
                }
            }
        }
    }
    let Some(coefficients) = found else { return Ok(None) };
    if desk.at(&[(var, point)]).meets_need(source, Need::Value)? != Truth::No {
        let value = desk.algebra.put(source, &[(var, point)])?;
        return Ok(are_equal(desk.algebra, value, coefficients[0])?.then_some(coefficients));
    }
    let parts = [var, centre, desk.algebra.written(coefficients[0])];
    desk.notes
        .push(Prose::new("there is a hole at {} = {}, which is filled with the limit, {}", &parts));
    Ok(Some(coefficients))
}

pub(super) fn require_value(
    desk: &mut Desk,
    source: Id,
    point: &[Assignment],
    wanted: &str,
) -> Done<()> {
    let there = desk.algebra.substitute(source, point);
    match desk.at(&[]).meets_need(there, Need::Value)? {
        Truth::Yes => Ok(()),
        Truth::Unknown => Err(UNDECIDED.into()),
        Truth::No => refuse(
            &format!(
                "there is no {wanted} at that point: the function is singular there, with no value"
            ),
            &[],
        ),
    }
}

/// The written value of a pending derivative at a point, where it has to exist.
pub(super) fn slope_at(
    desk: &mut Desk,
    pending: Id,
    point: &[Assignment],
    order: usize,
    wanted: &str,
) -> Done<Id> {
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
        Err(Failure::Stopped(Fault::Undefined { .. })) => singular(),
        Ok(_) if desk.notes[notes..].contains(&super::resolve::ONLY_THE_FORMULA.into()) => {
            desk.notes.truncate(notes);
            singular()
        }
        other => other,
    }
}

fn by_derivatives(desk: &mut Desk, source: Id, centre: Assignment, degree: usize) -> Done<Ids> {
    const WANTED: &str = "Taylor polynomial";
    require_value(desk, source, &[centre], WANTED)?;
    let there = desk.algebra.substitute(source, &[centre]);
    let is_smooth = desk.is_smooth(source, centre.0, &[centre])? && is_regular(desk, there, &[])?;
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

pub(super) fn polynomial_name(desk: &mut Desk, source: Id, degree: usize) -> Id {
    desk.free_variable(if degree == 1 { ["L", "P", "T"] } else { ["P", "T", "Q"] }, source)
}

/// Each derivative and its value, and then the polynomial.
fn explain_taylor(
    desk: &mut Desk,
    source: Id,
    centre: Assignment,
    degree: usize,
    answer: Id,
) -> Done<()> {
    let (var, place) = centre;
    let named = desk.named_at(source, 0, var);
    let start = Some(Line::Statement(desk.algebra.equation(named, source)));
    let mut derivation =
        Derivation { start, by: Some(var), steps: Vec::new(), ..Derivation::default() };
    let is_smooth = desk.is_smooth(source, var, &[centre])?;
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
    let polynomial = polynomial_name(desk, source, degree);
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

fn in_one_variable(desk: &mut Desk, source: Id, centre: Assignment, degree: usize) -> Done<Id> {
    note_unless_smooth(desk, &[centre])?;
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

/// The written Taylor polynomial, with its steps.
pub(super) fn polynomial(
    desk: &mut Desk,
    source: Id,
    centre: &[Assignment],
    degree: usize,
) -> Done<Id> {
    match *centre {
        [only] => in_one_variable(desk, source, only, degree),
        _ => in_several_variables(desk, source, centre, degree),
    }
}

fn taylor(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let (source, degree) = (arguments.subject(desk)?, arguments.count().unwrap_or(0));
    let mut centre = arguments.located(desk)?.fixed_point(desk.algebra)?.to_vec();
    if centre.len() < 2 {
        let (var, place) = centre.first().copied().unzip();
        centre = vec![(desk.variable_of(source, var)?, place.unwrap_or(Id::ZERO))];
    }
    let answer = polynomial(desk, source, &centre, degree)?;
    let ask = Prose::new(&format!("the Taylor polynomial of degree {degree} for {{}}"), &[source]);
    Solved::expression(desk.algebra, ask.and(at_words(&centre)), source, answer)
}
