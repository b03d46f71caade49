//! The roots that reductions lead to, those of polynomials, and names for roots found otherwise.

use std::f64::consts::PI;

use super::norm::norm;
use super::real::{Real, Window};
use super::reduce::{Equation, Reduction, Squared, factored};
use super::solver::{Solver, Told};
use crate::algebra::context::Locality;
use crate::algebra::eval::{Bounds, bounds_over};
use crate::algebra::exact::{Ring, Roots};
use crate::kernel::expr::{Features, Id, Ids, Outcome, UNDECIDED, defined};
use crate::kernel::number::{Interval, Number, Sign, Signs};
use crate::kernel::poly::{Dense, Isolated, real_roots};

/// Steps in a row, after which reductions are going round in circles.
pub const DEEPEST: usize = 12;
/// A window with more turns of a wave than this is not listed turn by turn.
const MOST_TURNS: f64 = 2000.0;
const HIGHEST_DENSE_DEGREE: i32 = 4000;

/// A way to write a number in terms of a simple fraction `u`, and how to find that fraction.
struct Guess {
    formula: &'static str,
    fraction: fn(f64) -> f64,
}

const GUESSES: &[Guess] = &[
    Guess { formula: "u", fraction: |root| root },
    Guess { formula: "u*pi", fraction: |root| root / PI },
    Guess { formula: "sign(u)*sqrt(abs(u))", fraction: |root| root * root.abs() },
    Guess { formula: "e^u", fraction: f64::ln },
    Guess { formula: "ln(u)", fraction: f64::exp },
];

/// The fraction with a small denominator that a float is very near to, if there is one.
fn simple_fraction(value: f64) -> Option<Number> {
    const LARGEST_DENOMINATOR: i32 = 5000;
    let slack = 1e-11 * value.abs().max(1.0);
    let [low, high] = [value - slack, value + slack]
        .map(|end| Number::from_f64(end).filter(|_| value.abs() < 1e6));
    Some(Number::simplest_between(&low?, &high?))
        .filter(|simplest| simplest.denominator() <= Number::integer(LARGEST_DENOMINATOR))
}

/// A simple number that algebra proves to be a zero of a function, and that is in an enclosure.
fn guessed(
    solver: &mut Solver,
    function: Id,
    rough: f64,
    within: &Window,
) -> Outcome<Option<Real>> {
    for Guess { formula, fraction } in GUESSES {
        let Some(fraction) = simple_fraction(fraction(rough)) else { continue };
        let fraction = solver.algebra.constant(fraction);
        let Some(guess) = defined(solver.algebra.fill(formula, &[fraction]))? else { continue };
        let guess = Real::new(solver.algebra, guess);
        if Told::of(within.surrounds(solver.algebra, solver.context, &guess))? == Told::Is(true)
            && Told::of(solver.at(&guess).sign_of(function))? == Told::Is(Sign::Zero)
        {
            return Ok(Some(Real { vanishing: Ids::from_slice(&[function]), ..guess }));
        }
    }
    Ok(None)
}

/// The one root of a function between two numbers where it has opposite signs.
pub(super) fn root_between(solver: &mut Solver, function: Id, ends: [Number; 2]) -> Outcome<Real> {
    let root = Real::root(solver.algebra, function, solver.var, ends.clone())?;
    let [low, high] = ends.map(|end| Real::number(solver.algebra, end));
    Ok(guessed(solver, function, root.bounds.middle(), &Window::between(low, high))?
        .unwrap_or(root))
}

/// The roots of a polynomial in the variable, if its coefficients are algebraic.
fn polynomial_roots(solver: &mut Solver, id: Id) -> Outcome<Vec<Real>> {
    let (algebra, var) = (&mut *solver.algebra, solver.var);
    let is_coefficient = |&kernel: &Id| kernel == var || algebra.is_numeric(kernel);
    if !algebra.kernels(id).iter().all(is_coefficient) {
        return Err(UNDECIDED);
    } else if algebra.kernels(id)[..] != [var] {
        return by_conjugates(solver, id);
    }
    let ring = Ring::over(algebra, Roots::Kept, &[id])?;
    let poly = ring.poly(algebra, id)?;
    // A huge power is a kernel of its own, and a high one is better bounded than written out.
    if ring.kernels(algebra)?[..] != [var] || poly.degree(0) > HIGHEST_DENSE_DEGREE {
        return Err(UNDECIDED);
    }
    let dense = Dense::of(&poly, 0, &algebra.meter)?;
    let (window, mut roots) = (solver.window.bounds(), Vec::new());
    for Isolated { low, high } in real_roots(&dense, &solver.algebra.meter)? {
        if low == high {
            roots.push(Real::number(solver.algebra, low));
        } else if Interval::exactly(&low).low <= window.high
            && window.low <= Interval::exactly(&high).high
        {
            roots.push(root_between(solver, id, [low, high])?);
        }
    }
    Ok(roots)
}

