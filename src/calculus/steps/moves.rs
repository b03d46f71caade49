//! The table of a teacher's moves, and how one is made throughout a line.

use super::board::{Moved, is_term};
use super::fractions::Among;
use super::polynomials::{Brackets, Common};
use super::{Board, book};
use crate::algebra::laws::logarithms::{self, Wholes};
use crate::algebra::laws::trig::{self, Squares};
use crate::algebra::laws::{angles, roots};
use crate::algebra::rules::{Identity, Rule};
use crate::kernel::expr::{Features, Id, Node, Outcome, defined};

/// A sum or a whole term of a line.
#[derive(Clone, Copy)]
pub struct Site {
    pub id: Id,
    pub line: Id,
    /// It is one term of a sum.
    pub is_in_sum: bool,
    /// It is a call under a power or a root, whose term has a turn of its own.
    pub is_base: bool,
}

pub struct Move {
    pub rule: &'static Rule,
    /// The line has to have one of these, unless there are none.
    pub needs: Features,
    /// It changes nothing that a condition for a value depends on.
    pub keeps_domain: bool,
    /// It is also made inside the parts that the goal has.
    pub is_thorough: bool,
    pub make: fn(&mut Board, Site) -> Moved,
}

const fn step(rule: &'static Rule, make: fn(&mut Board, Site) -> Moved) -> Move {
    Move { rule, needs: Features::empty(), keeps_domain: false, is_thorough: false, make }
}

impl Move {
    /// A law of angles waits for the whole term, so that it sees the power.
    pub(super) fn at(&self, board: &mut Board, site: Site) -> Moved {
        if site.is_base && self.needs == TRIG { Ok(None) } else { (self.make)(board, site) }
    }

    const fn on(self, needs: Features) -> Move {
        Move { needs, ..self }
    }

    const fn keeping_domain(self) -> Move {
        Move { keeps_domain: true, ..self }
    }

    const fn thorough(self) -> Move {
        Move { is_thorough: true, ..self }
    }
}

macro_rules! tidying {
    ($rule:ident) => {
        step(&book::$rule, |board, site| board.tidy_factors(site.id, &book::$rule))
    };
}

/// A law on each kernel that the goal does not have.
macro_rules! law {
    ($rule:ident, $law:expr) => {
        step(&book::$rule, |board, site| board.each_kernel(site.id, true, $law))
    };
}

const SUM: Features = Features::SUM;
const TRIG: Features = Features::TRIG;
const LOGARITHM: Features = Features::LOGARITHM;
const MAGNITUDE: Features = Features::MAGNITUDE.union(Features::PIECES);

