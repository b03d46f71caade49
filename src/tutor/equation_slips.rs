//! What mistaken rules make of an equation or an inequality, and of a search for critical points.

use super::algebra_slips::blunders;
use super::book;
use super::meanings::with_each_sign;
use super::problem::{Aim, Problem};
use super::sets::{Comparer, any_of, comparisons, is_same_comparison};
use super::slip::{Misstep, Suspect};
use super::solutions::with_range;
use super::statements::{counter, without_counter};
use crate::algebra::rules::{Derivation, Line, Rule};
use crate::algebra::simplify::order_in;
use crate::kernel::expr::{Id, Ids, Node, Outcome, defined, optional};
use crate::kernel::number::{Relation, Signs};
use crate::language::failure::Done;
use crate::language::syntax::answers::Label;
use crate::questions::{Desk, Finding, resolve};
use crate::real::solve::{self, Window, explain_equation, factored, solve};

/// A longer line is not homework.
const LARGEST: u32 = 120;

struct Finder<'d, 'a> {
    desk: &'d mut Desk<'a>,
    var: Id,
    found: Vec<Suspect>,
}

impl Finder<'_, '_> {
    fn add(&mut self, gives: Id, rule: &Rule, part: Id, hint: &str, parts: &[Id]) {
        self.found.push(Suspect { gives, misstep: Misstep::of(rule, part, hint, parts) });
    }

    /// Dividing by a factor that every term has.
    fn by_dividing(&mut self, relation: Relation, [left, right]: [Id; 2]) -> Outcome<()> {
        let (algebra, mut terms) = (&mut *self.desk.algebra, Ids::new());
        for term in [algebra.terms(left), algebra.terms(right)]
            .concat()
            .into_iter()
            .filter(|&term| term != Id::ZERO)
        {
            let canonical = algebra.tidy(term)?;
            terms.push(factored(algebra, canonical)?);
        }
        let shared = algebra.common_factor(&terms, false)?;
        let varying: Ids = algebra
            .factors(&shared)
            .iter()
            .copied()
            .filter(|&own| algebra.contains(own, self.var))
            .collect();
        for factor in varying.into_iter().filter(|_| terms.len() > 1) {
            let algebra = &mut *self.desk.algebra;
            let rest = algebra.fill("(u - v)/w", &[left, right, factor])?;
            let rest = factored(algebra, rest)?;
            let (gives, factor) =
                (algebra.relate(rest, relation, Id::ZERO), algebra.written(factor));
            let hint = match relation {
                Relation::Equal => {
                    "you divided by {}, which may be 0. Bring everything to one side, and take it out as a factor."
                }
                _ => {
                    "you divided by {}, which may be 0 or negative. Bring everything to one side, and make a table of signs."
                }
            };
            self.add(gives, &book::LOST_FACTOR, factor, hint, &[factor]);
        }
        Ok(())
    }

    /// Keeping one of the alternatives that a right step gives, or all that its check rejects.
    fn along_the_steps(&mut self, equation: Id, letters: &[Id]) -> Done<()> {
        let mut derivation = Derivation::default();
        optional(explain_equation(
            &mut self.desk.solver(self.var, &Window::default()),
            equation,
            None,
            &mut derivation,
        ))?;
        let mut before = None;
        for step in derivation.steps {
            let Line::Statement(line) = step.line else { continue };
            let signed = with_each_sign(self.desk, line)?;
            let line = self.desk.algebra.either(&signed);
            let cites = |rules: &[&Rule]| step.rules.iter().any(|rule| rules.contains(&rule));
            let ways = self.desk.algebra.alternatives(line);
            let plain = |desk: &mut Desk, way| match counter(desk.algebra, way, letters) {
                Some(counter) => without_counter(desk.algebra, way, counter),
                None => Ok(way),
            };
            if let Some(earlier) = before.filter(|_| cites(&[&solve::book::CHECK])) {
                let gives = plain(self.desk, earlier)?;
                self.add(
                    gives,
                    &book::UNCHECKED,
                    equation,
                    "one of these came in along the way. Put each back in {}.",
                    &[equation],
                );
            }
            for &way in ways.iter().filter(|_| ways.len() == 2) {
                let gives = plain(self.desk, way)?;
                if cites(&[&solve::book::ROOTS, &solve::book::EITHER_SIGN, &solve::book::FORMULA]) {
                    self.add(
                        gives,
                        &book::ONE_SIGN,
                        equation,
                        "you took one sign in {}. The other gives a solution too.",
                        &[equation],
                    );
                } else if cites(&[&solve::book::ANGLES]) {
                    self.add(
                        gives,
                        &book::ONE_ANGLE,
                        equation,
                        "you found one angle for {}. Each turn has another.",
                        &[equation],
                    );
                }
            }
            before = Some(line);
        }
        Ok(())
    }

