//! The search for the way from one line to an equal one that takes the least writing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::board::Moved;
use super::moves::{MOVES, Site};
use super::{Board, book, lost_conditions};
use crate::algebra::context::{Context, Need, conditions};
use crate::algebra::exact::{Algebra, Typed};
use crate::algebra::laws::functions_in;
use crate::algebra::laws::trig::Ratio;
use crate::algebra::rules::{Chapter, HALF_ANGLE, Line, Rule, Step, end_at, with_functions};
use crate::algebra::simplify::has_nested_fraction;
use crate::kernel::expr::{Features, Func, Funcs, Id, Ids, Node, Outcome, defined, optional};
use crate::kernel::work::{Budgeted, Meter};
use crate::language::notation::{Style, clipped};

/// The work that one search may take.
const BUDGET: u64 = 2_500_000;

/// A line costs its symbols, and this many more for being a line at all.
const LINE_COST: u32 = 16;

/// What is still to be changed counts this many times, so that the search heads for the goal.
const HASTE: u32 = 6;

/// A teacher avoids making a fraction inside a fraction, even at the price of several lines.
const NESTED_FRACTION_COST: u32 = 400;

/// An identity or a law, so that plain algebra is preferred where it does as well.
const LAW_COST: u32 = 6;

/// An angle that neither the problem nor its answer has is a detour.
const NEW_ANGLE_COST: u32 = 60;

/// Going on with negative exponents, or opening brackets after factoring, is out of the usual
/// order.
const DISORDER_COST: u32 = 20;

/// Going on while something as plain as `x/x` or `sqrt(3)*sqrt(3)` stands in the line, which the
/// next move would tidy away unannounced.
const UNTIDY_COST: u32 = 45;

/// The half-angle formulas for a tangent are exercises, which a teacher derives and does not quote.
const QUOTED_COST: u32 = 150;

static TIDYINGS: [&Rule; 5] =
    [&book::CANCEL, &book::LIKE_POWERS, &book::SURD, &book::POWER_OF_POWER, &book::LIKE_TERMS];

/// The name of a step that no run of moves explains. It never borrows a rule's name.
const UNEXPLAINED: &str = "simplify (no single rule)";

struct Reached {
    line: Id,
    cost: u32,
    /// The place of the line before, the rule, and whether that keeps the domain.
    by: Option<(usize, Rule, bool)>,
}

/// What one move makes of a line.
struct Made {
    line: Id,
    rule: Rule,
    keeps_domain: bool,
}

struct RouteSearch<'b, 'a> {
    board: &'b mut Board<'a>,
    goal: Id,
    goal_functions: Funcs,
    may_nest: bool,
    may_change_base: bool,
    known_angles: Ids,
    reached: Vec<Reached>,
    waiting: BinaryHeap<Reverse<(u32, usize)>>,
    seen: FxHashSet<(Id, bool)>,
}

/// The symbols of a line that are not in a part that the goal has. A function that the goal lacks
/// counts twice.
fn unfinished(board: &mut Board, wanted: Funcs, id: Id) -> u32 {
    let parts = board.algebra.parts(id);
    if parts.is_empty() || board.is_finished(id) {
        return 1;
    }
    let is_strange = matches!(board.algebra.node(id), Node::Call(func, _) if !wanted.has(func));
    parts.into_iter().map(|part| unfinished(board, wanted, part)).sum::<u32>()
        + 1
        + u32::from(is_strange)
}

fn is_nested(board: &mut Board, line: Id) -> bool {
    let sums = board.algebra.find_all(line, Features::SUM, |part| board.algebra.is_sum(part));
    let typed = board.typed();
    let algebra = &mut *board.algebra;
    let is_typed =
        |&sum: &Id| algebra.tidy(sum).is_ok_and(|tidied| typed.has_bracket(algebra, tidied));
    let typed: Vec<Id> = sums.into_iter().filter(is_typed).collect();
    has_nested_fraction(board.algebra, line, |sum| typed.contains(&sum))
}

