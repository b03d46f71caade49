//! Several equations in as many variables. Factors split a system, a linear equation removes a
//! variable, and a Gröbner basis does the rest. Where the solutions are infinitely many, a point is
//! found on each curve of them.

mod basis;

mod shown;

use std::cmp::Ordering;

use super::book;
use super::cells::{OTHER_POINTS, Wanted, Witness, witnesses};
use super::consequence::without_logarithms;
use super::neat::neat_number;
use super::solver::Told;
use crate::algebra::context::{Condition, Context, Locality, Need, conditions};
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Derivation, Line, Rule, Step};
use crate::algebra::simplify::{numeric_content, order_in, sign_in};
use crate::kernel::expr::{Features, Id, Ids, Outcome, defined, optional};
use crate::kernel::number::{Number, Relation, Sign};
use crate::kernel::work::{Budgeted, Meter};
use crate::language::notation::Prose;
use crate::real::search::Search;
use crate::real::spot::{Assignment, Spot};

/// The work that one system may take.
const BUDGET: u64 = 8_000_000;
/// Beyond this many lines, further cases are only summed up.
const MOST_LINES: usize = 40;

/// Written expressions that are all to be 0.
pub struct System<'a> {
    pub zeros: &'a [Id],
    /// What must hold too.
    pub conditions: &'a [Condition],
    /// A written expression that has to have a value.
    pub within: Id,
    pub variables: &'a [Id],
}

pub struct Solutions {
    /// In order, with at least one on each curve.
    pub points: Vec<Witness>,
    /// Written statements, each of which holds at infinitely many solutions.
    pub curves: Ids,
}

/// What is left of a system.
#[derive(Clone)]
struct Rest {
    /// Canonical, each equal to 0.
    equations: Ids,
    free: Ids,
    /// Every variable in terms of the free ones.
    coordinates: Vec<Assignment>,
}

struct Elimination<'a> {
    algebra: &'a mut Algebra,
    context: &'a Context,
    system: &'a System<'a>,
    search: Search<Vec<Witness>>,
    curves: Ids,
    /// The steps so far, if they are wanted.
    derivation: Option<&'a mut Derivation>,
    /// The number of each case that the work is inside, from the outermost.
    open_cases: Vec<usize>,
    /// The last equation has been solved on the board, so its cases need no lines.
    is_shown: bool,
    /// How often a case has ended in a solution.
    reached: usize,
}

/// How two points compare, coordinate by coordinate.
pub fn compare_points(
    algebra: &mut Algebra,
    context: &Context,
    left: &[Assignment],
    right: &[Assignment],
) -> Outcome<Ordering> {
    for (&(_, first), &(_, second)) in left.iter().zip(right) {
        let order = order_in(algebra, context, first, second)?;
        if order.is_ne() {
            return Ok(order);
        }
    }
    Ok(Ordering::Equal)
}

/// Adds a point to a sorted list, unless it is there.
pub fn insert_point(
    algebra: &mut Algebra,
    context: &Context,
    all: &mut Vec<Witness>,
    new: Witness,
) -> Outcome<()> {
    for place in 0..all.len() {
        match compare_points(algebra, context, &all[place].at, &new.at)? {
            Ordering::Less => continue,
            Ordering::Equal => all[place].is_endless |= new.is_endless,
            Ordering::Greater => all.insert(place, new),
        }
        return Ok(());
    }
    all.push(new);
    Ok(())
}

