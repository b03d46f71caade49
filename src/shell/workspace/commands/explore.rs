//! Commands that look at a function at a point, or at a few.

use super::related::{answered, curve, point_words, sides};
use super::solving::report;
use crate::algebra::eval::{Approximation, Effort};
use crate::algebra::simplify::exact_signs;
use crate::kernel::expr::{Features, Id, Ids, Kind as NodeKind, Node};
use crate::kernel::number::{NoValue, Number, Signs};
use crate::language::notation::Prose;
use crate::language::syntax::Piece;
use crate::output::answer::{Answer, Findings};
use crate::questions::{self, value_at};
use crate::shell::workspace::arguments::{self, Arguments, Kind as Argument, SUBJECT, Slot};
use crate::shell::workspace::euler::Use;
use crate::shell::workspace::job::{Done, Job, fail};
use crate::tutor::{Kind, Task};

/// The decimal of a written number. If there is none, a note says why.
fn approximation(job: &mut Job, result: &mut Id) -> Done<Option<Approximation>> {
    let (algebra, digits) = (&mut *job.desk.algebra, job.desk.digits);
    let mut found = Approximation::of(algebra, *result, digits, Effort::Quick)?;
    if matches!(found, Err(NoValue::Unsure)) {
        let canonical = algebra.tidy(*result)?;
        *result = if exact_signs(algebra, canonical)? == Signs::ZERO { Id::ZERO } else { *result };
        found = Approximation::of(algebra, *result, digits, Effort::Utmost)?;
    }
    match found {
        Ok(found) => return Ok(Some(found)),
        Err(NoValue::Undefined) => return fail(format!("`{}` is undefined", job.quote(*result))),
        Err(NoValue::OutOfRange) => job.reading.note("the value is too large or too small even for its exponent to be written, so it has no decimal"),
        Err(NoValue::Unsure | NoValue::Stopped(_)) => job.reading.note("its digits cannot be settled within the work limit"),
    }
    Ok(None)
}

pub fn eval(job: &mut Job, arguments: &Arguments) -> Done {
    let (id, point) = (arguments.pending_subject(job, Use::Unlisted)?, &arguments.point);
    if job.reading.guards.is_empty() && !job.desk.algebra.has(id, Features::PENDING) {
        job.note_absent(id, &arguments.named);
    }
    job.has_steps = true;
    let mut result = value_at(&mut job.desk, id, point)?;
    job.note_unless_smooth(point)?;
    // What is left of the variables gets its values later.
    if job.desk.algebra.has(id, Features::PENDING) && point.is_empty() {
        job.reading.guards.push(id);
    }
    let value =
        if job.desk.algebra.is_numeric(result) { approximation(job, &mut result)? } else { None };
    job.pose(|algebra| {
        let start = point
            .iter()
            .fold(id, |body, &(var, value)| algebra.build(NodeKind::At, &[body, var, value]));
        let ask = Prose::default()
            .maths(id)
            .words(if point.is_empty() { "" } else { " at " })
            .and(point_words(point));
        Task { ask, start, right: Some(result), kind: Kind::Value }
    });
    Ok(Answer::Evaluated { result, value })
}

pub fn taylor(job: &mut Job, arguments: &Arguments) -> Done {
    let (id, degree) = (arguments.subject(job)?, arguments.count().unwrap_or(0));
    let given = arguments.fixed_point(job)?.first().copied();
    let centre =
        (job.variable_of(id, given.map(|own| own.0))?, given.map_or(Id::ZERO, |own| own.1));
    job.note_unless_smooth(&[centre])?;
    let result = questions::taylor(&mut job.desk, id, centre, degree)?;
    let ask = Prose::new(&format!("the Taylor polynomial of degree {degree} for {{}} at "), &[id])
        .and(point_words(&[centre]));
    answered(job, id, result, ask)
}