impl RouteSearch<'_, '_> {
    /// The canonical arguments of a line's circular and hyperbolic functions.
    fn angles(&mut self, line: Id) -> Outcome<Ids> {
        let algebra = &mut *self.board.algebra;
        let waves =
            algebra.find_all(line, Features::TRIG, |part| Ratio::of(algebra, part).is_some());
        waves.into_iter().map(|wave| algebra.tidy(algebra.args(wave)[0])).collect()
    }

    /// Whether a line has a power that an answer would write in another way.
    fn has_raw_power(&mut self, line: Id) -> Outcome<bool> {
        let mut found = false;
        self.board.throughout(line, true, &mut |board, site| {
            found = found
                || board
                    .usual_powers(site.id, true)?
                    .or(board.usual_powers(site.id, false)?)
                    .is_some();
            Ok(None)
        })?;
        Ok(found)
    }

    fn is_goal(&mut self, line: Id) -> Outcome<bool> {
        let mut is_same = self.board.shape(line) == self.board.shape(self.goal);
        if !is_same && self.board.algebra.has(line, Features::SYMBOLIC_POWER) {
            // An answer may split a power that a line has whole.
            is_same = self.board.algebra.tidy(line)? == self.board.algebra.tidy(self.goal)?
                && self.board.is_settled(self.goal)?
                && self.board.is_settled(line)?;
        }
        Ok(is_same && !self.has_raw_power(line)?)
    }

    fn has_used(&self, place: usize, rule: &Rule) -> bool {
        let by = |place: usize| self.reached[place].by.as_ref();
        std::iter::successors(by(place), |earlier| by(earlier.0)).any(|earlier| earlier.1 == *rule)
    }

    fn offer(
        &mut self,
        from: usize,
        Made { line, rule, keeps_domain }: Made,
        is_untidy: bool,
    ) -> Outcome<()> {
        // No teacher passes through a logarithm to a new base.
        let has_new_base =
            !self.may_change_base && functions_in(self.board.algebra, line).has(Func::Log);
        let key = (self.board.shape(line), self.has_raw_power(line)?);
        let is_quoted = rule.name == HALF_ANGLE
            && functions_in(self.board.algebra, line).has(Func::Tan)
            && !functions_in(self.board.algebra, self.reached[from].line).has(Func::Tan);
        // A longer way to a quoted line is still wanted.
        let is_new = if is_quoted { !self.seen.contains(&key) } else { self.seen.insert(key) };
        if has_new_base || !is_new {
            return Ok(());
        }
        let is_law = !matches!(rule.chapter, Chapter::Arithmetic | Chapter::Algebra);
        // Gathering a line does not halve it, unless something has also cancelled on the way.
        let is_leap = [&book::COMMON_FACTOR, &book::COMMON_DENOMINATOR].contains(&&rule)
            && 2 * self.board.algebra.size(line) < self.board.algebra.size(self.reached[from].line);
        let has_new_angle =
            self.angles(line)?.iter().any(|angle| !self.known_angles.contains(angle));
        let is_nested = !self.may_nest && is_nested(self.board, line);
        let has_factored = self.reached[from].by.as_ref().is_some_and(|(_, earlier, _)| {
            [&book::COMMON_FACTOR, &book::FACTOR, &book::GROUP].contains(&earlier)
        });
        let opens =
            [&book::MULTIPLY_OUT, &book::LIKE_TERMS, &book::REMOVE_BRACKETS, &book::COMMON_FACTOR]
                .contains(&&rule);
        // Fractions are added once they look like fractions, and not after they have been split.
        let is_hasty = rule == book::COMMON_DENOMINATOR
            && (self.has_raw_power(self.reached[from].line)?
                || self.has_used(from, &book::SPLIT_FRACTION));
        let cost = self.reached[from].cost
            + 2 * UNTIDY_COST * u32::from(is_hasty)
            + QUOTED_COST * u32::from(is_quoted)
            + DISORDER_COST * (u32::from(key.1) + u32::from(has_factored && opens))
            + UNTIDY_COST * u32::from(is_untidy && !TIDYINGS.contains(&&rule))
            + LINE_COST
            + self.board.algebra.size(line)
            + UNTIDY_COST * u32::from(is_leap)
            + LAW_COST * u32::from(is_law)
            + NEW_ANGLE_COST * u32::from(has_new_angle)
            + NESTED_FRACTION_COST * u32::from(is_nested);
        let ahead = if self.is_goal(line)? {
            0
        } else {
            LINE_COST + HASTE * unfinished(self.board, self.goal_functions, line)
        };
        self.waiting.push(Reverse((cost + ahead, self.reached.len())));
        self.reached.push(Reached { line, cost, by: Some((from, rule, keeps_domain)) });
        Ok(())
    }

