//! Judging a line of working that is an equation or an inequality.

use super::claims::TRUE;
use super::equation_slips::equation_slip;
use super::judge::Judge;
use super::judgement::{Judgement, Standing};
use super::meanings::Meanings;
use super::offered::{Chain, Clause, Item, Offered};
use super::problem::Aim;
use super::rounding::unrounded;
use super::sets::{Excess, Extra, always, any_of, comparisons};
use super::statements::{is_equation, left_to_solve};
use crate::algebra::context::breaks;
use crate::kernel::expr::{Features, Id, Ids, Node};
use crate::kernel::number::{Relation, Truth};
use crate::language::failure::Done;
use crate::language::notation::Prose;
use crate::questions::{Desk, resolve};
use crate::real::solve::{Verdict, Window, differences};

impl Judge {
    /// The written derivative of some order, of a function of one variable.
    fn slope(&self, desk: &mut Desk, order: usize) -> Done<Id> {
        let pending = desk.algebra.diff_times(self.problem.subject, self.problem.var(), order);
        desk.quietly(|desk| resolve(desk, pending))
    }

    fn is_along_a_curve(&self) -> bool {
        matches!(self.problem.aim, Aim::Critical | Aim::Extrema | Aim::Study)
            && self.problem.variables.len() == 1
    }

    /// The written statement that the work starts from.
    pub(super) fn source(&self, desk: &mut Desk) -> Done<Id> {
        Ok(match self.problem.aim {
            Aim::Solutions => self.problem.subject,
            _ if self.is_along_a_curve() => {
                let slope = self.slope(desk, 1)?;
                desk.algebra.equation(slope, Id::ZERO)
            }
            _ => self.wanted(desk, None).statement,
        })
    }

    /// What no line may lose.
    fn essential(&self, desk: &mut Desk) -> Done<Id> {
        let is_listed =
            self.problem.solved.finding.is_complete() != Some(false) && !self.is_along_a_curve();
        let statement =
            if is_listed { self.wanted(desk, None).statement } else { self.source(desk)? };
        let mut all = self.problem.range(desk)?;
        all.retain(|_| !is_listed);
        if self.is_along_a_curve() {
            all.push(desk.algebra.equation(self.problem.subject, self.problem.subject));
        }
        let whole = desk.algebra.all(&[&[statement], &all[..]].concat());
        Ok(self.assuming(desk, whole))
    }

    /// The statement that holds where anything can change: at an end, a break, or the edge of an inequality.
    fn boundary(&self, desk: &mut Desk) -> Done<Id> {
        let problem = &self.problem;
        let mut subjects = match problem.aim {
            Aim::Solutions if is_equation(desk.algebra, problem.subject) => {
                return Ok(any_of(desk.algebra, &[]));
            }
            Aim::Solutions => differences(desk.algebra, problem.subject),
            _ => Ids::new(),
        };
        let mut sources = if subjects.is_empty() {
            Ids::from_slice(&[problem.subject])
        } else {
            subjects.clone()
        };
        if self.is_along_a_curve() {
            sources.push(self.slope(desk, 1)?);
        }
        for (source, &var) in sources
            .into_iter()
            .flat_map(|source| problem.variables.iter().map(move |var| (source, var)))
        {
            subjects.extend(breaks(desk.algebra, source, var)?);
        }
        for end in problem.range(desk)? {
            subjects.extend(differences(desk.algebra, end));
        }
        let each: Ids =
            subjects.into_iter().map(|subject| desk.algebra.equation(subject, Id::ZERO)).collect();
        Ok(any_of(desk.algebra, &each))
    }