/// Of two ways that are as long, the one with the earlier moves is taken.
pub static MOVES: &[Move] = &[
    step(&book::POSITIVE_EXPONENTS, |board, site| board.usual_powers(site.id, false))
        .keeping_domain()
        .thorough(),
    step(&book::AS_ROOT, |board, site| board.usual_powers(site.id, true))
        .keeping_domain()
        .thorough(),
    tidying!(EXACT_VALUE),
    tidying!(CHOOSE),
    tidying!(ARITHMETIC),
    tidying!(SURD),
    tidying!(POWER_OF_PRODUCT),
    tidying!(POWER_OF_POWER),
    tidying!(ROOT_OF_SQUARE),
    tidying!(EVEN_POWER_OF_ABS),
    tidying!(PARITY),
    tidying!(UNDO_EXPONENTIAL),
    tidying!(CHANGE_OF_BASE),
    step(&book::CANCEL, |board, site| board.merge_powers(site.id, true)),
    step(&book::LIKE_POWERS, |board, site| board.merge_powers(site.id, false)),
    step(&book::LIKE_TERMS, |board, site| board.collect(site.id)).on(SUM),
    step(&book::REMOVE_BRACKETS, |board, site| board.remove_brackets(site.id))
        .on(SUM)
        .keeping_domain(),
    step(&book::MULTIPLY_OUT, |board, site| match site.is_in_sum {
        true => {
            Ok(board.multiply_out(site.id, Brackets::Above)?.or(board.remove_brackets(site.id)?))
        }
        false => Ok(None),
    })
    .on(SUM),
    step(&book::MULTIPLY_OUT, |board, site| board.multiply_out(site.id, Brackets::Above)).on(SUM),
    step(&book::MULTIPLY_OUT, |board, site| board.multiply_out(site.id, Brackets::Unfinished))
        .on(SUM),
    step(&book::MULTIPLY_OUT, |board, site| board.multiply_out(site.id, Brackets::Below))
        .on(SUM)
        .keeping_domain(),
    step(&book::COMMON_DENOMINATOR, |board, site| board.common_denominator(site.id, Among::All))
        .on(SUM),
    step(&book::COMMON_DENOMINATOR, |board, site| {
        board.common_denominator(site.id, Among::Unfinished)
    })
    .on(SUM),
    step(&book::COMMON_DENOMINATOR, |board, site| board.common_denominator(site.id, Among::Alike))
        .on(SUM),
    step(&book::SPLIT_FRACTION, |board, site| board.split_fraction(site.id)).on(SUM),
    step(&book::COMMON_FACTOR, |board, site| board.common_factor(site.id, Common::All))
        .on(SUM)
        .keeping_domain(),
    step(&book::COMMON_FACTOR, |board, site| board.common_factor(site.id, Common::Brackets))
        .on(SUM)
        .keeping_domain(),
    step(&book::COMMON_FACTOR, |board, site| board.common_factor(site.id, Common::Numbers))
        .on(SUM)
        .keeping_domain(),
    step(&book::FACTOR_POWERS, |board, site| board.factor(site.id, true)).on(SUM).keeping_domain(),
    step(&book::FACTOR, |board, site| board.factor(site.id, false)).on(SUM).keeping_domain(),
    step(&book::FACTOR, |board, site| board.factor_like(site.id, site.line))
        .on(SUM)
        .keeping_domain(),
    step(&book::GROUP, |board, site| board.group(site.id)).on(SUM).keeping_domain(),
    step(&book::RATIOS, |board, site| board.respell(site.id)).on(TRIG),
    law!(SINES_AND_COSINES, |algebra, _, part| trig::in_sines_and_cosines(algebra, part)).on(TRIG),
    step(&book::SINES_AND_COSINES, |board, site| {
        board.each_kernel(site.id, false, |algebra, _, part| {
            trig::in_sines_and_cosines(algebra, part)
        })
    })
    .on(TRIG)
    .thorough(),
    step(&book::PYTHAGORAS, |board, site| board.replace_squares(site.id, Squares::OfSines))
        .on(TRIG)
        .keeping_domain(),
    step(&book::PYTHAGORAS, |board, site| board.replace_squares(site.id, Squares::OfCosines))
        .on(TRIG)
        .keeping_domain(),
    step(&book::PYTHAGORAS, |board, site| match site.is_in_sum {
        true => board.replace_squares(site.id, Squares::OfSines),
        false => Ok(None),
    })
    .on(TRIG)
    .keeping_domain(),
    step(&book::PYTHAGORAS, |board, site| match site.is_in_sum {
        true => board.replace_squares(site.id, Squares::OfCosines),
        false => Ok(None),
    })
    .on(TRIG)
    .keeping_domain(),
    step(&book::PYTHAGORAS, |board, site| board.number_as_squares(site.id))
        .on(TRIG)
        .keeping_domain(),
    law!(QUARTER_TURNS, |algebra, _, part| angles::without_quarter_turns(algebra, part)).on(TRIG),
    law!(SPLIT_SUM, |algebra, _, part| angles::split_sum(algebra, part)).on(TRIG),
    step(&book::SPLIT_SUM, |board, site| {
        board.each_kernel(site.id, false, |algebra, _, part| angles::split_sum(algebra, part))
    })
    .on(TRIG),
    step(&book::SPLIT_MULTIPLE, |board, site| board.split_multiples(site.id, site.line))
        .on(TRIG)
        .keeping_domain(),
    step(&book::PRODUCT_TO_SUM, |board, site| board.product_to_sum(site.id))
        .on(TRIG)
        .keeping_domain(),
    law!(SPLIT_MAGNITUDE, |algebra, context, part| match algebra
        .args(part)
        .first()
        .map(|&operand| algebra.node(operand))
    {
        Some(Node::Product | Node::Pow(..)) => roots::split_magnitude(algebra, context, part),
        _ => Ok(part),
    })
    .on(MAGNITUDE),
    law!(KNOWN_SIGN, roots::known_sign).on(MAGNITUDE),
    law!(SIGN_AS_QUOTIENT, roots::sign_as_quotient).on(MAGNITUDE),
    law!(POWER_OF_POWER, roots::power_of_power),
    law!(DENEST, |algebra, _, part| roots::denest(algebra, part)).on(SUM),
    step(&book::ROOT_OF_PRODUCT, |board, site| board.split_roots(site.id)),
    step(&book::LIKE_POWERS, |board, site| board.whole_power_and_root(site.id)).keeping_domain(),
    step(&book::SAME_EXPONENT, |board, site| match board.algebra.is_sum(site.id) {
        true => Ok(None),
        false => board.shortest_of(site.id, roots::joined_roots),
    }),
    step(&book::CONJUGATE, |board, site| board.settled_by_conjugate(site.id, true)).on(SUM),
    step(&book::CONJUGATE, |board, site| board.settled_by_conjugate(site.id, false)).on(SUM),
    law!(POWER_FROM_EXPONENT, |algebra, _, part| logarithms::power_from_exponent(algebra, part))
        .on(LOGARITHM),
    law!(AS_EXPONENTIAL, logarithms::as_exponential).on(LOGARITHM),
    law!(SAME_BASE, |algebra, _, part| logarithms::prime_bases(algebra, part))
        .on(Features::SYMBOLIC_POWER),
    law!(CHANGE_OF_BASE, |algebra, _, part| logarithms::natural(algebra, part)).on(LOGARITHM),
    law!(SPLIT_LOGARITHM, |algebra, context, part| logarithms::split(
        algebra,
        context,
        part,
        Wholes::Kept
    ))
    .on(LOGARITHM),
    law!(SPLIT_LOGARITHM, |algebra, context, part| logarithms::split(
        algebra,
        context,
        part,
        Wholes::InPrimes
    ))
    .on(LOGARITHM),
    step(&book::JOIN_LOGARITHMS, |board, site| board.join_logarithms(site.id)).on(LOGARITHM),
    law!(IN_EXPONENTIALS, |algebra, _, part| logarithms::in_exponentials(algebra, part))
        .on(Features::CALL),
];

