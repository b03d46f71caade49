//! A polynomial equation, by factoring, by the formula or by completing the square.

use super::linear::Moves;
use crate::algebra::context::Context;
use crate::algebra::exact::Order;
use crate::algebra::rules::{Line, Step};
use crate::algebra::simplify::{numeric_content, sign_in};
use crate::calculus::steps::{book as laws, factoring_steps};
use crate::kernel::expr::{Features, Id, Ids, Outcome};
use crate::kernel::number::Sign;
use crate::language::notation::Prose;
use crate::real::solve::{Move, book, neat_number};

impl Moves<'_, '_> {
    /// The canonical coefficients of the left side, from the constant up.
    pub fn coefficients(&mut self) -> Outcome<Option<Ids>> {
        const HIGHEST: usize = 12;
        let (sides, var) = (self.sides(), self.solver.var);
        let gap = self.solver.algebra.fill("u - v", &sides)?;
        self.solver.algebra.coefficients(gap, var, var, HIGHEST)
    }

    /// Brings a polynomial equation to falling powers of whole coefficients, equal to 0.
    pub fn standard_form(&mut self) -> Outcome<()> {
        self.clear_fractions()?;
        self.open_brackets()?;
        self.bring_over()?;
        let Some(coefficients) = self.coefficients()? else { return Ok(()) };
        let (left, algebra) = (self.sides()[0], &mut *self.solver.algebra);
        let left = algebra.tidy(left)?;
        let content = numeric_content(algebra, left).abs();
        let is_negative =
            coefficients.last().is_some_and(|&leading| algebra.leads_with_minus(leading));
        if !content.is_zero()
            && (content.is_integer() || !algebra.has(self.line, Features::DECIMAL))
        {
            let divisor = algebra.constant(if is_negative { -&content } else { content });
            self.make(if divisor == Id::MINUS_ONE {
                Move::Multiply(divisor)
            } else {
                Move::Divide(divisor)
            })?;
        }
        let (left, algebra) = (self.sides()[0], &mut *self.solver.algebra);
        let canonical = algebra.tidy(left)?;
        let ordered = crate::algebra::exact::Presenter::new(&Default::default()).whole(
            algebra,
            canonical,
            Order::FallingDegree,
        );
        if let Some(Step { line: Line::Statement(line), .. }) = self.steps.last_mut()
            && !algebra.has(*line, Features::DECIMAL)
        {
            *line = algebra.with_child(*line, 0, ordered);
            self.line = *line;
        }
        Ok(())
    }

    /// Factors the left side, whose right side is 0.
    pub fn factor(&mut self) -> Outcome<()> {
        let left = self.sides()[0];
        for mut step in factoring_steps(self.solver.algebra, &Context::default(), left)? {
            let (algebra, whole) = (&mut *self.solver.algebra, self.line);
            step.within(&mut |part| (Line::Statement(algebra.with_child(whole, 0, part)), part));
            self.push(Step { result: None, assumes: Vec::new(), ..step });
        }
        Ok(())
    }

    fn both_roots(&mut self, formula: &'static str, values: &[Id]) -> Outcome<Id> {
        let (algebra, mut roots) = (&mut *self.solver.algebra, Ids::new());
        for sign in [Id::MINUS_ONE, Id::ONE] {
            let root = algebra.fill(formula, &[values, &[sign]].concat())?;
            let root = neat_number(algebra, root)?;
            let root = algebra.written(root);
            roots.push(algebra.equation(self.solver.var, root));
        }
        roots.dedup();
        Ok(algebra.either(&roots))
    }

