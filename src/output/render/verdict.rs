//! The verdict on an answer, on a line of working, or on two functions, in words.

use super::{Renderer, Text, page};

use crate::language::notation::{Prose, Role};
use crate::output::answer::Worked;
use crate::real::solve::Verdict;
use crate::tutor::{Judgement, Standing};

impl Renderer<'_> {
    /// Words with their expressions in backquotes, as JSON and messages have them.
    pub fn quoted(&self, words: &Prose) -> String {
        self.view.spelled(&words.plain(self.arena, self.on_the_board().style, "`")).into_owned()
    }

    pub fn hint(&self, words: &Prose) -> Text {
        let line =
            Text::of(Role::Note, "Hint: ").and(&page::inline(&self.quoted(words), self.view));
        Text::lines(line.wrapped(self.view.room(), 2))
    }

    pub(super) fn judgement(&self, judgement: &Judgement) -> Text {
        let [yes, no] = if judgement.compared.is_some() {
            ["Right", "Not right"]
        } else {
            ["Equal", "Not equal"]
        };
        let names = judgement.compared.unwrap_or(["the first", "the second"]);
        let (role, word, reason) = match &judgement.verdict {
            Verdict::Equal { .. } if let Some(left) = &judgement.unfinished => {
                (Role::Good, "Right, but unfinished", self.quoted(left))
            }
            Verdict::Equal { .. } if let Some(exact) = &judgement.exact => {
                (Role::Good, "Right, as rounded", self.quoted(exact))
            }
            Verdict::Equal { proof: Some(_), points: 0, .. } if judgement.compared.is_some() => {
                (Role::Good, yes, String::new())
            }
            Verdict::Equal { proof: Some(_), .. } => {
                (Role::Good, yes, "proved by rewriting".to_owned())
            }
            Verdict::Equal { points: 2.., .. } => (
                Role::Good,
                yes,
                "agrees numerically at every point tried, but not proved".to_owned(),
            ),
            Verdict::Equal { .. } => {
                (Role::Good, yes, "agrees numerically, but not proved".to_owned())
            }
            Verdict::Different(_) if let Some(reason) = &judgement.reason => {
                (Role::Bad, no, self.quoted(reason))
            }
            Verdict::Different(found) => (
                Role::Bad,
                no,
                found.as_ref().map_or(String::new(), |example| {
                    self.quoted(&example.words(self.arena, names))
                }),
            ),
            Verdict::Undecided => (
                Role::Note,
                "Cannot decide",
                "gradus can show neither that they agree nor that they differ".to_owned(),
            ),
        };
        let place = judgement
            .first_wrong
            .flatten()
            .map_or(String::new(), |line| format!(" from line {line}"));
        let reason = if reason.is_empty() { ".".to_owned() } else { format!(": {reason}.") };
        let verdict =
            Text::of(role, word).then(role, &place).and(&page::inline(&reason, self.view));
        let hint = judgement
            .hint()
            .filter(|_| judgement.unfinished.is_none())
            .map(|words| self.hint(&words));
        Text::lines(verdict.wrapped(self.view.room(), 2).into_iter().chain(hint))
    }

    pub(super) fn worked(&self, Worked { made, judgement, .. }: &Worked) -> Text {
        let made = made.as_ref().map(|(line, rule)| {
            let lead =
                Text::of(Role::Plain, if self.arena.is_statement(*line) { "" } else { "= " });
            self.on_the_board().labelled(lead, *line).then(Role::Rule, &format!("   {rule}"))
        });
        if !judgement.is_accepted() {
            return Text::lines(made.into_iter().chain([self.judgement(judgement)]));
        }
        let tick = Text::of(Role::Good, self.view.glyph("✓ ", "ok: "));
        let words = match (&judgement.standing, &judgement.unfinished, &judgement.gains) {
            (Standing::Aside(words), ..) => Some(Prose::from("on the side: ").and(words.clone())),
            (Standing::Case(_), ..) => Some("in this case".into()),
            (Standing::Wider, _, Some(extra)) => {
                Some(Prose::from("but check at the end: that also allows ").and(extra.first()))
            }
            (Standing::Wider, _, None) => Some("but check at the end: that may allow more".into()),
            (_, Some(left), _) => Some(Prose::from("so far; ").and(left.clone())),
            (_, None, _) => None,
        };
        let inline = |words: &Prose| page::inline(&self.quoted(words), self.view);
        let verdict = match (words, &judgement.exact) {
            (Some(words), _) => tick.and(&inline(&words)),
            (None, Some(exact)) => tick
                .then(Role::Good, "Done")
                .and(&inline(&Prose::from(", as rounded: ").and(exact.clone()).words("."))),
            (None, None) => tick.then(Role::Good, "Done."),
        };
        Text::lines(made.into_iter().chain(verdict.wrapped(self.view.room(), 2)))
    }
}
