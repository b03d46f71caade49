//! Multiplying out.

use super::{exchange, factors_of, one};
use crate::expr::{Features, Id, Ids, Node, Number, Outcome};
use crate::rewrite::Chapter::Algebra;
use crate::rewrite::rule::Head;
use crate::rewrite::{Engine, Rule};

pub static EXPAND: Rule =
    Rule::new(Algebra, "multiply out", "(u + v)^2 = u^2 + 2*u*v + v^2", ":expand (x + 1)^2").on(
        Head::Sum,
        |engine, sum| {
            let mut results = one(expand(engine, sum))?;
            results.push(distribute(engine, sum)?);
            results.dedup();
            Ok(results)
        },
    );
pub static DISTRIBUTE: Rule =
    Rule::new(Algebra, "distributive law", "u*(v + w) = u*v + u*w", ":simplify (x - 1)*(x + 1)")
        .on_any_of(Head::Term, Features::SUM, multiply_in);

/// Which powers of sums are multiplied out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reach {
    FirstPowers,
    WholePowers,
    /// Also the whole part of `(x + 1)^(3/2)`.
    Roots,
}

pub fn distribute(engine: &mut Engine, id: Id) -> Outcome<Id> {
    open(engine, id, Reach::FirstPowers)
}

pub fn expand(engine: &mut Engine, id: Id) -> Outcome<Id> {
    open(engine, id, Reach::WholePowers)
}

pub fn expand_with_roots(engine: &mut Engine, id: Id) -> Outcome<Id> {
    open(engine, id, Reach::Roots)
}

/// Whether a sum is a nested polynomial such as `x*(5*x - 4) + 1`, which is short but not what
/// anyone would write.
pub fn is_nested(engine: &Engine, id: Id) -> bool {
    let arena = &engine.arena;
    if !arena.is_sum(id) || arena.has(id, Features::CALL | Features::EULER) {
        return false;
    }
    let is_flat = |&part: &Id| arena.is_expanded_polynomial(part);
    let is_bracketed = |term: &Id| {
        let factors = arena.factors(term);
        let brackets = factors.iter().filter(|&&factor| arena.is_sum(factor)).count();
        brackets == 1 && factors.len() == 2 && factors.iter().all(is_flat)
    };
    arena.args(id).iter().any(is_bracketed)
        && arena.args(id).iter().all(|term| is_flat(term) || is_bracketed(term))
        && !engine.source.sums.contains(&id)
        && arena.variables(id).len() == 1
}

pub fn unnest(engine: &mut Engine, id: Id) -> Outcome<Id> {
    if is_nested(engine, id) { expand(engine, id) } else { Ok(id) }
}

/// How many times a factor's base is to be multiplied out.
fn repeats(engine: &Engine, factor: Id, reach: Reach) -> Option<i64> {
    let (base, exponent) = engine.arena.as_power(factor);
    let exponent = engine.arena.number(exponent).filter(|_| engine.arena.is_sum(base))?;
    let is_reached = match reach {
        Reach::FirstPowers => exponent.is_one(),
        Reach::WholePowers => exponent.is_integer(),
        Reach::Roots => true,
    };
    Some(exponent.floor().to_i64().unwrap_or(i64::MAX))
        .filter(|&count| is_reached && count > 0 && exponent.is_positive())
}

fn open(engine: &mut Engine, id: Id, reach: Reach) -> Outcome<Id> {
    let terms = engine.arena.terms(id);
    engine.arena.meter.spend(terms.len() as u64)?;
    let mut opened = Ids::new();
    for &term in &terms {
        opened.push(open_term(engine, term, reach)?);
    }
    if opened == terms { Ok(id) } else { engine.add(&opened) }
}

fn open_term(engine: &mut Engine, term: Id, reach: Reach) -> Outcome<Id> {
    if !engine.arena.has(term, Features::SUM) {
        return Ok(term);
    }
    if let Some(&opened) = engine.searched.opened.get(&(term, reach)) {
        return Ok(opened);
    }
    let mut brackets = factors_of(engine, term);
    brackets.retain(|factor| repeats(engine, *factor, reach).is_some());
    if brackets.is_empty() {
        return Ok(term);
    }
    let (mut result, mut roots) = (Id::ONE, Ids::new());
    for &factor in &brackets {
        let (base, exponent) = engine.arena.as_power(factor);
        let count = repeats(engine, factor, reach).unwrap_or(1);
        let left_over = engine.arena.coefficient(exponent) - &count.into();
        roots.push(engine.raise_to(base, left_over)?);
        let base = open(engine, base, reach)?;
        let raised = multinomial(engine, &engine.arena.terms(base), count, reach)?;
        result = times(engine, result, raised, reach)?;
    }
    let rest = exchange(engine, term, &brackets, &roots)?;
    let opened = times(engine, rest, result, reach)?;
    engine.searched.opened.insert((term, reach), opened);
    Ok(opened)
}

