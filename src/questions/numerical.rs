//! Questions whose answer is a column of decimals: Newton's method, and tables of values.

use super::arguments::Argument::{self, Count, Expression, Range, Statement, Value};
use super::arguments::Slot::{Many, Optional, Subject};
use super::arguments::{Arguments, SETTINGS, SUBJECT, Sweep, require_number, sides};
use super::desk::{Desk, listed, with_givens};
use super::finding::{Columns, Finding};
use super::question::{About, Group, Question, Solved};
use super::resolve::{ONLY_THE_FORMULA, resolve};
use super::values::value_at;
use crate::algebra::rules::{Derivation, Line, Method, Step};
use crate::algebra::simplify::{exact_signs, sign_in};
use crate::calculus::derivative::book;
use crate::kernel::expr::{Fault, Features, Id, Ids, Outcome, defined};
use crate::kernel::number::{Decimal, Number, Signs};
use crate::language::failure::{Done, Failure, misuse, refuse};
use crate::language::notation::Prose;
use crate::real::solve::{Point, Told};
use crate::real::spot::Assignment;

pub static NEWTON: Question = Question {
    about: About {
        group: Group::Apply,
        usage: ":newton EXPR, VAR=START[, N]",
        summary: "Newton's iterates towards a root",
        example: ":newton x^2-2, x=1",
    },
    slots: &[Subject(Statement), Optional(Value), Optional(Range), Optional(Count), SETTINGS],
    answer: newton,
};

pub static TABLE: Question = Question {
    about: About {
        group: Group::Rewrite,
        usage: ":table EXPR..., VAR=VALUE...",
        summary: "Values in columns; also VAR=FROM..TO[, STEPS]",
        example: ":table sin(x)/x, x=0.1, 0.01, 0.001",
    },
    slots: &[
        SUBJECT,
        Many(&[Expression]),
        Optional(Value),
        Optional(Range),
        Many(&[Argument::Number, Argument::Setting]),
    ],
    answer: table,
};

/// Without a count, the method stops here if it has not settled.
const USUAL_STEPS: usize = 30;
/// An iterate beyond this power of 10 has run off, and one within its reciprocal has arrived at 0.
const EXTREME: i64 = 300;

/// Whether each of the latest iterates is a multiple of the one before that passes a test.
fn keeps_growing(iterates: &[Number], is_growth: impl Fn(Number) -> bool) -> bool {
    const ENOUGH: usize = 7;
    let grows = |[earlier, later]: &[Number; 2]| !earlier.is_zero() && is_growth(later / earlier);
    iterates.last_chunk::<ENOUGH>().is_some_and(|latest| latest.array_windows().all(grows))
}

/// How each iterate comes from those before. Its formulas are written.
#[derive(Clone, Copy)]
enum Scheme {
    Newton {
        source: Id,
        slope: Id,
    },
    /// With the canonical iterate before the last.
    Secant {
        source: Id,
        earlier: Id,
    },
    Iteration {
        next: Id,
    },
}

/// The next iterate, or why there is none.
fn next_iterate(
    desk: &mut Desk,
    scheme: &mut Scheme,
    at: Assignment,
) -> Outcome<Result<Id, &'static str>> {
    let (source, slope) = match scheme {
        Scheme::Newton { source, slope } => (*source, *slope),
        Scheme::Secant { source, earlier } => {
            let before = desk.algebra.substitute(*source, &[(at.0, *earlier)]);
            let parts = [*source, before, at.0, std::mem::replace(earlier, at.1)];
            if parts[3] == at.1 {
                return Ok(Ok(at.1));
            }
            (*source, desk.algebra.instantiate("(u - v)/(w - z)", &parts))
        }
        Scheme::Iteration { next } => {
            let value = defined(desk.at(&[at]).value(*next))?;
            return Ok(value.ok_or("it fails: the formula has no value at the last iterate"));
        }
    };
    let spot = &mut desk.at(&[at]);
    let (Some(height), Some(slope)) = (defined(spot.value(source))?, defined(spot.value(slope))?)
    else {
        return Ok(Err(
            "it fails: the function or its derivative has no value at the last iterate",
        ));
    };
    Ok(match [exact_signs(desk.algebra, height)?, exact_signs(desk.algebra, slope)?] {
        [Signs::ZERO, _] => Ok(at.1),
        [_, Signs::ZERO] => {
            Err("it fails: the tangent at the last iterate is level, and never meets the axis")
        }
        _ => Ok(desk.algebra.fill("u - v/w", &[at.1, height, slope])?),
    })
}