    /// A move made throughout a line. One on parts that have values everywhere keeps the domain.
    fn made_by(
        &mut self,
        line: Id,
        rule: &Rule,
        is_thorough: bool,
        make: &mut dyn FnMut(&mut Board, Site) -> Moved,
    ) -> Outcome<Option<Made>> {
        let mut keeps_domain = true;
        let moved = self.board.throughout(line, is_thorough, &mut |board, site| {
            let moved = make(board, site)?;
            keeps_domain &=
                moved.is_none() || conditions(board.algebra, site.id, Need::Value)?.is_empty();
            Ok(moved)
        });
        Ok(defined(moved)?.flatten().map(|line| Made { line, rule: rule.clone(), keeps_domain }))
    }

    fn try_moves(&mut self, from: usize) -> Outcome<()> {
        let (line, wanted) = (self.reached[from].line, self.goal_functions);
        let mut made = Vec::new();
        for identity in with_functions(functions_in(self.board.algebra, line), None) {
            made.extend(self.made_by(line, &identity.rule, false, &mut |board, site| {
                let results = board.by_identity(site.id, &identity)?.into_iter().flatten();
                Ok(results.min_by_key(|&result| unfinished(board, wanted, result)))
            })?);
        }
        for entry in MOVES {
            if entry.needs.is_empty() || self.board.algebra.has(line, entry.needs) {
                let make = &mut |board: &mut Board, site| entry.at(board, site);
                let own = self.made_by(line, entry.rule, entry.is_thorough, make)?;
                made.extend(own.map(|own| Made {
                    keeps_domain: own.keeps_domain || entry.keeps_domain,
                    ..own
                }));
            }
        }
        // A line that two moves give goes to the plainer one.
        made.sort_by_key(|option| !TIDYINGS.contains(&&option.rule));
        let is_untidy = made.first().is_some_and(|option| TIDYINGS.contains(&&option.rule))
            && !self.has_raw_power(line)?;
        for option in made {
            defined(self.offer(from, option, is_untidy))?;
        }
        Ok(())
    }

    /// The place of the first line that is the goal.
    fn run(&mut self) -> Outcome<Option<usize>> {
        while let Some(Reverse((_, place))) = self.waiting.pop() {
            if self.is_goal(self.reached[place].line)? {
                return Ok(Some(place));
            }
            defined(self.try_moves(place))?;
        }
        Ok(None)
    }

    /// Whether a fraction has lost a part of the number above its bar, or of that below it.
    fn cancels_a_number(&mut self, before: Id, after: Id) -> bool {
        let [old, new] = [before, after].map(|line| self.board.term(line).number.abs());
        new.numerator() < old.numerator() || new.denominator() < old.denominator()
    }