pub fn tangent(job: &mut Job, rest: Piece) -> Done {
    let pieces = rest.without_comment().arguments();
    let mentions = |first: &Piece, later: &Piece| {
        later
            .split_once("=")
            .zip(first.split_once("="))
            .is_some_and(|((name, _), (_, value))| value.text.contains(name.text))
    };
    // `y=x^2` is a curve if the point after it is in `x`. Otherwise it starts the point.
    let is_curve = pieces.split_first().is_some_and(|(first, others)| {
        first.split_once("=").is_none_or(|(head, _)| head.name().is_none())
            || others.iter().any(|own| mentions(first, own))
    });
    let first = if is_curve { Slot::One(Argument::Statement) } else { SUBJECT };
    let arguments = Arguments::read(job, &[first, Slot::Many(&[Argument::Value])], &pieces)?;
    if arguments.point.is_empty() {
        return job.misuse("give the point");
    }
    let subject = arguments.subject(job)?;
    let mut point = arguments.point.clone();
    point.iter_mut().for_each(|own| {
        own.0 = crate::shell::workspace::naming::as_variables(job.desk.algebra, own.0, |_| true)
    });
    let arguments = Arguments { point, ..arguments };
    let point = arguments.fixed_point(job)?;
    let [mut source, right] = sides(job, subject)?;
    let is_explicit = job.desk.algebra.node(source) == Node::Var
        && !point.iter().any(|own| own.0 == source)
        && !job.desk.algebra.contains(right, source);
    let (result, height) = match *point {
        _ if !job.desk.algebra.is_statement(subject) || is_explicit => {
            source = if subject == source { source } else { right };
            job.note_absent(source, &arguments.named);
            job.note_unless_smooth(point)?;
            questions::tangent(&mut job.desk, source, point)?
        }
        [first, second] => {
            let [across, up] = if job.desk.algebra.name(first.0) == "y" {
                [second, first]
            } else {
                [first, second]
            };
            let curve = curve(job, subject, [up.0, across.0])?;
            source = job.desk.algebra.difference(source, right);
            (questions::implicit_tangent(&mut job.desk, curve, [across, up])?, up.0)
        }
        _ => return job.misuse("give both coordinates of a point on the curve, as in `x=3, y=4`"),
    };
    job.has_steps = true;
    job.pose(|algebra| {
        let start = algebra.sum(&[&[source][..], &arguments.named].concat());
        Task {
            ask: Prose::new("the tangent to {} at ", &[subject]).and(point_words(point)),
            start,
            right: Some(result),
            kind: Kind::Tangent(height),
        }
    });
    Ok(Answer::Value(result))
}

fn require_number(job: &Job, value: Id) -> Done<()> {
    if job.desk.algebra.is_numeric(value) && !job.desk.algebra.has(value, Features::INFINITY) {
        Ok(())
    } else {
        fail(format!("`{}` is not a number", job.quote(value)))
    }
}

pub fn backprop(job: &mut Job, arguments: &Arguments) -> Done {
    let id = arguments.subject(job)?;
    job.note_absent(id, &arguments.named);
    job.has_steps = true;
    let (variables, mut inputs) = (job.desk.algebra.variables(id), Vec::new());
    job.require_formula(id, &variables, "backpropagation")?;
    for var in variables {
        job.desk.algebra.meter.spend(arguments.point.len() as u64 / 8)?;
        let Some(&input) = arguments.point.iter().find(|own| own.0 == var) else {
            return job.misuse(&format!("give `{}` a value", job.quote(var)));
        };
        require_number(job, input.1)?;
        inputs.push(input);
    }
    if inputs.is_empty() {
        return job.misuse("the expression has no variables");
    }
    Ok(Answer::Backprop(questions::backprop(job.desk.algebra, id, &inputs)?))
}

pub fn newton(job: &mut Job, arguments: &Arguments) -> Done {
    let (statement, (var, start)) = (arguments.subject(job)?, arguments.fixed_point(job)?[0]);
    let source = match sides(job, statement)? {
        [left, Id::ZERO] => left,
        [left, right] => job.desk.algebra.difference(left, right),
    };
    job.require_formula(source, &[var], "Newton's method")?;
    require_number(job, start)?;
    let start = job.desk.algebra.tidy(start)?;
    job.has_steps = true;
    let found = questions::newton(&mut job.desk, source, (var, start), arguments.count())?;
    Ok(report(found, Findings::Iterates, false))
}

pub fn table(job: &mut Job, arguments: &Arguments) -> Done {
    const USUAL_STEPS: usize = 10;
    let Some((name, first)) = arguments.words.first().and_then(|own| own.split_once("=")) else {
        return job.misuse("give the values, as in `x=1, 2, 3` or `x=0..1`");
    };
    let (var, mut inputs) = (arguments::variable(job, name)?, Ids::new());
    if first.text.contains("..") {
        let range = Arguments::read(
            job,
            &[Slot::One(Argument::Range), Slot::Optional(Argument::Count)],
            &arguments.words,
        )?;
        let ([from, to], steps) =
            (range.ranges[0].ends, range.count().unwrap_or(USUAL_STEPS).max(1));
        [from, to].into_iter().try_for_each(|end| require_number(job, end))?;
        for step in 0..=steps {
            let share = job.desk.algebra.constant(Number::ratio(step as i64, steps as i64));
            inputs.push(job.desk.algebra.fill("u*(1 - w) + v*w", &[from, to, share])?);
        }
    } else {
        for piece in [first].into_iter().chain(arguments.words[1..].iter().copied()) {
            let input = arguments::end(job, piece)?;
            require_number(job, input)?;
            inputs.push(input);
        }
    }
    let named = Arguments {
        formulas: arguments.formulas.clone(),
        named: Ids::from_slice(&[var]),
        ..Arguments::default()
    };
    let expressions = named.subjects(job)?;
    let found = questions::table_of_values(&mut job.desk, &expressions, var, &inputs)?;
    Ok(report(found, Findings::Rows, false))
}
