//! Every point of the window at which an expression is 0 or may break.

use super::exact::exact_roots;
use super::isolate::isolate;
use super::real::Window;
use super::reduce::factored;
use super::solver::{Cuts, Gap, Solver, Told};
use crate::algebra::context::{Locality, Need, breaks};
use crate::algebra::exact::Algebra;
use crate::algebra::laws::roots::{Splitting, split_root};
use crate::algebra::laws::trig::in_sines_and_cosines;
use crate::algebra::simplify::is_zero;
use crate::kernel::expr::{Fault, Features, Id, Node, Outcome, UNDECIDED, defined, optional};
use crate::kernel::number::{Sign, Truth};
use crate::kernel::work::Budgeted;

/// The work that the roots of one factor may take, so that a hopeless search ends soon.
const BUDGET: u64 = 3_000_000;

impl Solver<'_> {
    /// The points strictly inside the window at which an expression in either style may break.
    pub fn cuts(&mut self, id: Id) -> Outcome<Cuts> {
        let mut cuts = Cuts::default();
        for subject in breaks(self.algebra, id, self.var)? {
            cuts.absorb(self.zeros(subject)?);
        }
        self.sorted(cuts)
    }

    /// Sorted points strictly inside the window that include every isolated zero of a canonical
    /// expression. Some may be outside its domain.
    pub fn zeros(&mut self, id: Id) -> Outcome<Cuts> {
        if let Some(known) = self.known_zeros.get(&id) {
            return Ok(known.clone());
        }
        let unveiled = self.with_hidden_magnitudes(id)?;
        let mut cuts = Cuts::default();
        if self.has_choice(unveiled) {
            cuts = self.piece_by_piece(unveiled)?;
        } else if let Some(product) = defined(factored(self.algebra, id))? {
            for base in self.reducer().vanishing_bases(product) {
                cuts.absorb(self.factor_zeros(base)?);
            }
        }
        let cuts = self.sorted(cuts)?;
        self.known_zeros.insert(id, cuts.clone());
        Ok(cuts)
    }

    /// An expression with `abs(x - 1)` for `sqrt(x^2 - 2*x + 1)`, and so for every repeated factor.
    fn with_hidden_magnitudes(&mut self, id: Id) -> Outcome<Id> {
        if !self.algebra.has(id, Features::ROOT) || self.algebra.has(id, Features::CHOICES) {
            return Ok(id);
        }
        let split = |algebra: &mut Algebra, part| {
            split_root(algebra, self.context, part, Splitting::RepeatedFactors)
        };
        Ok(self.algebra.attempt(BUDGET, |algebra| algebra.rewrite_up(id, split))?.unwrap_or(id))
    }

    /// Whether an `abs`, a `sign`, a `cases` or a power of 0 in an expression turns on the variable.
    fn has_choice(&self, id: Id) -> bool {
        let is_choice = |part| match self.algebra.node(part) {
            Node::Call(func, _) => func.branches().is_some(),
            node => matches!(node, Node::Cases | Node::Pow(Id::ZERO, _)),
        };
        self.algebra.has(id, Features::CHOICES | Features::SYMBOLIC_POWER)
            && self.algebra.any(id, |part| is_choice(part) && self.varies(part))
    }

    fn piece_by_piece(&mut self, id: Id) -> Outcome<Cuts> {
        let mut cuts = self.cuts(id)?;
        for gap in self.gaps(&cuts)?.into_iter().filter(|gap| !gap.is_doubtful) {
            match Told::of(self.at(&gap.sample).formula(id))? {
                Told::Is(formula) if !self.has_choice(formula) => {
                    cuts.absorb(self.within(gap.window).zeros(formula)?)
                }
                Told::Is(_) | Told::Unknown => cuts.doubts.push(gap.window),
                Told::NoValue => {}
            }
        }
        Ok(cuts)
    }

    fn factor_zeros(&mut self, factor: Id) -> Outcome<Cuts> {
        if let Some(known) = self.known_zeros.get(&factor) {
            return Ok(known.clone());
        }
        let reduced = self.within_budget(BUDGET, |solver| exact_roots(solver, factor));
        let mut cuts = match optional(reduced)? {
            Some(points) => self.sorted(Cuts { points, doubts: Vec::new() })?,
            None => self.by_bounds(factor)?,
        };
        for root in &mut cuts.points {
            root.vanishing.extend((!root.vanishing.contains(&factor)).then_some(factor));
        }
        self.known_zeros.insert(factor, cuts.clone());
        Ok(cuts)
    }

    fn by_bounds(&mut self, factor: Id) -> Outcome<Cuts> {
        let mut roots = Cuts::default();
        // Bounds are poor beside a pole, and a numerator in sines and cosines has none.
        let plain = self.algebra.map_kernels(factor, &mut in_sines_and_cosines)?;
        if plain != factor {
            let fraction = self.algebra.together(plain)?;
            for base in self.reducer().vanishing_bases(fraction) {
                roots.absorb(self.by_bounds(base)?);
            }
            return self.sorted(roots);
        } else if is_zero(self.algebra, &self.context.needing(factor, Need::Value), factor)?
            == Truth::Yes
        {
            return Ok(roots);
        }
        let cuts = self.cuts(factor)?;
        for cut in &cuts.points {
            match Told::of(self.at(cut).sign_of(factor))? {
                Told::Is(Sign::Zero) => roots.points.push(cut.clone()),
                Told::Unknown => roots.doubts.push(Window::between(cut.clone(), cut.clone())),
                Told::Is(_) | Told::NoValue => {}
            }
        }
        // If the work runs out, what has been found is nearest to 0.
        let mut gaps = self.gaps(&cuts)?;
        let distance = |gap: &Gap| gap.window.bounds().low.max(-gap.window.bounds().high);
        gaps.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        self.within_budget(BUDGET, |solver| {
            for gap in gaps {
                // A gap in doubt may have breaks that were not found, so it cannot be taken for smooth.
                let searched = match gap.is_doubtful {
                    true => Err(UNDECIDED),
                    false => solver
                        .at(&gap.sample)
                        .formula(factor)
                        .and_then(|formula| isolate(solver, formula, &gap.window)),
                };
                match Told::of(searched)? {
                    Told::Is(found) => roots.absorb(found),
                    Told::Unknown => roots.doubts.push(gap.window),
                    Told::NoValue => {}
                }
            }
            Ok::<_, Fault>(())
        })?;
        self.sorted(roots)
    }
}