    fn steps_to(&mut self, mut place: usize) -> Outcome<Vec<Step>> {
        let mut steps = Vec::new();
        while let Some((from, rule, keeps_domain)) = self.reached[place].by.clone() {
            let (before, after) = (self.reached[from].line, self.reached[place].line);
            let mut step = Step::new(&rule, after);
            if [&book::COMMON_FACTOR, &book::LIKE_TERMS].contains(&&rule)
                && self.cancels_a_number(before, after)
            {
                step.about = "and cancel the number".into();
            }
            let signs = [before, after].map(|line| self.board.term(line).number.sign());
            if rule == book::GROUP && signs[0] != signs[1] {
                step.about = "with -1 taken out".into();
            }
            if !keeps_domain {
                step.assumes = lost_conditions(self.board.algebra, before, after)?;
            }
            steps.push(step);
            place = from;
        }
        steps.reverse();
        Ok(steps)
    }
}

fn search(board: &mut Board, start: Id, goal: Id) -> Outcome<Option<Vec<Step>>> {
    board.aim_at(goal);
    let mut search = RouteSearch {
        goal_functions: functions_in(board.algebra, goal),
        may_change_base: [start, goal]
            .iter()
            .any(|&end| functions_in(board.algebra, end).has(Func::Log)),
        board,
        goal,
        may_nest: false,
        known_angles: Ids::new(),
        reached: vec![Reached { line: start, cost: 0, by: None }],
        waiting: [Reverse((0, 0))].into(),
        seen: FxHashSet::default(),
    };
    let found = search.within_budget(BUDGET, |search| {
        search.meter().spend(search.board.algebra.size(start).into())?;
        search.known_angles =
            search.angles(start)?.into_iter().chain(search.angles(goal)?).collect();
        search.may_nest = is_nested(search.board, start) || is_nested(search.board, goal);
        let key = (search.board.shape(start), search.has_raw_power(start)?);
        search.seen.insert(key);
        search.run()
    });

    let steps = optional(found)?.flatten().map(|place| search.steps_to(place)).transpose();
    (board.goal, board.finished) = Default::default();
    steps
}

/// For a line too long to search from: the routine that always works, of one denominator and no
/// brackets above it, and then a search from there.
fn by_way_of_one_fraction(board: &mut Board, mut line: Id, goal: Id) -> Outcome<Option<Vec<Step>>> {
    const MOST_LINES: usize = 40;
    let routine = [
        &book::POSITIVE_EXPONENTS,
        &book::AS_ROOT,
        &book::CANCEL,
        &book::LIKE_POWERS,
        &book::LIKE_TERMS,
        &book::SURD,
        &book::POWER_OF_PRODUCT,
        &book::POWER_OF_POWER,
        &book::COMMON_DENOMINATOR,
        &book::MULTIPLY_OUT,
        &book::REMOVE_BRACKETS,
    ];
    let mut steps = Vec::new();
    board.aim_at(goal);
    let next = |board: &mut Board, line| -> Outcome<Option<Step>> {
        for entry in
            routine.iter().filter_map(|&rule| MOVES.iter().find(|entry| entry.rule == rule))
        {
            if let Some(moved) = board
                .throughout(line, entry.is_thorough, &mut |board, site| entry.at(board, site))?
                && (is_nested(board, line) || !is_nested(board, moved))
            {
                let assumes = lost_conditions(board.algebra, line, moved)?;
                return Ok(Some(Step { assumes, ..Step::new(entry.rule, moved) }));
            }
        }
        Ok(None)
    };
    let walked = board.within_budget(BUDGET, |board| {
        (0..MOST_LINES).try_for_each(|_| {
            steps.extend(next(board, line)?);
            line = steps.last().and_then(|last: &Step| last.result).unwrap_or(line);
            Ok(())
        })
    });
    optional(walked)?;
    let rest = if steps.is_empty() { None } else { search(board, line, goal)? };
    (board.goal, board.finished) = Default::default();
    Ok(rest.map(|rest| [steps, rest].concat()))
}

