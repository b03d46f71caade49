//! Plans: runs of moves that a person would try even though the first ones make things longer.

use super::Engine;
use super::moves::trig::{self, Square};
use super::moves::{algebra, angles, expand, factor, logarithms, roots};
use super::route::Form;
use crate::expr::{Features, Id, Node, Outcome};

/// A way of rewriting functions before the algebra starts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Opening {
    AsItIs,
    SinesAndCosines,
    OneAngle,
    ProductsToSums,
    Exponentials,
    Logarithms,
}

impl Engine {
    pub(super) fn try_plans(&mut self, start: &Form, best: &mut Form, budget: u64) -> Outcome<()> {
        use Opening::*;
        let has = |features| self.arena.has(start.id, features);
        let is_algebraic = !matches!(self.arena.node(start.id), Node::Call(..));
        if !is_algebraic || !has(Features::SUM | Features::CALL | Features::ROOT) {
            return Ok(());
        }
        let openings = [
            (AsItIs, true),
            (SinesAndCosines, has(Features::TRIG)),
            (OneAngle, has(Features::TRIG)),
            (ProductsToSums, has(Features::CIRCULAR)),
            (Exponentials, has(Features::CALL) && has(Features::EULER | Features::LOGARITHM)),
            (Logarithms, has(Features::LOGARITHM)),
        ];
        let mut tried = Vec::new();
        for (opening, _) in openings.into_iter().filter(|&(_, is_relevant)| is_relevant) {
            let Some(opened) = self.within(budget, |engine| engine.open(start, opening))? else {
                continue;
            };
            let is_new = !tried.contains(&opened.id);
            tried.push(opened.id);
            let squares: &[_] = match self.arena.has(opened.id, Features::TRIG) && opening != AsItIs
            {
                true if is_new || opening == SinesAndCosines => {
                    &[None, Some(Square::Sine), Some(Square::Cosine)]
                }
                _ if is_new => &[None],
                _ => &[],
            };
            for &square in squares {
                let combined =
                    self.within(budget, |engine| engine.one_fraction(opened.id, square))?;
                let combined = combined.map(|combined| self.joined(&opened, combined));
                self.finish(combined.clone(), best, budget)?;
                for from in [Some(opened.clone()).filter(|_| square.is_none()), combined]
                    .into_iter()
                    .flatten()
                {
                    let expanded = self.within(budget / 2, |engine| {
                        engine.by(&from, &expand::EXPAND, expand::expand)
                    })?;
                    self.finish(expanded, best, budget)?;
                }
            }
        }
        Ok(())
    }

    fn finish(&mut self, reached: Option<Form>, best: &mut Form, budget: u64) -> Outcome<()> {
        let Some(reached) = reached else { return Ok(()) };
        // Polishing seldom wins back more than this.
        if self.cost(reached.id) <= 3 * self.cost(best.id) + 12 {
            let polished =
                self.within(budget, |engine| engine.then(&reached, &mut Engine::polish))?;
            self.keep_shorter(best, polished.or(Some(reached)));
        }
        Ok(())
    }

    fn open(&mut self, start: &Form, opening: Opening) -> Outcome<Form> {
        match opening {
            Opening::AsItIs => Ok(start.clone()),
            Opening::SinesAndCosines => {
                self.throughout(start, &trig::TO_SINES, &mut trig::to_sines)
            }
            Opening::OneAngle => {
                let form = self.open(start, Opening::SinesAndCosines)?;
                let form = self.throughout(&form, &angles::ANGLE_SUM, &mut angles::split_sum)?;
                let units = angles::units(self, form.id);
                self.throughout(&form, &angles::MULTIPLE_ANGLE, &mut |engine, id| {
                    angles::split_multiple(engine, id, &units)
                })
            }
            Opening::ProductsToSums => {
                self.by(start, &angles::PRODUCT_TO_SUM, angles::products_to_sums)
            }
            Opening::Exponentials => self.throughout(
                start,
                &logarithms::TO_EXPONENTIALS,
                &mut logarithms::to_exponentials,
            ),
            Opening::Logarithms => {
                let form = self.throughout(
                    start,
                    &logarithms::CHANGE_OF_BASE,
                    &mut logarithms::to_natural,
                )?;
                self.throughout(&form, &logarithms::SPLIT_LOGARITHM, &mut logarithms::split)
            }
        }
    }

