//! A point in each connected part of a region, by cylindrical decomposition. Polynomials are
//! projected onto fewer and fewer variables (Lazard's projection); then each variable's line is cut
//! at their roots in turn, so that every condition keeps its sign throughout each cell.

use super::chart::{Chart, Place};
use super::norm::norm;
use super::real::Window;
use super::solver::{Solver, Told};
use crate::algebra::context::{Condition, Context, breaks};
use crate::algebra::exact::{Algebra, Ring, Roots};
use crate::kernel::expr::{Id, Ids, Outcome, UNDECIDED, defined, optional};
use crate::kernel::number::{Number, Truth};
use crate::kernel::poly::{Poly, factor, resultant};
use crate::kernel::work::{Budgeted, Meter};
use crate::real::search::{Doubt, Search};
use crate::real::spot::{Assignment, Spot};

/// A point that meets the conditions.
#[derive(Clone, Debug)]
pub struct Witness {
    /// Canonical values.
    pub at: Vec<Assignment>,
    /// Its cell is more than a point.
    pub is_endless: bool,
}

/// When to stop looking.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Any,
    AnyEndless,
    All,
}

/// For each variable, the canonical polynomials whose last variable it is.
fn projections(algebra: &mut Algebra, subjects: &[Id], variables: &[Id]) -> Outcome<Vec<Ids>> {
    let mut norms = Ids::new();
    for &subject in subjects {
        norms.push(norm(algebra, subject)?);
    }
    let ring = Ring::over(algebra, Roots::Kept, &[variables, &norms].concat())?;
    if !ring
        .kernels(algebra)?
        .iter()
        .all(|&kernel| variables.contains(&kernel) || algebra.is_numeric(kernel))
    {
        return Err(UNDECIDED);
    }
    let mut waiting =
        norms.iter().map(|&norm| ring.poly(algebra, norm)).collect::<Outcome<Vec<Poly>>>()?;
    let mut levels = vec![Ids::new(); variables.len()];
    for level in (0..variables.len()).rev() {
        let (meter, mut factors) = (&algebra.meter, Vec::new());
        for poly in std::mem::take(&mut waiting).into_iter().filter(|poly| !poly.is_constant()) {
            let letters =
                poly.content().exponents.into_iter().enumerate().filter(|(_, power)| *power > 0);
            let letters =
                letters.map(|(letter, _)| Poly::monomial(letter, 1, poly.variable_count()));
            let others = factor(&poly.over_term(&poly.content()), meter)?
                .into_iter()
                .map(|power| power.base);
            for base in letters.chain(others) {
                let list = if base.degree(level) > 0 { &mut factors } else { &mut waiting };
                list.extend((!list.contains(&base)).then_some(base));
            }
        }
        for (place, poly) in factors.iter().enumerate().filter(|_| level > 0) {
            waiting.extend([poly.degree(level), 0].map(|power| poly.coefficient(level, power)));
            for other in factors[..place].iter().chain([&poly.derivative(level)]) {
                waiting.push(resultant(poly, other, level, meter)?);
            }
        }
        levels[level] =
            factors.iter().map(|poly| ring.expression(algebra, poly)).collect::<Outcome<_>>()?;
    }
    Ok(levels)
}

struct Lifting<'a> {
    algebra: &'a mut Algebra,
    context: &'a Context,
    conditions: &'a [Condition],
    variables: &'a [Id],
    levels: Vec<Ids>,
    wanted: Wanted,
    found: Vec<Witness>,
    has_cells: bool,
    is_sure: bool,
}