impl Elimination<'_> {
    /// Checks a candidate against the system as it was written.
    fn record(&mut self, rest: &Rest, Witness { at, is_endless }: Witness) -> Outcome<()> {
        let recorded = (|| {
            let mut coordinates = rest.coordinates.clone();
            for (_, value) in &mut coordinates {
                *value = Spot::new(self.algebra, self.context, &at).value(*value)?;
                *value = neat_number(self.algebra, *value)?;
            }
            let spot = &mut Spot::new(self.algebra, self.context, &coordinates);
            spot.formula(self.system.within)?;
            for &Condition { subject, relation } in self.system.conditions {
                if !relation.allows(spot.sign_of(subject)?) {
                    return Ok(());
                }
            }
            for &zero in self.system.zeros {
                // Only a root that was squared away brings in a candidate that is no solution.
                let formula = spot.formula(zero)?;
                if spot.algebra.has(formula, Features::ROOT) && spot.sign(formula)? != Sign::Zero {
                    return Ok(());
                }
            }
            self.reached += 1;
            if !is_endless {
                self.show_solution(&coordinates);
            }
            insert_point(
                self.algebra,
                self.context,
                &mut self.search.found,
                Witness { at: coordinates, is_endless },
            )
        })();
        if Told::of(recorded)? == Told::Unknown {
            self.search.doubt(OTHER_POINTS);
        }
        Ok(())
    }

    /// Goes on with a variable replaced, unless that leaves something without a value.
    fn with(&mut self, rest: &Rest, var: Id, value: Id) -> Outcome<()> {
        let mut next = rest.clone();
        next.free.retain(|free| *free != var);
        for id in next.equations.iter_mut().chain(next.coordinates.iter_mut().map(|(_, id)| id)) {
            let Some(put) = defined(self.algebra.put(*id, &[(var, value)]))? else { return Ok(()) };
            *id = put;
        }
        if self.derivation.is_some() {
            let mut left = Vec::new();
            for (&equation, &before) in next.equations.iter().zip(&rest.equations) {
                let is_new = equation != before && self.algebra.together(equation)? != Id::ZERO;
                left.extend(is_new.then_some((equation, Id::ZERO)));
            }
            self.show(citing(&book::PUT_IN), &left);
        }
        self.branch(next)
    }

    fn branch(&mut self, rest: Rest) -> Outcome<()> {
        let was_shown = self.is_shown;
        self.is_shown = was_shown || self.show_the_last(&rest)? || self.show_each_alone(&rest)?;
        let done = self.by_factors(rest);
        self.is_shown = was_shown;
        done
    }

    fn by_factors(&mut self, mut rest: Rest) -> Outcome<()> {
        self.algebra.meter.spend(16)?;
        let (mut equations, mut factors_met, mut dropped) = (Ids::new(), Ids::new(), None);
        for (place, equation) in rest.equations.clone().into_iter().enumerate() {
            let equation = without_logarithms(self.algebra, equation)?;
            let Some(product) = defined(self.algebra.factor(equation))? else { return Ok(()) };
            let mut powers = self.algebra.powers(product);
            powers.retain(|&mut (base, exponent)| {
                base != Id::E && !self.algebra.is_negative_number(exponent)
            });
            let factors = powers
                .iter()
                .map(|&(base, _)| base)
                .chain((product == Id::ZERO).then_some(product));
            let (constants, bases): (Ids, Ids) =
                factors.partition(|&base| self.algebra.is_constant(base));
            let constant = self.algebra.multiply(&constants)?;
            if sign_in(self.algebra, self.context, constant)? == Sign::Zero {
                continue;
            }
            let [only] = bases[..] else {
                if bases.is_empty()
                    && !self.is_shown
                    && let Some(derivation) = &mut self.derivation
                {
                    derivation.say("no solution", "That cannot hold.".into());
                }
                self.show_factors(equation, product, &bases)?;
                return bases.into_iter().enumerate().try_for_each(|(count, base)| {
                    rest.equations[place] = base;
                    self.in_a_case(count + 1, |this| this.where_zero(&rest, base))
                });
            };
            if self.algebra.powers(product).iter().any(|power| power.0 == Id::E) {
                dropped = Some("an exponential is never 0");
            } else if self.algebra.powers(product).iter().any(|&(base, power)| {
                !self.algebra.is_constant(base) && self.algebra.is_negative_number(power)
            }) {
                dropped = dropped.or(Some("clear the denominators"));
            }
            if !factors_met.contains(&only) {
                factors_met.push(only);
                // A number stays in, since no line says that it is divided out.
                let number = self.algebra.coefficient(product).clone();
                let is_multiple = self.algebra.powers(product)[..] == [(only, Id::ONE)];
                equations.push(if is_multiple { self.algebra.scale(only, &number)? } else { only });
            }
        }
        rest.equations = equations;
        if let Some(why) = dropped.filter(|_| self.derivation.is_some() && !self.is_shown) {
            self.show(
                called(why),
                &Vec::from_iter(rest.equations.iter().map(|&own| (own, Id::ZERO))),
            );
            return self.branch(rest);
        }
        match (&rest.free[..], &rest.equations[..]) {
            ([], _) => self.record(&rest, Witness { at: Vec::new(), is_endless: false }),
            ([_], _) | (_, []) => self.by_cells(&rest),
            _ => self.eliminate(&rest),
        }
    }

    /// Goes on in the case that a factor is 0, which is among the equations that are left.
    fn where_zero(&mut self, rest: &Rest, factor: Id) -> Outcome<()> {
        for &var in rest.free.iter().rev().filter(|_| rest.free.len() > 1) {
            if let Some(pair) = self.algebra.linear(factor, var)?
                && self.algebra.number(pair[1]).is_some()
            {
                let value = self.algebra.fill("-u/v", &pair)?;
                self.show(self.opening_a_case(), &[(var, value)]);
                return self.with(rest, var, value);
            }
        }
        self.show(self.opening_a_case(), &[(factor, Id::ZERO)]);
        self.branch(rest.clone())
    }

    /// The equations and conditions of what is left.
    fn region(&mut self, rest: &Rest) -> Outcome<Vec<Condition>> {
        let zero = |&subject: &Id| Condition { subject, relation: Relation::Equal };
        let mut all: Vec<Condition> = rest.equations.iter().map(zero).collect();
        let mut whole = Ids::from_slice(self.system.zeros);
        whole.push(self.system.within);
        let whole = self.algebra.sum(&whole);
        for condition in
            [self.system.conditions, &conditions(self.algebra, whole, Need::Value)?].concat()
        {
            all.push(Condition {
                subject: self.algebra.substitute(condition.subject, &rest.coordinates),
                ..condition
            });
        }
        Ok(all)
    }

    /// The written equations that are left, and those of the variables that have been removed.
    fn described(&mut self, rest: &Rest) -> Outcome<Id> {
        let mut statements = Ids::new();
        for &(var, value) in rest.coordinates.iter().filter(|(var, value)| var != value) {
            let value = self.algebra.written(value);
            statements.push(self.algebra.equation(var, value));
        }
        for &subject in &rest.equations {
            statements
                .push(Condition { subject, relation: Relation::Equal }.statement(self.algebra)?);
        }
        Ok(self.algebra.all(&statements))
    }

    fn by_cells(&mut self, rest: &Rest) -> Outcome<()> {
        let region = self.region(rest)?;
        let cells = witnesses(self.algebra, self.context, &region, &rest.free, Wanted::All)?;
        if let Some(derivation) = self
            .derivation
            .as_mut()
            .filter(|_| cells.found.is_empty() && cells.is_complete() && !self.is_shown)
        {
            derivation.say("no solution", "That has no real solution here.".into());
        }
        let has_curves = cells.found.iter().any(|cell| cell.is_endless);
        if has_curves && (rest.free.len() < rest.coordinates.len() || !rest.equations.is_empty()) {
            let curve = self.described(rest)?;
            self.curves.push(curve);
        }
        // A cell that is a point may be the end of a curve.
        let each = |cell: Witness| Witness { is_endless: has_curves, ..cell };
        self.search.absorb(cells).into_iter().map(each).try_for_each(|cell| self.record(rest, cell))
    }

    fn eliminate(&mut self, rest: &Rest) -> Outcome<()> {
        let mut linear = Vec::new();
        for (place, &equation) in rest.equations.iter().enumerate() {
            let content = numeric_content(self.algebra, equation);
            let equation = self.algebra.scale(equation, &content.recip())?;
            for &var in &rest.free {
                linear.extend(self.algebra.linear(equation, var)?.map(|pair| (place, var, pair)));
            }
        }
        let is_solved_for = |var: Id| {
            self.system.zeros.iter().any(|&zero| match self.algebra.terms(zero)[..] {
                [left, right] => left == var && !self.algebra.contains(right, var),
                _ => false,
            })
        };
        // A multiplier goes first, then a variable that is already solved for, then a lone one.
        let rank = |(place, var, [_, slope]): &(usize, Id, [Id; 2])| {
            let (is_multiplier, is_lone) = (
                self.algebra.name(*var).starts_with(['λ', 'μ']),
                [Id::ONE, Id::MINUS_ONE].contains(slope),
            );
            (
                self.algebra.variables(rest.equations[*place]).len() > 1,
                !is_multiplier,
                !self.algebra.is_constant(*slope),
                !(is_lone && is_solved_for(*var)),
                self.algebra.size(rest.equations[*place]) + u32::from(!is_lone) * 4,
                *slope != Id::ONE,
            )
        };
        let best = linear.into_iter().min_by_key(rank);
        let is_easy = match best {
            Some((_, _, [_, slope])) => {
                self.algebra.is_constant(slope)
                    && sign_in(self.algebra, self.context, slope)? != Sign::Zero
            }
            None => false,
        };
        // A basis would be a leap on the board, where dividing by a small factor is not.
        let is_by_hand = self.derivation.is_some()
            && best.is_some_and(|(_, _, [_, slope])| self.algebra.size(slope) <= 8);
        if !is_easy && !is_by_hand && self.by_basis(rest)? {
            return Ok(());
        }
        let Some((place, var, coefficients)) = best else { return self.one_variable_first(rest) };
        let value = self.algebra.fill("-u/v", &coefficients)?;
        let mut step = Step {
            name: format!("solve for {}", self.algebra.name(var)),
            ..citing(&book::SOLVE_FOR)
        };
        if is_easy {
            self.show(step, &[(var, value)]);
            return self.with(rest, var, value);
        }
        let product = self.algebra.primitive(coefficients[1])?;
        let divisor = self.algebra.with_coefficient(product, Number::ONE);
        let nonzero =
            Condition { subject: divisor, relation: Relation::NotEqual }.statement(self.algebra)?;
        let mut needed = self.region(rest)?;
        needed.retain(|condition| condition.relation != Relation::Equal);
        let is_needed = defined(self.context.assuming(&needed).proves(
            self.algebra,
            divisor,
            Relation::NotEqual,
        ))? == Some(true);
        if is_needed
            || self.algebra.number(coefficients[0]).is_some_and(|constant| !constant.is_zero())
        {
            self.show(
                step.about(Prose::new("{}, or an equation would fail", &[nonzero])),
                &[(var, value)],
            );
            return self.with(rest, var, value);
        }
        step.assumes.push(nonzero);
        let mut degenerate = rest.clone();
        degenerate.equations.remove(place);
        degenerate.equations.extend(coefficients);
        self.in_a_case(1, |this| {
            step.name = format!("{}: {}", this.opening_a_case().name, step.name);
            this.show(step, &[(var, value)]);
            this.with(rest, var, value)
        })?;
        self.in_a_case(2, |this| {
            let vanishing: Vec<Assignment> = [divisor, coefficients[0]]
                .into_iter()
                .filter(|&part| part != Id::ZERO)
                .map(|part| (part, Id::ZERO))
                .collect();
            this.show(this.opening_a_case(), &vanishing);
            this.branch(degenerate)
        })
    }
}

