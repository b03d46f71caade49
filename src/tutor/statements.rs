//! A student's clauses as one statement, and that statement as plain comparisons.

use super::key::{every_stretch, every_turn};
use super::meanings::with_each_sign;
use super::offered::{Clause, Item};
use super::sets::{Comparer, all_of, always, any_of, comparisons, never};
use super::unfinished::left_to_do;
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Features, Id, Ids, Node, Outcome};
use crate::kernel::number::{Relation, Sign, Truth};
use crate::language::failure::{Done, refuse};
use crate::language::notation::Prose;
use crate::language::syntax::answers::Joint;
use crate::questions::Desk;

/// The letters that count turns, unless the problem has them.
const COUNTERS: [&str; 4] = ["k", "n", "m", "j"];

pub fn is_equation(algebra: &Algebra, statement: Id) -> bool {
    comparisons(algebra, statement)
        .iter()
        .all(|&own| matches!(algebra.node(own), Node::Compare(Relation::Equal, ..)))
}

fn interval(algebra: &mut Algebra, var: Id, ends: [Id; 2], closed: [bool; 2]) -> Id {
    let [lower, upper] =
        closed.map(|is_closed| if is_closed { Relation::AtMost } else { Relation::Below });
    let bounds = [(ends[0], [ends[0], var], lower), (ends[1], [var, ends[1]], upper)];
    let finite = bounds
        .into_iter()
        .filter(|bound| !algebra.has(bound.0, Features::INFINITY))
        .collect::<Vec<_>>();
    let bounds: Ids = finite
        .into_iter()
        .map(|(_, [left, right], relation)| algebra.relate(left, relation, right))
        .collect();
    all_of(algebra, &bounds)
}

/// A statement without the bounds that say nothing, as in `-inf < x`.
fn without_infinity(algebra: &mut Algebra, statement: Id) -> Done<Id> {
    let mut pairs = Vec::new();
    for comparison in comparisons(algebra, statement) {
        let Node::Compare(relation, left, right) = algebra.node(comparison) else { continue };
        if algebra.has(comparison, Features::PENDING) {
            continue;
        }
        let (end, relation) = match [left, right].map(|side| algebra.has(side, Features::INFINITY))
        {
            [false, false] => continue,
            [true, _] => (left, relation),
            _ => (right, relation.flipped()),
        };
        let sign = match algebra.node(end) {
            Node::Infinity => Sign::Positive,
            Node::Neg(Id::INFINITY) => Sign::Negative,
            _ => return refuse("infinity can only be an end here", &[]),
        };
        pairs.push((
            comparison,
            if relation.allows(sign) { always(algebra) } else { never(algebra) },
        ));
    }
    Ok(algebra.substitute(statement, &pairs))
}

/// Joins clauses into a statement in some variables.
pub struct Joiner<'p> {
    pub variables: &'p [Id],
    /// Whether `(2, 4)` is an interval. If not, it is two values.
    pub has_intervals: bool,
}

