//! Roots without algebra, on a stretch where a function is smooth. Bounds rule pieces out. Where
//! they show that some derivative is never 0, Rolle's theorem leads back down to the roots, even to
//! those that only touch. At an end of the stretch, a limit gives the sign.

use super::exact::{exact_roots, root_between};
use super::real::{Real, Window, near};
use super::reduce::factored;
use super::solver::{Cuts, Height, Solver};
use crate::algebra::context::{Locality, Need};
use crate::algebra::eval::{Effort, bounds_over};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::{is_zero, sign_in};
use crate::calculus::derivative::slope_of;
use crate::kernel::expr::{
    Arena, Fault, Features, Id, Ids, Outcome, Side, UNDECIDED, decided, optional,
};
use crate::kernel::number::{Interval, Number, Sign, Truth};
use crate::kernel::work::{Budgeted, Meter};

/// The highest derivative that is looked at, and so the most often that a root can be repeated.
const HIGHEST_ORDER: usize = 12;
/// A derivative that has swollen beyond this bounds nothing well.
const LARGEST_DERIVATIVE: u32 = 1500;
/// After so many cuts, the ends of a piece are neighbouring floats.
const MOST_CUTS: usize = 120;
/// A piece is cut off its middle, so that the cut seldom hits a simple root.
const CUT_AT: f64 = 0.4859;
/// How close to an end, in halvings of the distance, bounds are tried first, and then if all else
/// has failed.
const NEAR_TRIES: [usize; 3] = [2, 4, 6];
const FAR_TRIES: [usize; 3] = [10, 16, 30];
/// What is given up at an end that nothing settles.
const GIVEN_UP: usize = 4;
/// The work that one end may take, so that a hopeless end leaves enough for the middle.
const END_BUDGET: u64 = 500_000;

/// A place between two stretches on which a function only rises or only falls.
struct Post {
    /// Nothing at infinity.
    place: Option<Real>,
    /// The sign there, or just beside it at an end.
    sign: Sign,
}

struct Isolator<'s, 'a> {
    solver: &'s mut Solver<'a>,
    /// The function, and as many of its derivatives as have been needed.
    tower: Ids,
    /// How many derivatives it is from the function whose roots were asked for.
    depth: usize,
    found: Cuts,
}

fn values_over(arena: &Arena, id: Id, piece: Interval) -> Interval {
    bounds_over(arena, id, |_| piece).map_or(Interval::ALL, |bounds| bounds.values)
}

fn keeps_sign(values: Interval) -> bool {
    values.is_positive() || values.is_negative()
}

fn float(arena: &mut Arena, value: f64) -> Outcome<Real> {
    Ok(Real::number(arena, Number::from_f64(value).ok_or(UNDECIDED)?))
}

/// A float with few digits that is about a distance from another, since it may be shown.
fn simple_near(start: f64, distance: f64) -> f64 {
    let unit = libm::ldexp(1.0, libm::ilogb(distance) - 1);
    ((start + distance) / unit).round() * unit
}

/// A sum over one of its terms. Each term's exponentials are joined, so that bounds can see which
/// way their quotient goes.
fn divided(algebra: &mut Algebra, sum: Id, divisor: Id) -> Outcome<Id> {
    let mut terms = algebra.terms(sum);
    for term in &mut terms {
        *term = algebra.divide(*term, divisor)?;
        let mut exponents = Ids::new();
        for (base, exponent) in algebra.powers(*term) {
            if !algebra.is_constant(exponent) && algebra.is_positive_constant(base)? {
                exponents.push(algebra.fill("v*ln(u)", &[base, exponent])?);
                *term = algebra.fill("w/u^v", &[base, exponent, *term])?;
            }
        }
        let exponent = algebra.add(&exponents)?;
        let exponent = if exponents.len() > 1 { algebra.factor(exponent)? } else { exponent };
        *term = algebra.fill("u*e^v", &[*term, exponent])?;
    }
    algebra.add(&terms)
}

impl Isolator<'_, '_> {
    fn derivative(&mut self, order: usize) -> Outcome<Option<Id>> {
        let algebra = &mut *self.solver.algebra;
        while self.tower.len() <= order {
            let last = self.tower[self.tower.len() - 1];
            if algebra.size(last) > LARGEST_DERIVATIVE || last == Id::ZERO {
                return Ok(None);
            }
            let slope = slope_of(algebra, last, self.solver.var)?;
            let expanded = algebra.expand(slope)?;
            self.tower.push(std::cmp::min_by_key(slope, expanded, |&form| algebra.size(form)));
        }
        Ok(Some(self.tower[order]))
    }

