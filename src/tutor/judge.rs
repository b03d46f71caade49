//! A problem, and the judgement of an answer or a chain of working for it.

use std::cmp::Ordering;

use super::diagnose::{Account, Diagnoser, differing_part};
use super::unfinished::left_to_do;
use crate::algebra::context::{Context, Need};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::{Goal, Level, order_in};
use crate::calculus::derivative::by_level_stretches;
use crate::kernel::expr::{Fault, Features, Id, Ids, Node, Outcome, decided, defined, optional};
use crate::kernel::number::{Number, Truth};
use crate::language::failure::Done;
use crate::language::notation::{Prose, derivative_run};
use crate::questions::{Desk, Solved, Task, resolve, slopes_at_seams, with_givens};
use crate::real::search::Search;
use crate::real::solve::{Comparison, Point, Region, Verdict, compare};

/// What a student gives.
#[derive(Clone, Debug)]
pub enum Offered {
    /// Written lines, each equal to the one before, or else the members of a list.
    Lines(Ids),
    /// "There is none."
    Nothing,
}

#[derive(Clone, Debug)]
pub struct Judgement {
    pub verdict: Verdict,
    /// What the answer was compared with, unless two expressions were compared as equals.
    pub expected: Option<&'static str>,
    /// Each is a whole explanation. Several are as likely as one another.
    pub accounts: Vec<Account>,
    /// What else can be said about a wrong answer.
    pub remark: Option<Prose>,
    /// What is left to do in a right one.
    pub unfinished: Option<Prose>,
    /// The exact answer, if a right one was given in decimals.
    pub exact: Option<Prose>,
    /// For a chain, the number of the first line that is wrong, if one is.
    pub first_wrong: Option<Option<usize>>,
}

impl Judgement {
    pub fn of(verdict: Verdict, expected: Option<&'static str>) -> Judgement {
        Judgement {
            verdict,
            expected,
            accounts: Vec::new(),
            remark: None,
            unfinished: None,
            exact: None,
            first_wrong: None,
        }
    }

    fn plainly(verdict: Verdict, remark: Prose) -> Judgement {
        let remark = (verdict.is_equal() == Truth::No).then_some(remark);
        Judgement { remark, ..Judgement::of(verdict, Some("the answer")) }
    }

    pub fn is_done(&self) -> bool {
        self.verdict.is_equal() == Truth::Yes && self.unfinished.is_none()
    }

    /// Everything that there is to say to the student, as sentences.
    pub fn hint(&self) -> Option<Prose> {
        let told = |account: &Account| {
            Prose::joined(
                account.iter().map(|misstep| {
                    Prose::from(format!("{}: ", misstep.rule)).and(misstep.hint.clone())
                }),
                " Also, ",
            )
        };
        match &self.accounts[..] {
            [] => self.remark.clone().or_else(|| {
                self.unfinished
                    .clone()
                    .map(|words| Prose::from("It is unfinished: ").and(words).words("."))
            }),
            [only] => Some(told(only)),
            several => {
                let numbered = several.iter().enumerate().map(|(place, words)| {
                    Prose::from(format!(" ({}) ", place + 1)).and(told(words))
                });
                Some(numbered.fold("There are two ways to get this answer.".into(), Prose::and))
            }
        }
    }
}

/// How many brackets a canonical term has, each counted as often as its power says.
fn brackets(algebra: &Algebra, term: Id) -> f64 {
    let sums = algebra.powers(term).into_iter().filter(|&(base, _)| algebra.is_sum(base));
    sums.map(|(_, exponent)| algebra.coefficient(exponent).abs().to_f64()).sum()
}

