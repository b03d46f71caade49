//! The greatest and least values in several variables. A region falls into pieces on each of which
//! the function is smooth: its inside, its edges and its corners. A piece with one variable left is
//! a curve, and on the others Lagrange's equations give the candidates.

use std::cmp::{Ordering, Reverse};

use super::bounds::{beyond, is_compact};
use super::extrema::{Candidate, Extrema, Extreme, Sites, best, candidates, compared, extreme};
use super::matrices::{choices, determinant, partial_slopes};
use super::shape::Curve;
use crate::algebra::context::{Condition, Context, Locality, breaks};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::{Goal, Level, Subject, Within, sign_in, simplified};
use crate::calculus::derivative::derivative;
use crate::kernel::expr::{Branch, Fault, Id, Ids, Outcome, UNDECIDED, decided, defined, optional};
use crate::kernel::number::{Relation, Sign, Truth};
use crate::kernel::work::{Budgeted, Meter};
use crate::language::notation::Prose;
use crate::real::search::{Doubt, Search};
use crate::real::solve::{
    Chart, Height, OTHER_POINTS, Solver, System, Told, Wanted, Window, Witness, compare_points,
    coordinates_of, factored, insert_point, position, witnesses,
};
use crate::real::spot::{Assignment, Spot};

/// The work that finding the candidates may take.
const BUDGET: u64 = 9_000_000;
/// Each step takes a condition in, splits on a sign or removes a variable.
const DEEPEST: usize = 200;

/// A part of the region.
#[derive(Clone)]
struct Patch {
    /// In either style, like the subjects of `waiting`.
    function: Id,
    waiting: Vec<Condition>,
    /// Canonical, with every branch chosen.
    known: Vec<Condition>,
    free: Ids,
    /// Every variable in terms of the free ones.
    coordinates: Vec<Assignment>,
}

struct Survey<'a> {
    algebra: &'a mut Algebra,
    context: &'a Context,
    source: Id,
    candidates: Search<Vec<Candidate<Witness>>>,
    /// The pieces with several variables, whose far ends have not been looked at.
    open: Vec<Patch>,
    depth: usize,
}

impl Patch {
    fn with(&self, subject: Id, relation: Relation) -> Patch {
        Patch {
            known: [&self.known[..], &[Condition { subject, relation }]].concat(),
            ..self.clone()
        }
    }

    fn without(&self, place: usize) -> Patch {
        let mut rest = self.clone();
        rest.known.remove(place);
        rest
    }

    fn substituted(mut self, algebra: &mut Algebra, var: Id, value: Id) -> Patch {
        self.waiting.append(&mut self.known);
        self.free.retain(|free| *free != var);
        let subjects = self.waiting.iter_mut().map(|condition| &mut condition.subject);
        for id in subjects
            .chain(self.coordinates.iter_mut().map(|(_, id)| id))
            .chain([&mut self.function])
        {
            *id = algebra.substitute(*id, &[(var, value)]);
        }
        self
    }
}