/// The names of the rules that `:apply` can use, apart from identities.
pub fn move_rules() -> impl Iterator<Item = &'static Rule> {
    MOVES
        .iter()
        .map(|entry| entry.rule)
        .chain(super::factoring::FACTORING_RULES)
        .chain(super::school::SCHOOL_RULES)
}

type Visit<'v, 'a> = dyn FnMut(&mut Board<'a>, Site) -> Moved + 'v;

impl<'a> Board<'a> {
    /// A line with a move made at each innermost site that takes it.
    pub(super) fn throughout(
        &mut self,
        line: Id,
        is_thorough: bool,
        make: &mut Visit<'_, 'a>,
    ) -> Moved {
        let moved = self.visit(
            Site { id: line, line, is_in_sum: false, is_base: false },
            is_thorough,
            make,
        )?;
        moved.map(|moved| self.arithmetic(moved)).transpose()
    }

    fn visit(&mut self, site: Site, is_thorough: bool, make: &mut Visit<'_, 'a>) -> Moved {
        let id = site.id;
        self.algebra.meter.spend(1)?;
        // A bracket that the goal has must still be opened where it is subtracted.
        let is_subtracted = match self.algebra.node(id) {
            Node::Neg(inner) => site.is_in_sum && self.algebra.is_sum(inner),
            _ => false,
        };
        if self.algebra.args(id).is_empty()
            || (!is_thorough && !is_subtracted && self.is_finished(id))
        {
            return Ok(None);
        }
        let is_in_sum = self.algebra.is_sum(id);
        if let Some(changed) =
            self.visit_parts(id, Site { is_in_sum, ..site }, is_thorough, make)?
        {
            return Ok(Some(changed));
        }
        let is_value = !self.algebra.is_statement(id)
            && !matches!(
                self.algebra.node(id),
                Node::Diff(..) | Node::At { .. } | Node::Limit { .. }
            );
        if is_value { Ok(defined(make(self, site))?.flatten()) } else { Ok(None) }
    }

    /// Goes through a term's own products and quotients to its bases and exponents.
    fn visit_parts(
        &mut self,
        id: Id,
        site: Site,
        is_thorough: bool,
        make: &mut Visit<'_, 'a>,
    ) -> Moved {
        let is_chain = self.algebra.is_chain(id);
        let (mut parts, mut has_changed) = (self.algebra.parts(id), false);
        for part in &mut parts {
            let is_factor = is_chain && !self.algebra.is_sum(*part);
            let is_base = is_term(self.algebra, id)
                && matches!(self.algebra.node(*part), Node::Call(..))
                && !is_term(self.algebra, *part);
            let changed = if is_factor
                && (is_thorough
                    || !matches!(self.algebra.node(*part), Node::Call(..))
                    || !self.is_finished(*part))
            {
                self.visit_parts(*part, Site { is_in_sum: false, ..site }, is_thorough, make)?
            } else if is_factor && is_base {
                None
            } else {
                self.visit(Site { id: *part, is_base, ..site }, is_thorough, make)?
            };
            has_changed |= changed.is_some();
            *part = changed.unwrap_or(*part);
        }
        Ok(has_changed.then(|| self.algebra.rebuild(id, &parts)))
    }
}

/// One part of a line, and what a rule makes of it and of the whole line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Application {
    pub part: Id,
    pub line: Id,
}

