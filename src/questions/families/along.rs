//! A family of functions of one variable.

use super::lift::Member;
use super::{Worked, by_cases, no_closed_form, parameters_of};
use crate::algebra::context::Condition;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::Level;
use crate::kernel::expr::{Features, Id, Ids, Node, Parity};
use crate::kernel::number::Relation;
use crate::language::failure::{Done, refuse};
use crate::language::notation::Prose;
use crate::questions::arguments::Arguments;
use crate::questions::desk::Desk;
use crate::questions::extrema::compared_step;
use crate::questions::finding::{Finding, OnLine};
use crate::questions::resolve::resolve;
use crate::real::curve::Critical;
use crate::real::parameters::{Survey, solve_with_parameters};
use crate::real::search::Search;
use crate::real::solve::{differences, domain_of, needs, solve};

pub struct Family {
    pub var: Id,
    pub parameters: Ids,
    /// What the variable has to meet.
    pub range: Vec<Condition>,
}

/// The written derivative, without its steps.
fn slope_of(desk: &mut Desk, source: Id, var: Id) -> Done<Id> {
    let pending = desk.algebra.diff(source, var);
    desk.quietly(|desk| desk.at_level(Level::Full, |desk| resolve(desk, pending)))
}

impl Family {
    /// The family that a command's formula is, if it has one variable and some parameters.
    pub fn of(desk: &mut Desk, arguments: &Arguments, id: Id) -> Done<Option<Family>> {
        let [var] = desk.variables_of(id, &arguments.named)[..] else { return Ok(None) };
        let range = arguments.conditions(desk.algebra)?;
        Ok(Family::along(desk, id, var, range))
    }

    pub fn along(desk: &mut Desk, id: Id, var: Id, mut range: Vec<Condition>) -> Option<Family> {
        range.extend(desk.assumed_of(&[var]));
        let all: Ids = range.iter().map(|condition| condition.subject).chain([id]).collect();
        let parameters = parameters_of(desk, &all, &[var]);
        (!parameters.is_empty()).then_some(Family { var, parameters, range })
    }

    /// A power whose exponent is a letter has a value only where its base is positive, in general.
    pub(super) fn keep_bases_positive(&mut self, desk: &mut Desk, id: Id) -> Done<()> {
        let algebra = &mut *desk.algebra;
        let is_general = |part| matches!(algebra.node(part), Node::Pow(base, exponent) if algebra.contains(base, self.var) && self.parameters.iter().any(|&letter| algebra.contains(exponent, letter)));
        for power in algebra.find_all(id, Features::SYMBOLIC_POWER, is_general) {
            let condition = Condition {
                subject: algebra.tidy(algebra.args(power)[0])?,
                relation: Relation::Above,
            };
            let exponent = algebra.tidy(algebra.args(power)[1])?;
            let within = desk.context.assuming(&self.range);
            if within.proves(algebra, condition.subject, Relation::AtLeast)?
                || within.parity(algebra, exponent)? != Parity::Neither
            {
                continue;
            } else if within.is_whole(algebra, exponent) {
                return refuse(
                    "where {} is negative, {} turns on whether its exponent is even; write that as `2*n` or `2*n + 1`, or give a range",
                    &[algebra.args(power)[0], power],
                );
            } else {
                desk.assumes.push(condition.statement(algebra)?);
                self.range.push(condition);
            }
        }
        Ok(())
    }

