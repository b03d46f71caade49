//! A problem, and the judgement of an answer or a chain of working for it.

use super::diagnose::{Account, Diagnoser, differing_part};
use super::unfinished::left_to_do;
use crate::algebra::context::Need;
use crate::algebra::eval::float_at;
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::{Goal, Level};
use crate::kernel::expr::{Features, Id, Ids, Node, optional};
use crate::language::notation::{Prose, derivative_run};
use crate::language::trouble::Found;
use crate::questions::{Desk, ImplicitCurve, resolve, with_givens};
use crate::real::solve::{Comparison, Point, Scope, Verdict, compare};

#[derive(Clone, Debug)]
pub enum Kind {
    /// `start` is the derivative, pending.
    Derivative,
    Rewriting(Goal),
    Implicit(ImplicitCurve),
    /// The variable that stands for the line's height.
    Tangent(Id),
    Limit,
    /// Every one of these numbers.
    Points(Vec<Point>),
    /// `start` is what it is the value of.
    Value,
    /// `start` only holds the variables that an answer may have.
    Other,
}

#[derive(Clone, Debug)]
pub struct Task {
    /// The question, as it is put to a student.
    pub ask: Prose,
    /// The written line from which working starts.
    pub start: Id,
    /// The written answer, which may be infinite. A limit may have none.
    pub right: Option<Id>,
    pub kind: Kind,
}

