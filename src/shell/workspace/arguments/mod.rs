//! Reading the arguments that a command declares.

mod approaches;
mod kinds;
mod shapes;

use super::euler::Use;
use super::expansion::Own;
use super::job::Job;
use super::visible::Visible;
use crate::kernel::expr::{Features, Id, Ids, Limit, Node};
use crate::kernel::number::Number;
use crate::kernel::work::limits;
use crate::language::failure::{Done, fail, fail_at, misuse};
use crate::language::syntax::{
    ARROWS, Clues, Expect, Names, Piece, Scope, excerpt, is_name, is_reserved,
};
use crate::questions::{Argument, Arguments, Count, Slot, Sought, Sweep, resolved};
use crate::real::spot::Assignment;
pub use approaches::approach;
use approaches::approaches;
use kinds::{expected, kinds};
use shapes::{Component, components, named_tuple, sought, spread};

/// The two sides of `x=...`, or of an arrow.
fn named_value<'a>(piece: Piece<'a>, signs: &[&str]) -> Option<(Piece<'a>, Piece<'a>)> {
    let is_head =
        |head: &Piece| head.part(head.text.trim_end_matches(['\'', '′'])).name().is_some();
    signs.iter().find_map(|sign| piece.split_once(sign).filter(|(head, _)| is_head(head)))
}

