//! The solutions of several equations, as formulas in the parameters.

use super::marks::roots_in;
use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::{sign_in, simplest};
use crate::kernel::expr::{Id, Ids, Outcome, UNDECIDED, defined};
use crate::real::solve::factored;
use crate::real::spot::Assignment;

type Points = Vec<Vec<Assignment>>;

/// Goes on with a variable replaced.
fn with(
    algebra: &mut Algebra,
    context: &Context,
    zeros: &[Id],
    variables: &[Id],
    (var, value): Assignment,
) -> Outcome<Points> {
    let put =
        zeros.iter().map(|&zero| algebra.put(zero, &[(var, value)])).collect::<Outcome<Ids>>();
    let Some(rest) = defined(put)? else { return Ok(Vec::new()) };
    let (others, mut found) =
        (Ids::from_iter(variables.iter().copied().filter(|&other| other != var)), Vec::new());
    for mut at in isolated_points(algebra, context, &rest, &others)? {
        let Some(own) = defined(algebra.put(value, &at))? else { continue };
        at.insert(
            variables.iter().position(|&other| other == var).unwrap_or(0),
            (var, simplest(algebra, context, own)?),
        );
        found.push(at);
    }
    Ok(found)
}

/// Every point at which some canonical expressions are all 0, throughout a context. One may come
/// twice. It is undecided if they are infinitely many.
pub fn isolated_points(
    algebra: &mut Algebra,
    context: &Context,
    zeros: &[Id],
    variables: &[Id],
) -> Outcome<Points> {
    algebra.meter.spend(64)?;
    let letters = |algebra: &Algebra, id| {
        Ids::from_iter(variables.iter().copied().filter(|&var| algebra.contains(id, var)))
    };
    let mut open = Ids::new();
    for (place, &zero) in zeros.iter().enumerate() {
        let (simple, mut bases) = (simplest(algebra, context, zero)?, Ids::new());
        let product = factored(algebra, simple)?;
        if product == Id::ZERO {
            continue;
        }
        let powers = if algebra.is_sum(product) {
            vec![(product, Id::ONE)]
        } else {
            algebra.powers(product).to_vec()
        };
        for (base, _) in powers
            .into_iter()
            .filter(|&(base, exponent)| base != Id::E && !algebra.is_negative_number(exponent))
            .collect::<Vec<_>>()
        {
            if letters(algebra, base).is_empty() {
                sign_in(algebra, context, base)?;
            } else {
                bases.push(base);
            }
        }
        let [only] = bases[..] else {
            let each = bases.into_iter().map(|base| {
                isolated_points(
                    algebra,
                    context,
                    &[&open[..], &[base], &zeros[place + 1..]].concat(),
                    variables,
                )
            });
            return Ok(each.collect::<Outcome<Vec<_>>>()?.concat());
        };
        open.push(only);
    }
    if open.is_empty() {
        return if variables.is_empty() { Ok(vec![Vec::new()]) } else { Err(UNDECIDED) };
    }
    open.sort_by_key(|&zero| (letters(algebra, zero).len(), algebra.size(zero)));
    if let [var] = letters(algebra, open[0])[..] {
        let mut found = Vec::new();
        for root in roots_in(algebra, context, open[0], var)? {
            if root.period.is_some() {
                return Err(UNDECIDED);
            }
            found.extend(with(algebra, context, &open[1..], variables, (var, root.value))?);
        }
        return Ok(found);
    }
    let mut linear = Vec::new();
    for (place, &zero) in open.iter().enumerate() {
        for &var in variables.iter().rev() {
            linear.extend(algebra.linear(zero, var)?.map(|pair| (place, var, pair)));
        }
    }
    let (place, var, pair) = linear
        .into_iter()
        .min_by_key(|(.., [_, slope])| (letters(algebra, *slope).len(), algebra.size(*slope)))
        .ok_or(UNDECIDED)?;
    open.remove(place);
    let mut found = Vec::new();
    if letters(algebra, pair[1]).is_empty() {
        sign_in(algebra, context, pair[1])?;
    } else {
        found = isolated_points(algebra, context, &[&pair[..], &open].concat(), variables)?;
    }
    let value = algebra.fill("-u/v", &pair)?;
    found.extend(with(algebra, context, &open, variables, (var, value))?);
    Ok(found)
}