/// What a student gives.
#[derive(Clone, Debug)]
pub enum Offered {
    /// Written lines, each equal to the one before. The last is the answer.
    Lines(Ids),
    Points(Ids),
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
            first_wrong: None,
        }
    }

    fn plainly(is_right: bool, remark: Prose) -> Judgement {
        let verdict = if is_right {
            Verdict::Equal { proved: true, points: 0, only: None }
        } else {
            Verdict::Different(None)
        };
        Judgement {
            remark: (!is_right).then_some(remark),
            ..Judgement::of(verdict, Some("the answer"))
        }
    }

    pub fn is_done(&self) -> bool {
        self.verdict.is_equal() == Some(true) && self.unfinished.is_none()
    }

    /// Everything that there is to say to the student, as sentences.
    pub fn hint(&self) -> Option<Prose> {
        let told = |account: &Account| {
            Prose::joined(
                account
                    .iter()
                    .map(|own| Prose::from(format!("{}: ", own.rule)).and(own.hint.clone())),
                " Also, ",
            )
        };
        match &self.accounts[..] {
            [] => self.remark.clone().or_else(|| {
                self.unfinished
                    .clone()
                    .map(|own| Prose::from("It is unfinished: ").and(own).words("."))
            }),
            [only] => Some(told(only)),
            several => {
                let numbered = several
                    .iter()
                    .enumerate()
                    .map(|(place, own)| Prose::from(format!(" ({}) ", place + 1)).and(told(own)));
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

/// Judges answers to one task, and keeps what it works out for the next answer.
pub struct Judge {
    pub task: Task,
    diagnoser: Diagnoser,
}

impl Judge {
    pub fn new(task: Task) -> Judge {
        Judge { diagnoser: Diagnoser::new(task.start), task }
    }

    fn scope(&self, desk: &mut Desk) -> Found<Scope> {
        Ok(match (&self.task.kind, desk.algebra.node(self.task.start)) {
            (Kind::Derivative, Node::Diff(body, var)) => {
                let source = derivative_run(desk.algebra, body, var).0;
                Scope::Throughout(resolve(desk, source)?, Need::Slope(var))
            }
            (Kind::Implicit(curve), _) => Scope::OnCurve {
                zero: desk.algebra.difference(curve.left, curve.right),
                y: curve.y,
            },
            (Kind::Rewriting(_), _) => {
                Scope::Throughout(resolve(desk, self.task.start)?, Need::Value)
            }
            _ => Scope::Throughout(Id::ZERO, Need::Value),
        })
    }

    fn left_to_do(&self, desk: &mut Desk, line: Id, right: Id) -> Found<Option<Prose>> {
        let algebra = &mut *desk.algebra;
        let loose = optional(left_to_do(algebra, line))?.flatten();
        if loose.is_some() || algebra.has(line, Features::PENDING) {
            return Ok(loose.filter(|_| line != right));
        }
        let canonical = algebra.tidy(line)?;

        let has_bracket =
            |id: Id| algebra.terms(id).iter().any(|&term| brackets(algebra, term) > 0.0);
        let advice = match self.task.kind {
            _ if algebra.has(line, Features::UNKNOWN) && !algebra.has(right, Features::UNKNOWN) => {
                "put in the given values"
            }
            Kind::Rewriting(Goal::Expand)
                if has_bracket(canonical) && algebra.size(line) != algebra.size(right) =>
            {
                "there are brackets to multiply out"
            }
            Kind::Rewriting(Goal::Factor) => {
                let (own, is_sum) = (brackets(algebra, canonical), algebra.is_sum(line));
                let best = algebra.tidy(right)?;

                if own < brackets(algebra, best) || (is_sum && !algebra.is_sum(right)) {
                    "it factors further"
                } else {
                    ""
                }
            }
            Kind::Rewriting(Goal::Simplify(_))
                if algebra.size(line) > algebra.size(right) + 2
                    || (line == self.task.start && line != right) =>
            {
                "it can be made simpler"
            }
            _ => "",
        };
        Ok((!advice.is_empty()).then(|| advice.into()))
    }

    /// Judges one line of working, which follows from `before` if that is given.
    pub fn line(&mut self, desk: &mut Desk, line: Id, before: Option<Id>) -> Found<Judgement> {
        let Some(right) = self.task.right else {
            return Ok(Judgement::plainly(
                false,
                "Look at each side by itself: they have no limit in common.".into(),
            ));
        };
        if desk.algebra.has(right, Features::INFINITY) || desk.algebra.has(line, Features::INFINITY)
        {
            let is_same = desk.algebra.tidy(line)? == desk.algebra.tidy(right)?;
            return Ok(Judgement::plainly(
                is_same,
                "Check whether it grows without bound, and with which sign.".into(),
            ));
        }
        let level = std::mem::replace(&mut desk.level, Level::Basic);
        let (resolved, scope) = (resolve(desk, line), self.scope(desk));
        desk.level = level;
        let answer = with_givens(desk, resolved?)?;
        let verdict = compare(
            desk.algebra,
            &desk.context,
            Comparison { left: right, right: answer, scope: scope? },
        )?;
        let expected = if matches!(self.task.kind, Kind::Derivative | Kind::Implicit(_)) {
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
                        Comparison { left: right, right: answer, scope: Scope::Common },
                    )?
                    .is_equal()
                        != Some(false) => {}
            Verdict::Different(_) => {
                if let Some(before) = before {
                    judgement.accounts =
                        optional(Diagnoser::new(before).accounts(desk.algebra, answer))?
                            .unwrap_or_default();
                }
                if judgement.accounts.is_empty()
                    && before.is_none_or(|own| desk.algebra.has(own, Features::PENDING))
                    && matches!(self.task.kind, Kind::Derivative | Kind::Rewriting(_) | Kind::Value)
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
            && !matches!(self.task.kind, Kind::Derivative | Kind::Rewriting(_))
        {
            judgement.verdict = Verdict::Different(None);
        }
        Ok(judgement)
    }

    fn points(desk: &mut Desk, wanted: &[Point], offered: &[Id]) -> Found<Judgement> {
        let mut is_found = vec![false; wanted.len()];
        for &value in offered {
            let mut place = None;
            for (index, point) in wanted.iter().enumerate() {
                let is_it = match point.exact {
                    Some(left) => {
                        compare(
                            desk.algebra,
                            &desk.context,
                            Comparison { left, right: value, scope: Scope::Common },
                        )?
                        .is_equal()
                            == Some(true)
                    }
                    // A point with no closed form can only be given to some digits.
                    None => point.value.is_some_and(|own| {
                        (float_at(desk.algebra, value, |_| f64::NAN) - own).abs()
                            <= 1e-3 * own.abs()
                    }),
                };
                place = place.or(is_it.then_some(index));
            }
            let Some(place) = place else {
                return Ok(Judgement::plainly(
                    false,
                    Prose::new("{} is not one of them. Put it back in to check.", &[value]),
                ));
            };
            is_found[place] = true;
        }
        let missing = is_found.iter().filter(|&&own| !own).count();
        Ok(Judgement::plainly(
            missing == 0,
            format!(
                "You have {} of the {}. Look for the rest.",
                wanted.len() - missing,
                wanted.len()
            )
            .into(),
        ))
    }

    pub fn judge(&mut self, desk: &mut Desk, offered: &Offered) -> Found<Judgement> {
        let lines = match (offered, &self.task.kind) {
            (Offered::Points(values) | Offered::Lines(values), Kind::Points(wanted)) => {
                return Judge::points(desk, wanted, values);
            }
            (Offered::Nothing, Kind::Points(wanted)) => return Judge::points(desk, wanted, &[]),
            (Offered::Nothing, _) => {
                return Ok(Judgement::plainly(
                    self.task.right.is_none(),
                    "There is one, so look again.".into(),
                ));
            }
            (Offered::Points(lines) | Offered::Lines(lines), _) => lines,
        };
        let mut judgement = Judgement::of(Verdict::Undecided, None);
        for (place, &line) in lines.iter().enumerate() {
            judgement = self.line(desk, line, place.checked_sub(1).map(|before| lines[before]))?;
            let verdict = judgement.verdict.is_equal();
            judgement.first_wrong =
                (lines.len() > 1).then_some((verdict == Some(false)).then_some(place + 1));
            if verdict != Some(true) {
                break;
            }
        }
        Ok(judgement)
    }
}
