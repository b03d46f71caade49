//! A system that no substitution shortens, by the roots of one variable first.

use super::{Elimination, Rest, called};
use crate::algebra::eval::{Effort, signs_of};
use crate::algebra::exact::{Ring, Roots};
use crate::kernel::expr::{Id, Ids, Outcome, optional};
use crate::kernel::number::Signs;
use crate::kernel::poly::{Poly, Variety, solve_system};
use crate::real::solve::cells::{OTHER_POINTS, Wanted, Witness, witnesses};
use crate::real::solve::consequence::without_variable;
use crate::real::solve::norm::{defining, numerator, outermost_root, with_stand_in};
use crate::real::solve::real::Window;
use crate::real::solve::solver::Solver;

impl Elimination<'_> {
    /// Solves an equation that has only one variable, and puts each root in the others.
    pub(super) fn one_variable_first(&mut self, rest: &Rest) -> Outcome<()> {
        let lone = rest
            .equations
            .iter()
            .map(|&equation| self.algebra.variables(equation))
            .find(|all| all.len() == 1);
        let Some(lone) = lone else {
            let (&[first, second], &[_, var]) = (&rest.equations[..], &rest.free[..]) else {
                return self.by_cells(rest);
            };
            let Some(zero) = optional(without_variable(self.algebra, [first, second], var))? else {
                return self.by_cells(rest);
            };
            self.show(called("eliminate the other variables"), &[(zero, Id::ZERO)]);
            return self.one_variable_first(&Rest {
                equations: Ids::from_slice(&[first, second, zero]),
                ..rest.clone()
            });
        };
        let mut region = self.region(rest)?;
        region.retain(|condition| self.algebra.variables(condition.subject) == lone);
        let roots = witnesses(self.algebra, self.context, &region, &lone, Wanted::All)?;
        if roots.found.iter().any(|root| root.is_endless) {
            return self.by_cells(rest);
        }
        let mut others = rest.clone();
        others.equations.retain(|&mut equation| self.algebra.variables(equation) != lone);
        self.search.absorb(roots).into_iter().enumerate().try_for_each(|(count, root)| {
            self.in_a_case(count + 1, |this| {
                this.show(this.opening_a_case(), &root.at);
                this.with(&others, lone[0], root.at[0].1)
            })
        })
    }

    /// Says whether the equations were polynomials in the variables and in roots of them.
    pub(super) fn by_basis(&mut self, rest: &Rest) -> Outcome<bool> {
        const MOST_ROOTS: usize = 4;
        let (algebra, mut equations, mut letters) =
            (&mut *self.algebra, rest.equations.clone(), rest.free.clone());
        // Each root becomes one more variable, with its own equation.
        while let Some(kernel) = {
            let all = algebra.sum(&equations);
            outermost_root(algebra, all)
        } {
            let stand_in = algebra.dummy(&format!("root{}", letters.len()));
            let defining = defining(algebra, kernel, stand_in)?;
            let Some(defining) = defining.filter(|_| letters.len() < rest.free.len() + MOST_ROOTS)
            else {
                return Ok(false);
            };
            for equation in &mut equations {
                let general = with_stand_in(algebra, *equation, kernel, stand_in)?;
                *equation = numerator(algebra, general)?;
            }
            equations.push(defining);
            letters.push(stand_in);
        }
        let ring = Ring::over(algebra, Roots::Kept, &[&letters[..], &equations].concat())?;
        if ring.kernels(algebra)? != letters {
            return Ok(false);
        }
        let polys = equations
            .iter()
            .map(|&equation| ring.poly(algebra, equation))
            .collect::<Outcome<Vec<_>>>()?;
        match solve_system(&polys, letters.len(), &algebra.meter)? {
            Variety::Empty => {}
            // The complex solutions are infinitely many, but the real ones may not be.
            Variety::Infinite => self.by_cells(rest)?,
            Variety::Finite { roots, coordinates, values } => {
                self.each_root(rest, &roots, &coordinates, &values)?
            }
        }
        Ok(true)
    }

    pub(super) fn each_root(
        &mut self,
        rest: &Rest,
        roots: &Poly,
        coordinates: &[Poly],
        values: &[Poly],
    ) -> Outcome<()> {
        let parameter = self.algebra.dummy("root");
        let ring = Ring::over(self.algebra, Roots::Kept, &[parameter])?;
        let [defining, first] =
            [ring.expression(self.algebra, roots)?, ring.expression(self.algebra, &values[0])?];
        let first = self.algebra.put(first, &[(parameter, rest.free[0])])?;
        self.show(called("eliminate the other variables"), &[(first, Id::ZERO)]);
        let solver = &mut Solver::new(self.algebra, self.context, parameter, Window::default());
        let (roots, mut found) = (solver.zeros(defining)?, Vec::new());
        let mut is_sure = roots.doubts.is_empty();
        for root in &roots.points {
            let mut at = Vec::new();
            for ((&var, coordinate), values) in rest.free.iter().zip(coordinates).zip(values) {
                let [coordinate, values] = [
                    ring.expression(solver.algebra, coordinate)?,
                    ring.expression(solver.algebra, values)?,
                ];
                // The coordinate is one of these values, so it is the only one that it may be.
                let (value, candidates) = (
                    solver.algebra.put(coordinate, &[(parameter, root.value)])?,
                    solver.zeros(values)?,
                );
                is_sure &= candidates.doubts.is_empty();
                let mut possible = Ids::new();
                for candidate in candidates.points {
                    let gap = solver.algebra.subtract(value, candidate.value)?;
                    possible.extend(
                        signs_of(solver.algebra, gap, &[], Effort::Usual)?
                            .contains(Signs::ZERO)
                            .then_some(candidate.value),
                    );
                }
                at.push((
                    var,
                    if let ([only], true) = (&possible[..], is_sure) { *only } else { value },
                ));
            }
            found.push(Witness { at, is_endless: false });
        }
        if !roots.doubts.is_empty() {
            self.search.doubt(OTHER_POINTS);
        }
        found.into_iter().try_for_each(|witness| self.record(rest, witness))
    }
}
