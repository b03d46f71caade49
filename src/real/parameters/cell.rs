//! A part of the parameters' values, and how it is split when a sign in it is not settled.

use crate::algebra::context::{Condition, Context};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::sign_in;
use crate::kernel::expr::{
    Fault, Features, Func, Id, Ids, Node, Outcome, UNDECIDED, decided, defined,
};
use crate::kernel::number::{Relation, Sign, Signs, Truth};
use crate::real::search::Search;
use crate::real::solve::{Chart, Place, Real, Solver, Wanted, Window, witnesses};
use crate::real::spot::Assignment;

/// More cells than this make an answer that nobody would read.
const MOST_CELLS: usize = 120;

/// Where an expression in the parameters lies. Its ends are canonical numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub ends: [Option<Id>; 2],
    pub closed: [bool; 2],
}

#[derive(Clone, Debug)]
pub struct Cell {
    /// A parameter or a canonical expression in several, and where it lies.
    pub(super) spans: Vec<(Id, Span)>,
    /// The parameters that have one value here, in terms of the others.
    pub pinned: Vec<Assignment>,
    /// All that holds of the others.
    known: Vec<Condition>,
    /// Signs that follow from that, in the form in which they were asked for.
    follows: Vec<Condition>,
    pub context: Context,
    /// What it has been split on.
    causes: Ids,
}

/// The cells that are still to be worked.
pub struct Splitter {
    outer: Context,
    waiting: Vec<Cell>,
    count: usize,
    /// What had to be assumed, because a part could be neither described nor ruled out.
    pub assumed: Vec<Condition>,
}

/// An expression in parameters with the same sign as `cause`, without its logarithms.
fn without_logarithms(algebra: &mut Algebra, cause: Id) -> Outcome<Id> {
    let mut sides = [Id::ONE; 2];
    for term in algebra.terms(cause) {
        let count = algebra.coefficient(term).clone();
        let operand = match algebra.factors(&term) {
            [] => Id::E,
            &[only] if let Node::Call(Func::Ln, operand) = algebra.node(only) => operand,
            _ => return Ok(cause),
        };
        let power = algebra.raise_to(operand, count.abs())?;
        let side = &mut sides[usize::from(count.is_negative())];
        *side = algebra.multiply(&[*side, power])?;
    }
    algebra.subtract(sides[0], sides[1])
}

/// A point that meets some conditions. One that a whole number has to meet is left out.
pub(super) fn example(
    algebra: &mut Algebra,
    all: &[Condition],
    others: &[Id],
) -> Outcome<Search<Option<Vec<Assignment>>>> {
    let all: Vec<Condition> =
        all.iter().copied().filter(|condition| condition.whole_letter(algebra).is_none()).collect();
    let subjects: Ids =
        all.iter().map(|condition| condition.subject).chain(others.iter().copied()).collect();
    let whole = algebra.sum(&subjects);
    let letters = algebra.variables(whole);
    let search = witnesses(algebra, &Context::default(), &all, &letters, Wanted::Any)?;
    Ok(search.map(|found| found.into_iter().next().map(|witness| witness.at)))
}

/// Whether some conditions can all hold.
pub fn is_possible(algebra: &mut Algebra, all: &[Condition]) -> Outcome<Truth> {
    let search = example(algebra, all, &[])?;
    Ok(if search.found.is_some() {
        Truth::Yes
    } else if search.is_complete() {
        Truth::No
    } else {
        Truth::Unknown
    })
}

impl Cell {
    pub fn is_whole(&self) -> bool {
        self.spans.is_empty()
    }

    /// A written expression with the pinned values put in.
    pub fn pin(&self, algebra: &mut Algebra, id: Id) -> Id {
        let written: Vec<Assignment> =
            self.pinned.iter().map(|&(letter, value)| (letter, algebra.written(value))).collect();
        algebra.substitute(id, &written)
    }

    /// Values in the cell for some parameters, and for any that they are tied to. None is 0 that need not be.
    pub fn sample(&self, algebra: &mut Algebra, letters: &[Id]) -> Outcome<Vec<Assignment>> {
        let nonzero =
            letters.iter().map(|&subject| Condition { subject, relation: Relation::NotEqual });
        let general: Vec<Condition> = self.known.iter().copied().chain(nonzero).collect();
        let at = match example(algebra, &general, letters)?.found {
            Some(at) => at,
            None => example(algebra, &self.known, letters)?.found.ok_or(UNDECIDED)?,
        };
        let wholes = self.known.iter().filter_map(|condition| condition.whole_letter(algebra));
        let wholes: Ids = wholes.collect();
        if wholes.is_empty() { Ok(at) } else { self.rounded(algebra, &at, &wholes) }
    }