    /// Whether the function keeps its sign, as it stands or after dividing by a term that does.
    fn is_clear(&mut self, piece: Interval) -> Outcome<bool> {
        const MOST_DIVISORS: usize = 8;
        let (algebra, sum) = (&mut *self.solver.algebra, self.tower[0]);
        let mut is_clear = keeps_sign(values_over(algebra, sum, piece));
        for term in algebra.terms(sum).into_iter().take(MOST_DIVISORS) {
            if !is_clear
                && !algebra.is_constant(term)
                && keeps_sign(values_over(algebra, term, piece))
            {
                let quotient = divided(algebra, sum, term)?;
                is_clear = keeps_sign(values_over(algebra, quotient, piece));
            }
        }
        Ok(is_clear)
    }

    /// The lowest derivative that is never 0 on a piece. A wide piece is cheaper to cut.
    fn lowest_clear_order(&mut self, piece: Interval, cuts: usize) -> Outcome<Option<usize>> {
        if !values_over(self.solver.algebra, self.tower[0], piece).is_bounded()
            && self.is_clear(piece)?
        {
            return Ok(Some(0));
        }
        for order in 0..=(1 + cuts / 2).min(HIGHEST_ORDER) {
            let Some(derivative) = self.derivative(order)? else { break };
            let values = values_over(self.solver.algebra, derivative, piece);
            if keeps_sign(values) {
                return Ok(Some(order));
            } else if order > 0 {
                // The mean value theorem bounds the order below more tightly on a narrow piece.
                let middle = Interval::between(piece.middle(), piece.middle());
                let change = values.times(piece.plus(middle.negated()));
                if keeps_sign(
                    values_over(self.solver.algebra, self.tower[order - 1], middle).plus(change),
                ) {
                    return Ok(Some(order - 1));
                }
            }
        }
        Ok(None)
    }

    /// A number between two posts at which a function has the sign that it has beside one of them.
    fn towards(
        &mut self,
        function: Id,
        stretch: &Window,
        post: &Post,
        side: Side,
    ) -> Outcome<Number> {
        let solver = &mut *self.solver;
        if let Some(place) = &post.place
            && let Some(number) = solver.algebra.number(place.value).cloned()
            && solver.at(place).bounds(function).is_some_and(|rough| !rough.is_broken)
        {
            return Ok(number);
        }
        let mut bits = 0;
        while bits <= Effort::Usual as usize {
            let number = near(solver.algebra, post.place.as_ref(), side, bits)?;
            let probe = Real::number(solver.algebra, number.clone());
            if stretch.surrounds(solver.algebra, solver.context, &probe)?
                && decided(solver.at(&probe).sign(function))? == Some(post.sign)
            {
                return Ok(number);
            }
            bits += 1 + bits / 2;
        }
        Err(UNDECIDED)
    }

    /// The roots strictly between the first post and the last.
    fn between_posts(&mut self, function: Id, posts: &[Post]) -> Outcome<Vec<Real>> {
        let mut roots = Vec::new();
        for (place, [first, second]) in posts.array_windows().enumerate() {
            if first.sign == Sign::Zero && place > 0 {
                roots.extend(first.place.clone());
            } else if first.sign.times(second.sign) == Sign::Negative {
                let stretch = Window { from: first.place.clone(), to: second.place.clone() };
                let low = self.towards(function, &stretch, first, Side::Right)?;
                let high = self.towards(function, &stretch, second, Side::Left)?;
                roots.push(root_between(self.solver, function, [low, high])?);
            }
        }
        roots.iter_mut().for_each(|root| root.vanishing.push(function));
        Ok(roots)
    }

    fn posts(&mut self, function: Id, places: Vec<Real>) -> Outcome<Vec<Post>> {
        let post =
            |place| Ok(Post { sign: self.solver.at(&place).sign(function)?, place: Some(place) });
        places.into_iter().map(post).collect()
    }

    /// The roots on a closed piece, on which the derivative of the given order has none.
    fn descend(&mut self, order: usize, ends: &[Real; 2]) -> Outcome<()> {
        let mut roots = Vec::new();
        for lower in (0..order).rev() {
            let posts = self.posts(self.tower[lower], [&ends[..1], &roots, &ends[1..]].concat())?;
            roots = self.between_posts(self.tower[lower], &posts)?;
            let outer = [&posts[0], &posts[posts.len() - 1]].into_iter();
            let zeros = outer.filter(|post| lower == 0 && post.sign == Sign::Zero);
            roots.extend(zeros.filter_map(|post| post.place.clone()));
        }
        self.found.points.extend(roots);
        Ok(())
    }

