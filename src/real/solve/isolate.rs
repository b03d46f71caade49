//! Roots without algebra, on a stretch where a function is smooth. Bounds rule pieces out. Where
//! they show that some derivative is never 0, Rolle's theorem leads back down to the roots, even to
//! those that only touch. At an end of the stretch, a limit gives the sign.

use super::reduce::Equation;
use super::{Height, Real, Solver, Window};
use crate::algebra::eval::{Effort, bounds_over};
use crate::calculus::derivative::slope_of;
use crate::kernel::expr::{Features, Id, Ids, Outcome, Side, optional};
use crate::kernel::number::{Interval, Number, Sign};
use crate::kernel::work::Budgeted;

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

/// A function and as many of its derivatives as have been needed.
struct Tower(Ids);

/// A place between two stretches on which a function only rises or only falls.
struct Mark {
    /// Nothing at infinity.
    place: Option<Real>,
    /// The sign there, or just beside it at an end.
    sign: Sign,
}

impl Solver<'_> {
    fn order(&mut self, tower: &mut Tower, order: usize) -> Outcome<Option<Id>> {
        while tower.0.len() <= order {
            let last = tower.0[tower.0.len() - 1];
            if self.algebra.size(last) > LARGEST_DERIVATIVE || last == Id::ZERO {
                return Ok(None);
            }
            let slope = slope_of(self.algebra, last, self.var)?;
            let expanded = self.algebra.expand(slope)?;
            tower.0.push(std::cmp::min_by_key(slope, expanded, |&own| self.algebra.size(own)));
        }
        Ok(Some(tower.0[order]))
    }

    fn values_over(&self, id: Id, piece: Interval) -> Interval {
        bounds_over(self.algebra, id, |_| piece).map_or(Interval::ALL, |own| own.values)
    }

    fn keeps_sign(&self, id: Id, piece: Interval) -> bool {
        let values = self.values_over(id, piece);
        values.is_positive() || values.is_negative()
    }

    /// Whether a sum keeps its sign, as it stands or after dividing by a term that does.
    fn is_clear(&mut self, sum: Id, piece: Interval) -> Outcome<bool> {
        const MOST_DIVISORS: usize = 8;
        let terms = self.algebra.terms(sum);
        let mut is_clear = self.keeps_sign(sum, piece);
        for &term in terms.iter().take(MOST_DIVISORS) {
            if !is_clear && self.varies(term) && self.keeps_sign(term, piece) {
                let scale = self.algebra.invert(term)?;
                let divided = self.algebra.distribute(scale, &terms)?;
                is_clear = self.keeps_sign(divided, piece);
            }
        }
        Ok(is_clear)
    }

    /// The lowest derivative that is never 0 on a piece. A wide piece is cheaper to cut.
    fn lowest_clear_order(
        &mut self,
        tower: &mut Tower,
        piece: Interval,
        cuts: usize,
    ) -> Outcome<Option<usize>> {
        if !self.values_over(tower.0[0], piece).is_bounded() && self.is_clear(tower.0[0], piece)? {
            return Ok(Some(0));
        }
        for order in 0..=(1 + cuts / 2).min(HIGHEST_ORDER) {
            let Some(derivative) = self.order(tower, order)? else { break };
            if self.keeps_sign(derivative, piece) {
                return Ok(Some(order));
            } else if order > 0 {
                // The mean value theorem bounds the order below more tightly on a narrow piece.
                let middle = Interval::between(piece.middle(), piece.middle());
                let change =
                    self.values_over(derivative, piece).times(piece.plus(middle.negated()));
                let values = self.values_over(tower.0[order - 1], middle).plus(change);
                if values.is_positive() || values.is_negative() {
                    return Ok(Some(order - 1));
                }
            }
        }
        Ok(None)
    }

    /// A number between two marks at which a function has the sign that it has beside one of them.
    fn towards(
        &mut self,
        function: Id,
        stretch: &Window,
        mark: &Mark,
        side: Side,
    ) -> Outcome<Option<Number>> {
        if let Some(number) =
            mark.place.as_ref().and_then(|own| self.algebra.number(own.as_exact()?)).cloned()
            && let Some(place) = &mark.place
            && bounds_over(self.algebra, function, |_| place.bounds)
                .is_some_and(|own| !own.is_broken)
        {
            return Ok(Some(number));
        }
        let mut bits = 0;
        while bits <= Effort::Usual as usize {
            let Some(number) = self.near(mark.place.as_ref(), side, bits)? else { break };
            let probe = Real::number(self.algebra, number.clone());
            if self.is_within(&probe, stretch)?
                && self.sure_sign(function, &probe)? == Some(mark.sign)
            {
                return Ok(Some(number));
            }
            bits += 1 + bits / 2;
        }
        Ok(None)
    }

    /// The roots strictly between the first mark and the last.
    fn between_marks(&mut self, function: Id, marks: &[Mark]) -> Outcome<Option<Vec<Real>>> {
        let mut roots = Vec::new();
        for (place, [first, second]) in marks.array_windows().enumerate() {
            if first.sign == Sign::Zero && place > 0 {
                roots.extend(first.place.clone());
            } else if first.sign.times(second.sign) == Sign::Negative {
                let stretch = Window { from: first.place.clone(), to: second.place.clone() };
                let low = self.towards(function, &stretch, first, Side::Right)?;
                let (Some(low), Some(high)) =
                    (low, self.towards(function, &stretch, second, Side::Left)?)
                else {
                    return Ok(None);
                };
                roots.push(self.root_between(function, [low, high])?);
            }
        }
        roots.iter_mut().for_each(|root| root.vanishing.push(function));
        Ok(Some(roots))
    }

    fn marks(&mut self, function: Id, places: Vec<Real>) -> Outcome<Option<Vec<Mark>>> {
        let mut marks = Vec::new();
        for place in places {
            let Some(sign) = self.sure_sign(function, &place)? else { return Ok(None) };
            marks.push(Mark { place: Some(place), sign });
        }
        Ok(Some(marks))
    }

    /// The roots on a closed piece, on which the derivative of the given order has none.
    fn descend(
        &mut self,
        tower: &Tower,
        order: usize,
        ends: [Real; 2],
    ) -> Outcome<Option<Vec<Real>>> {
        let mut roots = Vec::new();
        for &function in tower.0[..order].iter().rev() {
            let Some(marks) = self.marks(function, [&ends[..1], &roots, &ends[1..]].concat())?
            else {
                return Ok(None);
            };
            let Some(found) = self.between_marks(function, &marks)? else { return Ok(None) };
            roots = found;
            if function == tower.0[0] {
                let outer = [&marks[0], &marks[marks.len() - 1]]
                    .into_iter()
                    .filter(|mark| mark.sign == Sign::Zero);
                roots.extend(outer.filter_map(|mark| mark.place.clone()));
            }
        }
        Ok(Some(roots))
    }

    fn float_ends(&mut self, piece: Interval) -> [Real; 2] {
        [piece.low, piece.high]
            .map(|end| Real::number(self.algebra, Number::from_f64(end).unwrap_or(Number::ZERO)))
    }

    /// Works through a closed piece from its middle outwards, so that if the work runs out, what
    /// has been found is in one run.
    fn on_closed(&mut self, function: Id, whole: Interval, roots: &mut Vec<Real>) -> Outcome<()> {
        let mut tower = Tower(Ids::from_slice(&[function]));
        let mut waiting = vec![(whole, 0)];
        while let Some((piece, cuts)) = waiting.pop() {
            let settled = self.algebra.meter.spend(4).map_err(Into::into).and_then(|()| {
                let Some(order) = self.lowest_clear_order(&mut tower, piece, cuts)? else {
                    return Ok(None);
                };
                let ends = self.float_ends(piece);
                self.descend(&tower, order, ends).map(Some)
            });
            let cut = piece.low + CUT_AT * piece.width();
            match optional(settled)? {
                Some(Some(Some(found))) => roots.extend(found),
                Some(None) if cuts < MOST_CUTS && piece.low < cut && cut < piece.high => {
                    let mut halves =
                        [Interval::between(piece.low, cut), Interval::between(cut, piece.high)];
                    halves.rotate_left(usize::from(cut > 0.0));
                    waiting.extend(halves.map(|half| (half, cuts + 1)));
                }
                _ => {
                    let [from, to] = self.float_ends(piece);
                    self.doubts.push(Window::between(from, to));
                }
            }
        }
        Ok(())
    }

    /// The sign of a function at an end of a stretch, or of its limit there.
    fn end_mark(
        &mut self,
        function: Id,
        end: Option<&Real>,
        side: Side,
        sample: &Real,
    ) -> Outcome<Option<Mark>> {
        let sign = match self.height(function, end, side, sample)? {
            Height::Infinite(sign) => Some(sign),
            Height::Finite(value) => self.sure_sign(value, end.unwrap_or(sample))?,
            Height::Missing | Height::Undecided => None,
        };
        Ok(sign.map(|sign| Mark { place: end.cloned(), sign }))
    }

    /// The roots strictly inside a stretch, from those of the derivative, if nothing is in doubt.
    fn by_rolle(
        &mut self,
        function: Id,
        stretch: &Window,
        depth: usize,
    ) -> Outcome<Option<Vec<Real>>> {
        let deepest = if self.algebra.has(function, Features::CIRCULAR) && !stretch.is_finite() {
            2
        } else {
            HIGHEST_ORDER
        };
        if depth >= deepest || self.algebra.size(function) > LARGEST_DERIVATIVE {
            return Ok(None);
        }
        let slope = slope_of(self.algebra, function, self.var)?;
        let product = self.factored(slope)?;
        let (doubts, mut turns) = (self.doubts.len(), Vec::new());
        for base in self.vanishing_bases(product) {
            let outer = std::mem::replace(&mut self.window, stretch.clone());
            let found = self.by_reduction(Equation::zero(base), 0);
            self.window = outer;
            match found? {
                Some(found) => turns.extend(found),
                None => self.on_open(base, stretch, depth + 1, &mut turns)?,
            }
        }
        let turns = self.sorted_within(turns, stretch)?;
        let sample = self.inside(stretch)?;
        let sample = Real::number(self.algebra, sample);
        if self.doubts.drain(doubts..).next().is_some() {
            return Ok(None);
        }
        let first = self.end_mark(function, stretch.from.as_ref(), Side::Right, &sample)?;
        let last = self.end_mark(function, stretch.to.as_ref(), Side::Left, &sample)?;
        let (Some(first), Some(inner), Some(last)) = (first, self.marks(function, turns)?, last)
        else {
            return Ok(None);
        };
        let marks: Vec<Mark> = [first].into_iter().chain(inner).chain([last]).collect();
        self.between_marks(function, &marks)
    }

    /// Deals with one end of a stretch, and gives the float at which the closed middle starts.
    fn settle_end(
        &mut self,
        function: Id,
        stretch: &Window,
        middle: f64,
        side: Side,
        depth: usize,
        roots: &mut Vec<Real>,
    ) -> Outcome<f64> {
        let bounds = stretch.bounds();
        let (end, outer) = if side == Side::Left {
            (&stretch.from, bounds.low)
        } else {
            (&stretch.to, bounds.high)
        };
        let inner = |halvings: usize| match (end, 2f64.powi(halvings as i32)) {
            (Some(_), factor) => outer + (middle - outer) / factor,
            (None, factor) => middle + (factor + middle.abs()).copysign(outer),
        };
        let piece =
            |halvings| Interval::between(outer.min(inner(halvings)), outer.max(inner(halvings)));
        for halvings in NEAR_TRIES {
            if self.is_clear(function, piece(halvings))? {
                return Ok(inner(halvings));
            }
        }
        let cut = Some(Real::number(
            self.algebra,
            Number::from_f64(inner(GIVEN_UP)).unwrap_or(Number::ZERO),
        ));
        let tail = if side == Side::Left {
            Window { from: end.clone(), to: cut }
        } else {
            Window { from: cut, to: end.clone() }
        };
        let found = optional(
            self.within_budget(END_BUDGET, |solver| solver.by_rolle(function, &tail, depth)),
        );
        if let Some(found) = found?.flatten() {
            roots.extend(found);
            return Ok(inner(GIVEN_UP));
        }
        for halvings in FAR_TRIES {
            if optional(self.is_clear(function, piece(halvings)))? == Some(true) {
                return Ok(inner(halvings));
            }
        }
        self.doubts.push(tail);
        Ok(inner(GIVEN_UP))
    }

    /// Adds the roots of a canonical function strictly inside a stretch on which it is smooth.
    pub(super) fn on_open(
        &mut self,
        function: Id,
        stretch: &Window,
        depth: usize,
        roots: &mut Vec<Real>,
    ) -> Outcome<()> {
        if self.is_clear(function, stretch.bounds())? {
            return Ok(());
        }
        let middle = self.inside(stretch)?.to_f64();
        let room = [&stretch.from, &stretch.to]
            .into_iter()
            .flatten()
            .all(|end| (end.bounds.middle() - middle).abs() > 1e-4 * middle.abs());
        let slope = slope_of(self.algebra, function, self.var)?;
        // Floats cannot cut so narrow a stretch, and a constant has no root to isolate.
        if !room || !middle.is_finite() || self.algebra.together(slope)? == Id::ZERO {
            match self.by_rolle(function, stretch, depth)? {
                Some(found) => roots.extend(found),
                None => self.doubts.push(stretch.clone()),
            }
            return Ok(());
        }
        let low = self.settle_end(function, stretch, middle, Side::Left, depth, roots)?;
        if depth > 0
            && self
                .doubts
                .last()
                .is_some_and(|last| last.bounds().high == Interval::between(low, low).high)
        {
            return Ok(());
        }
        let high = self.settle_end(function, stretch, middle, Side::Right, depth, roots)?;
        self.on_closed(function, Interval::between(low, high), roots)
    }
}
