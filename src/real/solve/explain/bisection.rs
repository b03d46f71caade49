//! Trapping a root by the intermediate value theorem.

use crate::algebra::context::Need;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::kernel::expr::{Id, Outcome};
use crate::kernel::number::{Number, Sign};
use crate::language::notation::{Prose, Table};
use crate::real::solve::{Point, Real, Solver, Told, Window, book};

fn gap(solver: &mut Solver, equation: Id) -> Id {
    match solver.algebra.args(equation) {
        &[left, Id::ZERO] => left,
        sides => solver.algebra.instantiate("u - v", &Vec::from(sides)),
    }
}

fn sign_at(solver: &mut Solver, id: Id, place: &Number) -> Outcome<Option<Sign>> {
    let place = Real::number(solver.algebra, place.clone());
    Ok(Told::of(solver.at(&place).sign_of(id))?.known())
}

/// Whether the gap is continuous from one end to the other, and has opposite signs at them.
fn traps_a_root(solver: &mut Solver, gap: Id, ends: &[Number; 2]) -> Outcome<bool> {
    let signs = sign_at(solver, gap, &ends[0])?.zip(sign_at(solver, gap, &ends[1])?);
    if signs.is_none_or(|(first, last)| first.times(last) != Sign::Negative) {
        return Ok(false);
    }
    let [from, to] = ends.clone().map(|end| Real::number(solver.algebra, end));
    for end in [&from, &to] {
        let var = solver.var;
        if solver.at(end).meets_need(gap, Need::Continuity(var))?.known() != Some(true) {
            return Ok(false);
        }
    }
    let cuts = solver.within(Window::between(from, to)).cuts(gap)?;
    Ok(cuts.points.is_empty() && cuts.doubts.is_empty())
}

/// Two numbers between which the equation is continuous and changes sign: the ends of the range that
/// was given, or else round ones about a root.
pub fn sign_change(solver: &mut Solver, equation: Id) -> Outcome<Option<[Number; 2]>> {
    let gap = gap(solver, equation);
    let given = [&solver.window.from, &solver.window.to]
        .map(|end| solver.algebra.rational(end.as_ref()?.value));
    if let [Some(from), Some(to)] = given
        && let ends = [from, to]
        && traps_a_root(solver, gap, &ends)?
    {
        return Ok(Some(ends));
    }
    let canonical = solver.algebra.tidy(gap)?;
    let mut roots = solver.zeros(canonical)?.points;
    roots.sort_by_key(|root| root.exact(solver.algebra).is_some());
    for root in roots.iter().take(4) {
        let Some(rough) = Number::from_f64(root.bounds.middle()) else { continue };
        for width in [Number::ONE, Number::ratio(1, 10), Number::ratio(1, 100)] {
            let low = &(&rough / &width).floor() * &width;
            let ends = [low.clone(), &low + &width];
            if traps_a_root(solver, gap, &ends)? {
                return Ok(Some(ends));
            }
        }
    }
    Ok(None)
}

pub fn bisection(
    solver: &mut Solver,
    equation: Id,
    mut ends: [Number; 2],
    derivation: &mut Derivation,
) -> Outcome<()> {
    const HALVINGS: usize = 5;
    const DIGITS: usize = 4;
    let (gap, var) = (gap(solver, equation), solver.var);
    let name = solver.algebra.free_name(&["g", "h", "F"], &[equation]).unwrap_or("gap");
    let height = |solver: &mut Solver, place: &Number| -> Outcome<Prose> {
        let place = Real::number(solver.algebra, place.clone());
        let value = solver.at(&place).value(gap)?;
        Ok(Point::new(solver.algebra, value)?
            .rounded(DIGITS)
            .map_or("?".into(), |digits| digits.to_string().into()))
    };
    let [function, low, high] =
        [var, solver.algebra.literal(&ends[0], true), solver.algebra.literal(&ends[1], true)]
            .map(|argument| solver.algebra.call_unknown(name, vec![0], &[argument]));
    let words = Prose::new("{} = {} is continuous, and {} ≈ ", &[function, gap, low])
        .and(height(solver, &ends[0])?)
        .and(Prose::new(" while {} ≈ ", &[high]));
    derivation.say("a change of sign", words.and(height(solver, &ends[1])?).words("."));
    let mut rows = vec![vec!["root in".into(), "middle".into(), format!("{name} there").into()]];
    let first = sign_at(solver, gap, &ends[0])?;
    for _ in 0..HALVINGS {
        let middle = &(&ends[0] + &ends[1]) * &Number::HALF;
        let [from, to, shown] =
            [&ends[0], &ends[1], &middle].map(|number| solver.algebra.literal(number, true));
        rows.push(vec![
            Prose::new("({}, {})", &[from, to]),
            Prose::default().maths(shown),
            height(solver, &middle)?,
        ]);
        match sign_at(solver, gap, &middle)? {
            None | Some(Sign::Zero) => break,
            sign => ends[usize::from(sign != first)] = middle,
        }
    }
    derivation.push(Step::by(&book::BISECTION, Line::Table(Table::Columns(rows))));
    Ok(())
}
