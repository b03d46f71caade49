//! An equation solved in terms of its other letters, each solution with the conditions for it.

use super::cases::without_implied;
use super::roots::{Rearranger, Root};
use crate::algebra::context::{Condition, Context, Locality, Need, conditions};
use crate::algebra::exact::Algebra;
use crate::algebra::rules::Derivation;
use crate::algebra::simplify::simplest;
use crate::kernel::expr::{Fault, Id, Ids, Node, Outcome, UNDECIDED, decided, defined, optional};
use crate::kernel::number::{Relation, Signs, Truth};
use crate::language::failure::{Done, refuse};
use crate::real::search::Search;
use crate::real::solve::{Point, Set, Solver, Window, factored, solve};
use crate::real::spot::Spot;

/// A solution in other letters, and the written statements under which it is one.
#[derive(Clone, Debug)]
pub struct Conditional {
    pub point: Point,
    pub conditions: Ids,
}

#[derive(Clone, Debug, Default)]
pub struct Parametric {
    pub solutions: Vec<Conditional>,
    /// What the other letters were taken to meet, for these to be all the solutions.
    pub assumed: Ids,
    /// A whole stretch solves it too, which no list of formulas can say.
    pub has_stretch: bool,
    pub derivation: Derivation,
}

/// The same condition on each factor that matters.
fn plainest(
    algebra: &mut Algebra,
    context: &Context,
    Condition { subject, mut relation }: Condition,
) -> Outcome<Vec<Condition>> {
    let subject = simplest(algebra, context, subject)?;
    let product = factored(algebra, subject)?;
    if algebra.is_numeric(product) {
        return Ok(vec![Condition { subject: product, relation }]);
    }
    let mut kept = Ids::new();
    if algebra.coefficient(product).is_negative() && !algebra.is_sum(product) {
        relation = relation.flipped();
    }
    let powers = if algebra.is_sum(product) {
        vec![(product, Id::ONE)]
    } else {
        algebra.powers(product).to_vec()
    };
    for (base, exponent) in powers {
        let power = algebra.raise(base, exponent)?;
        match context.signs(algebra, power)? {
            Signs::POSITIVE => {}
            Signs::NEGATIVE => relation = relation.flipped(),
            _ if relation == Relation::NotEqual && algebra.number(exponent).is_some() => {
                kept.push(base)
            }
            _ => kept.push(power),
        }
    }
    let subjects = if relation == Relation::NotEqual && !kept.is_empty() {
        kept
    } else {
        Ids::from_slice(&[algebra.multiply(&kept)?])
    };
    Ok(subjects.into_iter().map(|subject| Condition { subject, relation }).collect())
}

/// The operand of a function that holds every letter of a statement, as `y/a` does in `asin(y/a) < 1`.
fn lone_operand(algebra: &mut Algebra, statement: Id) -> Option<Id> {
    algebra.post_order(&[statement]).into_iter().find_map(|part| {
        let Node::Call(_, operand) = algebra.node(part) else { return None };
        let without = algebra.substitute(statement, &[(operand, Id::ONE)]);
        (!algebra.is_constant(operand) && algebra.variables(without).is_empty()).then_some(operand)
    })
}

