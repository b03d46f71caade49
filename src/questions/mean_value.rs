//! The mean value theorem, and Rolle's.

use super::arguments::Argument::{Interval, Range};
use super::arguments::Slot::Optional;
use super::arguments::{Arguments, SETTINGS, SUBJECT, Sweep};
use super::desk::Desk;
use super::finding::{Finding, OnLine};
use super::parts::{Heading, Part, Parts, Weight};
use super::question::{About, Group, Question, Solved};
use super::resolve::resolve;
use super::secant::average_rate;
use crate::algebra::context::Condition;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::kernel::expr::{Id, UNDECIDED, defined};
use crate::kernel::number::Relation;
use crate::language::failure::{Done, misuse};
use crate::language::notation::Prose;
use crate::real::curve::{Quality, breaks_on_line};
use crate::real::search::Search;
use crate::real::solve::{Describer, Set, Window, book, domain_of, explain_equation, solve};

pub static MVT: Question = Question {
    about: About {
        group: Group::Apply,
        usage: ":mvt EXPR, VAR=FROM..TO",
        summary: "The mean value theorem: its hypotheses, and each c",
        example: ":mvt x^3-x, x=0..2",
    },
    slots: &[SUBJECT, SETTINGS, Optional(Range), Optional(Interval), SETTINGS],
    answer: mean_value,
};

/// Where and why a function is not continuous on a closed window, or not differentiable inside it.
pub(super) fn failure(
    desk: &mut Desk,
    source: Id,
    (var, window): (Id, &Window),
    quality: Quality,
) -> Done<Option<Prose>> {
    let ends = [&window.from, &window.to].map(|end| end.as_ref().map(|end| end.value));
    let is_inside = |value| quality == Quality::Continuous || !ends.contains(&Some(value));
    let search = breaks_on_line(&mut desk.solver(var, window), source, quality)?;
    if let Some((junction, flaw)) = search.found.flawed().find(|own| is_inside(own.0.at.value)) {
        let place = Describer::new(desk.algebra, var).solution(&junction.at);
        return Ok(Some(Prose::from(format!("it has {} at ", flaw.words())).and(place)));
    }
    let domain = domain_of(&mut desk.solver(var, window), source)?;
    if !search.is_complete() || !domain.is_complete() {
        return Err(UNDECIDED.into());
    }
    for end in ends.into_iter().flatten() {
        if defined(desk.at(&[(var, end)]).value(source))?.is_none() {
            let place = [var, desk.algebra.written(end)];
            return Ok(Some(Prose::new("it has no value at {} = {}", &place)));
        }
    }
    if domain.found.parts.len() == 1 {
        return Ok(None);
    }
    let parts = Describer::new(desk.algebra, var).parts(&domain.found);
    Ok(Some(Prose::from("it has values only where ").and(Prose::joined(parts, " or "))))
}

/// Whether the theorem applies, and the words for that.
fn hypotheses(desk: &mut Desk, source: Id, range: Sweep, window: &Window) -> Done<(bool, Prose)> {
    let (ends, mut derivation) =
        (range.ends.map(|end| desk.algebra.written(end)), Derivation::default());
    let mut verdict =
        (true, Prose::new("it is continuous on [{}, {}] and differentiable inside", &ends));
    for (quality, interval) in
        [(Quality::Continuous, "[{}, {}]"), (Quality::Differentiable, "({}, {})")]
    {
        let claim = Prose::new(&format!("{} on {interval}", quality.name()), &ends);
        let Some(why) = failure(desk, source, (range.var, window), quality)? else {
            derivation.say("hypothesis", Prose::from("It is ").and(claim).words("."));
            continue;
        };
        let denial = Prose::from("not ").and(claim).words(", as ").and(why);
        derivation.say("hypothesis", Prose::from("It is ").and(denial.clone()).words("."));
        verdict = (false, Prose::from("it is ").and(denial));
        break;
    }
    desk.record(derivation);
    Ok(verdict)
}