    /// Taking only the positive root of each square, where there is no other power.
    fn by_one_root(&mut self, statement: Id) -> Outcome<()> {
        let (algebra, var, mut pairs) = (&mut *self.desk.algebra, self.var, Vec::new());
        for comparison in comparisons(algebra, statement) {
            let Node::Compare(relation, left, right) = algebra.node(comparison) else { continue };
            let gap = algebra.fill("u - v", &[left, right])?;
            if let Some(&[constant, Id::ZERO, leading]) =
                algebra.coefficients(gap, var, var, 2)?.as_deref()
                && let Some(root) = defined(algebra.fill("sqrt(-u/v)", &[constant, leading]))?
            {
                let relation =
                    if algebra.leads_with_minus(leading) { relation.flipped() } else { relation };
                pairs.push((comparison, algebra.relate(var, relation, root)));
            }
        }
        let (gives, square) = (algebra.substitute(statement, &pairs), algebra.pow(var, Id::TWO));
        if gives != statement {
            let hint =
                "you took only the positive root of {}. A negative number has the same square.";
            self.add(gives, &book::ONE_SIGN, square, hint, &[square]);
        }
        Ok(())
    }

    fn of_inequality(&mut self, relation: Relation, [left, right]: [Id; 2]) -> Outcome<()> {
        let (algebra, var) = (&mut *self.desk.algebra, self.var);
        let (line, gap) =
            (algebra.relate(left, relation, right), algebra.fill("u - v", &[left, right])?);
        let (turned, fraction) =
            (algebra.relate(left, relation.flipped(), right), algebra.together(gap)?);
        let below = algebra.quotient(fraction)?.bottom;
        let other_ends = Relation::allowing(relation.signs() ^ Signs::ZERO)
            .map(|other| algebra.relate(left, other, right));
        let cleared = algebra.multiply(&[fraction, below])?;
        let (cleared, shown) =
            (algebra.relate(cleared, relation, Id::ZERO), algebra.written(below));
        let is_divided = algebra.contains(below, var);
        let mut has_negative = false;
        for side in [gap, algebra.tidy(left)?, algebra.tidy(right)?] {
            has_negative |= algebra
                .linear(side, var)?
                .is_some_and(|[_, slope]| algebra.leads_with_minus(slope));
        }
        if has_negative {
            self.add(
                turned,
                &book::UNTURNED,
                line,
                "you divided {} by a negative number. That turns it round.",
                &[line],
            );
        }
        if is_divided {
            self.add(cleared, &book::UNKNOWN_SIGN, shown, "you multiplied by {}, which may be negative. Bring everything to one side, and make a table of signs.", &[shown]);
        }
        if let Some(gives) = other_ends {
            let hint = if relation.signs().contains(Signs::ZERO) {
                "you left out the ends, where {} holds too."
            } else {
                "you kept the ends, where {} does not hold."
            };
            self.add(gives, &book::WRONG_ENDS, line, hint, &[line]);
        }
        Ok(())
    }

    /// The slips that are told by the very line that they give.
    fn in_the_algebra(&mut self, line: Id) -> Outcome<()> {
        for (place, side) in self.desk.algebra.parts(line).into_iter().enumerate() {
            for blunder in blunders(self.desk.algebra, side)? {
                let changed = self.desk.algebra.substitute(side, &[(blunder.part, blunder.wrong)]);
                let misstep = Misstep {
                    rule: blunder.rule.to_owned(),
                    part: blunder.part,
                    hint: blunder.hint,
                };
                self.found.push(Suspect {
                    gives: self.desk.algebra.with_child(line, place, changed),
                    misstep,
                });
            }
            let terms = self.desk.algebra.terms(side);
            for (count, &term) in terms.iter().enumerate().filter(|_| terms.len() > 1) {
                let changed = self.desk.algebra.neg(term);
                let changed = self.desk.algebra.with_child(side, count, changed);
                let gives = self.desk.algebra.with_child(line, place, changed);
                self.add(
                    gives,
                    &book::UNCHANGED_SIGN,
                    term,
                    "{} has the wrong sign. A term changes its sign when it changes sides.",
                    &[term],
                );
            }
        }
        Ok(())
    }
}