    /// Works each case on one member. `signed` gives the expressions whose signs matter, with their names.
    pub(super) fn answer(
        &self,
        desk: &mut Desk,
        source: Id,
        signed: impl Fn(&mut Desk, Id) -> Done<Vec<(Prose, Id)>>,
        work: impl Fn(&mut Desk, &Member, &[(Prose, Id)]) -> Done<Finding>,
    ) -> Done<Option<Finding>> {
        by_cases(desk, &[self.var], &self.parameters, |desk, cell| {
            let source = cell.pin(desk.algebra, source);
            let range: Vec<Condition> = self
                .range
                .iter()
                .map(|&own| Condition { subject: cell.pin(desk.algebra, own.subject), ..own })
                .collect();
            let rows = signed(desk, source)?;
            let all: Ids = rows.iter().map(|row| row.1).collect();
            let whole =
                if desk.algebra.is_statement(source) { desk.algebra.sum(&all) } else { source };
            let member = Member::new(
                desk,
                cell,
                &Survey { var: self.var, signed: &all, source: whole, range: &range },
                &self.parameters,
            )?;
            let mut own = member.clone();
            own.source = source;
            let finding = work(desk, &own, &rows)?;
            let mut steps = Vec::new();
            if desk.is_explaining() {
                let mut table = member.clone();
                // The signs that decide a domain are shown outside it too.
                if matches!(finding, Finding::Domain(_)) {
                    table.source = Id::ONE;
                }
                if !rows.is_empty() {
                    steps.push(table.signs(desk.algebra, &rows[..rows.len().min(3)])?);
                }
                if let Finding::Extrema(_, extrema) = &finding {
                    steps.push(compared_step(["where".into(), "value".into()], extrema));
                }
            }
            Ok(Worked { finding, steps })
        })
    }

    /// The first derivatives of a function, each with its name.
    pub(super) fn derivatives(
        desk: &mut Desk,
        source: Id,
        var: Id,
        count: usize,
    ) -> Done<Vec<(Prose, Id)>> {
        let (mut rows, mut latest) = (Vec::new(), source);
        for order in 1..=count {
            latest = slope_of(desk, latest, var)?;
            rows.push((Prose::default().maths(desk.named_at(source, order, var)), latest));
        }
        Ok(rows)
    }

    /// Records the derivative, and the way to its zeros.
    pub(super) fn explain_slope(&self, desk: &mut Desk, source: Id) -> Done<()> {
        if !desk.is_explaining() {
            return Ok(());
        }
        let pending = desk.algebra.diff(source, self.var);
        let slope = desk.at_level(Level::Full, |desk| resolve(desk, pending))?;
        let equation = desk.algebra.equation(slope, Id::ZERO);
        if let Ok(search) =
            solve_with_parameters(desk.algebra, &desk.context, equation, self.var, &[])
        {
            let named = desk.named_at(source, 1, self.var);
            let mut derivation =
                Derivation::stating(desk.algebra.equation(named, Id::ZERO), Some(self.var));
            derivation.state("that is", equation);
            derivation.steps.extend(search.found.derivation.steps);
            desk.record(derivation);
        }
        Ok(())
    }

    /// The equation for a slope of 0, with the terms of each sign on a side of their own.
    pub(super) fn reduced(&self, desk: &mut Desk, source: Id) -> Done<Finding> {
        let slope = slope_of(desk, source, self.var)?;
        let equation = desk.algebra.equation(slope, Id::ZERO);
        // Corners would be missed, and an equation that can be solved is not what is in the way.
        if desk.algebra.has(source, Features::CHOICES)
            || solve_with_parameters(desk.algebra, &desk.context, equation, self.var, &[]).is_ok()
        {
            return no_closed_form();
        }
        let mut sides = [Ids::new(), Ids::new()];
        for term in desk.algebra.terms(source) {
            let slope = slope_of(desk, term, self.var)?;
            let (canonical, algebra) = (desk.algebra.tidy(slope)?, &mut *desk.algebra);
            let top = algebra.quotient(canonical)?.top;
            // `x - d` is the opposite of a length, as `-x` would be.
            let falls = |&part: &Id| {
                algebra.is_sum(part)
                    && algebra.terms(part).iter().any(|&own| {
                        !algebra.contains(own, self.var) && algebra.coefficient(own).is_negative()
                    })
            };
            let is_moved = (!algebra.is_sum(top) && algebra.coefficient(top).is_negative())
                != (falls(&top) || algebra.factors(&top).iter().any(falls));
            let opposite = algebra.negate(canonical);
            let shown = if is_moved { desk.simplified(opposite)? } else { slope };
            sides[usize::from(is_moved)].extend((slope != Id::ZERO).then_some(shown));
        }
        let [left, right] = sides.map(|terms| desk.algebra.sum(&terms));
        Ok(Finding::Reduced(desk.algebra.equation(left, right)))
    }

