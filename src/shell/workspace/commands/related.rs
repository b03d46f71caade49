//! Commands for slopes that come from other slopes.

use crate::calculus::steps::quantity;
use crate::kernel::expr::{Id, Ids, Node};
use crate::kernel::number::Relation;
use crate::language::notation::Prose;
use crate::language::syntax::Piece;
use crate::output::answer::Answer;
use crate::questions::{self, ImplicitCurve, Rates};
use crate::real::spot::Assignment;
use crate::shell::workspace::arguments::{Arguments, variable};
use crate::shell::workspace::euler::Use;
use crate::shell::workspace::job::{Done, Job, fail_at};
use crate::shell::workspace::naming::as_variables;
use crate::tutor::{Kind, Task};

/// `x = 1, y = 2`.
pub fn point_words(point: &[Assignment]) -> Prose {
    Prose::joined(point.iter().map(|&(var, value)| Prose::new("{} = {}", &[var, value])), ", ")
}

/// An answer that is one expression, to a question about `source`.
pub fn answered(job: &mut Job, source: Id, result: Id, ask: Prose) -> Done {
    job.has_steps = true;
    job.pose(|algebra| Task {
        ask,
        start: algebra.sum(&[source, result]),
        right: Some(result),
        kind: Kind::Other,
    });
    Ok(Answer::Value(result))
}

/// The two sides of an equation. An expression is equal to 0.
pub fn sides(job: &Job, statement: Id) -> Done<[Id; 2]> {
    match job.desk.algebra.node(statement) {
        Node::Compare(Relation::Equal, left, right) => Ok([left, right]),
        _ if job.desk.algebra.is_statement(statement) => job.misuse("expected one equation"),
        _ => Ok([statement, Id::ZERO]),
    }
}

pub fn curve(job: &mut Job, statement: Id, [y, x]: [Id; 2]) -> Done<ImplicitCurve> {
    if y == x {
        return job.misuse("the two variables must differ");
    }
    let name = job.desk.algebra.name(y).to_owned();
    let statement = as_variables(job.desk.algebra, statement, |own| own == name);
    job.note_absent(statement, &[y, x]);
    if job.desk.algebra.uses_unknown(statement, &name) {
        return job.misuse(&format!("the equation may hold `{}` only as itself", job.quote(y)));
    }
    let [left, right] = sides(job, statement)?;
    Ok(ImplicitCurve { left, right, y, x })
}

pub fn implicit(job: &mut Job, arguments: &Arguments) -> Done {
    let pair = match arguments.variables[..] {
        [] if arguments.counts.is_empty() => ["y", "x"].map(|name| job.desk.algebra.variable(name)),
        [y, x] => [y, x],
        _ => return job.misuse("wrong number of arguments"),
    };
    let (statement, order) = (arguments.subject(job)?, arguments.count().unwrap_or(1));
    let curve = curve(job, statement, pair)?;
    job.has_steps = true;
    let result = questions::implicit(&mut job.desk, curve, order)?;
    job.pose(|algebra| {
        let name = algebra.name(curve.y).to_owned();
        let parts =
            [quantity(algebra, &name, curve.x, order), algebra.equation(curve.left, curve.right)];
        Task {
            ask: Prose::new("find {}, where {}", &parts),
            start: algebra.difference(curve.left, curve.right),
            right: Some(result),
            kind: Kind::Implicit(curve),
        }
    });
    Ok(Answer::Value(result))
}

/// The quantity whose rate a text such as `V'` or `dV/dt` names.
fn rate_of<'a>(head: Piece<'a>, time: &str) -> Option<Piece<'a>> {
    let leibniz =
        || head.strip_suffix(time)?.strip_suffix("d")?.strip_suffix("/")?.strip_prefix("d");
    ["'", "′", "’"].iter().find_map(|prime| head.strip_suffix(prime)).or_else(leibniz)
}

