//! One member of a family, and the way back from its numbers to the formulas that they are values of.

use crate::algebra::context::{Condition, Context, Locality};
use crate::algebra::exact::Algebra;
use crate::algebra::laws::roots::{Splitting, as_root, split_root};
use crate::algebra::rules::{Line, Step};
use crate::algebra::simplify::{Within, is_zero, simplest};
use crate::kernel::expr::{
    Fault, Features, Id, Ids, Node, Outcome, Parity, Side, UNDECIDED, defined,
};
use crate::kernel::number::{Number, Sign, Truth};
use crate::language::failure::Done;
use crate::language::notation::{Prose, Table};
use crate::questions::desk::Desk;
use crate::questions::finding::Study;
use crate::real::curve::{Critical, asymptote};
use crate::real::limits::{Approach, End, is_infinite, one_sided_throughout};
use crate::real::parameters::{Cell, Marks, Survey};
use crate::real::solve::{Height, Part, Point, Real, Set, Solver, Stretch, Window, infinity};
use crate::real::spot::{Assignment, Spot};

/// A problem along one variable in one cell. Its expressions are written.
#[derive(Clone)]
pub(super) struct Member {
    pub var: Id,
    pub source: Id,
    pub context: Context,
    pub marks: Marks,
    pub range: Vec<Condition>,
    pub pinned: Vec<Assignment>,
    /// Values in the cell for the parameters.
    sample: Vec<Assignment>,
    /// Each mark there.
    pub numbers: Vec<Real>,
}

impl Member {
    pub fn new(
        desk: &mut Desk,
        cell: &Cell,
        survey: &Survey,
        parameters: &[Id],
    ) -> Outcome<Member> {
        let marks = survey.marks(desk.algebra, &cell.context)?;
        let free: Ids = parameters
            .iter()
            .copied()
            .filter(|letter| cell.pinned.iter().all(|pin| pin.0 != *letter))
            .collect();
        let (sample, mut numbers) = (cell.sample(desk.algebra, &free)?, Vec::new());
        for &place in &marks.places {
            let value = desk.algebra.put(place, &sample)?;
            numbers.push(Real::new(desk.algebra, value));
        }
        Ok(Member {
            var: survey.var,
            source: survey.source,
            context: cell.context.clone(),
            marks,
            range: survey.range.to_vec(),
            pinned: cell.pinned.clone(),
            sample,
            numbers,
        })
    }

    /// A written expression with numbers for the parameters.
    pub fn sampled(&self, algebra: &mut Algebra, id: Id) -> Id {
        let written: Vec<Assignment> =
            self.sample.iter().map(|&(letter, value)| (letter, algebra.written(value))).collect();
        algebra.substitute(id, &written)
    }

    /// The gap before the mark at a place, unless that is outside the range.
    pub fn gap(&self, place: usize) -> Option<Window> {
        let is_outside = (place == 0 && self.marks.ends[0].is_some())
            || (place == self.numbers.len() && self.marks.ends[1].is_some());
        let from = place.checked_sub(1).map(|before| self.numbers[before].clone());
        (!is_outside).then(|| Window { from, to: self.numbers.get(place).cloned() })
    }

    /// The sign of a written expression at a number in the domain and the range.
    pub fn sign_at(&self, algebra: &mut Algebra, id: Id, at: &Real) -> Outcome<Option<Sign>> {
        let [source, id] = [self.source, id].map(|own| self.sampled(algebra, own));
        let range: Vec<Condition> = self
            .range
            .iter()
            .map(|&own| Condition { subject: self.sampled(algebra, own.subject), ..own })
            .collect();
        let everywhere = Context::default();
        let spot = &mut Spot::new(algebra, &everywhere, &[(self.var, at.value)]);
        for Condition { subject, relation } in range {
            if !defined(spot.sign_of(subject))?.is_some_and(|sign| relation.allows(sign)) {
                return Ok(None);
            }
        }
        defined(spot.formula(source).and_then(|_| spot.sign_of(id)))
    }