/// The iterates from a canonical start. Each is worked out with many more digits than are shown.
fn iterate(
    desk: &mut Desk,
    mut scheme: Scheme,
    mut at: Assignment,
    count: Option<usize>,
) -> Outcome<Finding> {
    const GUARD_DIGITS: usize = 20;
    let (digits, most, growth) =
        (desk.algebra.digits, count.unwrap_or(USUAL_STEPS), Number::ratio(11, 10));
    let power_of_ten = |exponent: i64| Number::integer(10).pow(exponent);
    let (mut shown, mut numbers, mut verdict) =
        (vec![Point::new(desk.algebra, at.1)?], Vec::new(), None);
    if let Scheme::Secant { earlier, .. } = scheme {
        shown.insert(0, Point::new(desk.algebra, earlier)?);
    }
    while shown.len() <= most && (verdict.is_none() || count.is_some()) {
        let next = next_iterate(desk, &mut scheme, at)?
            .map(|next| Point::with_digits(desk.algebra, next, digits + GUARD_DIGITS + most / 2));
        let number = match next {
            Ok(next) => next?
                .decimal()
                .and_then(Decimal::to_number)
                .filter(|next| next.abs() < power_of_ten(EXTREME))
                .ok_or("it fails: the iterates run off"),
            Err(why) => Err(why),
        };
        let is_within =
            |number: &Number, exponent| !number.is_zero() && number.abs() < power_of_ten(exponent);
        let number = match number {
            Ok(number) if !is_within(&number, -EXTREME) => number,
            ended => {
                verdict = Some(ended.err().unwrap_or("it closes in on 0").to_owned());
                break;
            }
        };
        at.1 = desk.algebra.constant(number.clone());
        let next = Point::new(desk.algebra, at.1)?;
        verdict = match shown.iter().rev().position(|earlier| earlier.decimal() == next.decimal()) {
            Some(0) => Some(format!("it has settled to {digits} digits")),
            Some(back) => Some(format!("it fails: the iterates go round a cycle of {}", back + 1)),
            None => is_within(&number, -2 * digits.min(100) as i64)
                .then(|| "it closes in on 0".to_owned()),
        };
        shown.push(next);
        numbers.push(number);
        if keeps_growing(&numbers, |ratio| -&ratio > growth) {
            verdict = Some(
                "it fails: the iterates run off, each overshooting further than the last"
                    .to_owned(),
            );
        }
    }
    let trend = if keeps_growing(&numbers, |ratio| ratio.abs() > growth) {
        ", and the iterates are running off"
    } else {
        ""
    };
    let verdict =
        verdict.unwrap_or_else(|| format!("it has not settled after {most} steps{trend}"));
    Ok(Finding::Iterates(at.0, shown, verdict.into()))
}

/// The scheme for a method, and the sentence that states it. `ends` are canonical starts.
fn scheme(
    desk: &mut Desk,
    method: Method,
    [left, right]: [Id; 2],
    var: Id,
    ends: [Id; 2],
) -> Done<(Scheme, Step)> {
    let source = if right == Id::ZERO { left } else { desk.algebra.difference(left, right) };
    let follows = |next| Line::Words(Prose::new("each iterate {} is followed by {}", &[var, next]));
    Ok(match method {
        Method::Iteration if left != var => {
            return refuse("an iteration is written as `x = FORMULA`", &[]);
        }
        Method::Iteration => {
            (Scheme::Iteration { next: right }, Step::remark("iteration", follows(right)))
        }
        Method::Secant => {
            let before = desk.free_variable(["p", "q", "s"], source);
            let parts = [var, source, before, desk.algebra.substitute(source, &[(var, before)])];
            let next = desk.algebra.instantiate("u - v*(u - w)/(v - z)", &parts);
            let words =
                Prose::new("the iterates {} and {} are followed by {}", &[before, var, next]);
            (
                Scheme::Secant { source, earlier: ends[0] },
                Step::remark("secant method", Line::Words(words)),
            )
        }
        _ => {
            let pending = desk.algebra.diff(source, var);
            let slope = resolve(desk, pending)?;
            let next = desk.algebra.instantiate("u - v/w", &[var, source, slope]);
            (Scheme::Newton { source, slope }, Step::by(&book::NEWTON, follows(next)))
        }
    })
}

