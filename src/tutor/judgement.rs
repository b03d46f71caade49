//! What is said of an answer, or of a line of working.

use super::diagnose::Account;
use super::sets::Extra;
use super::slip::Misstep;
use crate::kernel::expr::Id;
use crate::kernel::number::Truth;
use crate::language::notation::Prose;
use crate::real::solve::Verdict;

/// How a line stands to the work, beside its verdict.
#[derive(Clone, Debug, Default)]
pub enum Standing {
    /// It was held against the line before, or the answer.
    #[default]
    Direct,
    /// It has the solutions of the line before and more, and the work goes on from it.
    Wider,
    /// It is a true remark, of which this is said.
    Aside(Prose),
    /// It holds in the case that this is supposed.
    Case(Id),
}

#[derive(Clone, Debug)]
pub struct Judgement {
    pub verdict: Verdict,
    pub standing: Standing,
    /// What the two things that were compared are called, unless they were compared as equals.
    pub compared: Option<[&'static str; 2]>,
    /// Why it is wrong, where the verdict has no point that shows it.
    pub reason: Option<Prose>,
    pub gains: Option<Extra>,
    pub loses: Option<Extra>,
    /// Each is a whole explanation. Several are as likely as one another.
    pub accounts: Vec<Account>,
    /// What else can be said about a wrong answer.
    pub remark: Option<Prose>,
    /// What is left to do in a right one.
    pub unfinished: Option<Prose>,
    /// It is not the answer only because it stops too soon.
    pub falls_short: bool,
    /// The exact answer, if a right one was given in decimals.
    pub exact: Option<Prose>,
    /// For a chain, the number of the first line that is wrong, if one is.
    pub first_wrong: Option<Option<usize>>,
    /// For a chain of statements, what is said of each up to that one.
    pub lines: Vec<Judgement>,
}

impl Judgement {
    pub fn of(verdict: Verdict, compared: Option<[&'static str; 2]>) -> Judgement {
        Judgement {
            verdict,
            standing: Standing::Direct,
            compared,
            reason: None,
            gains: None,
            loses: None,
            accounts: Vec::new(),
            remark: None,
            unfinished: None,
            falls_short: false,
            exact: None,
            first_wrong: None,
            lines: Vec::new(),
        }
    }

    pub(super) fn on_answer(verdict: Verdict) -> Judgement {
        Judgement::of(verdict, Some(["the answer", "your answer"]))
    }

    pub(super) fn right(is_proved: bool) -> Judgement {
        let tried = Verdict::Equal { proof: None, points: 0, only: None };
        Judgement::on_answer(if is_proved { Verdict::on_sight((), ()) } else { tried })
    }

    pub fn wrong(remark: Prose) -> Judgement {
        Judgement { remark: Some(remark), ..Judgement::on_answer(Verdict::Different(None)) }
    }

    pub fn short(remark: Prose) -> Judgement {
        Judgement { falls_short: true, ..Judgement::wrong(remark) }
    }

    pub(super) fn aside(words: impl Into<Prose>) -> Judgement {
        Judgement { standing: Standing::Aside(words.into()), ..Judgement::right(true) }
    }

    /// The same for a right answer whose decimals stood for exact numbers, if any did.
    pub(super) fn rounded(self, exact: Option<Prose>) -> Judgement {
        match exact.filter(|_| self.verdict.is_equal() == Truth::Yes) {
            None => self,
            exact => Judgement { exact, verdict: Judgement::right(false).verdict, ..self },
        }
    }

    pub(super) fn blaming(self, misstep: Option<Misstep>) -> Judgement {
        Judgement { accounts: misstep.map_or(self.accounts, |own| vec![vec![own]]), ..self }
    }

    pub fn is_aside(&self) -> bool {
        matches!(self.standing, Standing::Aside(_) | Standing::Case(_))
    }

    /// Whether the work goes on.
    pub fn is_accepted(&self) -> bool {
        self.verdict.is_equal() == Truth::Yes || matches!(self.standing, Standing::Wider)
    }

    pub fn is_done(&self) -> bool {
        self.verdict.is_equal() == Truth::Yes && self.unfinished.is_none() && !self.is_aside()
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
