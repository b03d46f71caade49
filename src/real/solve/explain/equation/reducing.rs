//! The moves that turn an equation into simpler ones.

use super::{Branch, Explainer, run};
use crate::algebra::context::Locality;
use crate::algebra::rules::{Line, Rule, Step};
use crate::algebra::simplify::numeric_content;
use crate::calculus::steps::{WrittenTerm, book as laws};
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome, optional};
use crate::language::notation::Prose;
use crate::real::solve::reduce::{Equation, Reduction};
use crate::real::solve::{Chart, Move, Solver, Window, book, factored};

impl Explainer<'_, '_> {
    pub(super) fn by_substitution(&mut self, unit: Id, coefficients: &[Id]) -> Outcome<()> {
        let (algebra, context) = (&mut *self.solver.algebra, self.solver.context);
        let name =
            algebra.free_name(&["u", "w", "p"], &[self.branches[0].equation]).unwrap_or("unit");
        let (letter, shown) = (algebra.variable(name), algebra.written(unit));
        let sign = if algebra.leads_with_minus(coefficients[0]) {
            "-(u*z^2 + v*z + w)"
        } else {
            "u*z^2 + v*z + w"
        };
        let polynomial = algebra.fill(sign, &[coefficients, &[letter]].concat())?;
        let polynomial = algebra.written(polynomial);
        let [meaning, equation] = [(letter, shown), (polynomial, Id::ZERO)]
            .map(|(left, right)| algebra.equation(left, right));
        self.derivation.push(Step::by(&book::NEW_LETTER, Line::Statement(meaning)));
        let is_turned = algebra.leads_with_minus(coefficients[0]);
        let step = Step::remark(&format!("in terms of {name}"), Line::Statement(equation));
        self.derivation
            .push(step.about(if is_turned { "with both sides times -1" } else { "" }.into()));
        let inner = &mut Solver::new(algebra, context, letter, Window::default());
        let solved = run(inner, self.derivation, equation, None)?;
        let put_back = solved.iter().map(|branch| Branch {
            equation: algebra.substitute(branch.equation, &[(letter, shown)]),
            is_finished: false,
            ..*branch
        });
        self.branches = put_back.collect();
        if !self.branches.is_empty() {
            self.show(Step::remark(&format!("put back {name}"), Line::Words(Prose::default())));
        }
        Ok(())
    }

    /// Takes `abs` and `cases` apart.
    pub(super) fn by_cases(&mut self, place: usize, [left, right]: [Id; 2]) -> Outcome<()> {
        let algebra = &mut *self.solver.algebra;
        if let Node::Call(Func::Abs, inside) = algebra.node(left)
            && !algebra.has(inside, Features::CHOICES)
        {
            let other = if let Node::Call(Func::Abs, operand) = algebra.node(right) {
                operand
            } else {
                right
            };
            if !algebra.has(other, Features::CHOICES) {
                let both = algebra.instantiate("u = v", &[inside, other]);
                let opposite = algebra.neg(other);
                let opposite = algebra.with_child(both, 1, opposite);
                let either = algebra.either(&[both, opposite]);
                self.replace(place, either);
                self.cite(&book::EITHER_SIGN, Prose::default());
                return Ok(());
            }
        }
        let (gap, branch) = (algebra.difference(left, right), self.branches[place]);
        let (chart, mut cases) = (Chart::over(self.solver, None, &[], &[gap])?, Vec::new());
        for (index, stretch) in chart.places.iter().enumerate().filter(|(_, place)| !place.is_point)
        {
            let [left, right] =
                [left, right].map(|side| optional(self.solver.at(&stretch.at).formula(side)));
            let (Some(left), Some(right)) = (left?, right?) else { continue };
            // Each seam goes with the stretch on its right.
            let mut stretch = chart.stretch(self.solver.algebra, index..index + 1)?;
            stretch.closed[0] = true;
            let case = stretch.statement(self.solver.algebra, self.solver.var);
            cases.push(Branch { equation: self.written(Equation { left, right }), case, ..branch });
        }
        self.branches.splice(place..=place, cases);
        self.cite(&book::BY_CASES, Prose::default());
        Ok(())
    }