impl Joiner<'_> {
    /// `lead` is the comparison whose left side a bare value takes over.
    fn item(&self, desk: &mut Desk, item: &Item, lead: (Id, Relation)) -> Done<Id> {
        let algebra = &mut *desk.algebra;
        Ok(match item {
            Item::Nothing | Item::Verdict(false) => never(algebra),
            Item::Everything | Item::Verdict(true) => always(algebra),
            Item::Statement(statement) => *statement,
            Item::Chain(chain) => match chain.sides()[..] {
                [value] => algebra.relate(lead.0, lead.1, value),
                ref sides => {
                    let each: Ids =
                        sides.windows(2).map(|pair| algebra.equation(pair[0], pair[1])).collect();
                    algebra.all(&each)
                }
            },
            Item::Row(_, closed) => match (&item.formulas()[..], self.variables) {
                (&[from, to], &[var])
                    if self.has_intervals
                        || closed[0] != closed[1]
                        || [from, to].iter().any(|&end| algebra.has(end, Features::INFINITY)) =>
                {
                    interval(algebra, var, [from, to], *closed)
                }
                (values, &[var]) => {
                    let each: Ids =
                        values.iter().map(|&value| algebra.equation(var, value)).collect();
                    any_of(algebra, &each)
                }
                (values, variables) if values.len() == variables.len() => {
                    let each: Ids = variables
                        .iter()
                        .zip(values)
                        .map(|(&var, &value)| algebra.equation(var, value))
                        .collect();
                    algebra.all(&each)
                }
                _ => {
                    return refuse(
                        &format!("a point here has {} coordinates", self.variables.len()),
                        &[],
                    );
                }
            },
        })
    }

    /// Whether a statement starts another alternative, though no "or" says so.
    fn is_apart(&self, desk: &mut Desk, known: &[Id], next: Id, joint: Joint) -> Outcome<bool> {
        let algebra = &mut *desk.algebra;
        let subject = |algebra: &Algebra, statement: Id| {
            let first = comparisons(algebra, statement)[0];
            algebra
                .variables(first)
                .into_iter()
                .filter(|var| self.variables.contains(var))
                .collect::<Ids>()
        };
        let own = subject(algebra, next);
        if is_equation(algebra, next) {
            let is_rival = |&other: &Id| {
                is_equation(algebra, other) && own.len() == 1 && subject(algebra, other) == own
            };
            return Ok(known.iter().any(is_rival));
        } else if self.variables.len() > 1 || known.iter().any(|&other| is_equation(algebra, other))
        {
            return Ok(false);
        }
        let both = algebra.all(&[known, &[next]].concat());
        let comparer = Comparer { variables: self.variables, window: Default::default() };
        Ok(joint == Joint::Comma && comparer.is_empty(desk, both)? == Truth::Yes)
    }

    pub fn statement(&self, desk: &mut Desk, clauses: &[Clause]) -> Done<Id> {
        let (mut ways, mut lead) = (vec![Ids::new()], (self.variables[0], Relation::Equal));
        let mut is_excepting = false;
        for clause in clauses {
            is_excepting |= clause.joint == Joint::Except;
            let mut own = self.item(desk, &clause.item, lead)?;
            if let Node::Compare(relation, left, right) = desk.algebra.node(own) {
                let relation = if is_excepting { relation.negated() } else { relation };
                own = desk.algebra.relate(left, relation, right);
                if relation.flipped() == relation
                    && desk.algebra.node(left) == Node::Var
                    && !is_excepting
                {
                    lead = (left, relation);
                }
            }
            let signed = with_each_sign(desk, own)?;
            let excludes = matches!(desk.algebra.node(own), Node::Compare(Relation::NotEqual, ..));
            own = if excludes { desk.algebra.all(&signed) } else { desk.algebra.either(&signed) };
            own = without_infinity(desk.algebra, own)?;
            let known = &ways[ways.len() - 1];
            let is_whole = matches!(clause.item, Item::Row(..)) || clause.condition.is_some();
            if !known.is_empty()
                && !is_excepting
                && (clause.joint == Joint::Or
                    || is_whole
                    || self.is_apart(desk, known, own, clause.joint)?)
            {
                ways.push(Ids::new());
            }
            ways.iter_mut()
                .last()
                .into_iter()
                .for_each(|way| way.extend([own].into_iter().chain(clause.condition)));
        }
        let ways: Ids = ways.iter().map(|way| all_of(desk.algebra, way)).collect();
        Ok(desk.algebra.either(&ways))
    }
}

/// The letter of a statement that counts turns, if it has one that the problem has not.
pub fn counter(algebra: &Algebra, statement: Id, letters: &[Id]) -> Option<Id> {
    let counts =
        |letter: &Id| COUNTERS.contains(&algebra.name(*letter)) && !letters.contains(letter);
    algebra.variables(statement).into_iter().find(counts)
}