/// Whether a written decimal of at least three digits is a canonical number, rounded or cut.
fn is_rounding(algebra: &mut Algebra, offered: Id, exact: Id) -> Outcome<bool> {
    const FEWEST_DIGITS: i64 = 3;
    let Some(value) = algebra.rational(offered).filter(|_| algebra.has(offered, Features::DECIMAL))
    else {
        return Ok(false);
    };
    let Some(places) = value.decimal_places() else { return Ok(false) };
    let unit = Number::integer(10).pow(-(places as i64));
    let (size, sign) = (value.abs(), Number::from(value.sign().unit()));
    let [low, high] =
        [&size - &(&unit * &Number::HALF), &size + &unit].map(|end| algebra.constant(end));
    let exact = algebra.scale(exact, &sign)?;
    let mut is_beyond = |end| {
        Ok::<_, Fault>(
            decided(order_in(algebra, &Context::default(), exact, end))?.map(Ordering::is_ge),
        )
    };
    Ok(&size / &unit >= Number::integer(10).pow(FEWEST_DIGITS - 1)
        && is_beyond(low)? == Some(true)
        && is_beyond(high)? == Some(false))
}

/// Judges answers to one question, and keeps what it works out for the next answer.
pub struct Judge {
    pub solved: Solved,
    diagnoser: Diagnoser,
}

impl Judge {
    pub fn new(solved: Solved) -> Judge {
        Judge { diagnoser: Diagnoser::new(solved.start), solved }
    }

    fn scope(&self, desk: &mut Desk) -> Done<Region> {
        Ok(match (&self.solved.task, desk.algebra.node(self.solved.start)) {
            (Task::Derivative, Node::Diff(body, var)) => {
                let source = derivative_run(desk.algebra, body, var).0;
                let source = resolve(desk, source)?;
                Region::Throughout(
                    by_level_stretches(desk.algebra, &desk.context, source, var)?,
                    Need::Slope(var),
                )
            }
            (Task::Implicit(curve), _) => Region::OnCurve {
                zero: desk.algebra.difference(curve.left, curve.right),
                y: curve.y,
            },
            (&Task::Nth { order, first }, _) => {
                let lowest = desk.algebra.integer(first.max(1) as i64);
                Region::Where(desk.algebra.instantiate("u >= v and u = floor(u)", &[order, lowest]))
            }
            (Task::Rewriting(_), _) => {
                Region::Throughout(resolve(desk, self.solved.start)?, Need::Value)
            }
            _ => Region::Throughout(Id::ZERO, Need::Value),
        })
    }

    /// What is wrong with a derivative at a place where only the definition gives the slope. Only
    /// the answer for a function in `cases` has to have a value there.
    fn fault_at_seam(&self, desk: &mut Desk, answer: Id) -> Done<Option<Prose>> {
        let (Task::Derivative, Node::Diff(source, var)) =
            (self.solved.task, desk.algebra.node(self.solved.start))
        else {
            return Ok(None);
        };
        if !desk.algebra.has(source, Features::CHOICES)
            || desk.algebra.has(source, Features::PENDING | Features::UNKNOWN)
            || desk.algebra.variables(source)[..] != [var]
        {
            return Ok(None);
        }
        for (point, slope) in optional(slopes_at_seams(desk, source, var))?.unwrap_or_default() {
            let wanted = desk.algebra.tidy(slope)?;
            let is_wrong = match defined(desk.at(&[(var, point)]).value(answer))? {
                Some(given) => order_in(desk.algebra, &desk.context, given, wanted)?.is_ne(),
                None => desk.algebra.any(source, |part| desk.algebra.node(part) == Node::Cases),
            };
            if is_wrong {
                let place = [var, desk.algebra.written(point)];
                return Ok(Some(Prose::new(
                    "Look again at {} = {}. The function has a slope there, which the definition gives.",
                    &place,
                )));
            }
        }
        Ok(None)
    }