impl Budgeted for Elimination<'_> {
    fn meter(&self) -> &Meter {
        &self.algebra.meter
    }
}

impl System<'_> {
    /// The real solutions in order, with at least one on each curve of them.
    pub fn solve(
        &self,
        algebra: &mut Algebra,
        context: &Context,
        derivation: Option<&mut Derivation>,
    ) -> Outcome<Search<Solutions>> {
        let rest = Rest {
            equations: self.zeros.iter().map(|&zero| algebra.tidy(zero)).collect::<Outcome<_>>()?,
            free: self.variables.into(),
            coordinates: self.variables.iter().map(|&var| (var, var)).collect(),
        };
        let search = Search::new(Vec::new(), Vec::new());
        let mut elimination = Elimination {
            algebra,
            context,
            system: self,
            search,
            curves: Ids::new(),
            derivation,
            open_cases: Vec::new(),
            is_shown: false,
            reached: 0,
        };
        if optional(elimination.within_budget(BUDGET, |elimination| elimination.branch(rest)))?
            .is_none()
        {
            elimination.search.doubt(OTHER_POINTS);
        }
        let Elimination { mut search, mut curves, .. } = elimination;
        curves.dedup();
        for point in &mut search.found {
            for &curve in &curves {
                point.is_endless |=
                    optional(Spot::new(algebra, context, &point.at).holds(curve))? == Some(true);
            }
        }
        Ok(search.map(|points| Solutions { points, curves }))
    }
}

/// A step whose line is yet to be given.
fn called(name: &str) -> Step {
    Step::remark(name, Line::Words(Prose::default()))
}

fn citing(rule: &Rule) -> Step {
    Step::by(rule, Line::Words(Prose::default()))
}