impl Lifting<'_> {
    fn has_enough(&self) -> bool {
        self.found.last().is_some_and(|last| {
            self.wanted == Wanted::Any || (self.wanted == Wanted::AnyEndless && last.is_endless)
        })
    }

    /// The conditions whose last variable is the one at a level, with the earlier ones' values.
    fn due(&mut self, cell: &Witness) -> Outcome<Vec<Condition>> {
        let (later, mut due) = (&self.variables[cell.at.len()..], Vec::new());
        for &Condition { subject, relation } in self.conditions {
            let has = |var: &Id| self.algebra.contains(subject, *var);
            if !later[1..].iter().any(has) && (cell.at.is_empty() || has(&later[0])) {
                due.push(Condition {
                    subject: self.algebra.substitute(subject, &cell.at),
                    relation,
                });
            }
        }
        Ok(due)
    }

    fn lift(&mut self, cell: Witness) -> Outcome<()> {
        let level = cell.at.len();
        let Some(&var) = self.variables.get(level) else {
            self.found.push(cell);
            return Ok(());
        };
        let due = self.due(&cell)?;
        let (mut signed, mut linear) =
            (Ids::from_iter(due.iter().map(|condition| condition.subject)), Vec::new());
        for &condition in &due {
            let Some(subject) = defined(self.algebra.tidy(condition.subject))? else {
                return Ok(());
            };
            linear.push(Condition { subject, ..condition });
        }
        // The last variable's line is cut by the conditions themselves.
        for &poly in self.levels[level].iter().filter(|_| level + 1 < self.variables.len()) {
            signed.push(Spot::new(self.algebra, self.context, &cell.at).put(poly)?);
            self.is_sure &= signed.last() != Some(&Id::ZERO);
        }
        let window = Window::allowed_by(self.algebra, self.context, &linear, var)?;
        let solver = &mut Solver::new(self.algebra, self.context, var, window);
        let holds = |spot: &mut Spot| {
            due.iter().try_fold(true, |holds, condition| {
                Ok(holds && condition.relation.allows(spot.sign_of(condition.subject)?))
            })
        };
        let mut chart = Chart::new(solver, &signed, &[])?;
        let row = chart.row(solver, holds)?;
        // What is found in one period comes again in all the others.
        self.is_sure &= chart.period.is_none() || !row.contains(&Told::Is(true));
        self.is_sure &= chart.places.iter().all(|place| !place.is_doubtful);
        let mut places: Vec<&Place> = chart
            .places
            .iter()
            .zip(row)
            .filter(|(_, told)| *told == Told::Is(true))
            .map(|(place, _)| place)
            .collect();
        // The simplest numbers make the best examples, and the least work.
        places.sort_by_key(|place| {
            (
                self.algebra.number(place.at.value).map_or(u64::MAX, Number::bits),
                place.at.bounds.is_negative(),
            )
        });
        for place in places {
            if !self.has_enough() {
                let at = [&cell.at[..], &[(var, place.at.value)]].concat();
                // Without projections, an earlier variable's sample stands for no cell.
                let stands_for_more =
                    !place.is_point && (self.has_cells || level + 1 == self.variables.len());
                self.lift(Witness { at, is_endless: cell.is_endless || stands_for_more })?;
            }
        }
        Ok(())
    }
}

/// Points that meet some conditions, whose subjects may be in either style. If all are wanted and
/// the search is complete, there is one in each connected part of the region.
pub fn witnesses(
    algebra: &mut Algebra,
    context: &Context,
    conditions: &[Condition],
    variables: &[Id],
    wanted: Wanted,
) -> Outcome<Search<Vec<Witness>>> {
    const BUDGET: u64 = 2_000_000;
    let mut subjects = Ids::new();
    for condition in conditions {
        let tidied = defined(algebra.tidy(condition.subject))?;
        let told = tidied
            .map(|subject| context.tells(algebra, Condition { subject, ..*condition }))
            .transpose()?;
        if matches!(told, None | Some(Truth::No)) {
            return Ok(Search::new(Vec::new(), Vec::new()));
        }
        // The first variable's line is cut by its own conditions, whatever their kind.
        if variables.iter().skip(1).any(|&var| algebra.contains(condition.subject, var)) {
            subjects.extend(tidied);
            for &var in variables {
                subjects.extend(breaks(algebra, condition.subject, var)?);
            }
        }
    }
    // So is every line, if no condition ties two variables together.
    if conditions.iter().all(|condition| algebra.variables(condition.subject).len() < 2) {
        subjects.clear();
    }
    let levels = algebra.attempt(BUDGET, |algebra| projections(algebra, &subjects, variables))?;
    let (is_sure, levels) = (levels.is_some(), levels.unwrap_or(vec![Ids::new(); variables.len()]));
    let mut lifting = Lifting {
        algebra,
        context,
        conditions,
        variables,
        levels,
        wanted,
        found: Vec::new(),
        has_cells: is_sure,
        is_sure,
    };
    let lifted = lifting.within_budget(BUDGET, |lifting| {
        lifting.lift(Witness { at: Vec::new(), is_endless: false })
    });
    let is_sure = optional(lifted)?.is_some() && lifting.is_sure;
    Ok(Search::new(lifting.found, Vec::from_iter((!is_sure).then_some(OTHER_POINTS))))
}

pub const OTHER_POINTS: Doubt = Doubt::Whether("there are other such points");

impl Budgeted for Lifting<'_> {
    fn meter(&self) -> &Meter {
        &self.algebra.meter
    }
}