/// The places strictly inside a range at which a written equation in the function's slope holds.
fn inside(desk: &mut Desk, equation: Id, range: Sweep, window: &Window) -> Done<Search<Set>> {
    let mut restrictions = Vec::new();
    for end in range.ends {
        let subject = desk.algebra.subtract(range.var, end)?;
        restrictions.push(Condition { subject, relation: Relation::NotEqual });
    }
    desk.restrictions = restrictions;
    Ok(solve(&mut desk.solver(range.var, window), equation)?)
}

fn mean_value(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let (source, arguments) = (arguments.subject(desk)?, &arguments.with_interval(desk)?);
    let (var, window) = arguments.line(desk, source, "the mean value theorem")?;
    let Some(&range) = arguments.ranges.first().filter(|_| window.is_finite()) else {
        return misuse("give the interval, as in `x=0..2`", &[]);
    };
    let ends = range.ends.map(|end| desk.algebra.written(end));
    let (applies, why) = hypotheses(desk, source, range, &window)?;
    let mut has_ends = true;
    for end in range.ends {
        has_ends &= defined(desk.at(&[(var, end)]).value(source))?.is_some();
    }
    let average = has_ends.then(|| average_rate(desk, source, var, ends)).transpose()?;
    let is_level = average.as_ref().is_some_and(|own| own.slope == Id::ZERO);
    let (name, rule) = match is_level && applies {
        true => ("Rolle's theorem", &book::ROLLE),
        false => ("the mean value theorem", &book::MEAN_VALUE),
    };
    let verb = if applies { "applies" } else { "does not apply" };
    let verdict = Finding::Verdict(applies, Prose::from(format!("{name} {verb}: ")).and(why));
    let weight = if applies { Weight::OnTheWay } else { Weight::Needed };
    let mut parts =
        vec![Part::new(Heading::new("applies", ""), source, &[var], verdict).weighing(weight)];
    let letter = desk.free_variable(["c", "p", "q"], source);
    if let Some(average) = average {
        let (pending, slope) = (desk.algebra.diff(source, var), average.slope);
        let derivative = resolve(desk, pending)?;
        let equation = desk.algebra.equation(derivative, slope);
        let [in_letter, function] =
            [equation, source].map(|own| desk.algebra.substitute(own, &[(var, letter)]));
        desk.differentiated = [function].into_iter().collect();
        let search = inside(desk, in_letter, Sweep { var: letter, ..range }, &window)?;
        if desk.is_explaining() {
            let (named, mut derivation) = (desk.named_at(source, 1, letter), Derivation::default());
            let line = Line::Statement(desk.algebra.equation(named, slope));
            derivation.push(if applies {
                Step::by(rule, line)
            } else {
                Step::remark("all the same, try", line)
            });
            derivation.state("that is", in_letter);
            explain_equation(&mut desk.solver(letter, &window), in_letter, None, &mut derivation)?;
            desk.record(derivation);
        }
        (desk.differentiated, desk.restrictions) = Default::default();
        let [shown, marked] =
            [letter, var].map(|own| Finding::Solutions(OnLine::new(own, &window, search.clone())));
        let mut sought = Part::new(Heading::HIDDEN, equation, &[var], marked);
        sought.arguments.ranges = vec![Sweep { open: [true; 2], ..range }];

        parts.extend([
            Part::new(
                Heading::new("slope", "secant's slope").lettered("m"),
                source,
                &[var],
                Finding::Expression(slope),
            )
            .weighing(Weight::OnTheWay),
            Part::new(Heading::new("solutions", "same slope at"), in_letter, &[letter], shown),
            sought.weighing(if applies { Weight::Needed } else { Weight::OnTheWay }),
            Part::derivative(desk, source, var, derivative),
        ]);
    } else {
        let none = Finding::Lack(Prose::default());
        parts.push(Part::new(Heading::new("solutions", ""), source, &[var], none));
    }
    let ask = Prose::new(
        "each {} that the mean value theorem gives for {} on [{}, {}], or that it does not apply",
        &[letter, source, ends[0], ends[1]],
    );
    Parts { alias: Some([letter, var]), ..Parts::of(parts) }
        .naming(desk, "f", source)
        .solved(desk, ask)
}