    pub fn critical(mut self, desk: &mut Desk, source: Id) -> Done<Finding> {
        self.keep_bases_positive(desk, source)?;
        let var = self.var;
        self.explain_slope(desk, source)?;
        let found = self.answer(
            desk,
            source,
            |desk, source| Family::derivatives(desk, source, var, 1),
            |desk, member, _| {
                let sampled = member.sampled(desk.algebra, member.source);
                let mut finding = member.ask(desk, |desk, window| {
                    crate::questions::critical::on_line(desk, sampled, var, window)
                })?;
                if let Finding::Critical(OnLine { search: Search { found: turns, .. }, .. }) =
                    &mut finding
                {
                    turns.points.iter_mut().try_for_each(|Critical { at, y, .. }| {
                        member.with_height(desk.algebra, at, y)
                    })?;
                    member.stretches(desk.algebra, &mut turns.level)?;
                }
                Ok(finding)
            },
        )?;
        found.map_or_else(|| self.reduced(desk, source), Ok)
    }

    pub fn study(mut self, desk: &mut Desk, source: Id) -> Done<Finding> {
        self.keep_bases_positive(desk, source)?;
        let var = self.var;
        self.explain_slope(desk, source)?;
        let signed = |desk: &mut Desk, source| {
            let own = [
                (Prose::default().maths(desk.named_at(source, 0, var)), source),
                (Prose::default().maths(var), var),
            ];
            Ok([Family::derivatives(desk, source, var, 2)?, own.into()].concat())
        };
        let found = self.answer(desk, source, signed, |desk, member, _| {
            let sampled = member.sampled(desk.algebra, member.source);
            let mut line = member.ask(desk, |desk, window| {
                crate::questions::study::sketch(desk, sampled, var, window)
            })?;
            member.study(desk.algebra, &mut line.search.found)?;
            Ok(Finding::Study(line.into()))
        })?;
        found.map_or_else(no_closed_form, Ok)
    }

    /// Where a written statement holds, or where a written expression has a value.
    pub fn set(mut self, desk: &mut Desk, source: Id) -> Done<Finding> {
        let (var, is_statement) = (self.var, desk.algebra.is_statement(source));
        let is_whole_power = |part| matches!(desk.algebra.node(part), Node::Pow(_, exponent) if desk.context.is_whole(desk.algebra, exponent));
        let powers = desk.algebra.find_all(source, Features::SYMBOLIC_POWER, |part| {
    matches!(desk.algebra.node(part), Node::Pow(_, exponent) if !desk.algebra.is_constant(exponent))
});
        // Whether a whole power has a value does not turn on its sign.
        if is_statement || !matches!(powers[..], [only] if only == source && is_whole_power(only)) {
            self.keep_bases_positive(desk, source)?;
        }
        if !is_statement && desk.is_explaining() {
            let needed = needs(desk.algebra, source)?.into_iter();
            let steps = needed
                .map(|(statement, why)| Step::remark("needed", Line::Aside(statement)).about(why));
            desk.record(Derivation { steps: steps.collect(), ..Derivation::default() });
        }
        let signed = |desk: &mut Desk, source| {
            let statements = match is_statement {
                true => vec![source],
                false => needs(desk.algebra, source)?.into_iter().map(|need| need.0).collect(),
            };
            let gaps = statements.into_iter().flat_map(|own| differences(desk.algebra, own));
            Ok(gaps.into_iter().map(|gap| (Prose::default().maths(gap), gap)).collect())
        };
        let found = self.answer(desk, source, signed, |desk, member, _| {
            let sampled = member.sampled(desk.algebra, member.source);
            let find = if is_statement { solve } else { domain_of };
            let mut line = member.ask(desk, |desk, window| {
                Ok(OnLine::new(var, window, find(&mut desk.solver(var, window), sampled)?))
            })?;
            member.set(desk.algebra, &mut line.search.found)?;
            Ok(if is_statement { Finding::Solutions(line) } else { Finding::Domain(line) })
        })?;
        found.map_or_else(no_closed_form, Ok)
    }
}
