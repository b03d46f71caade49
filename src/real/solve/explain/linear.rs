//! Linear equations and inequalities, one move on both sides at a time.

use crate::algebra::rules::{Line, Rule, Step};
use crate::calculus::steps::book as laws;
use crate::kernel::expr::{Features, Id, Ids, Node, Outcome};
use crate::kernel::number::Number;
use crate::real::solve::{Move, Solver};

/// Lines that follow from one written statement.
pub struct Moves<'s, 'a> {
    pub solver: &'s mut Solver<'a>,
    pub line: Id,
    pub steps: Vec<Step>,
}

impl<'s, 'a> Moves<'s, 'a> {
    pub fn new(solver: &'s mut Solver<'a>, line: Id) -> Self {
        Moves { solver, line, steps: Vec::new() }
    }

    pub fn push(&mut self, step: Step) {
        if let Line::Statement(line) = step.line
            && line != self.line
        {
            self.line = line;
            self.steps.push(step);
        }
    }

    pub fn state(&mut self, rule: &Rule, line: Id) {
        self.push(Step::by(rule, Line::Statement(line)));
    }

    pub fn make(&mut self, chosen: Move) -> Outcome<()> {
        if !matches!(chosen, Move::Add(Id::ZERO) | Move::Multiply(Id::ONE) | Move::Divide(Id::ONE))
        {
            let step = chosen.step(self.solver.algebra, self.solver.context, self.line)?;
            self.push(step);
        }
        Ok(())
    }

    pub fn remove(&mut self, term: Id) -> Outcome<()> {
        let chosen = Move::remove(self.solver.algebra, term);
        self.make(chosen)
    }

    /// Every side, from left to right.
    pub fn sides(&self) -> Ids {
        let mut sides: Ids = self
            .solver
            .algebra
            .conjuncts(self.line)
            .iter()
            .flat_map(|&comparison| self.solver.algebra.parts(comparison))
            .collect();
        sides.dedup();
        sides
    }

    fn on_each_side(
        &mut self,
        rule: &Rule,
        mut change: impl FnMut(&mut Solver, Id) -> Outcome<Id>,
    ) -> Outcome<()> {
        let pairs = self.sides().into_iter().map(|side| Ok((side, change(self.solver, side)?)));
        let pairs: Vec<(Id, Id)> = pairs.collect::<Outcome<_>>()?;
        let line = self.solver.algebra.substitute(self.line, &pairs);
        self.state(rule, line);
        Ok(())
    }

    /// Multiplies by the denominators that are numbers.
    pub fn clear_fractions(&mut self) -> Outcome<()> {
        let mut content = Number::ONE;
        for side in
            self.sides().into_iter().filter(|&side| self.solver.varies(side)).collect::<Ids>()
        {
            let canonical = self.solver.algebra.tidy(side)?;
            let expanded = self.solver.algebra.expand(canonical)?;
            content = self
                .solver
                .algebra
                .terms(expanded)
                .iter()
                .fold(content, |all, &term| all.gcd(self.solver.algebra.coefficient(term)));
        }
        let multiple = self.solver.algebra.constant(content.denominator());
        if self.solver.algebra.has(self.line, Features::DECIMAL) {
            Ok(())
        } else {
            self.make(Move::Multiply(multiple))
        }
    }

    /// Opens the brackets, and then collects like terms.
    pub fn open_brackets(&mut self) -> Outcome<()> {
        self.on_each_side(&laws::MULTIPLY_OUT, |solver, side| {
            let (algebra, mut terms) = (&mut *solver.algebra, Ids::new());
            for term in algebra.terms(side) {
                if !algebra.has(term, Features::SUM) || !algebra.contains(term, solver.var) {
                    terms.push(term);
                    continue;
                }
                let canonical = algebra.tidy(term)?;
                let expanded = algebra.expand(canonical)?;
                terms.extend(
                    algebra
                        .terms(expanded)
                        .into_iter()
                        .map(|part| algebra.written(part))
                        .collect::<Ids>(),
                );
            }
            Ok(algebra.sum(&terms))
        })?;
        self.on_each_side(&laws::LIKE_TERMS, |solver, side| {
            let canonical = solver.algebra.tidy(side)?;
            let is_shorter =
                solver.algebra.terms(canonical).len() < solver.algebra.terms(side).len();
            Ok(if is_shorter { solver.algebra.written(canonical) } else { side })
        })
    }

