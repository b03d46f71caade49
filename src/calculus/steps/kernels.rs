//! Moves that change one call, root or power, or the functions of one term.

use super::board::Moved;
use super::term::{Factor, WrittenTerm};
use super::{Board, book};
use crate::algebra::exact::Algebra;
use crate::algebra::laws::trig::{self, Ratio, Squares};
use crate::algebra::laws::{Law, angles, functions_in, logarithms, roots};
use crate::algebra::rules::{Chapter, Identity, Rewrite, Rule};
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome};
use crate::kernel::number::Number;

impl Board<'_> {
    /// A term with `change` tried on each of its factors, each taken as if it stood above the bar.
    pub(super) fn each_factor(
        &mut self,
        id: Id,
        mut change: impl FnMut(&mut Self, Id) -> Moved,
    ) -> Moved {
        if self.algebra.is_sum(id) {
            return Ok(None);
        }
        let WrittenTerm { number, factors } = self.term(id);
        let (mut term, mut has_changed) = (WrittenTerm::of_number(number), false);
        for factor in factors {
            let node = factor.node(self.algebra);
            match change(self, node)?.map(|changed| self.term(changed)) {
                Some(changed) if !(factor.is_below && changed.number.is_zero()) => {
                    term = term.times(&if factor.is_below { changed.inverted() } else { changed });
                    has_changed = true;
                }
                _ => term.factors.push(factor),
            }
        }
        Ok(has_changed.then(|| self.write(&term)))
    }

    /// A term with a law applied to each of its kernels. With `spares`, those that the goal has
    /// are left.
    pub(super) fn each_kernel(&mut self, id: Id, spares: bool, law: Law) -> Moved {
        self.each_factor(id, |board, factor| {
            let (base, exponent) = board.algebra.as_power(factor);
            let is_whole = board.algebra.rational(exponent).is_some_and(|power| power.is_integer());
            let kernel = if is_whole { base } else { factor };
            if board.algebra.args(kernel).is_empty()
                || board.algebra.is_sum(kernel)
                || (spares && board.is_finished(kernel))
            {
                return Ok(None);
            }
            let changed = board.by_law(kernel, |algebra, context, inner| {
                algebra.map_kernels(inner, &mut |algebra, inner| law(algebra, context, inner))
            })?;
            let Some(changed) = changed
                .filter(|_| is_whole && exponent != Id::ONE)
                .map(|base| board.algebra.pow(base, exponent))
                .or(changed)
            else {
                return Ok(None);
            };
            // A power of a quotient of two functions is written as a quotient of powers at once.
            let is_bracket = board.algebra.has(board.algebra.as_power(changed).0, Features::SUM);
            if is_bracket {
                Ok(Some(changed))
            } else {
                board.algebra.tidy(changed).map(|tidied| Some(board.present(tidied)))
            }
        })
    }

    /// The rule by which tidying would change a factor whose own parts are settled.
    fn tidying_rule(&mut self, node: Id) -> Outcome<Option<&'static Rule>> {
        let [factor] = self.term(node).factors[..] else { return Ok(None) };
        let Factor { base, exponent, .. } = factor;
        let parts = if exponent == Id::ONE {
            self.algebra.parts(base)
        } else {
            [base, exponent][..].into()
        };
        if self.algebra.is_sum(node)
            || self.algebra.has(node, Features::PENDING)
            || self.is_settled(node)?
        {
            return Ok(None);
        } else if self.algebra.node(node) == Node::Cases {
            let canonical = self.algebra.tidy(node)?;
            return Ok((self.algebra.args(canonical).len() != parts.len()
                || self.algebra.node(canonical) != Node::Cases)
                .then_some(&book::CHOOSE));
        }
        for part in parts {
            if !self.is_settled(part)? {
                return Ok(None);
            }
        }
        let canonical = self.algebra.tidy(node)?;
        let gains_abs = self.algebra.has(canonical, Features::MAGNITUDE)
            && !self.algebra.has(node, Features::MAGNITUDE);
        Ok(Some(match self.algebra.node(base) {
            _ if gains_abs => &book::ROOT_OF_SQUARE,
            Node::E => &book::UNDO_EXPONENTIAL,
            _ if exponent != Id::ONE && self.algebra.rational(base).is_some() => {
                match self.algebra.rational(exponent) {
                    Some(power) if !power.is_integer() => &book::SURD,
                    _ => &book::ARITHMETIC,
                }
            }
            Node::Pow(..) | Node::Call(Func::Sqrt | Func::Cbrt | Func::Exp, _) => {
                &book::POWER_OF_POWER
            }
            Node::Call(Func::Abs, _) if exponent != Id::ONE => &book::EVEN_POWER_OF_ABS,
            Node::Product | Node::Div(..) | Node::Neg(_) | Node::Sum => &book::POWER_OF_PRODUCT,
            _ if self.algebra.is_constant(node) => &book::EXACT_VALUE,
            Node::Call(Func::Ln, _) => &book::UNDO_EXPONENTIAL,
            Node::Call(Func::Log, _) => &book::CHANGE_OF_BASE,
            Node::Call(Func::Min | Func::Max, _) => &book::CHOOSE,
            _ => &book::PARITY,
        }))
    }

    /// Applies one of the rules that the canonical form takes for granted.
    pub(super) fn tidy_factors(&mut self, id: Id, rule: &Rule) -> Moved {
        let moved = self.each_factor(id, |board, node| match board.tidying_rule(node)? {
            Some(named) if named == rule => {
                board.algebra.tidy(node).map(|tidied| Some(board.present(tidied)))
            }
            _ => Ok(None),
        })?;
        if moved.is_some() || *rule != book::SURD {
            return Ok(moved);
        }
        // `sqrt(2)*sqrt(3)` is one surd.
        let mut term = self.term(id);
        let is_surd = |factor: &Factor| {
            self.algebra.rational(factor.base).is_some() && factor.power(self.algebra).is_some()
        };
        let surds = WrittenTerm {
            number: Number::ONE,
            factors: term.factors.iter().copied().filter(is_surd).collect(),
        };
        term.factors.retain(|factor| !is_surd(factor));
        let written = self.write(&surds);
        if surds.factors.len() < 2 || self.is_settled(written)? {
            return Ok(None);
        }
        let canonical = self.algebra.tidy(written)?;
        let joined = self.present(canonical);
        let whole = self.term(joined).times(&term);
        Ok(Some(self.write(&whole)))
    }

    /// Writes a sum's number with `sin^2 + cos^2`, where it has the square of a sine or a cosine.
    pub(super) fn number_as_squares(&mut self, sum: Id) -> Moved {
        let mut terms = self.algebra.terms(sum);
        let number = terms.iter().position(|&term| self.algebra.rational(term).is_some());
        if terms.len() < 3 || self.algebra.has(sum, Features::PENDING | Features::HYPERBOLIC) {
            return Ok(None);
        }
        let canonical = self.algebra.tidy(sum)?;
        let waves = angles::ratios(self.algebra, canonical);
        let (Some(place), [first, second]) = (number, &waves[..]) else { return Ok(None) };
        if !first.shares_angle(*second) || !waves.iter().all(|wave| wave.is_sine_or_cosine()) {
            return Ok(None);
        }
        let squares = self.algebra.fill("u*sin(v)^2 + u*cos(v)^2", &[terms[place], first.angle])?;
        terms[place] = self.present(squares);
        Ok(Some(self.join(&terms)))
    }

    pub(super) fn replace_squares(&mut self, id: Id, squares: Squares) -> Moved {
        self.each_factor(id, |board, factor| match board.algebra.node(factor) {
            Node::Pow(base, _) if Ratio::of(board.algebra, base).is_some() => board
                .by_law(factor, |algebra, _, part| trig::replace_squares(algebra, part, squares)),
            _ => Ok(None),
        })
    }

    /// The term in the functions that the goal has, if it can be; else in its shortest spelling.
    pub(super) fn respell(&mut self, id: Id) -> Moved {
        if self.algebra.is_sum(id)
            || !self.algebra.has(id, Features::TRIG)
            || !self.is_settled(id)?
        {
            return Ok(None);
        }
        let canonical = self.algebra.tidy(id)?;
        let wanted = self.goal.map(|goal| functions_in(self.algebra, goal));
        let mut best = canonical;
        for (base, _) in self.algebra.powers(canonical) {
            let Some(ratio) = Ratio::of(self.algebra, base) else { continue };
            let mut spellings = trig::spellings(self.algebra, best, ratio)?;
            spellings.insert(0, best);
            let mut rank = |&form: &Id| {
                let strange = self.algebra.powers(form).into_iter().filter(|&(base, _)| {
                    Ratio::of(self.algebra, base)
                        .is_some_and(|ratio| wanted.is_some_and(|all| !all.has(ratio.func)))
                });
                let (strange, written) = (strange.count(), self.present(form));
                (!self.is_finished(written), strange, self.algebra.size(written))
            };
            best = spellings.into_iter().min_by_key(&mut rank).unwrap_or(best);
        }
        Ok((best != canonical).then(|| self.present(best)))
    }

    /// Splits each multiple angle into the largest angle that the line and the goal allow.
    pub(super) fn split_multiples(&mut self, id: Id, line: Id) -> Moved {
        if !self.algebra.has(id, Features::TRIG) {
            return Ok(None);
        }
        let mut all = Vec::new();
        for whole in [Some(line), self.goal].into_iter().flatten() {
            for call in self
                .algebra
                .find_all(whole, Features::TRIG, |part| Ratio::of(self.algebra, part).is_some())
            {
                let canonical = self.algebra.tidy(call)?;
                all.extend(angles::ratios(self.algebra, canonical));
            }
        }
        let is_free = self.goal.is_none();
        self.each_factor(id, |board, factor| {
            board
                .by_law(factor, |algebra, _, part| {
                    algebra.map_kernels(part, &mut |algebra, kernel| {
                        let Some(Ratio { angle, .. }) =
                            Ratio::of(algebra, kernel).filter(|_| !algebra.is_sum(part))
                        else {
                            return Ok(kernel);
                        };
                        let unit = match is_free && !algebra.is_sum(angle) {
                            true => algebra.with_coefficient(
                                angle,
                                algebra.coefficient(angle).denominator().recip(),
                            ),
                            false => angles::common_unit(algebra, angle, &all)?,
                        };
                        angles::split_multiple(algebra, kernel, unit)
                    })
                })
                .map(|moved| {
                    moved.filter(|_| !board.algebra.is_sum(board.algebra.as_power(factor).0))
                })
        })
    }

    pub(super) fn product_to_sum(&mut self, id: Id) -> Moved {
        if self.algebra.is_sum(id) || !self.algebra.has(id, Features::TRIG) {
            return Ok(None);
        }
        let term = self.term(id);
        if term
            .factors
            .iter()
            .any(|factor| factor.bracket_power(self.algebra).is_some_and(|power| power > 0))
        {
            return Ok(None);
        }
        self.by_law(id, |algebra, _, part| {
            Ok(angles::product_to_sum(algebra, part)?.unwrap_or(part))
        })
    }

    /// A root shared out over a product. A sum under it has to be factored first.
    pub(super) fn split_roots(&mut self, id: Id) -> Moved {
        self.each_factor(id, |board, factor| {
            let [only] = board.term(factor).factors[..] else { return Ok(None) };
            if board.algebra.is_sum(only.base)
                || only.power(board.algebra).is_none_or(|power| power.is_integer())
            {
                return Ok(None);
            }
            board.by_law(factor, |algebra, context, part| {
                algebra.map_kernels(part, &mut |algebra, part| {
                    roots::split_root(algebra, context, part, roots::Splitting::RepeatedFactors)
                })
            })
        })
    }

    /// `u^(3/2)` as `u*sqrt(u)`, where the goal has that root.
    pub(super) fn whole_power_and_root(&mut self, id: Id) -> Moved {
        self.each_factor(id, |board, factor| {
            let [only] = board.term(factor).factors[..] else { return Ok(None) };
            let power = only.power(board.algebra).filter(|power| *power > Number::ONE);
            let Some(whole) = power.map(|power| &power - &Number::HALF).filter(Number::is_integer)
            else {
                return Ok(None);
            };
            let (root, whole) =
                (board.algebra.call(Func::Sqrt, only.base), board.algebra.constant(whole));
            let power = board.algebra.pow(only.base, whole);
            Ok(board.is_finished(root).then(|| board.algebra.product(&[power, root])))
        })
    }

    /// The shortest of the forms that a law offers.
    pub(super) fn shortest_of(
        &mut self,
        id: Id,
        forms: fn(&mut Algebra, Id) -> Outcome<Ids>,
    ) -> Moved {
        self.by_law(id, |algebra, _, part| {
            Ok(forms(algebra, part)?
                .into_iter()
                .min_by_key(|&form| algebra.size(form))
                .unwrap_or(part))
        })
    }

    pub(super) fn join_logarithms(&mut self, id: Id) -> Moved {
        match self.algebra.is_sum(id) && self.algebra.has(id, Features::LOGARITHM) {
            true => self.shortest_of(id, logarithms::joined),
            false => Ok(None),
        }
    }

    /// Each way of applying an identity to a sum or a term. The other terms keep their places.
    /// An application whose condition is not known to hold gives that condition instead.
    pub(super) fn by_identity(
        &mut self,
        id: Id,
        identity: &Identity,
    ) -> Outcome<Vec<Result<Id, Id>>> {
        let written = self.algebra.terms(id);
        let mut terms = Ids::new();
        for &term in &written {
            // A term that is not settled would be changed by more than the identity.
            let is_usable = !self.algebra.has(term, Features::PENDING) && self.is_settled(term)?;
            let canonical = if is_usable { self.algebra.tidy(term)? } else { Id::INFINITY };
            terms.push(if self.algebra.is_sum(canonical) { Id::INFINITY } else { canonical });
        }
        let mut results = Vec::new();
        for Rewrite { places, values, cofactor, power } in
            identity.rewrites(self.algebra, &terms)?
        {
            // `sin(x) - sin(x)` fits a sum of two angles, but needs no identity.
            let are_like_terms = places.len() == 2
                && self.algebra.factors(&terms[places[0]])
                    == self.algebra.factors(&terms[places[1]]);
            if are_like_terms && identity.rule.chapter != Chapter::Yours {
                continue;
            }
            // On the way to a goal, fractions are added before an identity joins their tops.
            if self.goal.is_some() && places.len() > 1 && self.algebra.has_denominator(cofactor) {
                continue;
            }
            // One term of a sum has its turn when the moves reach it.
            if places.iter().any(|&place| terms[place] == Id::INFINITY)
                || (places.len() == 1 && written.len() > 1)
            {
                continue;
            }
            let values: Ids = values.into_iter().map(|value| self.present(value)).collect();
            if let Some(condition) = identity.unmet(self.algebra, self.context, &values)? {
                results.push(Err(condition));
                continue;
            }
            let mut right = identity.right(self.algebra, &values);
            if identity.rule.chapter != Chapter::Yours {
                let canonical = self.algebra.tidy(right)?;
                let raised = self.algebra.raise_to(canonical, power.into())?;
                right = self.present(raised);
            } else if power != 1 {
                let exponent = self.algebra.literal(&power.into(), false);
                right = self.algebra.pow(right, exponent);
            }
            let cofactor = self.present(cofactor);
            let product = self.term(cofactor).times(&self.term(right));
            let first = places.iter().copied().min().unwrap_or(0);
            let mut all = written.clone();
            places.iter().for_each(|&place| all[place] = Id::ZERO);
            all[first] = self.write(&product);
            results.push(Ok(self.join(&all)));
        }
        Ok(results)
    }
}
