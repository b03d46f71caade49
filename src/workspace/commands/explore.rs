//! Commands that look at a function at a point, draw it or take it elsewhere.

use crate::calculus::{self, Singular, derivative, gradient, value_at};
use crate::export::{Language, dot_graph, program};
use crate::expr::{Fault, Id, Ids, Limit, limits};
use crate::notation::{latex, printed_length};
use crate::numeric::{self, Bounds, Plot, decimal};
use crate::rewrite::{Derivation, Goal};
use crate::syntax::{Diagnostic, Piece, excerpt};
use crate::workspace::Answer;
use crate::workspace::euler::Use;
use crate::workspace::job::{Done, Job, fail, fail_at};

/// The subject and the values given after it. `_` is the subject if the line starts with a value.
fn at_point(job: &mut Job, arguments: &[Piece]) -> Done<(Id, Vec<(Id, Id)>)> {
    let subject = arguments.first().copied().filter(|first| !first.text.contains('='));
    let id = job.subject(subject)?;
    let mut point: Vec<(Id, Id)> = Vec::new();
    let mut named = Ids::new();
    for &piece in &arguments[usize::from(subject.is_some())..] {
        let (var, value) = job.assignment(piece)?;
        job.engine.arena.meter.spend(named.len() as u64 / 8)?;
        if named.contains(&var) {
            return fail_at(piece, format!("`{}` is given two values", job.quote(var)));
        }
        named.push(var);
        point.push((var, job.formula(value, &[])?));
    }
    for (var, value) in &mut point {
        // In `e=e^2` the second `e` is the number.
        let others: Ids = named.iter().copied().filter(|other| other != var).collect();
        *value = job.prepared(*value, Use::Unlisted, &others)?;
    }
    let id = job.prepared(id, Use::Unlisted, &named)?;
    if job.reading.guards.is_empty() {
        job.note_absent(id, &named);
    }
    Ok((id, point))
}

pub fn eval(job: &mut Job, arguments: &[Piece]) -> Done {
    let (id, point) = at_point(job, arguments)?;
    job.has_steps = true;
    let mut derivation = job.derivations.is_some().then(|| Derivation::new(id, None));
    let result = value_at(job.engine, id, &point, derivation.as_mut())?;
    job.derivations.iter_mut().for_each(|derivations| derivations.extend(derivation.take()));
    job.note_unless_smooth(&point)?;
    let is_constant = job.engine.arena.is_constant(result);
    let value = if is_constant { decimal(job.engine, result)? } else { None };
    if is_constant && value.is_none() {
        job.reading.note("the value is outside the range of floating point, or too near a singular point, so it has no decimal");
    }
    Ok(Answer::Evaluated { result, value })
}

fn singular<T>(Singular { order }: Singular, wanted: &str) -> Done<T> {
    fail(match order {
        0 => format!(
            "there is no {wanted} at that point: the function is singular there, with no value"
        ),
        _ => format!(
            "there is no {wanted} at that point: it is singular there, as derivative {order} has no value"
        ),
    })
}

fn constant_centre(job: &Job, point: &[(Id, Id)]) -> Done<()> {
    let is_circular = |&(var, _): &(Id, Id)| {
        point.iter().take(64).any(|&(_, value)| job.engine.arena.contains(value, var))
    };
    if point.iter().any(is_circular) {
        job.misuse("the point cannot depend on its own variables")
    } else {
        Ok(())
    }
}

pub fn taylor(job: &mut Job, arguments: &[Piece]) -> Done {
    let Some((&degree, others)) =
        arguments.split_last().filter(|(_, others)| matches!(others.len(), 1 | 2))
    else {
        return job.misuse("wrong number of arguments");
    };
    let degree = job.order(degree)?;
    let (id, point) = at_point(job, others)?;
    constant_centre(job, &point)?;
    let centre = match *point.as_slice() {
        [] => (job.variable_of(id, None)?, Id::ZERO),
        [centre] => centre,
        _ => return job.misuse("a Taylor polynomial is in one variable"),
    };
    job.note_unless_smooth(&[centre])?;
    calculus::taylor(job.engine, id, centre, degree)?
        .map(Answer::Value)
        .or_else(|problem| singular(problem, "Taylor polynomial"))
}

pub fn tangent(job: &mut Job, arguments: &[Piece]) -> Done {
    let (id, point) = at_point(job, arguments)?;
    if point.is_empty() {
        return job.misuse("give the point");
    }
    constant_centre(job, &point)?;
    job.note_unless_smooth(&point)?;
    calculus::tangent(job.engine, id, &point)?
        .map(Answer::Value)
        .or_else(|problem| singular(problem, "tangent"))
}

fn number(job: &mut Job, value: Id) -> Done<f64> {
    let found =
        if job.engine.arena.is_constant(value) { decimal(job.engine, value)? } else { None };
    found.map_or_else(
        || fail(format!("`{}` is not a number in the range of floating point", job.quote(value))),
        Ok,
    )
}