    fn left_to_do(&self, desk: &mut Desk, line: Id, right: Id) -> Done<Option<Prose>> {
        let algebra = &mut *desk.algebra;
        let loose = optional(left_to_do(algebra, line))?.flatten();
        if loose.is_some() || algebra.has(line, Features::PENDING) {
            return Ok(loose.filter(|_| line != right));
        }
        let canonical = algebra.tidy(line)?;

        let has_bracket =
            |id: Id| algebra.terms(id).iter().any(|&term| brackets(algebra, term) > 0.0);
        let advice = match self.solved.task {
            _ if algebra.has(line, Features::UNKNOWN) && !algebra.has(right, Features::UNKNOWN) => {
                "put in the given values"
            }
            Task::Rewriting(Goal::Expand)
                if has_bracket(canonical) && algebra.size(line) != algebra.size(right) =>
            {
                "there are brackets to multiply out"
            }
            Task::Rewriting(Goal::Factor) => {
                let (count, is_sum) = (brackets(algebra, canonical), algebra.is_sum(line));
                let best = algebra.tidy(right)?;

                if count < brackets(algebra, best) || (is_sum && !algebra.is_sum(right)) {
                    "it factors further"
                } else {
                    ""
                }
            }
            Task::Rewriting(Goal::Simplify(_))
                if algebra.size(line) > algebra.size(right) + 2
                    || (line == self.solved.start && line != right) =>
            {
                "it can be made simpler"
            }
            _ => "",
        };
        Ok((!advice.is_empty()).then(|| advice.into()))
    }

    /// Judges one line of working, which follows from `before` if that is given.
    pub fn line(&mut self, desk: &mut Desk, line: Id, before: Option<Id>) -> Done<Judgement> {
        let Some(right) = self.solved.finding.expression() else {
            return Ok(Judgement::plainly(
                Verdict::Different(None),
                "Look at each side by itself: they have no limit in common.".into(),
            ));
        };
        if desk.algebra.has(right, Features::INFINITY) || desk.algebra.has(line, Features::INFINITY)
        {
            let verdict = Verdict::on_sight(desk.algebra.tidy(line)?, desk.algebra.tidy(right)?);
            return Ok(Judgement::plainly(
                verdict,
                "Check whether it grows without bound, and with which sign.".into(),
            ));
        }
        let (resolved, scope) =
            desk.at_level(Level::Basic, |desk| (resolve(desk, line), self.scope(desk)));
        let answer = with_givens(desk, resolved?)?;
        let verdict = compare(
            desk.algebra,
            &desk.context,
            Comparison { left: right, right: answer, scope: scope? },
        )?;
        if verdict.is_equal() == Truth::No && desk.algebra.is_numeric(right) {
            let exact = desk.algebra.tidy(right)?;
            if is_rounding(desk.algebra, line, exact)? {
                let verdict = Verdict::Equal { proof: None, points: 0, only: None };
                let exact = Some(
                    Prose::from("it is ")
                        .and(Point::new(desk.algebra, exact)?.valued(desk.algebra)),
                );
                return Ok(Judgement { exact, ..Judgement::of(verdict, Some("the answer")) });
            }
        } else if verdict.is_equal() == Truth::Yes
            && !desk.algebra.has(line, Features::PENDING)
            && let Some(remark) = self.fault_at_seam(desk, answer)?
        {
            return Ok(Judgement::plainly(Verdict::Different(None), remark));
        }
        let expected = if matches!(self.solved.task, Task::Derivative | Task::Implicit(_)) {
            "the derivative"
        } else {
            "the right answer"
        };
        let mut judgement = Judgement::of(verdict, Some(expected));
        match &judgement.verdict {
            Verdict::Equal { .. } => judgement.unfinished = self.left_to_do(desk, line, right)?,
            // An answer that is right wherever it has a value has made no slip.
            Verdict::Different(Some(found))
                if found.right.is_none()
                    && compare(
                        desk.algebra,
                        &desk.context,
                        Comparison { left: right, right: answer, scope: Region::Common },
                    )?
                    .is_equal()
                        != Truth::No => {}
            Verdict::Different(_) => {
                if let Some(before) = before {
                    judgement.accounts =
                        optional(Diagnoser::new(before).accounts(desk.algebra, answer))?
                            .unwrap_or_default();
                }
                if judgement.accounts.is_empty()
                    && before.is_none_or(|line| desk.algebra.has(line, Features::PENDING))
                    && matches!(
                        self.solved.task,
                        Task::Derivative | Task::Rewriting(_) | Task::Value
                    )
                {
                    judgement.accounts = optional(self.diagnoser.accounts(desk.algebra, answer))?
                        .unwrap_or_default();
                }
                judgement.remark = desk
                    .algebra
                    .attempt(100_000, |algebra| differing_part(algebra, right, answer))?
                    .flatten();
            }
            Verdict::Undecided => {}
        }
        // To say what a number should have been would give it away.
        if let Verdict::Different(Some(found)) = &judgement.verdict
            && found.point.is_empty()
            && found.right.is_some()
            && !matches!(self.solved.task, Task::Derivative | Task::Rewriting(_))
        {
            judgement.verdict = Verdict::Different(None);
        }
        Ok(judgement)
    }

