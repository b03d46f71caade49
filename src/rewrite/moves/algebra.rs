//! Common factors and common denominators.

use super::atoms::{Atom, Powers, count_of, power, powers_of};
use super::{exchange, factors_of, one};
use crate::expr::{Features, Id, Ids, Number, Outcome};
use crate::rewrite::Chapter::{Algebra, Roots};
use crate::rewrite::rule::Head;
use crate::rewrite::{Engine, Rule};

pub static COMMON_FACTOR: Rule =
    Rule::new(Algebra, "take out the common factor", "u*v + u*w = u*(v + w)", "x*e^x")
        .on(Head::Sum, common_factors);
pub static COMMON_DENOMINATOR: Rule =
    Rule::new(Algebra, "common denominator", "u/v + w = (u + v*w)/v", ":simplify 1 - x/(x + 1)")
        .on(Head::Sum, |engine, sum| one(together(engine, sum)));
pub static GROUP: Rule = Rule::new(
    Algebra,
    "group terms",
    "u*v + u*w + 1 = u*(v + w) + 1",
    ":simplify a*sin(x) + b*sin(x) + 1",
)
.on(Head::Sum, groups);
pub static SAME_EXPONENT: Rule = Rule::new(
    Roots,
    "same exponent",
    "sqrt(u)*sqrt(v) = sqrt(u*v)",
    ":simplify sqrt(x - 1)*sqrt(x + 1)",
)
.widening()
.on_any_of(Head::Term, Features::ROOT.or(Features::SYMBOLIC_POWER), join_exponents);
pub static POWER_OF_BASE: Rule = Rule::new(
    Algebra,
    "write as a power of the same base",
    "4^u/2^u = 2^u",
    ":simplify 4^x/2^(x + 1)",
)
.on_any_of(Head::Term, Features::SYMBOLIC_POWER, same_base);

/// Taking out a factor that is wholly below the line is known as finding a common denominator.
pub fn usual_name(engine: &Engine, rule: &'static Rule, result: Id) -> &'static Rule {
    if rule != &COMMON_FACTOR {
        return rule;
    }
    let arena = &engine.arena;
    let outside = || arena.factors(&result).iter().filter(|&&factor| !arena.is_sum(factor));
    let is_below =
        |&factor: &Id| arena.number(arena.as_power(factor).1).is_some_and(Number::is_negative);
    if outside().next().is_some() && outside().all(is_below) { &COMMON_DENOMINATOR } else { rule }
}

/// What to take out of a sum.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Take {
    /// The denominator that clears every fraction.
    Denominators,
    /// All that every term has, above or below the line.
    Shared,
    SharedButNumbers,
    Numbers,
}

/// The lowest count of each atom over the terms, where an absent atom counts 0.
fn lowest_powers(all: &[Powers], take: Take) -> Powers {
    let mut lowest = Powers::new();
    let candidates = if take == Take::Denominators { all } else { &all[..1] };
    for (atom, _) in candidates.iter().flatten() {
        if take == Take::Numbers || lowest.iter().any(|(known, _)| known == atom) {
            continue;
        }
        let counts = || all.iter().map(|powers| count_of(powers, *atom));
        let least = counts().min().unwrap_or(Number::ZERO);
        let is_wanted = match take {
            Take::Denominators => least.is_negative(),
            _ => counts().all(|count| !count.is_zero()),
        };
        if is_wanted {
            lowest.push((*atom, least));
        }
    }
    lowest
}

fn take_out(engine: &mut Engine, terms: &[Id], take: Take) -> Outcome<Option<Id>> {
    let all: Vec<Powers> = terms.iter().map(|&term| powers_of(engine, term)).collect();
    let atoms: usize = all.iter().map(Powers::len).sum();
    engine.arena.meter.spend((atoms * (1 + terms.len() / 4)) as u64)?;
    let lowest = lowest_powers(&all, take);
    let mut content = Number::ZERO;
    for &term in terms {
        content = content.gcd(engine.arena.coefficient(term));
        engine.arena.meter.spend(content.work() + engine.arena.coefficient(term).work())?;
    }
    let number = match take {
        Take::Denominators => content.denominator().recip(),
        Take::SharedButNumbers => Number::ONE,
        _ if engine.source.has_decimals
            && !content.is_integer()
            && !terms.iter().all(|&term| engine.arena.coefficient(term).abs() == content) =>
        {
            Number::ONE
        }
        Take::Shared | Take::Numbers => content,
    };
    let is_all_negative = terms.iter().all(|&term| engine.arena.coefficient(term).is_negative());
    if lowest.is_empty() && number.is_one() && !(is_all_negative && take == Take::Numbers) {
        return Ok(None);
    }
    let mut inside = Ids::new();
    for (&term, powers) in terms.iter().zip(&all) {
        let coefficient = engine.arena.coefficient(term) / &number;
        let mut factors = Ids::from_slice(&[engine.arena.constant(coefficient)]);
        let absent = lowest.iter().filter(|(atom, _)| count_of(powers, *atom).is_zero());
        let absent: Powers = absent.map(|(atom, _)| (*atom, Number::ZERO)).collect();
        for (atom, count) in powers.iter().chain(&absent) {
            factors.push(power(engine, *atom, &(count - &count_of(&lowest, *atom)))?);
        }
        inside.push(engine.multiply(&factors)?);
    }
    let mut outside = Ids::from_slice(&[engine.arena.constant(number), engine.add(&inside)?]);
    for (atom, count) in &lowest {
        outside.push(power(engine, *atom, count)?);
    }
    engine.multiply(&outside).map(Some)
}

