//! Polynomial systems. A Gröbner basis turns the system into linear algebra on remainders, from
//! which every variable is written as a polynomial in one new variable.

use std::cmp::Reverse;

use super::{Exponents, Poly, Term, square_free};
use crate::kernel::number::Number;
use crate::kernel::work::{Meter, Metered};

/// The complex solutions of a system.
pub enum Variety {
    Empty,
    Infinite,
    /// Each root of `roots` gives one solution, and is real just when that solution is. Every
    /// polynomial here has a single variable.
    Finite {
        roots: Poly,
        /// Each variable in terms of the root.
        coordinates: Vec<Poly>,
        /// For each variable, the square-free polynomial whose roots are its values.
        values: Vec<Poly>,
    },
}

/// The first term by total degree and then in reverse dictionary order, which keeps bases small.
fn leading(poly: &Poly) -> Option<&Term> {
    let backwards = |term: &Term| term.exponents.iter().rev().copied().collect::<Exponents>();
    poly.terms().iter().max_by_key(|term| (term.degree(), Reverse(backwards(term))))
}

struct Member {
    lead: Term,
    poly: Poly,
}

struct Basis<'a> {
    members: Vec<Member>,
    variables: usize,
    meter: &'a Meter,
}

/// A remainder, and the polynomial in one variable that it came from.
struct Pivot {
    remainder: Poly,
    source: Poly,
}

/// The powers of one element, up to the first that depends on those before.
struct Powers {
    rows: Vec<Pivot>,
    minimal: Poly,
}

fn least_multiple(first: &Term, second: &Term) -> Term {
    let exponents = first.exponents.iter().zip(&second.exponents).map(|(&a, &b)| a.max(b));
    Term { exponents: exponents.collect(), coefficient: Number::ONE }
}

impl Basis<'_> {
    fn remainder(&self, mut poly: Poly) -> Metered<Poly> {
        let mut kept = Vec::new();
        while let Some(lead) = leading(&poly).cloned() {
            self.meter.spend(poly.terms().len() as u64 * (1 + lead.coefficient.work()))?;
            poly = match self.members.iter().find(|member| member.lead.divides(&lead)) {
                Some(member) => poly.minus(&member.poly.times_term(&lead.over(&member.lead))),
                None => {
                    kept.push(lead.clone());
                    poly.minus(&lead.into())
                }
            };
        }
        Ok(Poly::new(kept))
    }

    /// Buchberger's algorithm, taking the candidate of lowest degree first.
    fn extend(&mut self, mut waiting: Vec<Poly>) -> Metered<()> {
        let degree = |poly: &Poly| leading(poly).map_or(0, Term::degree);
        while let Some(next) = (0..waiting.len()).min_by_key(|&place| degree(&waiting[place])) {
            self.meter.spend(4 * waiting.len() as u64)?;
            let poly = self.remainder(waiting.swap_remove(next))?.primitive();
            let Some(lead) = leading(&poly).cloned() else { continue };
            for member in &self.members {
                let multiple = least_multiple(&lead, &member.lead);
                if multiple.degree() < lead.degree() + member.lead.degree() {
                    let other = member.poly.times_term(&multiple.over(&member.lead));
                    waiting.push(poly.times_term(&multiple.over(&lead)).minus(&other));
                }
            }
            // A member that the new one can reduce is covered by their pair, just added.
            self.members.retain(|member| !lead.divides(&member.lead));
            self.members.push(Member { lead, poly });
        }
        Ok(())
    }

    /// There are finitely many solutions just when some member leads with a power of each variable.
    fn is_finite(&self) -> bool {
        let is_pure = |lead: &Term, place: usize| i64::from(lead.exponents[place]) == lead.degree();
        (0..self.variables)
            .all(|place| self.members.iter().any(|member| is_pure(&member.lead, place)))
    }

    /// Gaussian elimination of one more row.
    fn eliminate(&self, mut row: Pivot, rows: &[Pivot]) -> Metered<Pivot> {
        for earlier in rows {
            let pivot = &earlier.remainder.terms()[0];
            let alike = row.remainder.terms().iter().find(|term| term.exponents == pivot.exponents);
            let Some(ratio) = alike.map(|term| &term.coefficient / &pivot.coefficient) else {
                continue;
            };
            self.meter.spend(4 * rows.len() as u64 * (1 + ratio.work()))?;
            row.remainder = row.remainder.minus(&earlier.remainder.scaled(&ratio));
            row.source = row.source.minus(&earlier.source.scaled(&ratio));
        }
        Ok(row)
    }

    fn powers(&self, element: &Poly) -> Metered<Powers> {
        let mut power = Poly::constant(Number::ONE, self.variables);
        let mut rows = Vec::new();
        loop {
            let source = Poly::monomial(0, rows.len() as i32, 1);
            let row = self.eliminate(Pivot { remainder: power.clone(), source }, &rows)?;
            if row.remainder.is_zero() {
                return Ok(Powers { rows, minimal: row.source });
            }
            rows.push(row);
            power = self.remainder(power.times(element, self.meter)?)?;
        }
    }
}

/// The product of a polynomial's distinct factors.
fn radical(poly: &Poly, meter: &Meter) -> Metered<Poly> {
    let start = Poly::monomial(0, poly.content().exponents[0].min(1), 1);
    square_free(poly, meter)?.iter().try_fold(start, |all, part| all.times(&part.base, meter))
}

/// A polynomial in one variable, as one in the given variable of a system.
fn placed(poly: &Poly, variable: usize, variables: usize) -> Poly {
    let term = |term: &Term| {
        Poly::monomial(variable, term.exponents[0], variables)
            .scaled(&term.coefficient)
            .into_terms()
    };
    Poly::new(poly.terms().iter().flat_map(term).collect())
}

/// Solves polynomials without negative exponents, each set equal to 0.
pub fn solve_system(equations: &[Poly], variables: usize, meter: &Meter) -> Metered<Variety> {
    let mut basis = Basis { members: Vec::new(), variables, meter };
    basis.extend(equations.to_vec())?;
    if basis.members.iter().any(|member| member.poly.is_constant()) {
        return Ok(Variety::Empty);
    } else if !basis.is_finite() {
        return Ok(Variety::Infinite);
    }
    let unknowns: Vec<Poly> =
        (0..variables).map(|letter| Poly::monomial(letter, 1, variables)).collect();
    let mut values = Vec::new();
    for (place, unknown) in unknowns.iter().enumerate() {
        // With these added no solution is repeated, by Seidenberg's lemma.
        values.push(radical(&basis.powers(unknown)?.minimal, meter)?);
        basis.extend(vec![placed(&values[place], place, variables)])?;
    }
    // All but finitely many of these mixtures take a different value at each solution.
    let mut weight = Number::ONE;
    loop {
        let mix = |sum: Poly, unknown: &Poly| sum.scaled(&weight).plus(unknown);
        let Powers { rows, minimal } = basis.powers(&unknowns.iter().fold(Poly::default(), mix))?;
        let mut coordinates = Vec::new();
        for unknown in &unknowns {
            let remainder = basis.remainder(unknown.clone())?;
            let row = basis.eliminate(Pivot { remainder, source: Poly::default() }, &rows)?;
            coordinates
                .extend(row.remainder.is_zero().then(|| row.source.scaled(&Number::MINUS_ONE)));
        }
        if coordinates.len() == variables {
            return Ok(Variety::Finite { roots: minimal, coordinates, values });
        }
        weight = &weight + &Number::ONE;
    }
}