    /// What is said of a statement that loses solutions, if it is about something else that matters.
    pub(super) fn other_matter(&self, desk: &mut Desk, given: Id) -> Done<Option<&'static str>> {
        let window = self.problem.window(desk);
        let (comparer, boundary) = (self.comparer(window), self.boundary(desk)?);
        let is_pointwise = is_equation(desk.algebra, given);
        if is_pointwise
            && comparer.is_empty(desk, given)? == Truth::No
            && comparer.is_within(desk, given, boundary)?
        {
            return Ok(Some("a place where things can change"));
        }
        let lowest = usize::from(self.problem.aim != Aim::Study);
        for order in (lowest..=2).filter(|_| self.is_along_a_curve()) {
            let slope = self.slope(desk, order)?;
            for relation in [Relation::Equal, Relation::Above, Relation::Below] {
                let signed = desk.algebra.relate(slope, relation, Id::ZERO);
                if (relation == Relation::Equal) == is_pointwise
                    && comparer.are_same(desk, given, signed)?
                {
                    return Ok(Some(
                        [
                            "where the function has one sign",
                            "where the slope has one sign",
                            "where the second derivative has one sign",
                        ][order],
                    ));
                }
            }
        }
        Ok(None)
    }

    /// The statement that holds wherever the problem has a value.
    fn has_value(&self, desk: &mut Desk) -> Id {
        let sides = comparisons(desk.algebra, self.problem.subject)
            .into_iter()
            .flat_map(|own| desk.algebra.parts(own));
        let whole: Ids = sides.collect();
        let whole = desk.algebra.sum(&whole);
        desk.algebra.equation(whole, whole)
    }

    /// Whether a statement holds wherever the problem has a value, as `x ≠ 1` may.
    fn is_only_needed(&self, desk: &mut Desk, given: Id) -> Done<bool> {
        let has_value = self.has_value(desk);
        Ok(self.comparer(Window::default()).is_within(desk, has_value, given)?)
    }

    /// Judges a plain statement against the line before.
    fn follows(&self, desk: &mut Desk, given: Id, is_case: bool) -> Done<Judgement> {
        let (problem, window) = (&self.problem, self.problem.window(desk));
        let (comparer, essential) = (self.comparer(window), self.essential(desk)?);
        let before = self.latest().map_or_else(|| self.source(desk), |entry| Ok(entry.meant))?;
        let unfinished = Some("there is more to do".into());
        if given != before && comparer.is_plainly_same(desk, given, before)? {
            return Ok(Judgement { unfinished, ..Judgement::right(true) });
        }
        if is_case && let Some(judgement) = self.new_case(desk, [before, given])? {
            return Ok(judgement);
        }
        let is_proved = match comparer.excess(desk, essential, given)? {
            Excess::None { is_proved } => is_proved,
            lost => {
                let in_case =
                    if is_case { None } else { self.in_open_case(desk, [before, given])? };
                if !in_case.as_ref().is_some_and(Judgement::is_accepted)
                    && let Some(words) = self.other_matter(desk, given)?
                {
                    return Ok(Judgement::aside(words));
                } else if let Some(judgement) = in_case {
                    return Ok(judgement);
                }
                let has_edges = problem.aim == Aim::Extrema
                    && !self.is_along_a_curve()
                    && problem.arguments.formulas.len() + problem.arguments.ranges.len() != 2;
                let Some(lost) = lost.extra().filter(|_| !has_edges) else {
                    return Ok(Judgement::on_answer(Verdict::Undecided));
                };
                let reason = Some(Prose::from("it loses ").and(lost.first()));
                let judgement = Judgement {
                    reason,
                    loses: Some(lost),
                    ..Judgement::on_answer(Verdict::Different(None))
                };
                return Ok(judgement.blaming(equation_slip(desk, problem, before, given)?));
            }
        };
        let mut allowed = Ids::from_slice(&[before]);
        if self.is_along_a_curve() {
            allowed.push(self.boundary(desk)?);
        }
        let (allowed, range) = (desk.algebra.either(&allowed), problem.range(desk)?);
        let in_range = desk.algebra.all(&[&[given], &range[..]].concat());
        let is_one_of_several = problem.variables.len() > 1
            && desk.algebra.alternatives(given).iter().any(|&way| {
                comparisons(desk.algebra, way).len()
                    < comparisons(desk.algebra, problem.subject).len().max(2)
            });
        let is_remark = is_one_of_several
            || problem.aim == Aim::Domain
            || (problem.variables.len() > 1 && problem.aim != Aim::Solutions)
            || (is_equation(desk.algebra, before)
                && !comparisons(desk.algebra, given)
                    .iter()
                    .any(|&own| is_equation(desk.algebra, own)));
        Ok(match comparer.excess(desk, in_range, allowed)? {
            Excess::None { is_proved: too } => {
                Judgement { unfinished, ..Judgement::right(is_proved && too) }
            }
            _ if is_remark => Judgement::aside("true of all that is sought"),
            _ if self.is_only_needed(desk, given)? => Judgement::aside("needed for a value"),
            gained => self.widened(desk, [before, given], gained.extra())?,
        })
    }

    /// Judges a plain statement that gains solutions. Those of an inequality cannot be checked one
    /// by one, so it may gain only where the problem has no value, or by squaring.
    fn widened(
        &self,
        desk: &mut Desk,
        [before, given]: [Id; 2],
        gains: Option<Extra>,
    ) -> Done<Judgement> {
        let different = Judgement::on_answer(Verdict::Different(None));
        let is_inequality =
            |own| !comparisons(desk.algebra, own).iter().any(|&own| is_equation(desk.algebra, own));
        if self.problem.aim == Aim::Solutions
            && is_inequality(before)
            && is_inequality(given)
            && !desk.algebra.has(before, Features::ROOT | Features::MAGNITUDE)
        {
            if let Some(judgement) = self.in_open_case(desk, [before, given])? {
                return Ok(judgement);
            }
            let has_value = self.has_value(desk);
            let within = desk.algebra.all(&[given, has_value]);
            let comparer = self.comparer(self.problem.window(desk));
            if let Excess::Some(extra) = comparer.excess(desk, within, before)? {
                let reason = Some(Prose::from("it also allows ").and(extra.first()));
                let slip = equation_slip(desk, &self.problem, before, given)?;
                return Ok(Judgement { reason, gains: Some(extra), ..different }.blaming(slip));
            }
        }
        Ok(Judgement { standing: Standing::Wider, gains, ..different })
    }

    /// Whether a chain says what a function is, as `f'(x) = 2*x` does, and so is no equation to solve.
    fn states_a_function(&self, desk: &Desk, chain: &Chain) -> bool {
        let is_function = |&name: &Id| {
            desk.algebra.node(name) != Node::Var
                || desk.algebra.name(name).contains('_')
                || ["y", "D"].contains(&desk.algebra.name(name))
        };
        let first = chain
            .names
            .first()
            .filter(|name| is_function(name) && !self.problem.variables.contains(name));
        (first.is_some() || desk.algebra.has(chain.sides()[0], Features::PENDING))
            && chain.sides().len() > 1
            && !desk.algebra.is_constant(chain.sides()[1])
    }

    fn by_reading(
        &mut self,
        desk: &mut Desk,
        offered: &Offered,
        line: Id,
        meanings: &Meanings,
    ) -> Done<Judgement> {
        for clause in &offered.clauses {
            if let Item::Chain(chain) = &clause.item
                && self.states_a_function(desk, chain)
            {
                let equation = desk.algebra.equation(chain.sides()[0], chain.sides()[1]);
                let judgement = self.claim(desk, equation, meanings, &offered.digits)?;
                if !judgement.is_accepted() {
                    return self.explained(desk, equation, meanings, judgement);
                }
            }
        }
        let wanted = self.wanted(desk, None);
        let exact = unrounded(desk.algebra, line, &offered.digits, &wanted.numbers)?;
        let given = self.plain(desk, if exact.is_rough { line } else { exact.line }, meanings)?;
        if desk.algebra.variables(given).is_empty()
            && !self.problem.names_in(desk, line).is_empty()
            && self.problem.aim != Aim::Solutions
        {
            return self.claim(desk, given, &Meanings::new(), &offered.digits);
        }
        let is_idle = desk.algebra.alternatives(given).len() == 1
            && (desk.algebra.variables(given).is_empty() || is_equation(desk.algebra, given))
            && self.claim(desk, given, &Meanings::new(), &offered.digits)?.is_accepted();
        let everywhere = always(desk.algebra);
        let judgement = match is_idle && wanted.statement != everywhere {
            true => Judgement::aside(TRUE),
            false => self.follows(desk, given, offered.is_case)?,
        };
        if judgement.is_accepted() {
            let own = self.meanings(desk);
            self.keep(desk, [line, given], &judgement, &own);
        }
        Ok(judgement)
    }

    /// A line of working towards some solutions or some places.
    pub(super) fn statement_step(&mut self, desk: &mut Desk, offered: &Offered) -> Done<Judgement> {
        if let [Clause { item: Item::Chain(chain), label: None, place: None, .. }] =
            &offered.clauses[..]
        {
            let aside = match chain.sides()[..] {
                [only] => self.lone_expression(desk, only)?,
                _ => self.definition(desk, chain)?,
            };
            if let Some(judgement) = aside {
                return Ok(judgement);
            }
        }
        if let Some(judgement) = self.definitions(desk, offered)? {
            return Ok(judgement);
        } else if self.gives_places(offered) {
            return self.places(desk, offered, true);
        }
        let line = self.joined(desk, &offered.clauses)?;
        let known = self.meanings(desk);
        let readings = self.problem.readings(desk, line, &known)?;
        let mut judgement = self.by_reading(desk, offered, line, &readings[0])?;
        for meanings in &readings[1..] {
            if !judgement.is_accepted() {
                judgement = Some(self.by_reading(desk, offered, line, meanings)?)
                    .filter(Judgement::is_accepted)
                    .unwrap_or(judgement);
            }
        }
        if !judgement.is_accepted() || matches!(self.problem.aim, Aim::Extrema | Aim::Study) {
            return Ok(judgement);
        }
        let left = left_to_solve(desk.algebra, line, &self.problem.variables)?;
        let is_reduced = self.is_answered_by_statement();
        if (left.is_none() || is_reduced) && readings[0].len() == known.len() {
            let wanted = self.wanted(desk, None);
            let answer = self.against_wanted(desk, line, &wanted, &offered.digits, false)?;
            if answer.is_accepted() {
                return Ok(Judgement { unfinished: None, ..answer });
            }
            judgement.unfinished = judgement.unfinished.map(|_| match answer.gains {
                Some(_) if self.problem.arguments.ranges.is_empty() => {
                    "check each in the problem as it was given".into()
                }
                Some(_) => "keep those that fit the problem and its range".into(),
                None => "there is more to find".into(),
            });
        } else {
            judgement.unfinished = judgement
                .unfinished
                .and(left)
                .or(Some("there is more to do".into()))
                .filter(|_| matches!(judgement.standing, Standing::Direct));
        }
        Ok(judgement)
    }

    /// Judges an expression by itself, unless it is a number that may be an answer.
    fn lone_expression(&mut self, desk: &mut Desk, line: Id) -> Done<Option<Judgement>> {
        let varies = self.problem.variables.iter().any(|&var| desk.algebra.contains(line, var));
        if (varies || !self.is_along_a_curve())
            && let Some(judgement) = self.side_value(desk, line)?
        {
            return Ok(Some(judgement));
        } else if !varies {
            return Ok(None);
        } else if self.problem.aim == Aim::Solutions || self.problem.aim == Aim::Domain {
            return crate::language::failure::refuse(
                "expected an equation or an inequality here, such as {}",
                &[desk.algebra.equation(line, Id::ZERO)],
            );
        }
        let pending = desk.algebra.diff(self.problem.subject, self.problem.var());
        let (equation, meanings) = (desk.algebra.equation(pending, line), self.meanings(desk));
        self.require_meanings(desk, line, &meanings)?;
        let judgement = Judgement {
            compared: Some(["the derivative", "your line"]),
            ..self.claim(desk, equation, &meanings, &[])?
        };
        self.explained(desk, equation, &meanings, judgement).map(Some)
    }
}