    /// The constant and the slope of a side, if it is linear.
    fn straight(&mut self, side: Id) -> Outcome<Option<[Id; 2]>> {
        let canonical = self.solver.algebra.tidy(side)?;
        if self.solver.varies(canonical) {
            self.solver.algebra.linear(canonical, self.solver.var)
        } else {
            Ok(Some([canonical, Id::ZERO]))
        }
    }

    /// Whether every side is linear. In a chain, only the middle may vary.
    pub fn is_linear(&mut self) -> Outcome<bool> {
        let (sides, mut varying) = (self.sides(), 0);
        for &side in &sides {
            let is_divided = self.solver.algebra.any(side, |part| matches!(self.solver.algebra.node(part), Node::Div(_, bottom) if self.solver.varies(bottom)));
            if is_divided
                || (self.solver.algebra.has(side, Features::CALL | Features::ROOT)
                    && self.solver.algebra.any(side, |part| {
                        matches!(self.solver.algebra.node(part), Node::Call(..))
                            && self.solver.varies(part)
                    }))
                || self.straight(side)?.is_none()
            {
                return Ok(false);
            }
            varying += usize::from(self.solver.varies(side));
        }
        Ok(sides.len() == 2 || (sides.len() == 3 && varying == 1 && self.solver.varies(sides[1])))
    }

    /// The moves that leave the variable alone, or that leave none.
    pub fn isolate(&mut self) -> Outcome<()> {
        if let [left, Id::ZERO] = self.sides()[..]
            && let (Node::Product, &[number, bracket]) =
                (self.solver.algebra.node(left), self.solver.algebra.args(left))
            && self.solver.algebra.is_integer(number)
            && number != Id::ZERO
            && self.solver.algebra.is_sum(bracket)
        {
            self.make(Move::Divide(number))?;
        }
        self.clear_fractions()?;
        self.open_brackets()?;
        if let [left, right] = self.sides()[..]
            && let (Some([_, first]), Some([_, second])) =
                (self.straight(left)?, self.straight(right)?)
            && first != Id::ZERO
            && second != Id::ZERO
        {
            // Taking the smaller away leaves a positive multiple.
            let is_left_smaller = matches!((self.solver.algebra.number(first), self.solver.algebra.number(second)), (Some(first), Some(second)) if first < second);
            let term = self
                .solver
                .algebra
                .multiply(&[if is_left_smaller { first } else { second }, self.solver.var])?;
            self.remove(term)?;
        }
        let Some(&side) = self.sides().iter().find(|&&side| self.solver.varies(side)) else {
            return Ok(());
        };
        let Some([constant, slope]) = self.straight(side)? else { return Ok(()) };
        self.remove(constant)?;
        if self.solver.algebra.is_sum(slope) {
            let bracket = self.solver.algebra.written(slope);
            self.on_each_side(&laws::COMMON_FACTOR, |solver, side| {
                Ok(if solver.varies(side) {
                    solver.algebra.product(&[solver.var, bracket])
                } else {
                    side
                })
            })?;
        }
        if slope != Id::ZERO {
            self.make(Move::Divide(slope))?;
        }
        if self.sides().len() == 2 && !self.solver.varies(self.sides()[0]) {
            self.make(Move::Swap)?;
        }
        Ok(())
    }

    /// Leaves 0 on the right.
    pub fn bring_over(&mut self) -> Outcome<()> {
        let [left, right] = self.sides()[..] else { return Ok(()) };
        if left == Id::ZERO {
            return self.make(Move::Swap);
        } else if right == Id::ZERO {
            return Ok(());
        }
        let algebra = &mut *self.solver.algebra;
        let [left, right] = [algebra.tidy(left)?, algebra.tidy(right)?];
        let gap = algebra.subtract(left, right)?;
        let is_turned = matches!(algebra.node(self.line), Node::Compare(relation, ..) if relation.flipped() == relation)
            && algebra.leads_with_minus(gap);
        if !is_turned && !algebra.is_sum(right) {
            return self.remove(right);
        }
        let gap = if is_turned { algebra.negate(gap) } else { gap };
        let written = algebra.written(gap);
        let line = algebra.rebuild(self.line, &[written, Id::ZERO]);
        self.state(&crate::real::solve::book::ONE_SIDE, line);
        Ok(())
    }
}