/// Each term times each term. Roots can meet and free a sum, which is opened in turn.
fn times(engine: &mut Engine, left: Id, right: Id, reach: Reach) -> Outcome<Id> {
    if left == Id::ONE {
        return Ok(right);
    }
    let (lefts, rights) = (engine.arena.terms(left), engine.arena.terms(right));
    engine.arena.meter.spend(2 * lefts.len() as u64 * rights.len() as u64)?;
    let mut products = Ids::new();
    for &a in &lefts {
        for &b in &rights {
            let product = engine.multiply(&[a, b])?;
            let may_hold_sum = engine.arena.has(product, Features::SUM);
            products.push(if may_hold_sum { open(engine, product, reach)? } else { product });
        }
    }
    engine.add(&products)
}

/// A sum to a whole power, by the binomial theorem on its first term and the rest.
fn multinomial(engine: &mut Engine, terms: &[Id], count: i64, reach: Reach) -> Outcome<Id> {
    if count == 1 || terms.len() == 1 {
        let sum = engine.arena.sum(terms);
        let raised = engine.raise_to(sum, count.into())?;
        return if count == 1 { Ok(raised) } else { open(engine, raised, reach) };
    }
    // Charging for the number of products first makes a hopeless job fail at once.
    let products = (1..terms.len())
        .fold(1.0, |total, place| total * (count as f64 + place as f64) / place as f64);
    engine.arena.meter.spend((products * (4.0 + count as f64 / 8.0)) as u64)?;
    let (first, others) = terms.split_at(terms.len() / 2);
    let mut binomial = Number::ONE;
    let mut parts = Ids::new();
    for taken in 0..=count {
        let mut product = engine.arena.constant(binomial.clone());
        for (half, power) in [(first, taken), (others, count - taken)] {
            if power > 0 {
                let raised = multinomial(engine, half, power, reach)?;
                product = times(engine, product, raised, reach)?;
            }
        }
        parts.push(product);
        binomial = &binomial * &Number::ratio(count - taken, taken + 1);
    }
    engine.add(&parts)
}

/// Multiplies one bracket of a product by the coefficient, by one other factor or by all of them.
fn multiply_in(engine: &mut Engine, term: Id) -> Outcome<Ids> {
    const MOST_FACTORS: usize = 6;
    let factors = factors_of(engine, term);
    let mut results = Ids::new();
    if engine.arena.node(term) != Node::Product || factors.len() > MOST_FACTORS {
        return Ok(results);
    }
    let coefficient = engine.arena.coefficient(term).abs();
    for (place, &bracket) in factors.iter().enumerate() {
        let (sum, exponent) = engine.arena.as_power(bracket);
        if !engine.arena.is_sum(sum) || !engine.arena.is_integer(exponent) {
            continue;
        }
        let number = match exponent {
            Id::ONE => [coefficient.numerator(), coefficient.clone()],
            Id::MINUS_ONE => [coefficient.denominator(), Number::ONE],
            _ => [Number::ONE, Number::ONE],
        };
        for number in number.into_iter().filter(|number| !number.is_one()) {
            let (scaled, back) =
                (engine.scale(sum, &number)?, engine.arena.constant(number.recip()));
            let parts = [engine.raise(scaled, exponent)?, engine.raise(back, exponent)?];
            results.push(exchange(engine, term, &[bracket], &parts)?);
        }
        for (other_place, &other) in factors.iter().enumerate() {
            let (base, count) = engine.arena.as_power(other);
            let is_pair = count == exponent && engine.arena.is_sum(base);
            let multiplier = match exponent {
                _ if other_place == place || (is_pair && other_place > place) => continue,
                _ if count == exponent => base,
                // Only a factor below the line is known not to be 0.
                Id::MINUS_ONE if engine.arena.coefficient(count).is_negative() => {
                    engine.raise(other, exponent)?
                }
                Id::ONE => other,
                _ => continue,
            };
            let product = times(engine, multiplier, sum, Reach::FirstPowers)?;
            let raised = engine.raise(product, exponent)?;
            results.push(exchange(engine, term, &[bracket, other], &[raised])?);
        }
    }
    results.push(distribute(engine, term)?);
    Ok(results)
}
