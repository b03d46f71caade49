//! Every point of the window at which an expression is 0 or may break.

use std::cmp::Ordering;

use super::reduce::Equation;
use super::{Real, Solver, Window};
use crate::algebra::context::{Context, Need, breaks};
use crate::algebra::laws::trig::in_sines_and_cosines;
use crate::algebra::simplify::is_zero;
use crate::kernel::expr::{Features, Id, Node, Outcome, defined, optional};
use crate::kernel::number::{Interval, Sign, Truth};
use crate::kernel::work::Budgeted;

/// The work that the roots of one factor may take, so that a hopeless search ends soon.
const BUDGET: u64 = 3_000_000;

fn is_point(window: &Window) -> bool {
    window
        .from
        .as_ref()
        .zip(window.to.as_ref())
        .is_some_and(|(from, to)| from.bounds.high >= to.bounds.low)
}

impl Solver<'_> {
    /// Whether a point is strictly inside a window.
    pub(super) fn is_within(&mut self, point: &Real, window: &Window) -> Outcome<bool> {
        Ok(window
            .from
            .as_ref()
            .map_or(Ok(Ordering::Greater), |from| self.compare(point, from))?
            .is_gt()
            && window.to.as_ref().map_or(Ok(Ordering::Less), |to| self.compare(point, to))?.is_lt())
    }

    /// Points from left to right, each once.
    pub(super) fn sorted(&mut self, mut points: Vec<Real>) -> Outcome<Vec<Real>> {
        points.sort_by(|a, b| a.bounds.low.total_cmp(&b.bounds.low));
        let mut sorted: Vec<Real> = Vec::new();
        'points: for point in points {
            for place in (0..sorted.len()).rev() {
                match self.compare(&sorted[place], &point)? {
                    Ordering::Greater => continue,
                    Ordering::Less => sorted.insert(place + 1, point),
                    Ordering::Equal => {
                        sorted[place] = sorted[place].clone().merged(self.algebra, point)
                    }
                }
                continue 'points;
            }
            sorted.insert(0, point);
        }
        Ok(sorted)
    }

    pub(super) fn sorted_within(
        &mut self,
        points: Vec<Real>,
        window: &Window,
    ) -> Outcome<Vec<Real>> {
        let mut kept = Vec::new();
        for point in points {
            kept.extend(self.is_within(&point, window)?.then_some(point));
        }
        self.sorted(kept)
    }

    /// The open stretches between some sorted points that are strictly inside the window.
    pub(super) fn gaps(&self, cuts: &[Real]) -> Vec<Window> {
        let inner = cuts.iter().cloned().map(Some);
        let ends: Vec<_> = [self.window.from.clone()]
            .into_iter()
            .chain(inner)
            .chain([self.window.to.clone()])
            .collect();
        ends.array_windows()
            .map(|[from, to]| Window { from: from.clone(), to: to.clone() })
            .collect()
    }

    pub(super) fn sample(&mut self, gap: &Window) -> Outcome<Real> {
        let number = self.inside(gap)?;
        Ok(Real::number(self.algebra, number))
    }

    /// The points strictly inside the window at which an expression in either style may break.
    pub fn cuts(&mut self, id: Id) -> Outcome<Vec<Real>> {
        let mut points = Vec::new();
        for subject in breaks(self.algebra, id, self.var)? {
            points.extend(self.zeros(subject)?);
        }
        self.sorted(points)
    }

    /// The sorted points strictly inside the window that include every isolated zero of a
    /// canonical expression. Some may be outside its domain.
    pub fn zeros(&mut self, id: Id) -> Outcome<Vec<Real>> {
        if let Some(known) = self.known_zeros.get(&id) {
            return Ok(known.clone());
        }
        let mut points = Vec::new();
        if self.algebra.has(id, Features::CHOICES) && self.has_choice(id) {
            points = self.cuts(id)?;
            for gap in self.gaps(&points) {
                let sample = self.sample(&gap)?;
                let Some(formula) = self.formula_at(id, &sample)? else { continue };
                for root in if self.has_choice(formula) {
                    self.factor_zeros(formula)?
                } else {
                    self.zeros(formula)?
                } {
                    points.extend(self.is_within(&root, &gap)?.then_some(root));
                }
            }
        } else if let Some(product) = defined(self.factored(id))? {
            match self.vanishing_bases(product)[..] {
                [only] if only == id => points = self.factor_zeros(id)?,
                ref bases => {
                    for &base in bases {
                        let found = self
                            .known_zeros
                            .get(&base)
                            .cloned()
                            .map_or_else(|| self.factor_zeros(base), Ok)?;
                        points.extend(found);
                    }
                }
            }
        }
        let points = self.sorted(points)?;
        self.known_zeros.insert(id, points.clone());
        Ok(points)
    }

    /// Whether an `abs`, a `sign` or a `cases` in an expression turns on the variable.
    fn has_choice(&self, id: Id) -> bool {
        let features = Features::CHOICES;
        let is_choice = |own| {
            self.algebra.has(own, features)
                && !self.algebra.args(own).iter().any(|&part| self.algebra.has(part, features))
        };
        self.algebra.any(id, |own| {
            (is_choice(own) || self.algebra.node(own) == Node::Cases) && self.varies(own)
        })
    }

    fn factor_zeros(&mut self, factor: Id) -> Outcome<Vec<Real>> {
        let reduced = optional(
            self.within_budget(BUDGET, |solver| solver.by_reduction(Equation::zero(factor), 0)),
        );
        let window = self.window.clone();
        let mut roots = match reduced?.flatten() {
            Some(roots) => {
                let roots = self.sorted_within(roots, &window)?.into_iter();
                roots.map(|root| self.renamed(factor, root)).collect::<Outcome<_>>()?
            }
            None => self.by_bounds(factor)?,
        };
        for root in &mut roots {
            root.vanishing.extend((!root.vanishing.contains(&factor)).then_some(factor));
        }
        self.known_zeros.insert(factor, roots.clone());
        Ok(roots)
    }

    fn by_bounds(&mut self, factor: Id) -> Outcome<Vec<Real>> {
        // Bounds are poor beside a pole, and a numerator in sines and cosines has none.
        let plain = self.algebra.map_kernels(factor, &mut in_sines_and_cosines)?;
        if plain != factor && self.window.is_finite() {
            let fraction = self.algebra.together(plain)?;
            let mut roots = Vec::new();
            for base in self.vanishing_bases(fraction) {
                roots.extend(self.by_bounds(base)?);
            }
            return self.sorted(roots);
        }
        let (cuts, mut roots) = (self.cuts(factor)?, Vec::new());
        if is_zero(self.algebra, &Context::default().needing(factor, Need::Value), factor)?
            == Truth::Yes
        {
            return Ok(roots);
        }
        for cut in &cuts {
            roots.extend((self.sign_at(factor, cut)? == Some(Sign::Zero)).then(|| cut.clone()));
        }
        let mut stretches = Vec::new();
        for gap in self.gaps(&cuts) {
            let sample = self.sample(&gap)?;
            let Interval { low, high, .. } = gap.bounds();
            let overlaps = |doubt: &Window| doubt.bounds().low < high && low < doubt.bounds().high;
            if self.doubts.iter().any(|doubt| !is_point(doubt) && overlaps(doubt)) {
                // It may have breaks that were not found, so it cannot be taken for smooth.
                self.doubts.push(gap);
            } else if self.formula_at(factor, &sample)?.is_some() {
                stretches.push(gap);
            }
        }
        // If the work runs out, what has been found is nearest to 0.
        let distance = |gap: &Window| gap.bounds().low.max(-gap.bounds().high);
        stretches.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        let searched = self.within_budget(BUDGET, |solver| {
            stretches.into_iter().try_for_each(|gap| {
                if optional(solver.on_open(factor, &gap, 0, &mut roots))?.is_none() {
                    solver.doubts.push(gap);
                }
                Ok(())
            })
        });
        searched.and_then(|()| self.sorted(roots))
    }

    /// Whether a number is inside a stretch where something may have been missed.
    pub(super) fn is_doubtful(&self, point: &Real) -> bool {
        let covers = |doubt: &Window| {
            doubt.bounds().low < point.bounds.low && point.bounds.high < doubt.bounds().high
        };
        self.doubts.iter().any(covers)
    }
}