    fn points(desk: &mut Desk, wanted: &Search<Vec<Point>>, offered: &[Id]) -> Done<Judgement> {
        let (mut verdicts, mut is_found, mut rounded) =
            (Vec::new(), vec![false; wanted.found.len()], Vec::new());
        'offers: for &value in offered {
            let mut is_undecided = false;
            for (index, point) in wanted.found.iter().enumerate() {
                let mut verdict = compare(
                    desk.algebra,
                    &desk.context,
                    Comparison { left: point.value, right: value, scope: Region::Common },
                )?;
                if verdict.is_equal() == Truth::No && is_rounding(desk.algebra, value, point.value)?
                {
                    verdict = Verdict::Equal { proof: None, points: 0, only: None };
                    rounded.push(point.valued(desk.algebra));
                }
                is_undecided |= verdict.is_equal() == Truth::Unknown;
                if verdict.is_equal() == Truth::Yes {
                    is_found[index] = true;
                    verdicts.push(verdict);
                    continue 'offers;
                }
            }
            let verdict = if is_undecided { Verdict::Undecided } else { Verdict::Different(None) };
            return Ok(Judgement::plainly(
                verdict,
                Prose::new("{} is not one of them. Put it back in to check.", &[value]),
            ));
        }
        let (count, all) = (is_found.iter().filter(|&&is_given| is_given).count(), is_found.len());
        let verdict = if count == all {
            Verdict::on_all(wanted, &verdicts)
        } else {
            Verdict::Different(None)
        };
        let exact = (count == all && !rounded.is_empty())
            .then(|| Prose::from("it is ").and(Prose::joined(rounded, " and ")));
        Ok(Judgement {
            exact,
            ..Judgement::plainly(
                verdict,
                format!("You have {count} of the {all}. Look for the rest.").into(),
            )
        })
    }

    pub fn judge(&mut self, desk: &mut Desk, offered: &Offered) -> Done<Judgement> {
        let lines = match (offered, self.solved.finding.numbers()) {
            (Offered::Lines(values), Some(wanted)) => return Judge::points(desk, &wanted, values),
            (Offered::Nothing, Some(wanted)) => return Judge::points(desk, &wanted, &[]),
            (Offered::Nothing, None) => {
                let verdict = Verdict::on_sight(self.solved.finding.expression(), None);
                return Ok(Judgement::plainly(verdict, "There is one, so look again.".into()));
            }
            (Offered::Lines(lines), None) => lines,
        };
        let mut judgement = Judgement::of(Verdict::Undecided, None);
        for (place, &line) in lines.iter().enumerate() {
            judgement = self.line(desk, line, place.checked_sub(1).map(|before| lines[before]))?;
            let verdict = judgement.verdict.is_equal();
            judgement.first_wrong =
                (lines.len() > 1).then_some((verdict == Truth::No).then_some(place + 1));
            if verdict != Truth::Yes {
                break;
            }
        }
        Ok(judgement)
    }
}