fn newton(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let (statement, wanted) = (arguments.subject(desk)?, desk.methods.wanted);
    let (var, ends, usual) = match (arguments.fixed_point(desk.algebra)?, &arguments.ranges[..]) {
        (&[(var, start)], []) if wanted != Some(Method::Secant) => {
            (var, [start; 2], Method::Newton)
        }
        (&[(var, start)], []) => {
            (var, [start, desk.algebra.sum(&[start, Id::ONE])], Method::Newton)
        }
        ([], [range]) => (range.var, range.ends, Method::Secant),
        _ => {
            return misuse(
                "give the start, as in `x=1`, or two for the secant method, as in `x=1..2`",
                &[],
            );
        }
    };
    let both = sides(desk.algebra, statement)?;
    let source = desk.algebra.difference(both[0], both[1]);
    desk.require_formula(source, &[var], "Newton's method")?;
    ends.into_iter().try_for_each(|end| require_number(desk.algebra, end))?;
    let ends = [desk.algebra.tidy(ends[0])?, desk.algebra.tidy(ends[1])?];
    let fits = |desk: &mut Desk, method| scheme(desk, method, both, var, ends).map(drop);
    let method = desk
        .choose(&[Method::Newton, Method::Secant, Method::Iteration], Some(usual), fits)?
        .or(wanted)
        .unwrap_or(usual);
    let (scheme, step) = scheme(desk, method, both, var, ends)?;
    let (name, start) = (step.name.clone(), desk.algebra.written(ends[0]));
    desk.record(Derivation::of(vec![step]));
    let finding = iterate(
        desk,
        scheme,
        (var, ends[usize::from(method == Method::Secant)]),
        arguments.count(),
    )?;
    Solved::plainly(
        Prose::new(&format!("{name} for {{}}, from {{}} = {{}}"), &[statement, var, start]),
        source,
        finding,
    )
}

/// The variable of a table, and its written values.
fn inputs(desk: &mut Desk, arguments: &Arguments) -> Done<(Id, Ids)> {
    const USUAL_STEPS: i64 = 10;
    const MOST_STEPS: i64 = 1000;
    let (Sweep { var, ends, .. }, steps) =
        match (&arguments.point[..], &arguments.ranges[..], &arguments.numbers[..]) {
            (&[(var, first)], [], others) => return Ok((var, [&[first], others].concat().into())),
            ([], &[range], []) => (range, Some(USUAL_STEPS)),
            ([], &[range], &[steps]) => {
                (range, desk.algebra.number(steps).and_then(Number::to_i64))
            }
            _ => return misuse("give the values, as in `x=1, 2, 3` or `x=0..1`", &[]),
        };
    let Some(steps @ 1..=MOST_STEPS) = steps else {
        return refuse(
            "a table over a range has a whole number of steps, from 1 to the limit of 1,000",
            &[],
        );
    };
    ends.into_iter().try_for_each(|end| require_number(desk.algebra, end))?;
    let each = (0..=steps).map(|step| {
        let share = desk.algebra.constant(Number::ratio(step, steps));
        desk.algebra.fill("u*(1 - w) + v*w", &[ends[0], ends[1], share])
    });
    Ok((var, each.collect::<Outcome<_>>()?))
}

/// Whether the derivatives that are pending in an expression exist at a point.
fn has_slopes(desk: &mut Desk, pending: Id, at: Assignment) -> Done<bool> {
    let notes = desk.notes.len();
    let found = desk.quietly(|desk| value_at(desk, pending, &[at]));
    let is_only_formula = desk.notes.drain(notes..).any(|note| note == ONLY_THE_FORMULA.into());
    match found {
        Err(Failure::Refused(_) | Failure::Stopped(Fault::Undefined { .. })) => Ok(false),
        other => other.map(|_| !is_only_formula),
    }
}

fn table(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let ((var, inputs), expressions) = (inputs(desk, arguments)?, arguments.subjects(desk)?);
    let (headings, mut rows) = (Ids::from_vec([&[var], &expressions[..]].concat()), Vec::new());
    for input in inputs {
        let mut row = Vec::new();
        for (&column, &asked) in headings.iter().zip([var].iter().chain(&arguments.formulas)) {
            if desk.algebra.has(asked, Features::PENDING) && !has_slopes(desk, asked, (var, input))?
            {
                row.push(Told::NoValue);
                continue;
            }
            // With the number put in first, `(-2)^x` has a value at whole numbers.
            let there = desk.algebra.substitute(column, &[(var, input)]);
            let there = with_givens(desk, there)?;
            if !desk.algebra.is_numeric(there) {
                return refuse("a table needs numbers, but {} is not one", &[there]);
            }
            row.push(Told::of(desk.algebra.tidy(there).and_then(|value| {
                sign_in(desk.algebra, &desk.context, value)
                    .and_then(|_| Point::new(desk.algebra, value))
            }))?);
        }
        rows.push(row);
    }
    let ask = Prose::from("a table of ").and(listed(&expressions, " and "));
    Solved::plainly(ask, desk.algebra.sum(&headings), Finding::Table(Columns { headings, rows }))
}