    /// A point of the cell near another, at which some letters are whole numbers.
    fn rounded(
        &self,
        algebra: &mut Algebra,
        at: &[Assignment],
        wholes: &[Id],
    ) -> Outcome<Vec<Assignment>> {
        'ways: for rounding in ["ceil(u)", "floor(u)"] {
            let mut near = at.to_vec();
            for (_, value) in near.iter_mut().filter(|own| wholes.contains(&own.0)) {
                *value = algebra.fill(rounding, &[*value])?;
            }
            for &Condition { subject, relation } in &self.known {
                let there = algebra.put(subject, &near)?;
                if algebra.is_numeric(there)
                    && !relation.allows(sign_in(algebra, &Context::default(), there)?)
                {
                    continue 'ways;
                }
            }
            return Ok(near);
        }
        Err(UNDECIDED)
    }

    fn narrowed(&self, subject: Id, span: Span, conditions: &[Condition]) -> Cell {
        let mut cell = self.clone();
        cell.spans.retain(|known| known.0 != subject);
        cell.spans.push((subject, span));
        cell.known.extend(conditions);
        cell
    }

    /// The same with a parameter replaced. Nothing, if that leaves a condition false or without a value.
    fn pinning(mut self, algebra: &mut Algebra, at: Assignment) -> Outcome<Option<Cell>> {
        let subjects = self.known.iter_mut().map(|condition| &mut condition.subject);
        for id in subjects.chain(self.pinned.iter_mut().map(|(_, value)| value)) {
            let Some(put) = defined(algebra.put(*id, &[at]))? else { return Ok(None) };
            *id = put;
        }
        self.pinned.push(at);
        self.follows.retain(|condition| !algebra.contains(condition.subject, at.0));
        self.causes.clear();
        for Condition { subject, relation } in self
            .known
            .extract_if(.., |condition| algebra.is_numeric(condition.subject))
            .collect::<Vec<_>>()
        {
            if !relation.allows(sign_in(algebra, &Context::default(), subject)?) {
                return Ok(None);
            }
        }
        Ok(Some(self))
    }

    /// The parts of the cell between the zeros of an expression in one parameter.
    fn along(&self, algebra: &mut Algebra, cause: Id, letter: Id) -> Outcome<Vec<Cell>> {
        let span = self
            .spans
            .iter()
            .find(|known| known.0 == letter)
            .map_or(Span::default(), |known| known.1);
        let [from, to] = span.ends.map(|end| end.map(|value| Real::new(algebra, value)));
        let everywhere = Context::default();
        let solver = &mut Solver::new(algebra, &everywhere, letter, Window { from, to });
        let mut chart = Chart::new(solver, &[cause], &[])?;
        let (signs, mut cells) = (chart.signs(solver, cause)?, Vec::new());
        let is_unfit = |place: &Place| place.is_doubtful || place.at.exact(algebra).is_none();
        if chart.period.is_some() || chart.places.iter().any(is_unfit) {
            return Err(UNDECIDED);
        }
        for (index, place) in chart.places.iter().enumerate() {
            let ends =
                [chart.before(index), chart.after(index)].map(|end| end.map(|real| real.value));
            let piece = Span { ends, closed: [place.is_point; 2] };
            if place.is_point {
                let is_inside = !span.ends.contains(&ends[0]);
                cells.extend(
                    self.narrowed(letter, piece, &[])
                        .pinning(algebra, (letter, place.at.value))?
                        .filter(|_| is_inside),
                );
                continue;
            }
            let mut all = Vec::new();
            for (end, relation) in ends.into_iter().zip([Relation::Above, Relation::Below]) {
                all.extend(
                    end.map(|end| algebra.subtract(letter, end))
                        .transpose()?
                        .map(|subject| Condition { subject, relation }),
                );
            }
            let mut part = self.narrowed(letter, piece, &all);
            part.follows.extend(
                signs[index]
                    .known()
                    .map(|sign| Condition { subject: cause, relation: sign.relation() }),
            );
            cells.push(part);
        }
        Ok(cells)
    }

    /// A parameter, and the value at which an expression is 0, if it is linear in one.
    fn zero_of(&self, algebra: &mut Algebra, subject: Id) -> Outcome<Option<Assignment>> {
        for letter in algebra.variables(subject).into_iter().rev() {
            if let Some(pair) = algebra.linear(subject, letter)?
                && decided(sign_in(algebra, &self.context, pair[1]))?
                    .is_some_and(|sign| sign != Sign::Zero)
            {
                return Ok(Some((letter, algebra.fill("-u/v", &pair)?)));
            }
        }
        Ok(None)
    }
}