impl Survey<'_> {
    fn piece(&mut self, piece: Patch) -> Outcome<()> {
        self.algebra.meter.spend(64)?;
        let within = self.context.assuming(&piece.known);
        self.depth += 1;
        let surveyed = match piece.free[..] {
            _ if self.depth > DEEPEST => Err(UNDECIDED),
            [var] => self.along(&piece, var),
            _ => self.take_apart(piece.clone(), &within),
        };
        let settled = match surveyed {
            Err(Fault::Undecided { on: Some(wall) })
                if piece.known.iter().all(|known| {
                    known.subject != wall || known.relation.signs().certain().is_none()
                }) =>
            {
                let possible = within.signs(self.algebra, wall)?;
                let mut signs =
                    Sign::ALL.into_iter().filter(|&sign| possible.contains(sign.into()));
                signs.try_for_each(|sign| self.piece(piece.with(wall, sign.relation())))
            }
            other => {
                if Told::of(other)? == Told::Unknown {
                    self.candidates.doubt(OTHER_POINTS);
                }
                Ok(())
            }
        };
        self.depth -= 1;
        settled
    }

    /// Takes one step towards pieces that are smooth, or else finds the candidates on this one.
    fn take_apart(&mut self, mut piece: Patch, within: &Context) -> Outcome<()> {
        for condition in &piece.known {
            if within.range(self.algebra, condition.subject)?.is_empty() {
                return Ok(());
            }
        }
        piece.waiting.sort_by_key(|condition| Reverse(self.algebra.size(condition.subject)));
        if let Some(Condition { subject, relation }) = piece.waiting.pop() {
            let subject = Within(self.algebra, within).formula(subject)?;
            let wide = self.algebra.expand(subject)?;
            let subject = std::cmp::min_by_key(subject, wide, |&form| self.algebra.size(form));
            return match self.algebra.is_constant(subject) {
                true if relation.allows(sign_in(self.algebra, within, subject)?) => {
                    self.piece(piece)
                }
                true => Ok(()),
                false => self.piece(piece.with(subject, relation)),
            };
        }
        for (place, condition) in piece
            .known
            .iter()
            .enumerate()
            .filter(|(_, condition)| condition.relation == Relation::Equal)
        {
            if self.by_equation(piece.without(place), condition.subject)? {
                return Ok(());
            }
        }
        let formula = self.smooth_formula(&piece, within)?;
        for (place, &Condition { subject, relation }) in piece.known.iter().enumerate() {
            if relation.signs().certain().is_none() {
                let mut signs = Sign::ALL.into_iter().filter(|&sign| relation.allows(sign));
                return signs.try_for_each(|sign| {
                    self.piece(piece.without(place).with(subject, sign.relation()))
                });
            }
        }
        piece.function = formula;
        self.by_lagrange(piece)
    }

    /// The function's formula on a piece. It is undecided until that has no break inside the piece.
    fn smooth_formula(&mut self, piece: &Patch, within: &Context) -> Outcome<Id> {
        let mut formula = Within(self.algebra, within).formula(piece.function)?;
        let walls: Ids = piece.known.iter().map(|condition| condition.subject).collect();
        for (id, &var) in [formula]
            .into_iter()
            .chain(walls)
            .flat_map(|id| piece.free.iter().map(move |var| (id, var)))
        {
            for subject in breaks(self.algebra, id, var)? {
                if sign_in(self.algebra, within, subject)? == Sign::Zero {
                    formula = self.algebra.put(formula, &[(subject, Id::ZERO)])?;
                    if !breaks(self.algebra, formula, var)?.is_empty()
                        || piece.known.iter().any(|condition| condition.subject == id)
                    {
                        return Err(UNDECIDED);
                    }
                }
            }
        }
        Ok(formula)
    }

    /// Goes on with the factors of an equation, or with a variable that it gives. Says if it did.
    fn by_equation(&mut self, rest: Patch, zero: Id) -> Outcome<bool> {
        let product = factored(self.algebra, zero)?;
        let mut powers = self.algebra.powers(product);
        powers.retain(|&mut (base, exponent)| {
            !self.algebra.is_constant(base) && !self.algebra.is_negative_number(exponent)
        });
        let is_repeated =
            rest.known.contains(&Condition { subject: zero, relation: Relation::Equal });
        if product == Id::ZERO || is_repeated {
            return self.piece(rest).map(|()| true);
        } else if powers[..] != [(zero, Id::ONE)] {
            return powers
                .into_iter()
                .try_for_each(|(base, _)| self.piece(rest.with(base, Relation::Equal)))
                .map(|()| true);
        }
        let mut linear = Vec::new();
        for &var in rest.free.iter().rev() {
            linear.extend(self.algebra.linear(zero, var)?.map(|pair| (var, pair)));
        }
        let Some((var, [constant, slope])) = linear.into_iter().min_by_key(|(_, [_, slope])| {
            (!self.algebra.is_constant(*slope), self.algebra.size(*slope))
        }) else {
            return Ok(false);
        };
        let value = self.algebra.fill("-u/v", &[constant, slope])?;
        let solved = rest.with(slope, Relation::NotEqual).substituted(self.algebra, var, value);
        self.piece(solved)?;
        let mut degenerate = rest;
        degenerate.waiting.extend(
            [constant, slope].map(|subject| Condition { subject, relation: Relation::Equal }),
        );
        self.piece(degenerate).map(|()| true)
    }

    /// The points at which the gradients of some functions are dependent.
    fn dependent(
        &mut self,
        piece: &Patch,
        functions: &[Id],
        equations: &[Id],
    ) -> Outcome<Search<Vec<Witness>>> {
        let (rows, mut zeros) =
            (partial_slopes(self.algebra, functions, &piece.free)?, Ids::from_slice(equations));
        for columns in choices(piece.free.len(), rows.len()) {
            zeros.push(determinant(self.algebra, &rows, &columns)?);
        }
        let mut conditions = piece.known.clone();
        conditions.retain(|condition| condition.relation != Relation::Equal);
        System {
            zeros: &zeros,
            conditions: &conditions,
            within: piece.function,
            variables: &piece.free,
        }
        .solve(self.algebra, self.context, None)
        .map(|search| search.map(|solutions| solutions.points))
    }

    fn by_lagrange(&mut self, piece: Patch) -> Outcome<()> {
        let equations =
            piece.known.iter().filter(|condition| condition.relation == Relation::Equal);
        let equations: Ids = equations.map(|condition| condition.subject).collect();
        let points =
            self.dependent(&piece, &[&equations[..], &[piece.function]].concat(), &equations)?;
        let points = self.candidates.absorb(points);
        // The function is constant along a curve of candidates, unless the piece is singular there.
        if points.iter().any(|point| point.is_endless) && !equations.is_empty() {
            let singular = self.dependent(&piece, &equations, &equations)?;
            if self.candidates.absorb(singular).iter().any(|point| point.is_endless) {
                self.candidates.doubt(OTHER_POINTS);
            }
        }
        points.into_iter().try_for_each(|point| self.attain(&piece, point))?;
        self.open.push(piece);
        Ok(())
    }

    /// Adds a point of a piece as a candidate, unless it is one already.
    fn attain(&mut self, piece: &Patch, Witness { at, is_endless }: Witness) -> Outcome<()> {
        let mut whole = piece.coordinates.clone();
        for (_, value) in &mut whole {
            *value = Spot::new(self.algebra, self.context, &at).value(*value)?;
        }
        for known in
            self.candidates.found.iter_mut().filter_map(|candidate| candidate.site.as_mut())
        {
            if decided(compare_points(self.algebra, self.context, &known.at, &whole))?
                == Some(Ordering::Equal)
            {
                known.is_endless |= is_endless;
                return Ok(());
            }
        }
        let Some(value) =
            defined(Spot::new(self.algebra, self.context, &whole).value(self.source))?
        else {
            return Ok(());
        };
        let words = position(&coordinates_of(self.algebra, &whole)?);
        self.candidates.found.push(Candidate {
            height: Height::Finite(value),
            site: Some(Witness { at: whole, is_endless }),
            words,
        });
        Ok(())
    }

    /// The candidates on a piece that has one variable.
    fn along(&mut self, piece: &Patch, var: Id) -> Outcome<()> {
        let all = [&piece.known[..], &piece.waiting].concat();
        let cells = witnesses(self.algebra, self.context, &all, &[var], Wanted::All)?;
        if cells.is_complete() && cells.found.iter().all(|cell| !cell.is_endless) {
            return cells.found.into_iter().try_for_each(|point| self.attain(piece, point));
        }
        let (mut tidied, mut statements) = (Vec::new(), Ids::new());
        for &Condition { subject, relation } in &all {
            tidied.push(Condition { subject: self.algebra.tidy(subject)?, relation });
            statements.push(self.algebra.relate(subject, relation, Id::ZERO));
        }
        let condition = (!statements.is_empty()).then(|| self.algebra.all(&statements));
        let source = self.algebra.cases(&[Branch { value: piece.function, condition }]);
        let subject = Subject::new(self.algebra, self.context, piece.function)?;
        let slope = derivative(self.algebra, &subject, var, Goal::Simplify(Level::Basic))?;
        let window = Window::allowed_by(self.algebra, self.context, &tidied, var)?;
        let solver = &mut Solver::new(self.algebra, self.context, var, window);
        let chart = Chart::over(solver, None, &[slope], &[source])?;
        let mut curve = Curve::new(solver, chart, source, slope)?;
        let found = candidates(solver, &mut curve, source)?;
        if !curve.chart.search(self.algebra, ())?.is_complete() {
            self.candidates.doubt(OTHER_POINTS);
        }
        let mut path = Vec::new();
        for &(name, value) in piece.coordinates.iter().filter(|(name, _)| *name != var) {
            path.push(Prose::new(
                "{} = {}",
                &[name, simplified(self.algebra, self.context, value)?],
            ));
        }
        let path = Prose::from(if path.is_empty() { "" } else { " along " })
            .and(Prose::joined(path, ", "));
        for Candidate { height, site, words } in found {
            match site.map(|place| &curve.chart.places[place]) {
                Some(place) => self.attain(
                    piece,
                    Witness { at: vec![(var, place.at.value)], is_endless: !place.is_point },
                )?,
                None => self.candidates.found.push(Candidate {
                    height,
                    site: None,
                    words: words.and(path.clone()),
                }),
            }
        }
        Ok(())
    }

    /// Whether the function goes beyond a level, or has any value, on a piece that is still open.
    fn goes_beyond(&mut self, level: Option<Id>, relation: Relation) -> Outcome<Truth> {
        let mut truth = Truth::No;
        for piece in &self.open {
            let mut conditions = piece.known.clone();
            conditions.extend(
                level
                    .map(|level| {
                        beyond(self.algebra, self.context, piece.function, level, relation)
                    })
                    .transpose()?,
            );
            let points =
                witnesses(self.algebra, self.context, &conditions, &piece.free, Wanted::Any)?;
            if !points.found.is_empty() {
                return Ok(Truth::Yes);
            }
            truth = if points.is_complete() { truth } else { Truth::Unknown };
        }
        Ok(truth)
    }

    fn bound(&mut self, whole: &Patch, wanted: Ordering) -> Outcome<Search<Extreme>> {
        let best = best(self.algebra, self.context, &self.candidates.found, wanted)?;
        let found = extreme(self.algebra, &best.found, |algebra, sites| {
            let mut sorted = Vec::new();
            sites.iter().try_for_each(|&site| {
                insert_point(algebra, self.context, &mut sorted, site.clone())
            })?;
            let points = sorted
                .iter()
                .map(|site| coordinates_of(algebra, &site.at))
                .collect::<Outcome<_>>()?;
            Ok(Sites::InSpace { points, is_endless: sites.iter().any(|site| site.is_endless) })
        })?;
        let mut search = best.map(|_| found);
        let level = match &search.found {
            Extreme::Attained { y, .. } | Extreme::Approached { y, .. } => Some(y.value),
            Extreme::Unbounded { .. } => return Ok(search),
            Extreme::Unattained => None,
        };
        let relation = if wanted.is_gt() { Relation::Above } else { Relation::Below };
        // Only where the function is as good as its best candidate need the region be compact.
        let mut region = whole.waiting.clone();
        let reaching = |level| Condition {
            subject: self.algebra.difference(self.source, level),
            relation: relation.flipped().negated(),
        };
        region.extend(level.map(reaching));
        let is_settled = self.open.is_empty()
            || (level.is_some()
                && is_compact(self.algebra, self.context, self.source, &region, &whole.free)?);
        match if is_settled {
            Some(Truth::No)
        } else {
            optional(self.goes_beyond(level, relation))?
        } {
            Some(Truth::No) => {}
            Some(Truth::Yes) => search.found = Extreme::Unattained,
            Some(Truth::Unknown) | None => {
                search.doubt(Doubt::Whether("a bound is only approached"))
            }
        }
        search.absorb(self.candidates.doubts_alone());
        Ok(search)
    }
}