/// Some conditions as a teacher would state them, without those that are known. Nothing, if they
/// cannot all hold.
pub(super) fn stated(
    algebra: &mut Algebra,
    context: &Context,
    all: &[Condition],
) -> Outcome<Option<Ids>> {
    let mut open: Vec<Condition> = Vec::new();
    for &condition in all {
        let Some(plain) = defined(plainest(algebra, context, condition))? else { return Ok(None) };
        for condition in plain {
            match context.assuming(&open).tells(algebra, condition)? {
                Truth::No => return Ok(None),
                Truth::Yes => {}
                Truth::Unknown => open.push(condition),
            }
        }
    }
    let mut statements = Ids::new();
    while let Some(first) = open.first() {
        let mut topic = |subject| {
            let letters = algebra.variables(subject);
            let inner = if letters.len() > 1 { lone_operand(algebra, subject) } else { None };
            (letters, inner)
        };
        let (letters, inner) = topic(first.subject);
        let own =
            open.extract_if(.., |condition| topic(condition.subject) == (letters.clone(), inner));
        let own: Vec<Condition> = own.collect();
        let own: Ids = own
            .into_iter()
            .map(|condition| condition.statement(algebra))
            .collect::<Outcome<_>>()?;
        let (whole, everywhere) = (algebra.all(&own), Context::default());
        let (stand_in, inner) =
            (algebra.dummy("operand"), inner.map(|inner| algebra.written(inner)));
        let whole = inner.map_or(whole, |inner| algebra.substitute(whole, &[(inner, stand_in)]));
        let letters = algebra.variables(whole);
        let set = match letters[..] {
            [letter] => optional(solve(
                &mut Solver::new(algebra, &everywhere, letter, Window::default()),
                whole,
            ))?,
            _ => None,
        };
        let is_plain =
            |search: &Search<Set>| {
                let is_exact =
                    |end: &Option<Point>| end.as_ref().is_none_or(|point| point.exact.is_some());
                search.is_complete()
                    && search.found.as_stretches().iter().all(|part| {
                        part.period.is_none() && is_exact(&part.from) && is_exact(&part.to)
                    })
            };
        match set.filter(is_plain) {
            Some(search) if search.found.parts.is_empty() => return Ok(None),
            Some(search) => statements.extend(
                search
                    .found
                    .statement(algebra, inner.unwrap_or(letters[0]))
                    .into_iter()
                    .flat_map(|all| algebra.conjuncts(all)),
            ),
            None => statements.extend(own),
        }
    }
    without_implied(algebra, context.assumptions(), statements).map(Some)
}

impl Root {
    /// Each turn of it that may be within some conditions on the variable, or else itself.
    fn turns(&self, algebra: &mut Algebra, is_bounded: bool) -> Outcome<Vec<Root>> {
        const MOST_TURNS: i64 = 4;
        let Some(period) = self.period.filter(|_| is_bounded) else {
            return Ok(vec![self.clone()]);
        };
        let each = |count| {
            let count = algebra.integer(count);
            Ok(Root {
                value: algebra.fill("u + v*w", &[self.value, period, count])?,
                period: None,
                ..self.clone()
            })
        };
        (-MOST_TURNS..=MOST_TURNS).map(each).collect()
    }
}

struct Problem<'a> {
    context: &'a Context,
    /// Written.
    gap: Id,
    var: Id,
    /// What the variable has to meet.
    range: &'a [Condition],
}

impl Problem<'_> {
    fn solution(&self, algebra: &mut Algebra, root: &Root) -> Outcome<Option<Conditional>> {
        let within = self.context.assuming(&root.conditions).needing(root.value, Need::Value);
        let value = simplest(algebra, &within, root.value)?;
        let (at, mut all) = ([(self.var, value)], root.conditions.clone());
        all.extend(conditions(algebra, value, Need::Value)?);
        for Condition { subject, relation } in
            [conditions(algebra, self.gap, Need::Value)?, self.range.to_vec()].concat()
        {
            let Some(there) = defined(algebra.put(subject, &at))? else { return Ok(None) };
            all.push(Condition { subject: simplest(algebra, &within, there)?, relation });
        }
        let Some(conditions) = stated(algebra, self.context, &all)? else { return Ok(None) };
        let period = root.period.map(|period| algebra.written(period));
        Ok(Some(Conditional { point: Point { period, ..Point::new(algebra, value)? }, conditions }))
    }

    /// Adds the solutions at the values of a lone parameter that make a divisor 0. Says whether
    /// they were all found.
    fn add_exceptions(
        &self,
        algebra: &mut Algebra,
        divisor: Id,
        letter: Id,
        found: &mut Vec<Conditional>,
    ) -> Outcome<bool> {
        let (equation, everywhere) = (algebra.equation(divisor, Id::ZERO), Context::default());
        let solve_for = |algebra: &mut Algebra, var, statement| {
            let search =
                solve(&mut Solver::new(algebra, &everywhere, var, Window::default()), statement)?;
            Ok::<_, Fault>(search.found.finite().filter(|_| search.is_complete()))
        };
        let Some(values) = solve_for(algebra, letter, equation)? else { return Ok(false) };
        for special in values {
            let at = [(letter, special.value)];
            let range: Ids = self
                .range
                .iter()
                .chain(self.context.assumptions())
                .filter(|condition| {
                    [self.var, letter].iter().any(|&own| algebra.contains(condition.subject, own))
                })
                .copied()
                .collect::<Vec<_>>()
                .into_iter()
                .map(|condition| algebra.relate(condition.subject, condition.relation, Id::ZERO))
                .collect();
            let all: Ids =
                [algebra.equation(self.gap, Id::ZERO)].into_iter().chain(range).collect();
            let there = algebra.all(&all);
            let there = algebra.substitute(there, &at);
            if algebra.variables(there).iter().any(|&other| other != self.var) {
                return Ok(false);
            }
            let points = match defined(algebra.put(self.gap, &at))? {
                Some(_) => solve_for(algebra, self.var, there)?,
                None => Some(Vec::new()),
            };
            let Some(points) = points else { return Ok(false) };
            let mut given = Ids::new();
            for known in found.iter() {
                let (spot, all) = (&mut Spot::new(algebra, &everywhere, &at), &known.conditions);
                if all.iter().try_fold(true, |holds, &statement| {
                    Ok::<_, Fault>(holds && defined(spot.holds(statement))? == Some(true))
                })? {
                    given.extend(defined(spot.value(known.point.value))?);
                }
            }
            let condition = algebra.equation(letter, special.exact.ok_or(UNDECIDED)?);
            let new = points.into_iter().filter(|point| !given.contains(&point.value));
            found.extend(
                new.map(|point| Conditional { point, conditions: Ids::from_slice(&[condition]) }),
            );
        }
        Ok(true)
    }
}