/// A comparison in a counter as `rest + period*counter`, on the side where it is positive.
fn in_turns(algebra: &mut Algebra, comparison: Id, counter: Id) -> Outcome<Option<[Id; 2]>> {
    let Node::Compare(relation, left, right) = algebra.node(comparison) else { return Ok(None) };
    let formula = if relation.allows(Sign::Negative) { "v - u" } else { "u - v" };
    let gap = algebra.fill(formula, &[left, right])?;
    let pair = algebra.linear(gap, counter)?;
    Ok(pair.map(|pair| pair.map(|part| algebra.written(part))))
}

/// A statement that holds where another does for some whole value of a counter. An exclusion holds
/// for every one.
pub fn without_counter(algebra: &mut Algebra, statement: Id, counter: Id) -> Done<Id> {
    let mut ways = Ids::new();
    for way in algebra.alternatives(statement) {
        let sign = algebra.instantiate("(-1)^u", &[counter]);
        if algebra.any(way, |part| part == sign) {
            for (value, count) in [(Id::ONE, "2*u"), (algebra.neg(Id::ONE), "2*u + 1")] {
                let count = algebra.instantiate(count, &[counter]);
                let own = algebra.substitute(way, &[(sign, value), (counter, count)]);
                ways.push(without_counter(algebra, own, counter)?);
            }
            continue;
        }
        let (counted, mut all): (Ids, Ids) =
            algebra.conjuncts(way).into_iter().partition(|&own| algebra.contains(own, counter));
        let mut bounds = Vec::new();
        for comparison in counted {
            match (algebra.node(comparison), in_turns(algebra, comparison, counter)?) {
                (Node::Any, _) => all.push(without_counter(algebra, comparison, counter)?),
                (Node::Compare(relation, ..), Some([rest, period]))
                    if relation.flipped() == relation =>
                {
                    let equation = every_turn(algebra, [rest, Id::ZERO, period]);
                    let wave = algebra.args(equation)[0];
                    all.push(algebra.relate(wave, relation, Id::ZERO));
                }
                (Node::Compare(relation, ..), Some(pair)) => {
                    bounds.push((pair, relation.allows(Sign::Zero)))
                }
                _ => return refuse("gradus cannot tell what {} counts here", &[counter]),
            }
        }
        match bounds[..] {
            [] => {}
            [([above, _], from_closed), ([below, period], to_closed)] => {
                let (opposite, period) =
                    (algebra.neg(above), algebra.instantiate("abs(u)", &[period]));
                let mut own =
                    Ids::from_slice(&[every_stretch(algebra, [Id::ZERO, opposite, below, period])]);
                for (end, is_closed) in [(above, from_closed), (below, to_closed)] {
                    own.extend(is_closed.then(|| every_turn(algebra, [end, Id::ZERO, period])));
                }
                all.push(algebra.either(&own));
            }
            _ => return refuse("give both ends of a stretch that repeats with {}", &[counter]),
        }
        ways.push(all_of(algebra, &all));
    }
    Ok(algebra.either(&ways))
}

/// What is left to do before a statement gives its variables outright.
pub fn left_to_solve(
    algebra: &mut Algebra,
    statement: Id,
    variables: &[Id],
) -> Outcome<Option<Prose>> {
    let trivial = [always(algebra), never(algebra)];
    for comparison in
        comparisons(algebra, statement).into_iter().filter(|own| !trivial.contains(own))
    {
        let sides = algebra.parts(comparison);
        let varies = |side: Id| variables.iter().any(|&var| algebra.contains(side, var));
        let value = match (variables.contains(&sides[0]), variables.contains(&sides[1])) {
            (true, _) if !varies(sides[1]) => sides[1],
            (_, true) if !varies(sides[0]) => sides[0],
            // A condition on the parameters, or arithmetic on the way to a value.
            _ if !varies(comparison) && varies(statement) => continue,
            _ => return Ok(Some(Prose::new("{} has still to be solved", &[comparison]))),
        };
        let is_restated = comparisons(algebra, statement)
            .iter()
            .any(|&own| own != comparison && algebra.args(own)[0] == value && !varies(own));
        if let Some(advice) = left_to_do(algebra, value)?.filter(|_| !is_restated) {
            return Ok(Some(advice));
        }
    }
    Ok(None)
}