    /// Asks a question of the member.
    pub fn ask<T>(
        &self,
        desk: &mut Desk,
        question: impl FnOnce(&mut Desk, &Window) -> Done<T>,
    ) -> Done<T> {
        let end = |is_there: bool, number: Option<&Real>| number.filter(|_| is_there).cloned();
        let window = Window {
            from: end(self.marks.ends[0].is_some(), self.numbers.first()),
            to: end(self.marks.ends[1].is_some(), self.numbers.last()),
        };
        let restrictions = self
            .range
            .iter()
            .map(|&own| Condition { subject: self.sampled(desk.algebra, own.subject), ..own })
            .collect();
        let usual = (
            std::mem::take(&mut desk.context),
            std::mem::replace(&mut desk.restrictions, restrictions),
        );
        let answer = desk.quietly(|desk| question(desk, &window));
        (desk.context, desk.restrictions) = usual;
        answer
    }

    fn period(&self, algebra: &mut Algebra, written: Option<Id>) -> Outcome<Option<Id>> {
        let Some(written) = written else { return Ok(None) };
        for &general in &self.marks.periods {
            let there = algebra.put(general, &self.sample)?;
            let ratio = algebra.fill("u/v", &[written, there])?;
            if algebra.number(ratio).is_some() {
                let period = algebra.multiply(&[ratio, general])?;
                return Ok(Some(algebra.written(period)));
            }
        }
        Err(UNDECIDED)
    }

    /// The mark that a point of the member's answer is.
    pub fn point(&self, algebra: &mut Algebra, point: &mut Point) -> Outcome<()> {
        let number = Real::new(algebra, point.value);
        for (own, &general) in self.numbers.iter().zip(&self.marks.places) {
            if own.compare(algebra, &Context::default(), &number)?.is_eq() {
                *point = Point {
                    period: self.period(algebra, point.period)?,
                    ..Point::new(algebra, general)?
                };
                return Ok(());
            }
        }
        Err(UNDECIDED)
    }

    /// The canonical value of the function at a mark.
    pub fn height(&self, algebra: &mut Algebra, place: Id) -> Outcome<Id> {
        let there = algebra.substitute(self.source, &[(self.var, place)]);
        // The place is in the domain, so a negative number has only whole powers there.
        let is_signed_power = |part| matches!(algebra.node(part), Node::Pow(base, _) if algebra.is_numeric(base) && algebra.leads_with_minus(base));
        let value =
            match algebra.find_all(there, Features::SYMBOLIC_POWER, is_signed_power).is_empty() {
                true => Within(algebra, &self.context).formula(there)?,
                false => algebra.tidy(there)?,
            };
        let simple = simplest(algebra, &self.context, value)?;
        // As one fraction, what is under a root may join the factors outside it.
        let joined = algebra.rewrite_up(simple, |algebra, part| match as_root(algebra, part) {
            Some((base, exponent)) if algebra.is_sum(base) => {
                let apart = algebra.map_kernels(base, &mut |algebra, kernel| {
                    split_root(algebra, &self.context, kernel, Splitting::AllFactors)
                })?;
                let fraction = algebra.together(apart)?;
                algebra.raise_to(fraction, exponent)
            }
            _ => Ok(part),
        })?;
        if joined == simple {
            return Ok(simple);
        }
        let other = simplest(algebra, &self.context, joined)?;
        Ok(std::cmp::min_by_key(simple, other, |&form| algebra.size(form)))
    }

    pub fn with_height(&self, algebra: &mut Algebra, at: &mut Point, y: &mut Point) -> Outcome<()> {
        self.point(algebra, at)?;
        let height = self.height(algebra, at.value)?;
        *y = Point::new(algebra, height)?;
        Ok(())
    }