pub fn backprop(job: &mut Job, arguments: &[Piece]) -> Done {
    let (id, point) = at_point(job, arguments)?;
    job.has_steps = true;
    let mut inputs = Vec::new();
    for var in job.engine.arena.variables(id) {
        let Some(&(_, value)) = point.iter().find(|(named, _)| *named == var) else {
            return job.misuse(&format!("give `{}` a value", job.quote(var)));
        };
        inputs.push((var, number(job, value)?));
    }
    if inputs.is_empty() {
        return job.misuse("the expression has no variables");
    }
    match numeric::backprop(job.engine, id, &inputs)? {
        Ok(passes) => Ok(Answer::Backprop(passes)),
        Err(part) => fail(format!(
            "`{}` or its derivative is undefined at that point, or too large",
            job.quote(part)
        )),
    }
}

fn range(job: &mut Job, piece: Piece) -> Done<(Id, Bounds)> {
    let (var, ends) = job.assignment(piece)?;
    let Some((from, to)) = ends.split_once("..") else {
        return job.misuse_at(ends, "expected a range such as `-3..3`");
    };
    let mut end = |piece| {
        let id = job.formula(piece, &[])?;
        let id = job.prepared(id, Use::Unlisted, &[])?;
        number(job, id)
    };
    let bounds = Bounds { low: end(from)?, high: end(to)? };
    if !(bounds.width() > 1e-12 * bounds.high.abs().max(1e-200) && bounds.width() < 1e300) {
        return fail_at(ends, "the range must run from a lower number to a clearly higher one");
    }
    Ok((var, bounds))
}

pub fn plot(job: &mut Job, arguments: &[Piece]) -> Done {
    const MOST_CURVES: usize = 6;
    const WORK_PER_NODE: u64 = 4000;
    let (formulas, chosen) = match arguments.split_last() {
        Some((&last, others)) if last.text.contains('=') => (others, Some(range(job, last)?)),
        _ => (arguments, None),
    };
    if let Some(&extra) = formulas.get(MOST_CURVES) {
        return fail_at(extra, format!("one plot has at most {MOST_CURVES} curves"));
    }
    let named: Ids = chosen.iter().map(|&(var, _)| var).collect();
    let mut curves = Vec::new();
    for place in 0..formulas.len().max(1) {
        let id = job.subject(formulas.get(place).copied())?;
        curves.push(job.prepared(id, Use::Unlisted, &named)?);
    }
    let all = job.engine.arena.sum(&curves);
    let variables = job.engine.arena.variables(all);
    let var = named
        .first()
        .or(variables.first())
        .copied()
        .unwrap_or_else(|| job.engine.arena.variable("x"));
    if let Some(&other) = variables.iter().find(|&&other| other != var) {
        let (var, other) = (job.quote(var), job.quote(other));
        return fail(format!(
            "a plot has one variable, `{var}`; give `{other}` a value first, with `:eval` or `{other} = 1`"
        ));
    }
    let with_derivative = curves.len() == 1;
    if with_derivative {
        curves.push(derivative(
            job.engine,
            curves[0],
            var,
            Goal::Simplify(Default::default()),
            None,
        )?);
    }
    let nodes = job.engine.arena.post_order(&curves).len();
    job.engine.arena.meter.spend(WORK_PER_NODE * nodes as u64)?;
    let across = chosen.map_or(Bounds { low: -5.0, high: 5.0 }, |(_, bounds)| bounds);
    let plot = Plot { curves, with_derivative, var, across };
    let samples: Vec<_> =
        (0..plot.curves.len()).map(|curve| plot.samples(&job.engine.arena, curve, 81)).collect();
    if Plot::heights(&samples).is_none() {
        return fail(format!(
            "there is no value to draw from {} to {}; give another range, as in `x=0..100`",
            across.low, across.high
        ));
    }
    Ok(Answer::Plot(plot))
}

pub fn export(job: &mut Job, arguments: &[Piece]) -> Done {
    const FORMATS: [&str; 4] = ["latex", "python", "rust", "dot"];
    let Some((format, others)) = arguments.split_first() else {
        return job.misuse("name a format");
    };
    if !FORMATS.contains(&format.text) {
        let message = format!("unknown format `{}`; usage: {}", excerpt(format.text), job.usage);
        return Err(Diagnostic::at(format.span(), message).suggesting(format.text, FORMATS).into());
    }
    let id = job.only_expression(others)?;
    let text = match format.text {
        "latex" if printed_length(&job.engine.arena, id) > limits::PRINTED_BYTES => {
            return Err(Fault::from(Limit::Printed).into());
        }
        "latex" => latex(&job.engine.arena, id, job.style()),
        "dot" => dot_graph(&job.engine.arena, id),
        language => {
            let language = if language == "rust" { Language::Rust } else { Language::Python };
            let variables = job.engine.arena.variables(id);
            let mut outputs = gradient(job.engine, id, &variables, job.state.settings.simplify)?;
            outputs.insert(0, id);
            program(job.engine, language, &variables, &outputs)?
        }
    };
    Ok(Answer::Exported(text))
}
