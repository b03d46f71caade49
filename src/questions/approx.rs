//! Estimates by a tangent or a Taylor polynomial, and how good they are.

use super::arguments::Argument::{Number, Tuple, Value};
use super::arguments::Slot::Many;
use super::arguments::{Arguments, SUBJECT, require_number};
use super::desk::{Desk, at_words};
use super::finding::Finding;
use super::mean_value::failure;
use super::parts::{Heading, Part, Parts, Weight, valued};
use super::question::{About, Group, Question, Solved, Task};
use super::resolve::{resolve, rewrite};
use super::taylor::{polynomial, polynomial_name};
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::{Goal, order_in, sign_in};
use crate::kernel::expr::{Features, Id, Ids, UNDECIDED, defined, optional};
use crate::kernel::number::{self, Sign};
use crate::language::failure::{Done, Failure, misuse};
use crate::language::notation::Prose;
use crate::language::syntax::answers::Label;
use crate::real::curve::{Extreme, Quality, extrema_on_line};
use crate::real::solve::{Point, Real, Window, book};
use crate::real::spot::Assignment;

pub static APPROX: Question = Question {
    about: About {
        group: Group::Apply,
        usage: ":approx EXPR, VAR=CENTRE, NEAR[, N]",
        summary: "A linear or degree N estimate, and its error",
        example: ":approx sqrt(x), x=4, 4.1",
    },
    slots: &[SUBJECT, Many(&[Value]), Many(&[Number, Tuple])],
    answer: approx,
};

const HIGHEST_DEGREE: i64 = 30;

/// The greatest size of a written function on a closed window, canonical, if that can be proved.
pub(super) fn greatest_size(
    desk: &mut Desk,
    function: Id,
    var: Id,
    window: &Window,
) -> Done<Option<Id>> {
    let pending = desk.algebra.diff(function, var);
    let slope = desk.quietly(|desk| resolve(desk, pending))?;
    let found = optional(extrema_on_line(&mut desk.solver(var, window), function, slope, None))?;
    let Some(extrema) = found.flatten() else { return Ok(None) };
    let mut sizes = Ids::new();
    for search in [extrema.max, extrema.min] {
        let (Extreme::Attained { y, .. } | Extreme::Approached { y, .. }, true) =
            (&search.found, search.is_complete())
        else {
            return Ok(None);
        };
        let is_negative = sign_in(desk.algebra, &desk.context, y.value)? == Sign::Negative;
        sizes.push(if is_negative { desk.algebra.negate(y.value) } else { y.value });
    }
    let is_first = order_in(desk.algebra, &desk.context, sizes[0], sizes[1])?.is_ge();
    Ok(Some(sizes[usize::from(!is_first)]))
}

/// Lagrange's bound on the error of a polynomial of some degree, between two canonical places.
fn bound(desk: &mut Desk, source: Id, var: Id, mut ends: [Id; 2], degree: usize) -> Done<Finding> {
    match order_in(desk.algebra, &desk.context, ends[0], ends[1])? {
        std::cmp::Ordering::Equal => return valued(desk, Id::ZERO),
        std::cmp::Ordering::Greater => ends.reverse(),
        std::cmp::Ordering::Less => {}
    }
    let [from, to] = ends.map(|end| Real::new(desk.algebra, end));
    let (window, mut function) = (Window::between(from, to), source);
    for order in 0..=degree {
        for quality in [Quality::Continuous, Quality::Differentiable] {
            match failure(desk, function, (var, &window), quality) {
                Ok(None) => {}
                Ok(Some(why)) => {
                    let what = if order == 0 {
                        "the function".into()
                    } else {
                        format!("derivative {order}")
                    };
                    return Ok(Finding::Lack(
                        Prose::from(format!("none, as {what} is not smooth on the way: ")).and(why),
                    ));
                }
                Err(Failure::Stopped(UNDECIDED)) => {
                    return Ok(Finding::Lack("gradus could not find one".into()));
                }
                Err(other) => return Err(other),
            }
        }
        let pending = desk.algebra.diff(function, var);
        function = desk.quietly(|desk| resolve(desk, pending))?;
    }
    let Some(most) = greatest_size(desk, function, var, &window)? else {
        return Ok(Finding::Lack(
            format!("gradus found no bound on derivative {}", degree + 1).into(),
        ));
    };
    let factorial =
        (1..=degree as i64 + 1).fold(number::Number::ONE, |all, next| &all * &next.into());
    let most = Point::neat(desk.algebra, most)?.value;
    let distance = desk.algebra.subtract(ends[1], ends[0])?;
    let parts = [
        desk.algebra.written(most),
        desk.as_decimal(distance),
        desk.algebra.integer(degree as i64 + 1),
        desk.algebra.constant(factorial),
    ];
    let formula = desk.algebra.instantiate("u*v^w/z", &parts);
    let result = desk.quietly(|desk| rewrite(desk, formula, Goal::FULL))?;
    if !desk.algebra.has(most, Features::ISOLATED) {
        let (named, mut derivation) =
            (desk.named_at(source, degree + 1, var), Derivation::default());
        derivation.push(Step::remark(
            "the next derivative",
            Line::Aside(desk.algebra.equation(named, function)),
        ));
        let [from, to] = ends.map(|end| desk.as_decimal(end));
        derivation.say(
            "its greatest size",
            Prose::new("From {} to {}, its size is at most {}.", &[from, to, parts[0]]),
        );
        derivation.push(Step::by(
            &book::REMAINDER,
            Line::Words(Prose::new("The error is at most {}.", &[formula])),
        ));
        desk.record(derivation);
    }
    valued(desk, result)
}