    pub(super) fn by_reduction(&mut self, place: usize, reduction: Reduction) -> Outcome<()> {
        for &(rule, line) in &reduction.prepared {
            let about = self.rescaling(self.branches[place].equation, line)?;
            self.replace(place, line);
            self.cite(rule, about);
        }
        let mut rule = reduction.rule;
        let is_by_identity = *rule == laws::FACTOR && reduction.factored.is_none();
        if (*rule == laws::SPLIT_MULTIPLE || is_by_identity) && self.replace_double_angles(place)? {
            return Ok(());
        }
        if let [next] = reduction.next[..]
            && *rule == laws::PYTHAGORAS
            && self.replace_squares(place, next.left)
        {
            let is_on_one_side =
                self.solver.algebra.args(self.branches[place].equation)[1] == Id::ZERO;
            rule = if is_on_one_side { &laws::LIKE_TERMS } else { &book::ONE_SIDE };
        }
        if reduction.factored.is_some() {
            self.work(place, |moves| {
                moves.bring_over().and_then(|()| moves.factor()).map(|()| None)
            })?;
        }
        if reduction.next.is_empty() {
            let shown = self.branches[place].equation;
            let about = if self.branches.len() > 1 {
                Prose::new("{} has no solution, as ", &[shown])
            } else {
                Prose::default()
            };
            self.discard(place, about.and(reduction.reason));
            return Ok(());
        }
        self.branches[place].period = reduction.period;
        let mut next: Ids = reduction.next.iter().map(|&equation| self.written(equation)).collect();
        let mut reason = reduction.reason;
        if *rule == book::ZERO_PRODUCT {
            reason = reason.and(self.as_written(place, &mut next)?);
        }
        let next = self.solver.algebra.either(&next);
        self.replace(place, next);
        self.cite(rule, reason);
        Ok(())
    }

    /// Says so, if going from one written equation to another also divides by a whole number.
    fn rescaling(&mut self, before: Id, after: Id) -> Outcome<Prose> {
        let (algebra, mut contents) = (&mut *self.solver.algebra, Vec::new());
        for equation in [before, after] {
            let sides = algebra.parts(equation);
            let gap = algebra.fill("u - v", &sides).and_then(|own| algebra.expand(own))?;
            contents.push((numeric_content(algebra, gap).abs(), algebra.terms(gap).len()));
        }
        let is_multiple = contents[0].1 == contents[1].1 && !contents[1].0.is_zero();
        let ratio = is_multiple.then(|| &contents[0].0 / &contents[1].0);
        Ok(match ratio.filter(|own| own.is_integer() && own.is_positive() && !own.is_one()) {
            Some(ratio) => format!("and divide by {ratio}").into(),
            None => Prose::default(),
        })
    }

    /// Gives each factor that may be 0 the way round that it stands in. Names an exponential, which is not.
    fn as_written(&mut self, place: usize, equations: &mut [Id]) -> Outcome<Prose> {
        let algebra = &mut *self.solver.algebra;
        let (left, mut about) = (algebra.args(self.branches[place].equation)[0], Prose::default());
        for factor in WrittenTerm::read(algebra, left).factors {
            if algebra.contains(factor.exponent, self.solver.var)
                && algebra.is_constant(factor.base)
            {
                about = Prose::new("{} never is", &[factor.node(algebra)]);
            }
            for equation in
                equations.iter_mut().filter(|_| algebra.is_sum(factor.base)).collect::<Vec<_>>()
            {
                let [own, right] = [0, 1].map(|side| algebra.args(*equation)[side]);
                if right == Id::ZERO && algebra.fill("u + v", &[own, factor.base])? == Id::ZERO {
                    *equation = algebra.equation(factor.base, Id::ZERO);
                }
            }
        }
        Ok(about)
    }

    /// Puts in the double-angle formulas that suit the other waves, if each angle is `u` or `2*u`.
    fn replace_double_angles(&mut self, place: usize) -> Outcome<bool> {
        let (algebra, before) = (&mut *self.solver.algebra, self.branches[place].equation);
        let mut waves = Vec::new();
        for part in algebra.post_order(&[before]) {
            if let Node::Call(func @ (Func::Sin | Func::Cos), angle) = algebra.node(part)
                && algebra.contains(angle, self.solver.var)
            {
                waves.push((part, func, algebra.tidy(angle)?));
            }
        }
        for &(.., single) in &waves {
            let double = algebra.fill("2*u", &[single])?;
            let (doubled, others): (Vec<_>, Vec<_>) =
                waves.iter().partition(|&&(.., angle)| angle == double);
            if doubled.is_empty() || others.iter().any(|&&(.., angle)| angle != single) {
                continue;
            }
            let only = |wanted| others.iter().all(|&&(_, func, _)| func == wanted);
            let (angle, mut pairs) = (algebra.written(single), Vec::new());
            for &&(wave, func, _) in &doubled {
                let formula = match func {
                    Func::Sin => "2*sin(u)*cos(u)",
                    _ if only(Func::Sin) => "1 - 2*sin(u)^2",
                    _ if only(Func::Cos) => "2*cos(u)^2 - 1",
                    _ => "cos(u)^2 - sin(u)^2",
                };
                pairs.push((wave, algebra.instantiate(formula, &[angle])));
            }
            let [wave, formula] = [pairs[0].0, pairs[0].1];
            let (used, line) =
                (algebra.equation(wave, formula), algebra.substitute(before, &pairs));
            self.replace(place, line);
            let step = Step::by(&laws::SPLIT_MULTIPLE, Line::Words(Prose::default()));
            self.show(
                Step { name: "double angle".into(), ..step }.about(Prose::new("{}", &[used])),
            );
            return Ok(true);
        }
        Ok(false)
    }