impl Splitter {
    /// Starts with all that is assumed of some parameters.
    pub fn new(algebra: &Algebra, context: &Context, variables: &[Id]) -> Splitter {
        let is_of_parameters = |condition: &Condition| {
            !variables.iter().any(|&var| algebra.contains(condition.subject, var))
        };
        let known = context.assumptions().iter().copied().filter(is_of_parameters).collect();
        let whole = Cell {
            spans: Vec::new(),
            pinned: Vec::new(),
            known,
            follows: Vec::new(),
            context: context.clone(),
            causes: Ids::new(),
        };
        Splitter { outer: context.clone(), waiting: vec![whole], count: 0, assumed: Vec::new() }
    }

    /// The next cell, in rising order.
    pub fn next_cell(&mut self) -> Option<Cell> {
        self.waiting.pop()
    }

    /// The parts of a cell in which an expression in several parameters has each sign.
    fn by_sign(&mut self, algebra: &mut Algebra, cell: &Cell, cause: Id) -> Outcome<Vec<Cell>> {
        let plain = without_logarithms(algebra, cause)?;
        let is_turned = algebra.leads_with_minus(plain);
        let subject = if is_turned { algebra.negate(plain) } else { plain };
        let (mut cells, mut allowed) = (Vec::new(), Signs::all());
        for sign in Sign::ALL {
            let ends = [
                (sign != Sign::Negative).then_some(Id::ZERO),
                (sign != Sign::Positive).then_some(Id::ZERO),
            ];
            let span = Span { ends, closed: [sign == Sign::Zero; 2] };
            let own = Condition { subject, relation: sign.relation() };
            let told = Condition {
                subject: cause,
                relation: if is_turned { sign.opposite() } else { sign }.relation(),
            };
            if sign == Sign::Zero
                && let Some(at) = cell.zero_of(algebra, subject)?
            {
                cells.extend(cell.narrowed(subject, span, &[]).pinning(algebra, at)?);
                continue;
            }
            match is_possible(algebra, &[&cell.known[..], &[own]].concat())? {
                Truth::Yes if sign != Sign::Zero => {
                    let mut part = cell.narrowed(subject, span, &[own]);

                    part.follows.push(told);
                    cells.push(part);
                }
                Truth::No => {}
                _ => allowed -= sign.into(),
            }
        }
        self.assumed
            .extend(Relation::allowing(allowed).map(|relation| Condition { subject, relation }));
        Ok(cells)
    }

    /// Takes what came of the work in a cell. Where that turned on a sign, the cell is split, and there is nothing yet.
    pub fn settle<T>(
        &mut self,
        algebra: &mut Algebra,
        cell: &Cell,
        outcome: Outcome<T>,
    ) -> Outcome<Option<T>> {
        let Err(Fault::Undecided { on: Some(cause) }) = outcome else { return outcome.map(Some) };
        self.count += 1;
        if cell.causes.contains(&cause)
            || self.count > MOST_CELLS
            || algebra.has(cause, Features::UNKNOWN)
        {
            return Err(UNDECIDED);
        }
        let along = match algebra.variables(cause)[..] {
            [letter] => decided(cell.along(algebra, cause, letter))?,
            _ => None,
        };
        let parts = match along {
            Some(parts) => parts,
            None => self.by_sign(algebra, cell, cause)?,
        };
        for mut part in parts.into_iter().rev() {
            if !part.is_ruled_out(algebra, cell)? {
                part.causes.push(cause);
                part.context = self.outer.assuming(&[&part.known[..], &part.follows].concat());
                self.waiting.push(part);
            }
        }
        Ok(None)
    }
}

impl Cell {
    /// Whether a part of another cell has no point, or none at which a whole number is one.
    fn is_ruled_out(&self, algebra: &mut Algebra, whole: &Cell) -> Outcome<bool> {
        let mut known = self.known.clone();
        for &(letter, span) in &self.spans {
            if span.closed[0] || !whole.context.is_whole(algebra, letter) {
                continue;
            }
            // A whole number is at least a step inside an open end.
            let inside =
                [("u - floor(v) - 1", Relation::AtLeast), ("u - ceil(v) + 1", Relation::AtMost)];
            for (end, (formula, relation)) in span.ends.into_iter().zip(inside) {
                let subject = end.map(|end| algebra.fill(formula, &[letter, end])).transpose()?;
                known.extend(subject.map(|subject| Condition { subject, relation }));
            }
        }
        Ok(!whole.known.is_empty()
            && !known.is_empty()
            && is_possible(algebra, &known)? == Truth::No)
    }
}