    /// Works through a closed piece from its middle outwards, so that if the work runs out, what
    /// has been found is in one run.
    fn on_closed(&mut self, whole: Interval) -> Outcome<()> {
        let mut waiting = vec![(whole, 0)];
        while let Some((piece, cuts)) = waiting.pop() {
            let paid = self.solver.algebra.meter.spend(4).map_err(Fault::from);
            let order = optional(paid.and_then(|()| self.lowest_clear_order(piece, cuts)))?;
            let cut = piece.low + CUT_AT * piece.width();
            if order == Some(None) && cuts < MOST_CUTS && piece.low < cut && cut < piece.high {
                let mut halves =
                    [Interval::between(piece.low, cut), Interval::between(cut, piece.high)];
                halves.rotate_left(usize::from(cut > 0.0));
                waiting.extend(halves.map(|half| (half, cuts + 1)));
            } else if order != Some(Some(0)) {
                let ends = [
                    float(self.solver.algebra, piece.low)?,
                    float(self.solver.algebra, piece.high)?,
                ];
                let descended =
                    order.flatten().ok_or(UNDECIDED).and_then(|order| self.descend(order, &ends));
                if optional(descended)?.is_none() {
                    let [from, to] = ends;
                    self.found.doubts.push(Window::between(from, to));
                }
            }
        }
        Ok(())
    }

    /// The sign of the function's limit at an end of a stretch.
    fn end_post(&mut self, end: Option<&Real>, side: Side) -> Outcome<Post> {
        let sign = match self.solver.height(self.tower[0], end, side)? {
            Height::Infinite(sign) => sign,
            Height::Finite(value) => sign_in(self.solver.algebra, self.solver.context, value)?,
            Height::Missing => return Err(UNDECIDED),
        };
        Ok(Post { place: end.cloned(), sign })
    }

    /// The roots strictly inside a stretch, from those of the derivative.
    fn by_rolle(&mut self, stretch: &Window) -> Outcome<()> {
        let (function, algebra) = (self.tower[0], &mut *self.solver.algebra);
        let is_endless = algebra.has(function, Features::CIRCULAR) && !stretch.is_finite();
        let deepest = if is_endless { 2 } else { HIGHEST_ORDER };
        if self.depth >= deepest || algebra.size(function) > LARGEST_DERIVATIVE {
            return Err(UNDECIDED);
        }
        let slope = slope_of(algebra, function, self.solver.var)?;
        let product = factored(algebra, slope)?;
        let (inner, mut turns) = (&mut self.solver.within(stretch.clone()), Cuts::default());
        let bases = inner.reducer().vanishing_bases(product);
        // A logarithm or an angle drops out of later derivatives only if no denominator is multiplied in.
        let is_left_apart = bases.len() == 1
            && inner.algebra.has(slope, Features::CALL)
            && !inner.algebra.has(slope, Features::CIRCULAR)
            && inner.algebra.is_sum(slope);
        for base in bases {
            match decided(exact_roots(inner, base))? {
                Some(found) => turns.points.extend(found),
                None if is_left_apart => {
                    turns.absorb(isolate_at_depth(inner, slope, stretch, self.depth + 1)?)
                }
                None => turns.absorb(isolate_at_depth(inner, base, stretch, self.depth + 1)?),
            }
        }
        let turns = inner.sorted(turns)?;
        if !turns.doubts.is_empty() {
            return Err(UNDECIDED);
        }
        let mut posts = vec![self.end_post(stretch.from.as_ref(), Side::Right)?];
        posts.extend(self.posts(function, turns.points)?);
        posts.push(self.end_post(stretch.to.as_ref(), Side::Left)?);
        let roots = self.between_posts(function, &posts)?;
        self.found.points.extend(roots);
        Ok(())
    }

    /// The same for two terms that race, such as `2^x` and `x^16`, whose quotient turns only once.
    fn by_quotient(&mut self, stretch: &Window) -> Outcome<()> {
        let (sum, algebra) = (self.tower[0], &mut *self.solver.algebra);
        let [_, divisor] = algebra.terms(sum)[..] else { return Err(UNDECIDED) };
        if !keeps_sign(values_over(algebra, divisor, stretch.bounds())) {
            return Err(UNDECIDED);
        }
        let tower = Ids::from_slice(&[divided(algebra, sum, divisor)?]);
        let kept = std::mem::replace(&mut self.tower, tower);
        let searched = self.by_rolle(stretch);
        self.tower = kept;
        searched
    }