    /// Shows the Pythagorean identity put in for the squares of a wave that `wanted` is without.
    fn replace_squares(&mut self, place: usize, wanted: Id) -> bool {
        let (algebra, before) = (&mut *self.solver.algebra, self.branches[place].equation);
        let mut pairs = Vec::new();
        for part in algebra.post_order(&[before]) {
            if let Node::Pow(wave, Id::TWO) = algebra.node(part)
                && let Node::Call(func @ (Func::Sin | Func::Cos), angle) = algebra.node(wave)
                && !algebra.any(
                    wanted,
                    |own| matches!(algebra.node(own), Node::Call(other, _) if other == func),
                )
            {
                let other = if func == Func::Sin { "1 - cos(u)^2" } else { "1 - sin(u)^2" };
                pairs.push((part, algebra.instantiate(other, &[angle])));
            }
        }
        let line = algebra.substitute(before, &pairs);
        if line != before {
            self.replace(place, line);
            self.cite(&laws::PYTHAGORAS, Prose::default());
        }
        line != before
    }

    /// Clears the denominators that vary. Says whether there were any.
    pub(super) fn clear_denominators(
        &mut self,
        place: usize,
        [left, right]: [Id; 2],
    ) -> Outcome<bool> {
        let algebra = &mut *self.solver.algebra;
        let mut terms = Ids::new();
        for term in [algebra.terms(left), algebra.terms(right)]
            .concat()
            .into_iter()
            .filter(|&term| term != Id::ZERO)
        {
            let canonical = algebra.tidy(term)?;
            terms
                .push(algebra.map_brackets(canonical, &mut |algebra, sum| factored(algebra, sum))?);
        }
        let shared = algebra.common_factor(&terms, true)?;
        let below = algebra.quotient(shared)?.bottom;
        if !algebra.contains(below, self.solver.var) {
            return Ok(false);
        } else if right == Id::ZERO && !algebra.is_sum(left) {
            let canonical = algebra.tidy(left)?;
            let top = algebra.quotient(canonical)?.top;
            if !algebra.contains(top, self.solver.var) {
                self.discard(place, "a fraction is 0 only where its top is".into());
                return Ok(true);
            }
            let line = self.written(Equation::zero(top));
            self.replace(place, line);
            self.cite(&book::ZERO_FRACTION, Prose::default());
            return Ok(true);
        }
        self.work(place, |moves| moves.make(Move::Multiply(below)).map(|()| None))
    }

    /// What becomes of two powers of positive numbers, whose exponents vary.
    pub(super) fn by_exponents(&mut self, sides: [Id; 2]) -> Outcome<Option<(&'static Rule, Id)>> {
        let (algebra, var) = (&mut *self.solver.algebra, self.solver.var);
        let [(base, exponent), (other, its_exponent)] = sides.map(|side| algebra.as_power(side));
        let [first, second] = [algebra.tidy(base)?, algebra.tidy(other)?];
        if !algebra.contains(exponent, var)
            || !algebra.is_positive_constant(first)?
            || !algebra.is_positive_constant(second)?
        {
            return Ok(None);
        }
        if let (Some(first), Some(second)) =
            (algebra.number(first).cloned(), algebra.number(second).cloned())
            && let Some(count) = (-8..=8).find(|&count| first.pow(count) == second)
        {
            let count = algebra.integer(count);
            let power = algebra.fill("u*v", &[count, its_exponent])?;
            let power = algebra.written(power);
            return Ok(Some((&book::EXPONENTS, algebra.equation(exponent, power))));
        }
        let logarithm = |algebra: &mut crate::algebra::exact::Algebra, base, exponent| {
            algebra.instantiate(
                match (base, exponent) {
                    (Id::E, _) => "v",
                    (Id::ONE, _) => "0",
                    (_, Id::ONE) => "ln(u)",
                    _ => "v*ln(u)",
                },
                &[base, exponent],
            )
        };
        let taken = [logarithm(algebra, base, exponent), logarithm(algebra, other, its_exponent)];
        Ok(Some((&book::LOGARITHMS, algebra.equation(taken[0], taken[1]))))
    }
}
