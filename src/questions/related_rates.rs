//! Related rates: from some equations and givens to the rate or the quantity that is sought.

use super::arguments::Argument::{Rate, Sought, Statement, Value, Variable};
use super::arguments::Slot::{Many, One};
use super::arguments::{Arguments, Sought as Wanted, sides};
use super::both_sides::both_sides;
use super::desk::{Desk, as_variables, listed, plain_point, point_words};
use super::finding::Finding;
use super::parts::{Heading, Part, Parts, Weight};
use super::question::{About, Group, Question, Solved, Task};
use super::rates::{Rates, missing_value, related_rates};
use crate::algebra::context::Locality;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::calculus::derivative::slope_of;
use crate::calculus::steps::quantity;
use crate::kernel::expr::{Id, Ids, Node};
use crate::kernel::number::Relation;
use crate::language::failure::{Done, Failure, misuse, refuse};
use crate::language::notation::Prose;
use crate::real::spot::Assignment;

pub static RATES: Question = Question {
    about: About {
        group: Group::Apply,
        usage: ":rates EQUATION..., TIME, GIVEN...[, SOUGHT]",
        summary: "Related rates: the one that is not given",
        example: ":rates V = 4/3*pi*r^3, t, V' = 100, r = 25",
    },
    slots: &[One(Statement), Many(&[Variable, Statement]), Many(&[Rate, Value, Sought, Statement])],
    answer: rates,
};

const MOST_EQUATIONS: usize = 8;

/// All that is known so far. Its `equation` is the one in hand.
struct Solving {
    known: Rates,
    equations: Ids,
    /// Each equation that gave a rate, with what was known by then.
    worked: Vec<(Rates, Assignment)>,
    /// The step that found each value, until that is used.
    unsaid: Vec<(Id, Step)>,
    eliminated: Ids,
}

impl Solving {
    fn has_rate(&self, var: Id) -> bool {
        var == self.known.time || self.known.rates.iter().any(|own| own.0 == var)
    }

    fn open_rates(&self, desk: &Desk, equation: Id) -> Ids {
        desk.algebra.variables(equation).into_iter().filter(|&var| !self.has_rate(var)).collect()
    }

    fn rate_of(&self, desk: &mut Desk, var: Id, order: usize) -> Id {
        let name = desk.algebra.name(var).to_owned();
        quantity(desk.algebra, &name, self.known.time, order)
    }

    /// Adds each value that one of the equations settles.
    fn find_values(&mut self, desk: &mut Desk) -> Done<()> {
        for equation in self.equations.repeat(self.equations.len()) {
            match missing_value(desk, equation, &self.known.values, &self.known.conditions) {
                Ok(Some((var, value))) => {
                    let step =
                        Step::remark("the value", Line::Aside(desk.algebra.equation(var, value)));
                    self.unsaid.push((var, step.about(Prose::new("from {}", &[equation]))));
                    self.known.values.push((var, value));
                }
                // One that is in doubt is refused later, if it is needed.
                Err(Failure::Refused(_)) if self.lacks_a_value(desk, equation) => {}
                other => drop(other?),
            }
        }
        Ok(())
    }

    /// Shows the values that the derivative of the equation in hand needs.
    fn say_values(&mut self, desk: &mut Desk) -> Done<()> {
        let [left, right] = sides(desk.algebra, self.known.equation)?;
        let (zero, mut needed) = (desk.algebra.difference(left, right), Ids::new());
        for var in desk.algebra.variables(zero) {
            let slope = slope_of(desk.algebra, zero, var).and_then(|own| desk.algebra.tidy(own))?;
            needed.extend(desk.algebra.variables(slope));
        }
        let steps: Vec<Step> =
            self.unsaid.extract_if(.., |own| needed.contains(&own.0)).map(|own| own.1).collect();
        if !steps.is_empty() {
            desk.record(Derivation::of(steps));
        }
        Ok(())
    }

    fn lacks_a_value(&self, desk: &Desk, equation: Id) -> bool {
        desk.algebra
            .variables(equation)
            .iter()
            .any(|var| self.known.values.iter().all(|own| own.0 != *var))
    }