/// Solves a written equation for a variable that has to meet some conditions.
pub fn solve_with_parameters(
    algebra: &mut Algebra,
    context: &Context,
    equation: Id,
    var: Id,
    range: &[Condition],
) -> Done<Search<Parametric>> {
    let gap = algebra.instantiate("u - v", &algebra.parts(equation));
    let canonical = algebra.tidy(gap)?;
    let product = factored(algebra, canonical)?;
    if !algebra.contains(product, var) && algebra.is_numeric(product) {
        return refuse("the equation does not depend on {}", &[var]);
    }
    let Some(Rearranger { roots, generic, positive, steps, .. }) =
        decided(Rearranger::of(algebra, context, canonical, var))?
    else {
        return refuse(
            "gradus finds no formula for {} in the other letters; give them values",
            &[var],
        );
    };
    let (problem, mut found) = (Problem { context, gap, var, range }, Parametric::default());
    found.has_stretch = generic.contains(&Id::ZERO);
    found.derivation = Derivation::stating(equation, Some(var));
    steps.into_iter().for_each(|step| found.derivation.push(step));
    for root in &roots {
        let turns = root.turns(algebra, range.len() > 1)?;
        for (place, turn) in turns.iter().enumerate() {
            let solution = problem.solution(algebra, turn)?;
            if solution.is_some() && turns.len() > 1 && (place == 0 || place + 1 == turns.len()) {
                return refuse(
                    "the range may hold any number of turns; leave it out, or give the other letters values",
                    &[],
                );
            }
            let is_new = |new: &Conditional| {
                found.solutions.iter().all(|known| {
                    known.point.value != new.point.value || known.conditions != new.conditions
                })
            };
            found.solutions.extend(solution.filter(is_new));
        }
    }
    let others: Ids = algebra.variables(gap).into_iter().filter(|&letter| letter != var).collect();
    let mut assumed = Vec::from_iter(
        positive.into_iter().map(|subject| Condition { subject, relation: Relation::Above }),
    );
    for subject in generic.into_iter().filter(|&subject| subject != Id::ZERO) {
        let is_settled = match others[..] {
            [letter] => {
                optional(problem.add_exceptions(algebra, subject, letter, &mut found.solutions))?
                    == Some(true)
            }
            _ => false,
        };
        assumed
            .extend((!is_settled).then_some(Condition { subject, relation: Relation::NotEqual }));
    }
    found.assumed = stated(algebra, context, &assumed)?.unwrap_or_default();
    Ok(Search::new(found, Vec::new()))
}
