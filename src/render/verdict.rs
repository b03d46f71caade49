//! The verdict of `:check` or `:equal`, in words.

use super::{Renderer, Text, number, page};
use crate::notation::Role;
use crate::numeric::{Counterexample, Verdict};
use crate::workspace::Judgement;

impl Renderer<'_> {
    /// Where two functions differ, and their values there.
    fn counterexample(&self, found: &Counterexample, is_check: bool) -> String {
        let values: Vec<String> = found
            .point
            .iter()
            .take(12)
            .map(|(var, value)| format!("{} = {value}", self.arena.name(*var)))
            .collect();
        let place =
            if values.is_empty() { String::new() } else { format!("at {}, ", values.join(", ")) };
        let (first, second) =
            if is_check { ("the derivative", "your answer") } else { ("the first", "the second") };
        let (left, right) = (
            number(found.left, 7),
            found.right.map_or("undefined".to_owned(), |right| number(right, 7)),
        );
        match found.difference.filter(|_| left == right) {
            Some(0.0) => {
                format!("{place}{first} and {second} are both near {left}, but not the same")
            }
            Some(gap) => format!(
                "{place}{first} and {second} are both near {left}, but differ by {}",
                number(gap.abs(), 3)
            ),
            None => format!("{place}{first} is {left} but {second} is {right}"),
        }
    }

    pub(super) fn judgement(
        &self,
        &Judgement { ref verdict, is_check, ref hint }: &Judgement,
    ) -> Text {
        let [yes, no] = if is_check { ["Right", "Not right"] } else { ["Equal", "Not equal"] };
        let (role, word, reason) = match verdict {
            Verdict::Equal { proved: true, .. } => {
                (Role::Good, yes, "proved by rewriting".to_owned())
            }
            Verdict::Equal { points, .. } => {
                let count =
                    if *points > 1 { format!(" at {points} points") } else { String::new() };
                (Role::Good, yes, format!("agrees numerically{count}, but not proved"))
            }
            Verdict::Different(found) => (Role::Bad, no, self.counterexample(found, is_check)),
            Verdict::Undecided => (
                Role::Note,
                "Cannot decide",
                "too few points were found where both have a value".to_owned(),
            ),
        };
        let verdict = Text::of(role, word).then(Role::Plain, &format!(": {reason}."));
        let hint = hint.as_ref().map(|hint| {
            Text::of(Role::Note, "Hint: ")
                .and(&page::inline(hint, self.view))
                .then(Role::Plain, ".")
        });
        Text::lines(
            [verdict].into_iter().chain(hint).flat_map(|line| line.wrapped(self.view.room(), 2)),
        )
    }
}