fn inside_tuple(piece: Piece<'_>) -> Option<Vec<Piece<'_>>> {
    let inner = [("(", ")"), ("[", "]"), ("<", ">"), ("⟨", "⟩")]
        .iter()
        .find_map(|(open, close)| piece.strip_prefix(open)?.strip_suffix(close))?;
    let is_one_bracket = inner
        .text
        .bytes()
        .try_fold(0usize, |depth, byte| {
            if byte == b')' {
                depth.checked_sub(1)
            } else {
                Some(depth + usize::from(byte == b'('))
            }
        })
        .is_some();
    Some(inner.arguments()).filter(|parts| is_one_bracket && parts.len() > 1)
}

fn variable(job: &mut Job, piece: Piece) -> Done<Id> {
    match variable_name(job, piece) {
        Some(name) if !is_reserved(&name) => Ok(job.desk.algebra.variable(&name)),
        _ => job.misuse_at(piece, "expected a variable"),
    }
}

/// A name, which may have primes if it is a quantity's.
fn variable_name(job: &Job, piece: Piece) -> Option<String> {
    let stem = piece.text.trim_end_matches(['\'', '′']);
    let (name, primes) = (piece.part(stem).name()?, piece.text[stem.len()..].chars().count());
    (primes == 0 || job.state.declarations.unknowns.contains_key(&name))
        .then(|| name + &"'".repeat(primes))
}

/// The whole number that a name stands for.
fn named_order(job: &mut Job, piece: Piece) -> Option<Number> {
    let name = job.desk.algebra.variable(&piece.name()?);
    Visible { state: &job.state, parameters: &[] }.order(job.desk.algebra, name)
}

/// A derivative's order, a polynomial's degree or a number of steps.
fn count(job: &mut Job, piece: Piece) -> Done<usize> {
    let named = named_order(job, piece).map(|order| order.to_string());
    if named.is_none()
        && (piece.text.is_empty() || !piece.text.bytes().all(|byte| byte.is_ascii_digit()))
    {
        let is_power =
            piece.text.starts_with(|c: char| c.is_ascii_digit()) && piece.text.contains(['^', 'e']);
        let limit = if is_power { " within the limit of 1,000, in digits" } else { "" };
        return job.misuse_at(piece, &format!("expected a whole number{limit}"));
    }
    match named.as_deref().unwrap_or(piece.text).parse() {
        Ok(order) if order <= limits::ORDER => Ok(order),
        _ => fail_at(piece, Limit::Order.to_string()),
    }
}

/// 1 or -1, if the piece is a word for infinity.
pub fn infinite_sign(piece: Piece) -> Option<i64> {
    let negated = piece.strip_prefix("-").or(piece.strip_prefix("−"));
    let word = negated.or(piece.strip_prefix("+")).unwrap_or(piece).text;
    ["inf", "∞", "\\infty", "infinity", "oo"]
        .iter()
        .any(|name| name.eq_ignore_ascii_case(word))
        .then_some(if negated.is_some() { -1 } else { 1 })
}

/// A canonical point, which may be infinite.
fn end(job: &mut Job, piece: Piece) -> Done<Id> {
    if let Some(sign) = infinite_sign(piece) {
        return Ok(job.desk.algebra.with_coefficient(Id::INFINITY, sign.into()));
    }
    let id = job.expression(piece)?;
    let id = job.prepared(id, &[])?;
    Ok(job.desk.algebra.tidy(id)?)
}

fn no_number(infinity: &str) -> String {
    format!(
        "`{}` is not a number here; for a limit, use `:limit`, as in `:limit 1/x, x=inf`",
        excerpt(infinity)
    )
}

/// Refuses a formula with a word for infinity in it, unless the user has made that a name.
pub fn require_finite(job: &Job, formula: Id, named: &[Id]) -> Done<()> {
    let arena = &*job.desk.algebra;
    let is_stray = |word: &&str| {
        !job.state.definitions.contains_key(*word)
            && arena
                .find_variable(word)
                .is_some_and(|var| !named.contains(&var) && arena.contains(formula, var))
    };
    match ["inf", "infinity"].into_iter().find(is_stray) {
        Some(word) => fail(no_number(word)),
        None => Ok(()),
    }
}

/// What the arguments show of how the line writes products.
fn gather_clues(job: &mut Job, kinds: &[Argument], pieces: &[Piece], is_listed: bool) {
    let (mut named, mut formulas) = (std::mem::take(&mut job.reading.clues.named), Vec::new());
    for (kind, &piece) in kinds.iter().zip(pieces) {
        match kind {
            Argument::Variable => named.extend(piece.name()),
            Argument::Approach if let Some((names, _)) = named_tuple(piece) => {
                named.extend(inside_tuple(names).into_iter().flatten().filter_map(|own| own.name()))
            }
            Argument::Value
            | Argument::Measure
            | Argument::Setting
            | Argument::Range
            | Argument::Approach => {
                named.extend(named_value(piece, ARROWS).and_then(|(head, _)| head.name()))
            }
            Argument::Rate => named.extend(named_rate(piece).and_then(|(head, _)| head.name())),
            Argument::Expression
            | Argument::Statement
            | Argument::Alternatives
            | Argument::Working
            | Argument::Curve
            | Argument::Path
            | Argument::Tuple => formulas.push(piece),
            Argument::Count
            | Argument::Number
            | Argument::Bounds
            | Argument::Vector
            | Argument::Place
            | Argument::Interval
            | Argument::Sought => {}
        }
    }
    job.reading.clues = Clues::naming(named, !is_listed);
    if formulas.len() > 1 && job.state.settings.names == Names::Auto {
        job.reading.clues.gather(
            job.desk.algebra,
            &formulas,
            &Visible { state: &job.state, parameters: &[] },
        );
    }
}

/// The quantity whose rate a text such as `V'=2` or `dV/dt=2` gives, and that rate.
fn named_rate(piece: Piece<'_>) -> Option<(Piece<'_>, Piece<'_>)> {
    let (head, rate) = piece.split_once("=")?;
    let leibniz = || {
        head.split_once("/").filter(|(_, bottom)| bottom.text.starts_with('d'))?.0.strip_prefix("d")
    };
    Some((
        ["'", "′", "’"].iter().find_map(|prime| head.strip_suffix(prime)).or_else(leibniz)?,
        rate,
    ))
}

fn add_value(
    job: &mut Job,
    values: &mut Vec<Assignment>,
    (head, value): (Piece, Piece),
    is_rate: bool,
) -> Done<()> {
    let is_quantity = !is_rate
        && job.state.declarations.unknowns.contains_key(head.text.trim_end_matches(['\'', '′']));
    let var = if is_quantity { job.expression(head)? } else { variable(job, head)? };
    job.desk.algebra.meter.spend(values.len() as u64 / 8)?;
    if values.iter().any(|&(known, _)| known == var) {
        return fail_at(head, format!("`{}` is given two values", job.quote(var)));
    } else if infinite_sign(value).is_some()
        && !job.state.definitions.contains_key(value.text.trim_start_matches(['-', '+']))
    {
        return fail_at(value, no_number(value.text));
    }
    values.push((var, job.expression(value)?));
    Ok(())
}

fn add(job: &mut Job, arguments: &mut Arguments, kind: Argument, piece: Piece) -> Done<()> {
    let assigned = named_value(piece, &["="]);
    match kind {
        Argument::Expression => {
            arguments.formulas.push(job.written(piece, Expect::Expression, &[])?)
        }
        Argument::Statement | Argument::Curve => {
            arguments.formulas.push(job.written(piece, Expect::Statement, &[])?)
        }
        Argument::Alternatives => {
            arguments.formulas.push(job.written(piece, Expect::Alternatives, &[])?)
        }
        Argument::Working => arguments.formulas.push(job.written(piece, Expect::Working, &[])?),
        Argument::Variable => arguments.variables.push(variable(job, piece)?),
        Argument::Value if let Some(sides) = assigned => {
            add_value(job, &mut arguments.point, sides, false)?
        }
        Argument::Setting if let Some(sides) = assigned => {
            add_value(job, &mut arguments.settings, sides, false)?
        }
        Argument::Rate if let Some(sides) = named_rate(piece) => {
            add_value(job, &mut arguments.rates, sides, true)?
        }
        Argument::Range
            if let Some((name, ends)) = assigned
                && let Some((from, to)) = ends.split_once("..") =>
        {
            arguments.ranges.push(Sweep {
                var: variable(job, name)?,
                ends: [end(job, from)?, end(job, to)?],
                open: [false; 2],
            })
        }
        Argument::Measure
            if let Some((name, both)) = assigned
                && let Some((value, size)) = spread(both) =>
        {
            add_value(job, &mut arguments.point, (name, value), false)?;
            let (var, share) = (variable(job, name)?, size.strip_suffix("%"));
            let (size, value) = (job.expression(share.unwrap_or(size))?, job.expression(value)?);
            let size = if share.is_some() {
                job.desk.algebra.instantiate("u*abs(v)/100", &[size, value])
            } else {
                size
            };
            let mut size = job.prepared(size, &[])?;
            let canonical = job.desk.algebra.tidy(size)?;
            if let Some(number) =
                job.desk.algebra.number(canonical).cloned().filter(|_| share.is_some())
            {
                size = job.desk.algebra.literal(&number, true);
            }
            arguments.spreads.push((var, size));
        }
        Argument::Sought
            if let Some((name, is_rate)) = sought(piece)
                && arguments.sought.is_none() =>
        {
            arguments.sought = Some(Sought { var: variable(job, name)?, is_rate })
        }
        Argument::Vector => {
            let mut vector = Ids::from_elem(Id::ZERO, 2);
            for Component { axis, is_negative, size } in components(piece).unwrap_or_default() {
                let size =
                    size.map_or(Ok(Id::ONE), |own| job.written(own, Expect::Expression, &[]))?;
                vector.resize(vector.len().max(axis + 1), Id::ZERO);
                if vector[axis] != Id::ZERO {
                    return fail_at(piece, "each of `i`, `j` and `k` comes once in a direction");
                }
                vector[axis] = if is_negative { job.desk.algebra.neg(size) } else { size };
            }
            arguments.tuples.push(vector);
            arguments.has_vector = true;
        }
        Argument::Place | Argument::Interval if arguments.places.is_empty() => {
            for part in inside_tuple(piece).unwrap_or_default() {
                let place = job.expression(part)?;
                arguments.places.push(job.prepared(place, &[])?);
            }
        }
        Argument::Place | Argument::Interval | Argument::Sought => {
            return job.misuse_at(piece, "too many arguments");
        }
        Argument::Path => {
            for part in inside_tuple(piece).unwrap_or_default() {
                arguments.formulas.push(job.written(part, Expect::Expression, &[])?);
            }
        }
        Argument::Value
        | Argument::Measure
        | Argument::Setting
        | Argument::Rate
        | Argument::Range => {
            return job.misuse_at(piece, expected(kind));
        }
        Argument::Bounds => {
            let statement = job.formula(piece, Expect::Statement, &[])?;
            let statement = job.settle_e(statement, Use::Unlisted, &[]);
            let sides: Ids = job
                .desk
                .algebra
                .conjuncts(statement)
                .iter()
                .flat_map(|&comparison| job.desk.algebra.parts(comparison))
                .collect();
            let letters = sides
                .iter()
                .skip(usize::from(sides.len() > 2))
                .filter(|&&side| job.desk.algebra.node(side) == Node::Var);
            let var = letters.copied().next();
            match var.map(|var| Sweep::of(job.desk.algebra, statement, var)).transpose()?.flatten()
            {
                Some(sweep) => arguments.ranges.push(sweep),
                None => return job.misuse_at(piece, expected(kind)),
            }
        }
        Argument::Approach => {
            let mut all = approaches(job, piece)?.into_iter();
            arguments.approach = arguments.approach.or_else(|| all.next());
            arguments.other_approaches.extend(all);
        }
        Argument::Count => arguments
            .counts
            .push(Count { value: count(job, piece)?, after: arguments.variables.len() }),
        Argument::Number => arguments.numbers.push(end(job, piece)?),
        Argument::Tuple => {
            let parts = inside_tuple(piece)
                .unwrap_or_default()
                .into_iter()
                .map(|part| job.written(part, Expect::Expression, &[]));
            arguments.tuples.push(parts.collect::<Done<_>>()?);
        }
    }
    Ok(())
}

/// Notes a lone argument with a space in it, which may be two that lack their comma.
fn note_missing_comma(job: &mut Job, slots: &[Slot], piece: Piece) {
    let ends_in_name = piece.text.rsplit(' ').next().is_some_and(is_name);
    let may_follow = |kind: &Argument| {
        matches!(kind, Argument::Expression | Argument::Statement | Argument::Alternatives)
            || (*kind == Argument::Variable && ends_in_name)
    };
    let takes_more = |slot: &Slot| match slot {
        Slot::Many(kinds) => kinds.iter().any(may_follow),
        other => *other == Slot::Optional(Argument::Variable) && ends_in_name,
    };
    if std::mem::take(&mut job.reading.has_spaced_product) && slots.iter().any(takes_more) {
        job.reading.note(format!(
            "`{}` is read as one product; put a comma between separate arguments",
            excerpt(piece.text)
        ));
    }
}

/// Whether an argument gives a letter a value for this line, as `a=2` does.
pub fn is_setting(job: &mut Job, piece: Piece) -> bool {
    kinds::fits(job, Argument::Setting, &[piece])
}

pub fn last_answer(job: &mut Job) -> Done<Id> {
    match job.state.last.get("_") {
        Some(_) => job.written(Piece::whole("_"), Expect::Expression, &[]),
        None => misuse("there is no last answer to use, so give an expression", &[]),
    }
}

/// The variables that stand for themselves in a command's formulas: those that it names, or else
/// the one that it would have had without its number, as `x` in `:solve x^2 = 25` after `x = 4`.
fn own_variables(job: &mut Job, slots: &[Slot], arguments: &Arguments, named: &[Id]) -> Own {
    let given = arguments.rates.iter().chain(&arguments.settings).map(|&(var, _)| var);
    let mut variables: Ids = named
        .iter()
        .copied()
        .chain(given)
        .filter(|&var| job.desk.algebra.node(var) == Node::Var)
        .collect();
    let has_variable = slots
        .iter()
        .flat_map(Slot::kinds)
        .any(|kind| matches!(kind, Argument::Variable | Argument::Range));
    if job.reading.has_names && named.is_empty() && has_variable {
        let all = job.desk.algebra.sum(
            &[
                &arguments.formulas[..],
                &arguments.tuples.iter().flatten().copied().collect::<Ids>(),
            ]
            .concat(),
        );
        let implied =
            Visible { state: &job.state, parameters: &[] }.variables(job.desk.algebra, all);
        let has_number = |&var: &Id| {
            job.state
                .definitions
                .get(job.desk.algebra.name(var))
                .is_some_and(|definition| definition.formula.parameters.is_empty())
        };
        variables.extend(implied.into_iter().filter(has_number));
    }
    Own { variables, binds_e: false }
}

/// The variables of the functions that some formulas name or call.
fn definitions_variables(job: &mut Job, formulas: &[Id]) -> Ids {
    let (arena, mut own) = (&mut *job.desk.algebra, Ids::new());
    for part in arena.post_order(if job.reading.has_names { formulas } else { &[] }) {
        let name = arena.unknown(part).map_or(arena.name(part), |call| &call.name);
        let Some(definition) = job.state.definitions.get(name) else { continue };
        match arena.node(part) {
            Node::Var => own.extend(
                definition.formula.parameters.iter().map(|parameter| arena.variable(parameter)),
            ),
            _ => own.extend(arena.variables(part)),
        }
    }
    own
}

/// Reads the arguments, and settles `e` in each once it is known which variables they name.
pub fn read_arguments(job: &mut Job, slots: &[Slot], pieces: &[Piece]) -> Done<Arguments> {
    let mut arguments = Arguments::default();
    let kinds = kinds(job, slots, pieces)?;
    gather_clues(job, &kinds, pieces, slots.first() == Some(&Slot::Listed));
    for (kind, &piece) in kinds.into_iter().zip(pieces) {
        add(job, &mut arguments, kind, piece)?;
    }
    if let &[only] = pieces {
        note_missing_comma(job, slots, only);
    }
    if arguments.formulas.is_empty()
        && slots.iter().any(|slot| matches!(slot, Slot::Subject(_) | Slot::Listed))
    {
        arguments.formulas.push(last_answer(job)?);
    }
    let assigned = arguments
        .point
        .iter()
        .map(|&(var, _)| var)
        .chain(arguments.ranges.iter().map(|range| range.var));
    let named: Ids = arguments
        .variables
        .iter()
        .copied()
        .chain(assigned)
        .chain(arguments.approach.iter().chain(&arguments.other_approaches).map(|own| own.var))
        .collect();
    let values = arguments.point.iter().chain(&arguments.rates).map(|&(_, value)| value);
    for formula in
        arguments.formulas.iter().chain(arguments.tuples.iter().flatten()).copied().chain(values)
    {
        require_finite(job, formula, &named)?;
    }
    let own = own_variables(job, slots, &arguments, &named);
    job.desk.own = definitions_variables(job, &arguments.formulas);
    for formula in arguments.formulas.iter_mut().chain(arguments.tuples.iter_mut().flatten()) {
        let typed = *formula;
        *formula = job.expanded(*formula, &own)?;
        if job.has_numbers_put_in && *formula != typed {
            *formula = super::neaten::neatened(job.desk.algebra, *formula);
        }
        for &(var, value) in &arguments.settings {
            *formula = job.settle_e(*formula, Use::Unlisted, &[]);
            let ready = if job.desk.algebra.has(*formula, Features::PENDING) {
                resolved(&mut job.desk, *formula)?
            } else {
                *formula
            };
            let value = job.prepared(value, &[])?;
            *formula = job.desk.algebra.substitute(ready, &[(var, value)]);
        }
    }
    let names_e = Ids::from_iter(job.desk.algebra.find_variable("e").filter(|e| named.contains(e)));
    for (var, value) in arguments.point.iter_mut().chain(&mut arguments.rates) {
        // In `e=e^2` the second `e` is the number.
        *value = job.prepared(*value, if names_e.contains(var) { &[] } else { &names_e })?;
    }
    for part in arguments.tuples.iter_mut().flatten() {
        *part = job.prepared(*part, &names_e)?;
    }
    let purpose = if slots.first() == Some(&Slot::Listed) && named.is_empty() {
        Use::Listed
    } else {
        Use::Unlisted
    };
    for formula in &mut arguments.formulas {
        *formula = job.settle_e(*formula, purpose, &names_e);
    }
    let values = [&arguments.point[..], &arguments.settings].concat();
    super::assumptions::require_allowed(job, &values)?;
    Ok(Arguments { named, ..arguments })
}