impl Budgeted for Survey<'_> {
    fn meter(&self) -> &Meter {
        &self.algebra.meter
    }
}

/// The bounds of a written function under some conditions, whose subjects may be in either style.
/// Nothing, if it has no value there.
pub fn extrema_in_region(
    algebra: &mut Algebra,
    context: &Context,
    source: Id,
    region: &[Condition],
    variables: &[Id],
) -> Outcome<Option<Extrema>> {
    let coordinates = variables.iter().map(|&var| (var, var)).collect();
    let whole = Patch {
        function: source,
        waiting: region.to_vec(),
        known: Vec::new(),
        free: variables.into(),
        coordinates,
    };
    let mut survey = Survey {
        algebra,
        context,
        source,
        candidates: Search::new(Vec::new(), Vec::new()),
        open: Vec::new(),
        depth: 0,
    };
    survey.within_budget(BUDGET, |survey| survey.piece(whole.clone())).or_else(|fault| {
        decided(Err::<(), _>(fault)).map(|_| survey.candidates.doubt(OTHER_POINTS))
    })?;
    let is_bare = survey.candidates.found.is_empty() && survey.candidates.is_complete();
    if is_bare && survey.goes_beyond(None, Relation::Above)? == Truth::No {
        return Ok(None);
    }
    let [max, min] =
        [survey.bound(&whole, Ordering::Greater)?, survey.bound(&whole, Ordering::Less)?];
    Ok(Some(Extrema { max, min, compared: compared(survey.algebra, &survey.candidates.found)? }))
}
