//! The standard limits, and how to make one appear.

use super::book;
use super::forms::{Form, Size, Way, Workings};
use crate::algebra::rules::{Line, Step};
use crate::calculus::steps::{Factor, WrittenTerm};
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome};
use crate::language::notation::Prose;

/// A small part, what it is compared with, and the limit of their quotient.
struct Standard {
    part: &'static str,
    beside: &'static str,
    limit: &'static str,
}

const fn like_u(part: &'static str) -> Standard {
    Standard { part, beside: "u", limit: "1" }
}

const STANDARDS: &[Standard] = &[
    like_u("sin(u)"),
    like_u("tan(u)"),
    like_u("asin(u)"),
    like_u("atan(u)"),
    like_u("sinh(u)"),
    like_u("e^u - 1"),
    like_u("ln(1 + u)"),
    Standard { part: "1 - cos(u)", beside: "u^2", limit: "1/2" },
];

impl Workings<'_> {
    /// The standard limit that a written base is the top of, either way round, with its small `u`.
    fn standard(&mut self, base: Id) -> Outcome<Option<(&'static Standard, Id)>> {
        let canonical = self.algebra.tidy(base)?;
        let Some(&kernel) = self.algebra.kernels(canonical).first() else { return Ok(None) };
        let small = match self.algebra.node(kernel) {
            Node::Call(Func::Ln, operand)
                if !self.algebra.is_sum(operand) && self.may_differentiate =>
            {
                return Ok(None);
            }
            Node::Call(Func::Ln, operand) => self.algebra.subtract(operand, Id::ONE)?,
            Node::Call(_, small) | Node::Pow(Id::E, small) => small,
            _ => return Ok(None),
        };
        // `sin(x - pi)` is small too, but a student would not see it as a standard limit.
        if self.size(small)? != Size::Vanishing {
            return Ok(None);
        }
        for standard in STANDARDS {
            let part = self.algebra.fill(standard.part, &[small])?;
            if part == canonical || self.algebra.negate(part) == canonical {
                return Ok(Some((standard, self.present(small))));
            }
        }
        Ok(None)
    }

    fn statement(&mut self, standard: &Standard) -> Prose {
        let u = self.algebra.variable("u");
        let [part, beside, limit] = [standard.part, standard.beside, standard.limit]
            .map(|formula| self.algebra.instantiate(formula, &[u]));
        Prose::new("{} tends to {}", &[self.algebra.div(part, beside), limit])
    }

    pub(super) fn by_standard_limits(&mut self, body: Id, turns: usize) -> Way {
        if self.form(body)? == Form::Power("1^∞") {
            return self.by_eulers_limit(body, turns);
        }
        let (mut quotients, mut limits, mut reasons) = (Ids::new(), Ids::new(), Vec::new());
        for factor in WrittenTerm::read(self.algebra, body).factors {
            let power = factor.power(self.algebra).filter(|count| count.is_integer());
            let (Some(power), Some((standard, small))) = (power, self.standard(factor.base)?)
            else {
                continue;
            };
            let [part, beside, limit] = [standard.part, standard.beside, standard.limit]
                .map(|formula| self.algebra.instantiate(formula, &[small]));
            let quotient = if power.is_negative() {
                self.algebra.div(beside, part)
            } else {
                self.algebra.div(part, beside)
            };
            quotients.push(Factor { base: quotient, is_below: false, ..factor }.node(self.algebra));
            let limit = self.algebra.tidy(limit)?;
            limits.push(self.algebra.raise_to(limit, power)?);
            let reason = self.statement(standard);
            reasons.extend((!reasons.contains(&reason)).then_some(reason));
        }
        let standard = self.algebra.product(&quotients);
        let rest = self.algebra.fill("u/v", &[body, standard])?;
        let rest = self.algebra.together(rest)?;
        let written = self.present(rest);
        // In the middle of L'Hôpital's rule, one more turn is shorter than a change of method.
        let is_detour = self.has_differentiated && self.varies(rest);
        if quotients.is_empty() || is_detour || !self.is_plain(written)? {
            return Ok(None);
        }
        let about = Prose::joined(reasons, ", ");
        let mut steps = Vec::new();
        if rest != Id::ONE || quotients.len() > 1 {
            quotients.insert_many(0, (rest != Id::ONE).then_some(written));
            let product = self.algebra.product(&quotients);
            let line = Line::Continues(self.approach.of(self.algebra, product));
            steps.push(Step::remark("make a standard limit appear", line).seeking(product));
        }
        if !self.varies(rest) {
            steps.extend(self.last_step(&book::STANDARD, body, about)?.into_iter().flatten());
            return Ok(Some(steps));
        }
        limits.push(rest);
        let left = self.algebra.multiply(&limits)?;
        let left = self.present(left);
        steps.push(self.step(&book::STANDARD, left).about(about));
        self.then(steps, turns + 1)
    }

    /// `(1 + u)^v`, where `u*v` is a constant or a rational function.
    fn by_eulers_limit(&mut self, body: Id, turns: usize) -> Way {
        let (mut base, exponent) = self.algebra.as_power(body);
        let small = self.algebra.fill("u - 1", &[base])?;
        let small = self.algebra.together(small)?;
        let product = self.algebra.fill("u*v", &[small, exponent])?;
        let is_rational = !self.algebra.has(product, Features::CALL | Features::SYMBOLIC_POWER);
        if self.varies(product) && !is_rational {
            return Ok(None);
        }
        let mut steps = Vec::new();
        let mut rewrite = |this: &mut Self, name: &str, rewritten: Id| {
            let line = Line::Continues(this.approach.of(this.algebra, rewritten));
            steps.push(Step::remark(name, line).seeking(rewritten));
        };
        if !self.algebra.terms(base).contains(&Id::ONE) {
            let terms = [Id::ONE, self.present(small)];
            base = self.algebra.sum(&terms);
            let power = self.algebra.pow(base, exponent);
            rewrite(self, "write the base as 1 + u", power);
        }
        let (inverse, outer) = (self.algebra.invert(small)?, self.present(product));
        if product != Id::ONE {
            let parts = [base, self.present(inverse), outer];
            let rewritten = self.algebra.instantiate("(u^v)^w", &parts);
            rewrite(self, "make a standard limit appear", rewritten);
        }
        let u = self.algebra.variable("u");
        let about =
            Prose::new("{} tends to {}", &[self.algebra.instantiate("(1 + u)^(1/u)", &[u]), Id::E]);
        if !self.varies(product) {
            steps.extend(self.last_step(&book::STANDARD, body, about)?.into_iter().flatten());
            return Ok(Some(steps));
        }
        let power = self.algebra.pow(Id::E, outer);
        let Some(mut rest) = self.part_by_part(power, &[outer], turns)? else { return Ok(None) };
        rest[0] =
            Step { line: rest[0].line.clone(), ..Step::new(&book::STANDARD, power) }.about(about);
        Ok(Some([steps, rest].concat()))
    }
}