fn take_from(engine: &mut Engine, id: Id, take: Take) -> Outcome<Id> {
    if !engine.arena.is_sum(id) {
        return Ok(id);
    }
    Ok(take_out(engine, &engine.arena.parts(id), take)?.unwrap_or(id))
}

pub fn together(engine: &mut Engine, id: Id) -> Outcome<Id> {
    take_from(engine, id, Take::Denominators)
}

pub fn factor_out(engine: &mut Engine, id: Id) -> Outcome<Id> {
    take_from(engine, id, Take::Shared)
}

pub fn numbers_out(engine: &mut Engine, id: Id) -> Outcome<Id> {
    take_from(engine, id, Take::Numbers)
}

fn common_factors(engine: &mut Engine, sum: Id) -> Outcome<Ids> {
    let mut results = Ids::from_slice(&[factor_out(engine, sum)?]);
    if results[0] != sum {
        results.push(take_from(engine, sum, Take::SharedButNumbers)?);
        results.push(take_from(engine, sum, Take::Numbers)?);
        results.dedup();
    }
    Ok(results)
}

/// Takes a factor out of just the terms that have it. A polynomial is never nested in this way.
fn groups(engine: &mut Engine, sum: Id) -> Outcome<Ids> {
    const MOST_GROUPS: usize = 8;
    let terms = engine.arena.parts(sum);
    let is_one_variable = engine.arena.variables(sum).len() <= 1;
    if terms.len() < 3 || engine.arena.is_expanded_polynomial(sum) {
        return Ok(Ids::new());
    }
    let all: Vec<Powers> = terms.iter().map(|&term| powers_of(engine, term)).collect();
    let mut atoms: Vec<Atom> = Vec::new();
    let mut tried: Vec<Ids> = Vec::new();
    let mut results = Ids::new();
    for (atom, _) in all.iter().flatten() {
        if atoms.contains(atom) || tried.len() == MOST_GROUPS {
            continue;
        }
        atoms.push(*atom);
        engine.arena.meter.spend(terms.len() as u64)?;
        let members =
            terms.iter().zip(&all).filter(|(_, powers)| !count_of(powers, *atom).is_zero());
        let group: Ids = members.map(|(&term, _)| term).collect();
        let polynomial_terms =
            group.iter().filter(|&&term| engine.arena.is_expanded_polynomial(term)).count();
        if group.len() < 2
            || group.len() == terms.len()
            || (is_one_variable && polynomial_terms > 1)
            || tried.contains(&group)
        {
            continue;
        }
        if let Some(grouped) = take_out(engine, &group, Take::Shared)? {
            let mut rest: Ids =
                terms.iter().copied().filter(|term| !group.contains(term)).collect();
            rest.push(grouped);
            results.push(engine.add(&rest)?);
        }
        tried.push(group);
    }
    Ok(results)
}

/// Puts two bases under one root or one symbolic exponent.
fn join_exponents(engine: &mut Engine, term: Id) -> Outcome<Ids> {
    let mut powers = factors_of(engine, term);
    powers.retain(|factor| !engine.arena.is_integer(engine.arena.as_power(*factor).1));
    let mut results = Ids::new();
    for (place, &first) in powers.iter().enumerate().take(6) {
        for &second in powers[..place].iter() {
            let ((a, exponent), (b, other)) =
                (engine.arena.as_power(first), engine.arena.as_power(second));
            let base = match other == exponent {
                true => engine.multiply(&[a, b])?,
                false if engine.negate(other) != exponent => continue,
                // Turned over, the base that may be 0 would be below the line.
                false if engine.arena.leads_with_minus(exponent) => {
                    let quotient = engine.divide(b, a)?;
                    let joined = engine.raise(quotient, other)?;
                    results.push(exchange(engine, term, &[first, second], &[joined])?);
                    continue;
                }
                false => engine.divide(a, b)?,
            };
            let joined = engine.raise(base, exponent)?;
            results.push(exchange(engine, term, &[first, second], &[joined])?);
        }
    }
    Ok(results)
}

/// Writes `4^x` as `2^(2*x)`, or takes a coefficient into the exponent.
fn same_base(engine: &mut Engine, term: Id) -> Outcome<Ids> {
    let mut results = Ids::new();
    for factor in factors_of(engine, term) {
        let (base, exponent) = engine.arena.as_power(factor);
        let Some(value) = engine
            .arena
            .number(base)
            .filter(|value| value.is_positive() && value.bits() < 64)
            .cloned()
        else {
            continue;
        };
        if let Some((root, index)) =
            (2..=16).rev().find_map(|index| Some((value.exact_root(index)?, index as i64)))
        {
            let (root, exponent) =
                (engine.arena.constant(root), engine.scale(exponent, &index.into())?);
            let rebased = engine.raise(root, exponent)?;
            results.push(exchange(engine, term, &[factor], &[rebased])?);
        }
        for shift in [Id::ONE, Id::MINUS_ONE] {
            let (shifted, opposite) = (engine.add(&[exponent, shift])?, engine.negate(shift));
            let parts = [engine.raise(base, shifted)?, engine.raise(base, opposite)?];
            results.push(exchange(engine, term, &[factor], &parts)?);
        }
    }
    Ok(results)
}
