//! Factoring over the rationals. Each method proposes a divisor, and exact division decides.

use super::{Monomial, Poly, gcd, quotient, roots};
use crate::expr::{Meter, Number, Outcome};

type Method = fn(&Poly, &mut Meter) -> Outcome<Option<Poly>>;

const METHODS: &[Method] =
    &[shared_monomial, binomial, by_grouping, quadratic, repeated, roots::divisor];

/// Factors of a primitive polynomial, with repeats, whose product it is.
pub fn factors(whole: Poly, meter: &mut Meter) -> Outcome<Vec<Poly>> {
    let (mut unsplit, mut done) = (vec![whole], Vec::new());
    'next: while let Some(poly) = unsplit.pop() {
        let is_linear = poly
            .0
            .iter()
            .all(|(monomial, _)| monomial.iter().map(|&d| u32::from(d)).sum::<u32>() <= 1);
        for method in if is_linear || poly.0.len() < 2 { &[] } else { METHODS } {
            meter.spend(poly.work())?;
            let Some(divisor) = method(&poly, meter)?.map(|divisor| divisor.primitive().1) else {
                continue;
            };
            if !divisor.is_constant()
                && let Some(rest) = poly.divided_by(&divisor, meter)?
                && !rest.is_constant()
            {
                unsplit.extend([divisor, rest]);
                continue 'next;
            }
        }
        done.push(poly);
    }
    Ok(done)
}

fn shared_monomial(poly: &Poly, _: &mut Meter) -> Outcome<Option<Poly>> {
    let lowest: Monomial = std::array::from_fn(|var| {
        poly.0.iter().map(|(monomial, _)| monomial[var]).min().unwrap_or(0)
    });
    Ok(Some(Poly(vec![(lowest, Number::ONE)])))
}

fn term_root(
    (monomial, coefficient): &(Monomial, Number),
    index: u16,
) -> Option<(Monomial, Number)> {
    if monomial.iter().any(|degree| degree % index != 0) {
        return None;
    }
    let root = coefficient.abs().exact_root(index.into())?;
    Some((
        monomial.map(|degree| degree / index),
        if coefficient.is_negative() { -&root } else { root },
    ))
}

/// `a - b` divides `a^n - b^n`, and `a + b` divides `a^n + b^n` when `n` is odd.
fn binomial(poly: &Poly, _: &mut Meter) -> Outcome<Option<Poly>> {
    let [first, second] = poly.terms() else { return Ok(None) };
    let highest = first.0.iter().copied().max().unwrap_or(0);
    let mut indices = (2..=highest).filter(|index| index % 2 == 1 || second.1.is_negative());
    Ok(indices
        .find_map(|index| Some(Poly(vec![term_root(first, index)?, term_root(second, index)?]))))
}

/// A divisor of all the coefficients of one variable, as in `a*x + a*y + b*x + b*y`.
fn by_grouping(poly: &Poly, meter: &mut Meter) -> Outcome<Option<Poly>> {
    for var in poly.variables() {
        let mut degrees: Vec<u16> = poly.0.iter().map(|(monomial, _)| monomial[var]).collect();
        degrees.sort_unstable();
        // A coefficient with one term shares nothing but a monomial.
        if degrees.chunk_by(|a, b| a == b).any(|run| run.len() == 1) {
            continue;
        }
        degrees.dedup();
        let mut shared = Poly(Vec::new());
        for degree in degrees {
            shared = gcd(&shared, &poly.coefficient(var, degree), meter)?;
        }
        if !shared.is_constant() {
            return Ok(Some(shared));
        }
    }
    Ok(None)
}

/// The quadratic formula, in a variable or a power of one, when the discriminant is a square.
fn quadratic(poly: &Poly, meter: &mut Meter) -> Outcome<Option<Poly>> {
    for var in poly.variables() {
        let half = poly.degree(var) / 2;
        if half == 0
            || poly.0.iter().any(|(monomial, _)| ![0, half, 2 * half].contains(&monomial[var]))
        {
            continue;
        }
        let [a, b, c] = [2 * half, half, 0].map(|degree| poly.coefficient(var, degree));
        let discriminant =
            b.times(&b, meter)?.plus(&a.times(&c, meter)?.scaled(&Number::integer(-4)));
        if let Some(root) = square_root(&discriminant, meter)? {
            let leading = a.map(|mut monomial, coefficient| {
                monomial[var] = half;
                Some((monomial, coefficient + coefficient))
            });
            return gcd(poly, &leading.plus(&b).plus(&root), meter).map(Some);
        }
    }
    Ok(None)
}

fn square_root(square: &Poly, meter: &mut Meter) -> Outcome<Option<Poly>> {
    let Some(first) = square.0.first() else { return Ok(Some(square.clone())) };
    let Some(lead) = term_root(first, 2).filter(|(_, root)| root.is_positive()) else {
        return Ok(None);
    };
    let mut root = Poly(vec![lead.clone()]);
    for _ in 0..=square.0.len() {
        let remainder = square.plus(&root.times(&root, meter)?.scaled(&Number::MINUS_ONE));
        let Some((monomial, coefficient)) = remainder.0.first() else { return Ok(Some(root)) };
        let Some(next) = quotient(monomial, &lead.0) else { break };
        root = root.plus(&Poly(vec![(next, coefficient / &(&lead.1 + &lead.1))]));
    }
    Ok(None)
}

/// A repeated factor also divides the derivative.
fn repeated(poly: &Poly, meter: &mut Meter) -> Outcome<Option<Poly>> {
    match poly.variables().find(|&var| poly.degree(var) > 2) {
        Some(var) if poly.0.len() > 2 => gcd(poly, &poly.derivative(var), meter).map(Some),
        _ => Ok(None),
    }
}