    pub fn stretches<'s>(
        &self,
        algebra: &mut Algebra,
        all: impl IntoIterator<Item = &'s mut Stretch>,
    ) -> Outcome<()> {
        for stretch in all {
            [&mut stretch.from, &mut stretch.to]
                .into_iter()
                .flatten()
                .try_for_each(|end| self.point(algebra, end))?;
            stretch.period = self.period(algebra, stretch.period)?;
        }
        Ok(())
    }

    pub fn set(&self, algebra: &mut Algebra, set: &mut Set) -> Outcome<()> {
        set.parts.iter_mut().try_for_each(|part| match part {
            Part::Point(point) => self.point(algebra, point),
            Part::Stretch(stretch) => self.stretches(algebra, [&mut **stretch]),
        })
    }

    /// What an expression does beside a mark, or far out.
    pub fn tendency(
        &self,
        algebra: &mut Algebra,
        id: Id,
        place: Option<Id>,
        side: Side,
    ) -> Outcome<Height> {
        let far = algebra.with_coefficient(
            Id::INFINITY,
            if side == Side::Left { Number::ONE } else { Number::MINUS_ONE },
        );
        let approach = Approach { var: self.var, point: place.unwrap_or(far), side };
        Ok(match one_sided_throughout(algebra, &self.context, id, approach)? {
            End::Tends(value) => {
                is_infinite(algebra, value).map_or(Height::Finite(value), Height::Infinite)
            }
            End::Oscillates | End::Outside => Height::Missing,
        })
    }

    pub fn study(&self, algebra: &mut Algebra, study: &mut Study) -> Outcome<()> {
        [&mut study.domain, &mut study.zeros]
            .into_iter()
            .try_for_each(|set| self.set(algebra, set))?;
        self.stretches(
            algebra,
            [
                &mut study.increasing,
                &mut study.decreasing,
                &mut study.concave_up,
                &mut study.concave_down,
            ]
            .into_iter()
            .flatten(),
        )?;
        study
            .critical
            .iter_mut()
            .try_for_each(|Critical { at, y, .. }| self.with_height(algebra, at, y))?;
        study.inflections.iter_mut().try_for_each(|[at, y]| self.with_height(algebra, at, y))?;
        study.vertical.iter_mut().try_for_each(|at| self.point(algebra, at))?;
        for [at, y] in &mut study.holes {
            self.point(algebra, at)?;
            let Height::Finite(height) =
                self.tendency(algebra, self.source, Some(at.value), Side::Left)?
            else {
                return Err(UNDECIDED);
            };
            *y = Point::new(algebra, height)?;
        }
        for (place, side) in [Side::Right, Side::Left]
            .into_iter()
            .enumerate()
            .filter(|&(place, _)| self.marks.ends[place].is_none() && study.period.is_none())
        {
            self.tendency(algebra, self.source, None, side)?;
            study.asymptotes[place] = asymptote(
                &mut Solver::new(algebra, &self.context, self.var, Window::default()),
                self.source,
                side,
            )?;
        }
        let mirrored = algebra.negate(self.var);
        let parts = [algebra.substitute(self.source, &[(self.var, mirrored)]), self.source];
        let gap = algebra
            .fill(if study.parity == Some(Parity::Even) { "u - v" } else { "u + v" }, &parts)?;
        if is_zero(algebra, &self.context, gap)? != Truth::Yes {
            study.parity = None;
        }
        if study.intercept.is_some() {
            let height = self.height(algebra, Id::ZERO)?;
            study.intercept = Some(Point::new(algebra, height)?);
        }
        (study.period, study.variations, study.source) =
            (self.period(algebra, study.period)?, None, None);
        Ok(())
    }

    /// The signs of some written expressions between the marks.
    pub fn signs(&self, algebra: &mut Algebra, rows: &[(Prose, Id)]) -> Outcome<Step> {
        let mut table: Vec<Vec<Prose>> = [Prose::default().maths(self.var)]
            .into_iter()
            .chain(rows.iter().map(|row| row.0.clone()))
            .map(|label| vec![label])
            .collect();
        let mut column = |algebra: &mut Algebra, heading: Prose, at: Option<&Real>| {
            table[0].push(heading);
            for (cells, &(_, id)) in table[1..].iter_mut().zip(rows) {
                let sign = at.map(|at| self.sign_at(algebra, id, at)).transpose()?;
                cells.push(
                    sign.map_or("", |sign| {
                        sign.map_or("×", |sign| ["-", "0", "+"][sign as usize])
                    })
                    .into(),
                );
            }
            Ok::<_, Fault>(())
        };
        for place in 0..=self.numbers.len() {
            if let Some(gap) = self.gap(place) {
                if place == 0 {
                    column(algebra, infinity(Sign::Negative), None)?;
                }
                let inside = gap.sample(algebra)?;
                column(algebra, Prose::default(), Some(&inside))?;
                if place == self.numbers.len() {
                    column(algebra, infinity(Sign::Positive), None)?;
                }
            }
            if let Some(number) = self.numbers.get(place) {
                let heading = Prose::default().maths(algebra.written(self.marks.places[place]));
                column(algebra, heading, Some(number))?;
            }
        }
        Ok(Step::by(&crate::real::solve::book::SIGNS, Line::Table(Table::Signs(table))))
    }
}