pub fn rates(job: &mut Job, arguments: &Arguments) -> Done {
    let (statement, time) = (arguments.subject(job)?, arguments.variables[0]);
    let statement = as_variables(job.desk.algebra, statement, |_| true);
    let [left, right] = sides(job, statement)?;
    let mut problem = Rates {
        equation: job.desk.algebra.equation(left, right),
        time,
        values: Vec::new(),
        rates: Vec::new(),
    };
    let mut stated = Vec::new();
    for &piece in &arguments.words {
        let Some((head, value)) = piece.split_once("=") else {
            return job.misuse_at(piece, "expected a value or a rate, such as `r = 2` or `r' = 3`");
        };
        let rated = rate_of(head, job.desk.algebra.name(time));
        let (var, value) = (variable(job, rated.unwrap_or(head))?, job.expression(value)?);
        let value = job.prepared(value, Use::Unlisted, &[])?;
        let list = if rated.is_some() { &mut problem.rates } else { &mut problem.values };
        if !job.desk.algebra.contains(statement, var) && var != time
            || list.iter().any(|own| own.0 == var)
            || (var == time && rated.is_some())
        {
            return fail_at(
                piece,
                format!(
                    "`{}` is not a quantity of the equation, or this is given twice",
                    job.quote(var)
                ),
            );
        }
        list.push((var, value));
        let name = job.desk.algebra.name(var).to_owned();
        stated.push((
            if rated.is_some() { quantity(job.desk.algebra, &name, time, 1) } else { var },
            value,
        ));
    }
    let result = questions::related_rates(&mut job.desk, &problem)?;
    let ask = Prose::new("find the missing rate, where {}, ", &[problem.equation])
        .and(point_words(&stated));
    let both = job.desk.algebra.difference(left, right);
    answered(job, both, result, ask)
}

pub fn inverse(job: &mut Job, arguments: &Arguments) -> Done {
    let (source, given) = (arguments.subject(job)?, arguments.fixed_point(job)?[0]);
    let result = if job.desk.algebra.contains(source, given.0) {
        questions::inverse_slope(&mut job.desk, source, given)?
    } else if job.desk.algebra.name(given.0) == "y" {
        let var = job.variable_of(source, None)?;
        questions::inverse_slope_at_output(&mut job.desk, source, var, given.1)?
    } else {
        return job.misuse("give the input by the function's own variable, or the output as `y=`");
    };
    answered(
        job,
        source,
        result,
        Prose::new("the slope of the inverse of {}, where ", &[source]).and(point_words(&[given])),
    )
}

pub fn parametric(job: &mut Job, arguments: &Arguments) -> Done {
    let (coordinates, point) = (arguments.subjects(job)?, arguments.fixed_point(job)?);
    let (both, order) = (job.desk.algebra.sum(&coordinates), arguments.count().unwrap_or(1));
    let parameter = job.variable_of(both, arguments.named.first().copied())?;
    let mut result =
        questions::parametric(&mut job.desk, [coordinates[0], coordinates[1]], parameter, order)?;
    if !point.is_empty() {
        result = questions::value_at(&mut job.desk, result, point)?;
    }
    let ask = Prose::new(
        &format!("y{} as a function of x, where x = {{}} and y = {{}}", "'".repeat(order)),
        &coordinates,
    );
    answered(
        job,
        both,
        result,
        ask.words(if point.is_empty() { "" } else { ", at " }).and(point_words(point)),
    )
}

pub fn directional(job: &mut Job, arguments: &Arguments) -> Done {
    let (source, point) = (arguments.subject(job)?, arguments.fixed_point(job)?);
    let direction = arguments.tuples[0]
        .iter()
        .map(|&own| job.prepared(own, Use::Unlisted, &[]))
        .collect::<Done<Ids>>()?;
    if direction.len() != point.len() {
        return job.misuse(
            "the direction needs one number for each variable of the point, in the same order",
        );
    }
    job.note_absent(source, &arguments.named);
    let result = questions::directional(&mut job.desk, source, point, &direction)?;
    let along = Prose::joined(direction.iter().map(|&own| Prose::default().maths(own)), ", ");
    answered(
        job,
        source,
        result,
        Prose::new("the slope of {} at ", &[source])
            .and(point_words(point))
            .words(" along (")
            .and(along)
            .words(")"),
    )
}