/// The likeliest slip that turns one written statement into another.
pub fn equation_slip(
    desk: &mut Desk,
    problem: &Problem,
    before: Id,
    given: Id,
) -> Done<Option<Misstep>> {
    if problem.variables.len() > 1 || desk.algebra.size(before) > LARGEST {
        return Ok(None);
    }
    let (range, letters) = (problem.range(desk)?, problem.letters(desk));
    let comparer = Comparer { variables: &problem.variables, window: problem.window(desk) };
    let mut finder = Finder { desk, var: problem.var(), found: Vec::new() };
    let by_solutions;
    if let Node::Compare(relation, left, right) = finder.desk.algebra.node(before) {
        optional(finder.by_dividing(relation, [left, right]))?;
        optional(finder.by_one_root(before))?;
        match relation {
            Relation::Equal => finder.along_the_steps(before, &letters)?,
            Relation::NotEqual => {}
            _ => drop(optional(finder.of_inequality(relation, [left, right]))?),
        }
        by_solutions = std::mem::take(&mut finder.found);
        optional(finder.in_the_algebra(before))?;
    } else if problem.aim == Aim::Domain {
        let all = comparisons(finder.desk.algebra, before);
        for &comparison in &all {
            let Node::Compare(relation, left, right) = finder.desk.algebra.node(comparison) else {
                continue;
            };
            let Some(other) = Relation::allowing(relation.signs() ^ Signs::ZERO) else { continue };
            let changed = finder.desk.algebra.relate(left, other, right);
            let gives = finder.desk.algebra.substitute(before, &[(comparison, changed)]);
            finder.add(gives, &book::WRONG_ENDS, right, "try {} itself in the function.", &[right]);
        }
        by_solutions = std::mem::take(&mut finder.found);
    } else {
        optional(finder.by_one_root(before))?;
        by_solutions = std::mem::take(&mut finder.found);
    }
    let Finder { desk, found: by_line, .. } = finder;
    for suspect in by_solutions {
        let [gives, given] = [suspect.gives, given].map(|own| with_range(desk, own, &range));
        if optional(comparer.are_same(desk, gives, given))? == Some(true) {
            return Ok(Some(suspect.misstep));
        }
    }
    let mut fitting = Vec::new();
    for suspect in by_line {
        fitting.extend(
            (optional(is_same_comparison(desk.algebra, suspect.gives, given))? == Some(true))
                .then_some(suspect.misstep),
        );
    }
    Ok(fitting.into_iter().next())
}

/// The slip that gives a written statement in place of the critical points.
pub fn critical_slip(desk: &mut Desk, problem: &Problem, given: Id) -> Done<Option<Misstep>> {
    let Finding::Critical(line) = &problem.solved.finding else { return Ok(None) };
    let (function, var, points) = (problem.subject, line.var, &line.search.found.points);
    let (range, pending) = (problem.range(desk)?, desk.algebra.diff(function, var));
    let slope = desk.quietly(|desk| resolve(desk, pending))?;
    let [flat, zeros] = [slope, function].map(|own| desk.algebra.equation(own, Id::ZERO));
    let heights: Ids = points.iter().map(|own| desk.algebra.equation(var, own.y.value)).collect();
    let suspects = [
        (
            flat,
            &book::NO_CORNERS,
            "you found where the slope of {} is 0. A point where it has no slope is critical too.",
        ),
        (
            zeros,
            &book::WRONG_QUANTITY,
            "you found where {} is 0. A critical point is where its derivative is.",
        ),
        (
            any_of(desk.algebra, &heights),
            &book::WRONG_QUANTITY,
            "those are the values of {}. A critical point is the place, not the value.",
        ),
    ];
    let comparer = Comparer { variables: &problem.variables, window: problem.window(desk) };
    for (gives, rule, hint) in suspects {
        let gives = with_range(desk, gives, &range);
        if comparer.are_same(desk, gives, given)? {
            return Ok(Some(Misstep::of(rule, function, hint, &[function])));
        }
    }
    equation_slip(desk, problem, flat, given)
}

/// The slip that gives a written value in place of the greatest, or the least.
pub fn extreme_slip(
    desk: &mut Desk,
    problem: &Problem,
    label: Label,
    value: Id,
) -> Done<Option<Misstep>> {
    let (function, var) = (problem.subject, problem.var());
    if problem.letters(desk).len() > 1 || !desk.algebra.is_numeric(value) {
        return Ok(None);
    }
    let (pending, window) = (desk.algebra.diff(function, var), problem.window(desk));
    let slope = desk.quietly(|desk| resolve(desk, pending))?;
    let flat = desk.algebra.equation(slope, Id::ZERO);

    let places = optional(solve(&mut desk.solver(var, &window), flat))?
        .and_then(|search| search.found.finite());
    let (value, mut best) = (desk.algebra.tidy(value)?, None);
    for place in places.unwrap_or_default() {
        let Some(height) = optional(desk.at(&[(var, place.value)]).value(function))? else {
            continue;
        };
        let order =
            best.map(|known| order_in(desk.algebra, &desk.context, height, known)).transpose()?;
        best = if order.is_none_or(|order| order.is_gt() == (label == Label::Max)) {
            Some(height)
        } else {
            best
        };
    }
    let is_it = best
        .map(|best| order_in(desk.algebra, &desk.context, best, value))
        .transpose()?
        .is_some_and(|order| order.is_eq());
    let hint =
        "that is the best value where the slope is 0. Compare it with {} at each end of the range.";
    Ok((is_it && !window.is_whole_line())
        .then(|| Misstep::of(&book::NO_ENDS, function, hint, &[function])))
}