/// Where brackets of a line are multiples of the goal's, as decimals make them: takes the numbers
/// out, and searches from there.
fn by_way_of_its_brackets(board: &mut Board, line: Id, goal: Id) -> Outcome<Option<Vec<Step>>> {
    let (wanted, mut pairs) = (board.sums_in(goal)?, Vec::new());
    for sum in board
        .algebra
        .find_all(line, Features::SUM, |part| board.algebra.is_sum(part))
        .into_iter()
        .take(8)
    {
        let canonical = board.algebra.tidy(sum)?;
        for &bracket in wanted.iter().take(8) {
            let [ours, theirs] = [canonical, bracket]
                .map(|id| board.algebra.coefficient(board.algebra.terms(id)[0]).clone());
            if !ours.is_zero()
                && !theirs.is_zero()
                && ours.abs() != theirs.abs()
                && board.algebra.scale(bracket, &(&ours / &theirs))? == canonical
            {
                let is_decimal = board.typed().has_decimals;
                let factors =
                    [board.algebra.literal(&(&ours / &theirs), is_decimal), board.present(bracket)];
                pairs.push((sum, board.algebra.product(&factors)));
            }
        }
    }
    let next = board.algebra.substitute(line, &pairs);
    let rest = if next == line { None } else { search(board, next, goal)? };
    Ok(rest.map(|rest| [vec![Step::new(&book::COMMON_FACTOR, next)], rest].concat()))
}

/// Whether two lines print the same, as they do if only brackets that never showed are gone.
fn look_alike(algebra: &Algebra, first: Id, second: Id) -> bool {
    const LONGEST: usize = 2000;
    let [first, second] =
        [first, second].map(|part| clipped(algebra, part, Style::default(), LONGEST));
    first == second && first.len() < LONGEST
}

/// Adds to `steps` those from a written line to an equal one. The last of them, whether new or not,
/// then shows that goal exactly.
pub fn route(board: &mut Board, line: Id, goal: Id, steps: &mut Vec<Step>) -> Outcome<()> {
    if line == goal {
        return Ok(());
    }
    let start = optional(board.arithmetic(line))?.unwrap_or(line);
    let is_changed = board.shape(start) != board.shape(line)
        || board.algebra.size(start) + 1 < board.algebra.size(line);
    let is_tidied = is_changed && !look_alike(board.algebra, start, line);
    let found = match search(board, start, goal)? {
        None => match by_way_of_its_brackets(board, start, goal)? {
            None => by_way_of_one_fraction(board, start, goal)?,
            found => found,
        },
        found => found,
    };
    if is_tidied && found.is_some() {
        let assumes = lost_conditions(board.algebra, line, start)?;
        steps.push(Step { assumes, ..Step::new(&book::ARITHMETIC, start) });
    }
    match found {
        Some(found) => steps.extend(found),
        None => {
            let assumes = lost_conditions(board.algebra, line, goal)?;
            steps.push(Step { assumes, ..Step::remark(UNEXPLAINED, Line::Continues(goal)) });
        }
    }
    if steps.last().is_none_or(|last| !matches!(last.line, Line::Continues(_))) {
        steps.push(Step::new(&book::REORDER, goal));
    }
    end_at(steps, goal);
    // Putting the goal in the last line's place can make it the same as the one before.
    if let [.., before, _] = &steps[..]
        && before.line == Line::Continues(goal)
    {
        steps.pop();
    }
    Ok(())
}

/// The steps from a written line to an equal one, when nothing else is on the board.
pub fn steps_between(
    algebra: &mut Algebra,
    context: &Context,
    line: Id,
    goal: Id,
) -> Outcome<Vec<Step>> {
    let (context, typed) = (context.needing(line, Need::Value), Typed::of(algebra, line)?);
    let mut steps = Vec::new();
    route(&mut Board::new(algebra, &context, &typed), line, goal, &mut steps)?;
    steps.retain(|step| step.rules != [book::REORDER.clone()]);
    Ok(steps)
}

impl Budgeted for RouteSearch<'_, '_> {
    fn meter(&self) -> &Meter {
        self.board.meter()
    }
}