    /// Says why there is no solution, if there is none.
    pub fn by_formula(&mut self, [c, b, a]: [Id; 3]) -> Outcome<Option<Prose>> {
        let (algebra, var) = (&mut *self.solver.algebra, self.solver.var);
        let discriminant = algebra.fill("v^2 - 4*u*w", &[a, b, c])?;
        let discriminant = algebra.expand(discriminant)?;
        let worked = [algebra.negate(b), discriminant, algebra.scale(a, &2.into())?];
        let (put_in, shown) =
            ([a, b, c].map(|part| algebra.written(part)), worked.map(|part| algebra.written(part)));
        let solution = |algebra: &mut crate::algebra::exact::Algebra,
                        [opposite, under, below]: [Id; 3]| {
            let root = algebra.instantiate("sqrt(u)", &[under]);
            let either = algebra.plus_minus(root);
            let top = if b == Id::ZERO { either } else { algebra.sum(&[opposite, either]) };
            let value = algebra.div(top, below);
            algebra.equation(var, value)
        };
        let worked_out = solution(algebra, shown);
        let unworked =
            ["-v", "v^2 - 4*u*w", "2*u"].map(|formula| algebra.instantiate(formula, &put_in));
        let line = solution(algebra, unworked);
        if sign_in(algebra, self.solver.context, discriminant)? == Sign::Negative {
            return Ok(Some(Prose::new(
                "the discriminant {} = {} is negative",
                &[unworked[1], shown[1]],
            )));
        }
        self.push(
            Step::by(&book::FORMULA, Line::Statement(line))
                .about(Prose::new("a = {}, b = {}, c = {}", &put_in)),
        );
        self.push(Step {
            name: "work it out".to_owned(),
            ..Step::by(&laws::ARITHMETIC, Line::Statement(worked_out))
        });
        let roots = self.both_roots("(u + z*sqrt(v))/w", &worked)?;
        let algebra = &mut *self.solver.algebra;
        let root = algebra.fill("sqrt(u)", &[discriminant])?;
        // A surd that cannot be made simpler is the answer as it stands.
        if algebra.as_power(root) == (discriminant, Id::HALF) {
            self.line = roots;
        } else {
            self.state(
                if self.solver.algebra.has(root, Features::ROOT) {
                    &laws::SURD
                } else {
                    &laws::ARITHMETIC
                },
                roots,
            );
        }
        Ok(None)
    }

    /// Says why there is no solution, if there is none.
    pub fn by_completing_the_square(&mut self, [c, b, a]: [Id; 3]) -> Outcome<Option<Prose>> {
        let (left, var) = (self.sides()[0], self.solver.var);
        let constant = self.solver.algebra.put(left, &[(var, Id::ZERO)])?;
        self.remove(constant)?;
        self.make(Move::Divide(a))?;
        let (algebra, var) = (&mut *self.solver.algebra, self.solver.var);
        let half = algebra.fill("v/(2*u)", &[a, b])?;
        let (square, shifted) = (algebra.fill("u^2", &[half])?, algebra.add(&[var, half])?);
        let rest = algebra.fill("u - w/v", &[square, a, c])?;
        let [base, value, halved] = [shifted, rest, half].map(|part| algebra.written(part));
        let mut step = Move::Add(square).step(algebra, self.solver.context, self.line)?;
        step.about = Prose::new("the square of {}, half the coefficient of {}", &[halved, var]);
        let completed = algebra.instantiate("u^2 = v", &[base, value]);
        if half != Id::ZERO {
            self.push(step);
            self.state(&book::COMPLETE_SQUARE, completed);
        }
        let algebra = &mut *self.solver.algebra;
        if sign_in(algebra, self.solver.context, rest)? == Sign::Negative {
            return Ok(Some("a square is never negative".into()));
        }
        let root = algebra.fill("sqrt(u)", &[rest])?;
        let size = algebra.written(root);
        let either = if root == Id::ZERO { root } else { algebra.plus_minus(size) };
        let line = algebra.equation(base, either);
        self.state(&book::ROOTS, line);
        let roots = self.both_roots("w*v - u", &[half, root])?;
        if half == Id::ZERO {
            self.line = roots;
        } else {
            let opposite = self.solver.algebra.negate(half);
            let step =
                Move::Add(opposite).step(self.solver.algebra, self.solver.context, completed)?;
            self.push(Step { line: Line::Statement(roots), ..step });
        }
        Ok(None)
    }
}