    /// A quantity, or its square if the equations have it only so.
    fn part_to_eliminate(&self, desk: &mut Desk, var: Id) -> Id {
        let square = desk.algebra.instantiate("u^2", &[var]);
        let is_only_squared = self.equations.iter().all(|&equation| {
            let without = desk.algebra.substitute(equation, &[(square, Id::ONE)]);
            !desk.algebra.contains(without, var)
        });
        if is_only_squared { square } else { var }
    }

    /// Puts one equation into the others, for a quantity whose rate is neither given nor sought.
    fn eliminate(&mut self, desk: &mut Desk, sought: Option<Id>) -> Done<bool> {
        let mut order: Vec<usize> =
            (0..self.equations.len()).filter(|_| self.equations.len() > 1).collect();
        order.sort_by_key(|&place| desk.algebra.size(self.equations[place]));
        for place in order {
            let equation = self.equations[place];
            for var in
                self.open_rates(desk, equation).into_iter().filter(|&var| Some(var) != sought)
            {
                let is_shared =
                    self.equations.iter().filter(|&&own| desk.algebra.contains(own, var)).count()
                        > 1;
                if !is_shared {
                    continue;
                }
                let part = self.part_to_eliminate(desk, var);
                let in_part = desk.algebra.substitute(equation, &[(part, var)]);
                let both = sides(desk.algebra, in_part)?;
                let gap = desk.algebra.fill("u - v", &both)?;
                let gap =
                    desk.algebra.together(gap).and_then(|own| desk.algebra.quotient(own))?.top;
                let Some(pair) = desk.algebra.linear(gap, var)? else {
                    continue;
                };
                let value = desk.algebra.instantiate("-u/v", &pair);
                let (value, mut derivation) = (desk.simplified(value)?, Derivation::default());
                self.eliminated.push(self.equations.remove(place));
                self.known.values.retain(|own| own.0 != var);
                derivation.push(Step::remark(
                    &format!(
                        "solve for {}{}",
                        desk.algebra.name(var),
                        if part == var { "" } else { "^2" }
                    ),
                    Line::Aside(desk.algebra.equation(part, value)),
                ));
                for other in self
                    .equations
                    .iter_mut()
                    .filter(|own| desk.algebra.contains(**own, var))
                    .collect::<Vec<_>>()
                {
                    let put_in = desk.algebra.substitute(*other, &[(part, value)]);
                    let [left, right] = [0, 1].map(|side| desk.algebra.args(put_in)[side]);
                    let [left, right] = [desk.simplified(left)?, desk.simplified(right)?];
                    *other = desk.algebra.equation(left, right);
                    derivation.push(Step::remark("put it in", Line::Aside(*other)));
                }
                desk.record(derivation);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The written rate of a quantity, or the only one that is open.
    fn rate(&mut self, desk: &mut Desk, sought: Option<Id>) -> Done<Id> {
        loop {
            let is_ready = |&own: &Id| self.open_rates(desk, own).len() == 1;
            let ready = self.equations.iter().position(is_ready);
            if ready.is_none() && self.eliminate(desk, sought)? {
                continue;
            }
            let holds_it = |&own: &Id| sought.is_none_or(|var| desk.algebra.contains(own, var));
            let place = ready.or(self.equations.iter().position(holds_it)).unwrap_or(0);
            self.known.equation = self.equations.remove(place);
            self.say_values(desk)?;
            // With no equation ready, this says which rates are missing.
            let rate = related_rates(desk, &self.known)?;
            let var = self.open_rates(desk, self.known.equation)[0];
            self.worked.push((self.known.clone(), (var, rate)));
            self.known.rates.push((var, rate));
            if sought.is_none_or(|own| own == var) || self.equations.is_empty() {
                return Ok(rate);
            }
        }
    }

    /// The written value of a quantity, from an equation all of whose rates are given.
    fn quantity(&mut self, desk: &mut Desk, sought: Id) -> Done<Id> {
        loop {
            if let Some(&(_, value)) = self.known.values.iter().find(|own| own.0 == sought) {
                let steps = self.unsaid.drain(..).map(|own| own.1).collect();
                desk.continue_with(Derivation::of(steps));
                return Ok(value);
            }
            let Some(place) =
                self.equations.iter().position(|&own| self.open_rates(desk, own).is_empty())
            else {
                if self.eliminate(desk, Some(sought))? {
                    continue;
                }
                return refuse("the rates and values that are given do not settle {}", &[sought]);
            };
            let equation = self.equations.remove(place);
            let (mut moving, mut given) = (Vec::new(), Vec::new());
            for &(var, rate) in &self.known.rates {
                moving.push((var, self.rate_of(desk, var, 0)));
                given.extend([
                    (self.rate_of(desk, var, 1), rate),
                    (self.rate_of(desk, var, 0), var),
                ]);
            }
            let [left, right] = sides(desk.algebra, equation)?.map(|side| {
                let side = desk.algebra.substitute(side, &moving);
                desk.algebra.diff(side, self.known.time)
            });
            let (pending, mut derivation) = (
                desk.algebra.equation(left, right),
                Derivation::stating(equation, Some(self.known.time)),
            );
            let last = both_sides(desk.algebra, pending, &mut derivation)?;
            let last = desk.algebra.substitute(last, &given);
            derivation
                .state("put the values in", desk.algebra.substitute(last, &self.known.values));
            let mut found = missing_value(desk, last, &self.known.values, &self.known.conditions)?;
            if let Some((var, value)) = found {
                let name = format!("solve for {}", desk.algebra.name(var));
                derivation.push(
                    Step::remark(&name, Line::Statement(desk.algebra.equation(var, value)))
                        .seeking(value),
                );
                self.known.values.push((var, value));
            }
            desk.record(derivation);
            if found.is_some_and(|own| own.0 != sought) {
                found = missing_value(desk, equation, &self.known.values, &self.known.conditions)?;
                self.known.values.extend(found);
                self.find_values(desk)?;
            }
        }
    }

    /// Refuses values that break a condition.
    fn require_conditions(&self, desk: &mut Desk) -> Done<()> {
        for &condition in &self.known.conditions {
            let there = desk.algebra.substitute(condition, &self.known.values);
            if desk.algebra.variables(there).is_empty() && !desk.at(&[]).holds(there)? {
                return refuse("the values do not meet the condition {}", &[condition]);
            }
        }
        Ok(())
    }

    /// Works the equations that the answer did not need. One that gives a known rate another value is refused.
    fn use_the_rest(&mut self, desk: &mut Desk) -> Done<()> {
        for equation in [std::mem::take(&mut self.eliminated), self.equations.clone()].concat() {
            let (open, mut known) =
                (self.open_rates(desk, equation), Rates { equation, ..self.known.clone() });
            let last = known.rates.iter().rposition(|own| desk.algebra.contains(equation, own.0));
            let checked = last.filter(|_| open.is_empty()).map(|place| known.rates.remove(place));
            match (desk.quietly(|desk| related_rates(desk, &known)), checked) {
                (Ok(rate), Some((var, other))) => {
                    let gap = desk.algebra.difference(rate, other);
                    if desk.simplified(gap)? != Id::ZERO {
                        let name = self.rate_of(desk, var, 1);
                        return refuse(
                            "the equations disagree: {} is {} by one, and {} by another",
                            &[name, other, rate],
                        );
                    }
                }
                (Ok(rate), None) => self.worked.insert(0, (known, (open[0], rate))),
                (Err(Failure::Refused(_)), _) => {}
                (Err(other), _) => return Err(other),
            }
        }
        Ok(())
    }

    /// A part for each equation that gave a rate, of which the last is the answer.
    fn parts(&self, desk: &mut Desk) -> Vec<Part> {
        let each = self.worked.iter().rev().enumerate().map(|(place, (known, (_, rate)))| {
            let (heading, weight) = if place == 0 {
                (Heading::new("result", ""), Weight::Needed)
            } else {
                (Heading::HIDDEN, Weight::OnTheWay)
            };
            let mut part = Part::new(heading, known.equation, &[], Finding::Expression(*rate));
            let both = desk.algebra.parts(known.equation);
            part.solved.start = desk.algebra.sum(&both);
            part.arguments.variables = Ids::from_slice(&[known.time]);
            (part.arguments.point, part.arguments.rates) =
                (known.values.clone(), known.rates.clone());
            part.doing(Task::Rates).weighing(weight)
        });
        each.collect()
    }
}

fn stated(desk: &mut Desk, arguments: &Arguments) -> Done<Solving> {
    let &[time] = &arguments.variables[..] else {
        return misuse("name the time once, after the equations", &[]);
    };
    let (mut equations, mut conditions) = (Ids::new(), Ids::new());
    for statement in arguments.subjects(desk)? {
        let statement = as_variables(desk.algebra, statement, |_| true);
        match desk.algebra.node(statement) {
            Node::Compare(Relation::Equal, ..) => equations.push(statement),
            _ if desk.algebra.is_statement(statement) => conditions.push(statement),
            _ => equations.push(desk.algebra.equation(statement, Id::ZERO)),
        }
    }
    if equations.is_empty() || equations.len() > MOST_EQUATIONS {
        return misuse(&format!("expected from 1 to {MOST_EQUATIONS} equations"), &[]);
    }
    let values = plain_point(desk.algebra, &arguments.point);
    let whole = desk.algebra.all(&equations);
    let given = arguments.rates.iter().chain(values.iter().filter(|own| own.0 != time));
    let mut named = given.map(|own| own.0).chain(arguments.sought.map(|own| own.var));
    if let Some(stray) = named.find(|&var| var == time || !desk.algebra.contains(whole, var)) {
        return refuse("{} is not a quantity of the equation", &[stray]);
    }
    let known =
        Rates { equation: equations[0], time, values, rates: arguments.rates.clone(), conditions };
    Ok(Solving { known, equations, worked: Vec::new(), unsaid: Vec::new(), eliminated: Ids::new() })
}

fn rates(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let mut solving = stated(desk, arguments)?;
    let (whole, is_plain) = (desk.algebra.all(&solving.equations), solving.equations.len() == 1);
    let rates =
        solving.known.rates.iter().map(|&(var, rate)| (solving.rate_of(desk, var, 1), rate));
    let givens: Vec<Assignment> = rates.chain(solving.known.values.iter().copied()).collect();
    let name = arguments.sought.map(|own| solving.rate_of(desk, own.var, usize::from(own.is_rate)));
    let ask = name.map_or("find the missing rate".into(), |name| Prose::new("find {}", &[name]));
    let all = [&solving.equations[..], &solving.known.conditions].concat();
    let ask = ask.words(", where ").and(listed(&all, ", ")).words(", ").and(point_words(&givens));
    solving.require_conditions(desk)?;
    let open = solving.open_rates(desk, whole);
    match arguments.sought {
        Some(Wanted { var, is_rate: false }) => {
            solving.find_values(desk)?;
            let value = solving.quantity(desk, var)?;
            let heading = Heading::new("result", "");
            let mut part =
                Part::new(heading, whole, &[solving.known.time], Finding::Expression(value));
            part.solved.start = value;
            part.arguments = Arguments { point: solving.known.values, ..arguments.clone() };
            return Parts::of(vec![part.doing(Task::Rates).weighing(Weight::Needed)])
                .solved(desk, ask);
        }
        Some(Wanted { var, .. }) if !open.contains(&var) => {
            return refuse("{} is given, so it is not to be found", name.as_slice());
        }
        None if !is_plain && open.len() > 1 => {
            let example = solving.rate_of(desk, open[0], 1);
            return refuse(
                "several rates are not given, so end with the one that is sought, such as {}",
                &[example],
            );
        }
        _ if !is_plain => solving.find_values(desk)?,
        _ => {}
    }
    let result = solving.rate(desk, arguments.sought.map(|own| own.var))?;
    if is_plain && solving.known.conditions.is_empty() {
        let [left, right] = sides(desk.algebra, whole)?;
        let both = desk.algebra.difference(left, right);
        return Ok(Solved {
            task: Task::Rates,
            ..Solved::expression(desk.algebra, ask, both, result)?
        });
    }
    solving.require_conditions(desk)?;
    solving.use_the_rest(desk)?;
    for (known, _) in &mut solving.worked {
        let found = desk
            .quietly(|desk| missing_value(desk, known.equation, &known.values, &known.conditions));
        known.values.extend(found.ok().flatten());
    }
    Parts::of(solving.parts(desk)).solved(desk, ask)
}
