//! Taylor polynomials in several variables.

use super::desk::Desk;
use super::resolve::resolve;
use super::taylor::{polynomial_name, require_value};
use crate::algebra::exact::{Presenter, Typed};
use crate::algebra::rules::{Derivation, Line, Step};
use crate::calculus::derivative::book;
use crate::kernel::expr::{Id, Ids};
use crate::kernel::number::Number;
use crate::language::failure::{Done, refuse};
use crate::language::notation::{Prose, Table};
use crate::real::spot::Assignment;

const MOST_TERMS: usize = 500;
const MOST_LISTED: usize = 15;

/// A partial derivative, written.
struct Partial {
    /// How often it is by each variable.
    orders: Vec<usize>,
    formula: Id,
}

/// Every partial derivative up to an order, the lowest first.
fn partials(
    desk: &mut Desk,
    source: Id,
    centre: &[Assignment],
    degree: usize,
) -> Done<Vec<Partial>> {
    let (mut all, mut next) = (vec![Partial { orders: vec![0; centre.len()], formula: source }], 0);
    while let Some(lower) = all.get(next).filter(|own| own.orders.iter().sum::<usize>() < degree) {
        let (orders, formula) = (lower.orders.clone(), lower.formula);
        let first = orders.iter().rposition(|&order| order > 0).unwrap_or(0);
        for (place, &(var, _)) in centre.iter().enumerate() {
            if !desk.is_smooth(formula, var, centre)? {
                return refuse(
                    "there is no Taylor polynomial at that point, as the function is not smooth enough there",
                    &[],
                );
            } else if place >= first {
                let (pending, mut orders) = (desk.algebra.diff(formula, var), orders.clone());
                orders[place] += 1;
                all.push(Partial { orders, formula: desk.quietly(|desk| resolve(desk, pending))? });
            }
        }
        if all.len() > MOST_TERMS {
            return refuse(&format!("that has more than the limit of {MOST_TERMS} terms"), &[]);
        }
        next += 1;
    }
    Ok(all)
}

/// A canonical coefficient times the powers of the distances from the centre, as written terms.
fn terms(
    desk: &mut Desk,
    typed: &Typed,
    coefficient: Id,
    orders: &[usize],
    centre: &[Assignment],
) -> Done<Ids> {
    let (algebra, mut factors, mut offsets) =
        (&mut *desk.algebra, Ids::from_slice(&[coefficient]), Vec::new());
    for (place, (&(var, value), &order)) in centre.iter().zip(orders).enumerate() {
        // Names that no one can type, and that sort last, keep the brackets whole.
        let (blank, offset) = (
            algebra.variable(&format!("\u{10ffff}{place}")),
            algebra.fill("u - v", &[var, value])?,
        );
        factors.push(algebra.raise_to(blank, (order as i64).into())?);
        offsets.push((blank, Presenter::new(typed).present(algebra, offset)));
    }
    let term = algebra.multiply(&factors)?;
    let term = Presenter::new(typed).present(algebra, term);
    let terms = algebra.terms(term).into_iter().filter(|&own| own != Id::ZERO);
    Ok(terms.map(|own| algebra.substitute(own, &offsets)).collect())
}

pub(super) fn in_several_variables(
    desk: &mut Desk,
    source: Id,
    centre: &[Assignment],
    degree: usize,
) -> Done<Id> {
    require_value(desk, source, centre, "Taylor polynomial")?;
    let (typed, name) = (Typed::of(desk.algebra, source)?, desk.free_name(["f", "g", "h"], source));
    let (mut all, mut rows) =
        (Ids::new(), vec![["partial", "formula", "at the centre"].map(Prose::from).to_vec()]);
    for Partial { orders, formula } in partials(desk, source, centre, degree)? {
        let there = desk.algebra.substitute(formula, centre);
        let value = desk.simplified(there)?;
        let counts = orders.iter().flat_map(|&order| 1..=order as i64);
        let factorials = counts.fold(Number::ONE, |all, next| &all * &next.into());
        let coefficient = desk
            .algebra
            .tidy(value)
            .and_then(|own| desk.algebra.scale(own, &factorials.recip()))?;
        all.extend(terms(desk, &typed, coefficient, &orders, centre)?);
        let letters: String = centre
            .iter()
            .zip(&orders)
            .map(|(own, &order)| desk.algebra.name(own.0).repeat(order))
            .collect();
        let label = desk.algebra.variable(&if letters.is_empty() {
            name.to_owned()
        } else {
            format!("{name}_{letters}")
        });
        rows.push([label, formula, value].map(|own| Prose::default().maths(own)).to_vec());
    }
    rows.truncate(MOST_LISTED + 1);
    let (answer, letter) = (desk.algebra.sum(&all), polynomial_name(desk, source, degree));
    let last = Step::by(&book::TAYLOR, Line::Statement(desk.algebra.equation(letter, answer)));
    let steps = vec![
        Step::remark("the partial derivatives", Line::Table(Table::Columns(rows))),
        last.seeking(answer).about("each value over the factorials of its orders".into()),
    ];
    desk.record(Derivation::of(steps));
    Ok(answer)
}