/// The product of a polynomial's conjugates has rational coefficients, and all of its roots.
fn by_conjugates(solver: &mut Solver, id: Id) -> Outcome<Vec<Real>> {
    let norm = norm(solver.algebra, id)?;
    if solver.algebra.kernels(norm)[..] != [solver.var] {
        return Err(UNDECIDED);
    }
    let mut roots = Vec::new();
    for root in exact_roots(solver, norm)? {
        roots.extend((solver.at(&root).sign(id)? == Sign::Zero).then_some(root));
    }
    Ok(roots)
}

/// The equations of a reduction, with each turn of its period that the window can hold.
fn each_turn(solver: &mut Solver, reduction: &Reduction) -> Outcome<Vec<Equation>> {
    let Some(period) = reduction.period else { return Ok(reduction.next.clone()) };
    let (window, algebra, mut equations) =
        (solver.window.bounds(), &mut *solver.algebra, Vec::new());
    for &Equation { left, right } in &reduction.next {
        let count = algebra.fill("(u - v)/w", &[left, right, period])?;
        let Some(Bounds { values: turns, .. }) = bounds_over(algebra, count, |_| window) else {
            continue;
        };
        if !(turns.width() < MOST_TURNS && turns.high.abs() < 1e15) {
            return Err(UNDECIDED);
        }
        for turn in turns.low.ceil() as i64..=turns.high.floor() as i64 {
            let turn = algebra.integer(turn);
            equations
                .push(Equation { left, right: algebra.fill("u + v*w", &[right, turn, period])? });
        }
    }
    Ok(equations)
}

/// The isolated solutions of an equation.
#[derive(Default)]
struct Reduced {
    roots: Vec<Real>,
    /// The reductions met an identity, so the equation may hold on whole stretches too.
    has_identity: bool,
}

fn by_reduction(solver: &mut Solver, equation: Equation, depth: usize) -> Outcome<Reduced> {
    let mut reached = Reduced::default();
    if equation.left == solver.var && !solver.varies(equation.right) {
        reached.roots.push(Real::new(solver.algebra, equation.right));
        return Ok(reached);
    } else if depth > DEEPEST {
        return Err(UNDECIDED);
    }
    let gap = solver.algebra.subtract(equation.left, equation.right)?;
    let Some(reduction) = solver.reducer().reduce(equation)? else {
        let product = factored(solver.algebra, gap)?;
        match solver.reducer().vanishing_bases(product)[..] {
            [] if product == Id::ZERO => reached.has_identity = true,
            [only] => reached.roots = polynomial_roots(solver, only)?,
            _ => return Err(UNDECIDED),
        }
        return Ok(reached);
    };
    for next in each_turn(solver, &reduction)? {
        let further = by_reduction(solver, next, depth + 1)?;
        reached.has_identity |= further.has_identity;
        reached.roots.extend(further.roots);
    }
    let Some(Squared { gap, conjugate }) = reduction.squared else { return Ok(reached) };
    if reached.has_identity {
        // Where the conjugate is 0 throughout, the equation holds only where both of them are 0.
        let both = solver.algebra.add(&[gap, conjugate])?;
        reached.roots.extend(by_reduction(solver, Equation::zero(both), depth + 1)?.roots);
    }
    for root in std::mem::take(&mut reached.roots) {
        let mut spot = solver.at(&root);
        let is_clear =
            |id| spot.bounds(id).map(|rough| !rough.values.signs().contains(Signs::ZERO));
        let is_true = match (is_clear(gap), is_clear(conjugate)) {
            (None | Some(true), _) => false,
            (_, Some(true)) if !reached.has_identity => true,
            _ => defined(spot.sign_of(gap))? == Some(Sign::Zero),
        };
        reached.roots.extend(is_true.then_some(root));
    }
    Ok(reached)
}

/// Every isolated zero in the window and perhaps some outside it, in no order. One may be outside
/// the function's domain. It is undecided unless reductions reach them all.
pub(super) fn exact_roots(solver: &mut Solver, function: Id) -> Outcome<Vec<Real>> {
    let mut roots = by_reduction(solver, Equation::zero(function), 0)?.roots;
    if !solver.algebra.has(function, Features::TRIG) {
        return Ok(roots);
    }
    // A root may have a simpler name: `2*pi/5` for `acos((sqrt(5) - 1)/4)`.
    for place in 0..roots.len() {
        let Real { value, bounds, .. } = roots[place];
        let rivals = roots
            .iter()
            .filter(|other| other.value != value && !other.bounds.intersect(bounds).is_empty());
        if solver.algebra.has(value, Features::CALL)
            && rivals.count() == 0
            && let (Some(low), Some(high)) =
                (Number::from_f64(bounds.low), Number::from_f64(bounds.high))
        {
            let [low, high] = [low, high].map(|end| Real::number(solver.algebra, end));
            if let Some(named) =
                guessed(solver, function, bounds.middle(), &Window::between(low, high))?
            {
                roots[place] = named;
            }
        }
    }
    Ok(roots)
}