impl<'a> Board<'a> {
    /// Each line that one use of a move gives.
    fn each_place(
        &mut self,
        line: Id,
        make: &mut dyn FnMut(&mut Board<'a>, Site) -> Outcome<Vec<Id>>,
    ) -> Outcome<Vec<Application>> {
        let mut changes = Vec::new();
        self.throughout(line, true, &mut |board, site| {
            changes.extend(make(board, site)?.into_iter().map(|changed| (site.id, changed)));
            Ok(None)
        })?;
        let mut places: Vec<Application> = Vec::new();
        for (part, changed) in changes {
            let replaced = self.algebra.substitute(line, &[(part, changed)]);
            let line = self.arithmetic(replaced)?;
            let shape = self.shape(line);
            if places
                .iter()
                .all(|known| known.part != part || self.shapes_differ(known.line, shape))
            {
                places.push(Application { part, line });
            }
        }
        Ok(places)
    }

    fn shapes_differ(&mut self, line: Id, shape: Id) -> bool {
        self.shape(line) != shape
    }
}

/// Every single use of a named move on a line.
pub fn applications(board: &mut Board, rule: &Rule, line: Id) -> Outcome<Vec<Application>> {
    if *rule == book::ARITHMETIC {
        let neat = board.arithmetic(line)?;
        return Ok(Vec::from_iter(
            (neat != line).then_some(Application { part: line, line: neat }),
        ));
    }
    let mut places = board.each_place(line, &mut |board, site| {
        for entry in MOVES.iter().filter(|entry| entry.rule == rule) {
            if let Some(changed) = entry.at(board, site)? {
                return Ok(vec![changed]);
            }
        }
        Ok(Vec::new())
    })?;
    let (is_all_numbers, is_found) = (board.algebra.rational(line).is_some(), !places.is_empty());
    for part in board.algebra.post_order(&[line]).into_iter().filter(|_| !is_found) {
        let factored = if board.algebra.is_sum(part) {
            defined(board.factor_once(part))?.flatten()
        } else {
            None
        };
        for step in [factored, board.school_move(part, is_all_numbers)?]
            .into_iter()
            .flatten()
            .filter(|step| step.rules[0] == *rule)
        {
            places.extend(step.result.map(|changed| Application {
                part,
                line: board.algebra.substitute(line, &[(part, changed)]),
            }));
        }
    }
    Ok(places)
}

/// Every single use of an identity on a line. A condition that stopped one is left in `unmet`.
pub fn identity_applications(
    board: &mut Board,
    identity: &Identity,
    line: Id,
    unmet: &mut Option<Id>,
) -> Outcome<Vec<Application>> {
    let mut places = Vec::new();
    for part in board.algebra.post_order(&[line]) {
        let Some(values) = identity.literal_values(board.algebra, part) else { continue };
        match identity.unmet(board.algebra, board.context, &values)? {
            Some(condition) => *unmet = Some(condition),
            None => {
                let right = identity.right(board.algebra, &values);
                let replaced = board.algebra.substitute(line, &[(part, right)]);
                places.push(Application { part, line: board.arithmetic(replaced)? });
            }
        }
    }
    let loose = board.each_place(line, &mut |board, site| {
        let results = board.by_identity(site.id, identity)?;
        *unmet = unmet.or(results.iter().find_map(|result| result.err()));
        Ok(results.into_iter().flatten().take(1).collect())
    })?;
    for place in loose {
        let is_known =
            |known: &Application| board.algebra.any(place.part, |part| part == known.part);
        if !places.iter().any(is_known) {
            places.push(place);
        }
    }
    Ok(places)
}