    /// Deals with one end of a stretch, and gives the float at which the closed middle starts.
    fn settle_end(&mut self, stretch: &Window, middle: f64, side: Side) -> Outcome<f64> {
        let (end, outer) = match side {
            Side::Left => (&stretch.from, stretch.bounds().low),
            _ => (&stretch.to, stretch.bounds().high),
        };
        let inner = |halvings: usize| match (end, (1u64 << halvings) as f64) {
            (Some(_), factor) => simple_near(outer, (middle - outer) / factor),
            (None, factor) => middle + (factor + middle.abs()).copysign(outer),
        };
        let first_clear = |isolator: &mut Self, tries: [usize; 3]| {
            for start in tries.map(inner) {
                let is_inside = end
                    .as_ref()
                    .is_none_or(|end| start < end.bounds.low || end.bounds.high < start);
                if is_inside
                    && isolator.is_clear(Interval::between(outer.min(start), outer.max(start)))?
                {
                    return Ok(Some(start));
                }
            }
            Ok(None)
        };
        if let Some(start) = first_clear(self, NEAR_TRIES)? {
            return Ok(start);
        }
        let cut = Some(float(self.solver.algebra, inner(GIVEN_UP))?);
        let tail = match side {
            Side::Left => Window { from: end.clone(), to: cut },
            _ => Window { from: cut, to: end.clone() },
        };
        let searched =
            self.within_budget(END_BUDGET, |isolator| match decided(isolator.by_rolle(&tail))? {
                None if end.is_none() => isolator.by_quotient(&tail),
                found => found.ok_or(UNDECIDED),
            });
        if optional(searched)?.is_none() {
            if let Some(start) = optional(first_clear(self, FAR_TRIES))?.flatten() {
                return Ok(start);
            }
            self.found.doubts.push(tail);
        }
        Ok(inner(GIVEN_UP))
    }

    /// Whether the function is constant on a stretch, so that it has no root to isolate.
    fn is_level(&mut self, stretch: &Window, sample: &Real) -> Outcome<bool> {
        let Some(slope) = self.derivative(1)? else { return Ok(self.tower[0] == Id::ZERO) };
        let rough = self.solver.at(sample).bounds(slope);
        let within = self.solver.context.bounding(self.solver.var, stretch.bounds());
        Ok(rough.is_some_and(|rough| !keeps_sign(rough.values))
            && is_zero(
                self.solver.algebra,
                &within.needing(self.tower[0], Need::Slope(self.solver.var)),
                slope,
            )? == Truth::Yes)
    }

    fn on_open(&mut self, stretch: &Window) -> Outcome<()> {
        let sample = stretch.sample(self.solver.algebra)?;
        if self.is_clear(stretch.bounds())? || self.is_level(stretch, &sample)? {
            return Ok(());
        }
        let middle = sample.bounds.middle();
        let has_room = |end: &Real| {
            let distance = (end.bounds.middle() - middle).abs();
            distance.is_normal()
                && distance > 1e-4 * middle.abs()
                && distance > 1e3 * end.bounds.width()
        };
        // Floats cannot cut so narrow a stretch.
        if !middle.is_finite() || ![&stretch.from, &stretch.to].into_iter().flatten().all(has_room)
        {
            return self.by_rolle(stretch);
        }
        let low = self.settle_end(stretch, middle, Side::Left)?;
        if self.depth > 0 && !self.found.doubts.is_empty() {
            return Err(UNDECIDED);
        }
        let high = self.settle_end(stretch, middle, Side::Right)?;
        self.on_closed(Interval::between(low, high))
    }
}

impl Budgeted for Isolator<'_, '_> {
    fn meter(&self) -> &Meter {
        self.solver.meter()
    }
}

fn isolate_at_depth(
    solver: &mut Solver,
    function: Id,
    stretch: &Window,
    depth: usize,
) -> Outcome<Cuts> {
    let mut isolator =
        Isolator { solver, tower: Ids::from_slice(&[function]), depth, found: Cuts::default() };
    // Whatever fails in here shows only that the roots were not found.
    optional(isolator.on_open(stretch))?.map(|()| isolator.found).ok_or(UNDECIDED)
}

/// The roots of a canonical function strictly inside a stretch on which it is smooth.
pub(super) fn isolate(solver: &mut Solver, function: Id, stretch: &Window) -> Outcome<Cuts> {
    isolate_at_depth(solver, function, stretch, 0)
}
