//! The lines that an exercise in algebra needs between two moves, and that a derivative's steps do
//! without.

use super::book;
use super::term::WrittenTerm;
use crate::algebra::exact::Algebra;
use crate::algebra::rules::Step;
use crate::kernel::expr::{Func, Id, Ids, Node, Outcome};

fn factors(algebra: &Algebra, side: Id) -> Ids {
    match algebra.node(side) {
        Node::Product => algebra.parts(side),
        _ => Ids::from_iter((side != Id::ONE).then_some(side)),
    }
}

/// The brackets of a line that the next line is rid of.
fn lost_brackets(algebra: &mut Algebra, line: Id, next: Id) -> Ids {
    if algebra.is_sum(line) {
        return Ids::from_slice(&[line]);
    }
    let bases = WrittenTerm::read(algebra, line).factors.into_iter().map(|factor| factor.base);
    bases.filter(|&base| algebra.is_sum(base) && !algebra.any(next, |part| part == base)).collect()
}

/// A line with a conjugate above the bar and below it, and then with the two squares.
fn conjugate_lines(algebra: &mut Algebra, line: Id, next: Id) -> Outcome<Option<[Id; 2]>> {
    let brackets = lost_brackets(algebra, line, next);
    let is_root = |part| matches!(algebra.node(part), Node::Call(Func::Sqrt, _));
    let Some(bracket) = brackets.into_iter().find(|&own| algebra.any(own, is_root)) else {
        return Ok(None);
    };
    let [first, second] = algebra.terms(bracket)[..] else { return Ok(None) };
    let opposite = match algebra.node(second) {
        Node::Neg(size) => size,
        _ => algebra.neg(second),
    };
    let conjugate = algebra.sum(&[first, opposite]);
    let squares = [algebra.fill("u^2", &[first])?, algebra.fill("u^2", &[second])?];
    let squares = squares.map(|square| algebra.written(square));
    let minus = algebra.neg(squares[1]);
    let terms = [&algebra.terms(squares[0])[..], &[minus]].concat();
    let difference = algebra.sum(&terms);
    let sides = match algebra.node(line) {
        Node::Div(top, bottom) => [top, bottom],
        _ => [line, Id::ONE],
    };
    let mut sides = sides.map(|side| factors(algebra, side));
    let Some(own) = sides.iter().position(|side| side.contains(&bracket)) else { return Ok(None) };
    let quotient = |algebra: &mut Algebra, sides: &[Ids; 2]| {
        let [top, bottom] = sides.each_ref().map(|side| algebra.product(side));
        algebra.div(top, bottom)
    };
    sides.iter_mut().for_each(|side| side.push(conjugate));
    let product = quotient(algebra, &sides);
    sides[own].pop();
    sides[own]
        .iter_mut()
        .filter(|factor| **factor == bracket)
        .take(1)
        .for_each(|factor| *factor = difference);
    Ok(Some([product, quotient(algebra, &sides)]))
}

/// A line with its like terms collected in a bracket that is about to cancel.
fn collected(algebra: &mut Algebra, line: Id, next: Id) -> Outcome<Option<Id>> {
    for bracket in lost_brackets(algebra, line, next).into_iter().filter(|&own| own != line) {
        let canonical = algebra.tidy(bracket)?;
        let short = algebra.written(canonical);
        if algebra.size(short) + 2 <= algebra.size(bracket) {
            return Ok(Some(algebra.substitute(line, &[(bracket, short)])));
        }
    }
    Ok(None)
}

/// Names the step that brings a number's root above the bar, which only changes how it is written.
pub fn name_rationalising(algebra: &Algebra, mut line: Id, steps: &mut [Step]) {
    let has_root_below = |line| {
        let is_surd = |part| matches!(algebra.node(part), Node::Call(Func::Sqrt, under) if algebra.is_integer(under));
        algebra.any(line, |part| matches!(algebra.node(part), Node::Div(_, bottom) if algebra.any(bottom, is_surd)))
    };
    for step in steps {
        let next = step.result.unwrap_or(line);
        if step.rules == [book::REORDER.clone()] && has_root_below(line) && !has_root_below(next) {
            *step = Step::new(&book::RATIONALISE, next);
        }
        line = next;
    }
}

/// Some steps from a line, with the lines put in that they pass over.
pub fn without_leaps(algebra: &mut Algebra, mut line: Id, steps: Vec<Step>) -> Outcome<Vec<Step>> {
    let mut all = Vec::new();
    for mut step in steps {
        let next = step.result.unwrap_or(line);
        if step.rules == [book::CONJUGATE.clone()]
            && let Some([product, squares]) = conjugate_lines(algebra, line, next)?
        {
            all.push(Step::new(&book::CONJUGATE, product));
            all.extend((squares != next).then(|| Step::new(&book::SQUARES, squares)));
            let is_number = algebra.is_constant(next);
            let rule = match squares == next {
                true => &book::SQUARES,
                false if is_number => &book::ARITHMETIC,
                false => &book::LIKE_TERMS,
            };
            step = Step { assumes: step.assumes, ..Step::new(rule, next) };
        } else if step.rules == [book::CANCEL.clone()] {
            all.extend(
                collected(algebra, line, next)?.map(|short| Step::new(&book::LIKE_TERMS, short)),
            );
        }
        all.push(step);
        line = next;
    }
    Ok(all)
}