    /// One fraction in lowest terms, with common factors outside expanded brackets.
    fn one_fraction(&mut self, id: Id, square: Option<Square>) -> Outcome<Form> {
        self.arena.meter.spend(1)?;
        let square = square.filter(|_| self.arena.has(id, Features::TRIG));
        if let Some(form) = self.searched.combined.get(&(id, square)) {
            return Ok(form.clone());
        }
        let start = Form::from(id);
        let node = self.arena.node(id);
        let is_algebraic = match node {
            Node::Pow(_, exponent) => self.arena.number(exponent).is_some(),
            _ => matches!(node, Node::Sum | Node::Product),
        };
        if !is_algebraic {
            return self.on_parts(&start, &mut Engine::shorten);
        }
        let mut form = self.on_parts(&start, &mut |engine, part| match engine.arena.node(id) {
            // A term's own polynomial is expanded later anyway.
            _ if engine.is_settled_polynomial(part) => Ok(part.into()),
            _ => engine.one_fraction(part, square),
        })?;
        if self.arena.is_sum(form.id) {
            form = self.by(&form, &algebra::COMMON_DENOMINATOR, algebra::together)?;
            form = self.on_sums(&form, &mut |engine, sum| engine.multiply_out(sum, square))?;
        } else if matches!(node, Node::Pow(..)) {
            form = self.by(&form, &roots::SPLIT_ROOT, roots::split_roots)?;
        }
        let form = self.cancel_fully(form)?;
        self.searched.combined.insert((id, square), form.clone());
        Ok(form)
    }

    fn is_settled_polynomial(&self, id: Id) -> bool {
        !self.arena.has(id, Features::SUM) && self.arena.is_expanded_polynomial(id)
    }

    /// Expands what is left of a sum once its common factors are outside.
    fn multiply_out(&mut self, sum: Id, square: Option<Square>) -> Outcome<Form> {
        let start = Form::from(sum);
        let mut expand_sum = |engine: &mut Engine, sum: Id| {
            let mut form = engine.by(&sum.into(), &expand::EXPAND, expand::expand_with_roots)?;
            if let Some(square) = square {
                form = engine.by(&form, &trig::PYTHAGORAS, |engine, id| {
                    trig::eliminate(engine, id, square)
                })?;
            }
            engine.by(&form, &algebra::COMMON_FACTOR, algebra::factor_out)
        };
        let outside = algebra::factor_out(self, sum)?;
        // Only a bracket is worth taking out first: any other factor survives expanding.
        if self.sum_factors(outside).len() < 2 {
            return expand_sum(self, sum);
        }
        let factored = self.moved(&start, &algebra::COMMON_FACTOR, outside);
        self.on_sums(&factored, &mut expand_sum)
    }

    fn cancel_fully(&mut self, mut form: Form) -> Outcome<Form> {
        while let Some(split) = factor::shared_factor(self, form.id)? {
            let before = form.id;
            form = self.on_sums(&form, &mut |engine, sum| {
                let to = split
                    .iter()
                    .find(|(whole, _)| *whole == sum)
                    .map_or(sum, |&(_, factored)| factored);
                Ok(engine.moved(&sum.into(), factor::rule_for(engine, sum), to))
            })?;
            if form.id == before {
                break;
            }
        }
        Ok(form)
    }

    /// Multiplies brackets out of a large derivative when that lets terms collect.
    pub(super) fn compact(&mut self, form: Form) -> Outcome<Form> {
        const LARGE: u32 = 40;
        let size = self.arena.size(form.id);
        if size < LARGE {
            return Ok(form);
        }
        let budget = 40 * u64::from(size.min(1 << 20));
        let opened =
            self.within(budget, |engine| engine.by(&form, &expand::EXPAND, expand::distribute))?;
        Ok(opened.filter(|opened| self.arena.size(opened.id) < size + size / 4).unwrap_or(form))
    }

    /// `:expand`: also inside functions, roots and denominators.
    pub(super) fn expand_everywhere(&mut self, id: Id) -> Outcome<Form> {
        self.arena.meter.spend(1)?;
        let form =
            self.on_parts(&id.into(), &mut |engine, part| match engine.arena.node(part) {
                Node::Sum | Node::Product | Node::Pow(..) | Node::Call(..) => {
                    engine.expand_everywhere(part)
                }
                _ => Ok(part.into()),
            })?;
        self.by(&form, &expand::EXPAND, expand::expand)
    }

    /// `:factor`: one fraction, with each bracket split as far as the rationals allow.
    pub(super) fn factor_fully(&mut self, id: Id) -> Outcome<Form> {
        const BUDGET: u64 = 3_000_000;
        let mut form = Form::from(id);
        let mut split = |engine: &mut Engine, sum: Id| {
            let form = engine.by(&sum.into(), &algebra::COMMON_FACTOR, algebra::factor_out)?;
            engine.on_sums(&form, &mut |engine, sum| {
                engine.by(&sum.into(), factor::rule_for(engine, sum), factor::factor)
            })
        };
        let mut combine = |engine: &mut Engine, sum: Id| engine.one_fraction(sum, None);
        for pass in [&mut combine as super::route::Pass, &mut split] {
            let from = form.clone();
            form = self.within(BUDGET, |engine| engine.on_sums(&from, pass))?.unwrap_or(from);
        }
        Ok(form)
    }
}