/// Where the estimate is wanted, and its degree.
fn target(
    desk: &mut Desk,
    arguments: &Arguments,
    centre: &[Assignment],
) -> Done<(Vec<Assignment>, usize)> {
    let (places, rest): (Ids, _) = match (&arguments.tuples[..], &arguments.numbers[..]) {
        ([tuple], rest) => (tuple.clone(), rest),
        ([], [first, rest @ ..]) => (Ids::from_slice(&[desk.as_decimal(*first)]), rest),
        _ => (Ids::new(), &[]),
    };
    if centre.is_empty() || places.len() != centre.len() {
        return misuse(
            "give the centre and then the place, as in `x=4, 4.1` or `x=1, y=2, (1.1, 1.9)`",
            &[],
        );
    }
    let degree = match rest {
        [] => Some(1),
        &[degree] => desk.algebra.number(degree).and_then(number::Number::to_i64),
        _ => None,
    };
    let Some(degree @ 0..=HIGHEST_DEGREE) = degree else {
        return misuse(&format!("the degree is one whole number, up to {HIGHEST_DEGREE}"), &[]);
    };
    Ok((centre.iter().map(|given| given.0).zip(places).collect(), degree as usize))
}

fn approx(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let (source, arguments) =
        (arguments.subject(desk)?, &arguments.with_first_tuple_as_point(desk)?);
    let centre = arguments.fixed_point(desk.algebra)?;
    let ((near, degree), variables) = (target(desk, arguments, centre)?, &arguments.named);
    desk.require_formula(source, variables, "an estimate")?;
    centre.iter().chain(&near).try_for_each(|given| require_number(desk.algebra, given.1))?;
    let Some(exact) = defined(desk.at(&near).value(source))? else {
        return Err(Failure::Refused(
            Prose::from("the function has no value").and(at_words(&near)),
        ));
    };
    let polynomial = polynomial(desk, source, centre, degree)?;
    let there = desk.algebra.substitute(polynomial, &near);
    let estimate = desk.quietly(|desk| rewrite(desk, there, Goal::FULL))?;
    let canonical = desk.algebra.tidy(estimate)?;
    let estimate = if desk.algebra.number(canonical).is_some() {
        desk.as_decimal(canonical)
    } else {
        estimate
    };
    let mut derivation = Derivation::new(there, None);
    derivation.push(Step::remark("the estimate", Line::Continues(estimate)));
    desk.record(derivation);
    let gap = desk.algebra.subtract(canonical, exact)?;
    let (sign, exact) = (sign_in(desk.algebra, &desk.context, gap)?, desk.algebra.written(exact));
    let off = if sign == Sign::Negative { desk.algebra.negate(gap) } else { gap };
    let off = desk.algebra.written(off);
    let part = |heading, finding| Part::new(heading, source, variables, finding).at(centre);
    let name = polynomial_name(desk, source, degree);
    let digits = desk.algebra.tidy(exact).and_then(|own| Point::new(desk.algebra, own))?;
    let digits = digits.decimal().map_or(digits.alone(), |own| own.to_string().into());
    let mut parts = vec![
        part(Heading::new("result", "estimate"), valued(desk, estimate)?)
            .doing(Task::Estimate(exact))
            .weighing(Weight::Needed),
        part(Heading::new("polynomial", "from"), Finding::Expression(polynomial))
            .after(Prose::new("{} = ", &[name]))
            .weighing(Weight::OnTheWay),
        part(Heading::new("actual", "true value"), valued(desk, exact)?).worded(digits),
        part(Heading::new("off", "off by").labelled(Label::Error), valued(desk, off)?)
            .remarking([", too low", "", ", too high"][sign as usize]),
    ];
    let limit = match (centre, &near[..]) {
        (&[(var, from)], &[(_, to)]) => {
            let ends = [desk.algebra.tidy(from)?, desk.algebra.tidy(to)?];
            bound(desk, source, var, ends, degree)?
        }
        _ => Finding::Lack(Prose::default()),
    };
    parts.push(part(Heading::new("bound", "Lagrange's bound").labelled(Label::Bound), limit));
    let kind = if degree == 1 {
        "linear estimate".to_owned()
    } else {
        format!("estimate of degree {degree}")
    };
    let ask = Prose::new(&format!("the {kind} of {{}}"), &[source])
        .and(at_words(&near))
        .words(", from the centre")
        .and(at_words(centre));
    let parts = ["L", "P", "T"]
        .into_iter()
        .fold(Parts::of(parts), |parts, name| parts.naming(desk, name, polynomial));
    parts.solved(desk, ask)
}
