//! A lesson or quiz in progress. It has a workspace of its own, so the user's is left alone.

use std::collections::VecDeque;

use super::files::{folder_of, run_borrowed};
use super::reply::Replier;
use super::score::{Mark, Marked, score};
use super::{placed, sibling};
use crate::notation::{Role, Style};
use crate::numeric::Verdict;
use crate::render::{Renderer, Text, page};
use crate::syntax::{Diagnostic, Line, Piece, split_line, visible};
use crate::teach::{Cue, Lesson, Question};
use crate::workspace::{Answer, Workspace};

type Done = Result<(), Diagnostic>;

/// What a student may type instead of an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Word {
    Hint,
    Steps,
    Skip,
    Quit,
}

#[derive(Debug)]
struct Asked {
    question: Question,
    wrong_answers: usize,
    hints: usize,
}

#[derive(Debug)]
pub struct Activity {
    name: String,
    cues: VecDeque<Cue>,
    workspace: Workspace,
    asked: Option<Asked>,
    questions: usize,
    marks: Vec<Marked>,
    loads: usize,
}

/// A line's word, if it is one of the activity's own, with or without a colon.
fn word(line: &str) -> Option<Word> {
    use Word::*;
    const WORDS: [(&str, Word); 5] =
        [("hint", Hint), ("?", Hint), ("steps", Steps), ("skip", Skip), ("quit", Quit)];
    let line = Piece::whole(line).without_comment().text.trim();
    let line = line.strip_prefix(':').unwrap_or(line);
    WORDS
        .into_iter()
        .find_map(|(spelling, word)| spelling.eq_ignore_ascii_case(line).then_some(word))
}

impl Activity {
    pub fn new(lesson: Lesson, name: &str, user: &Workspace) -> Activity {
        let mut workspace = sibling(user);
        workspace.state.settings.display = user.state.settings.display;
        let questions = lesson.cues.iter().filter(|cue| matches!(cue, Cue::Ask(_))).count();
        Activity {
            name: name.to_owned(),
            cues: lesson.cues.into(),
            workspace,
            asked: None,
            questions,
            marks: Vec::new(),
            loads: 0,
        }
    }

    /// Other commands still go to the user's workspace.
    pub fn takes(line: &str) -> bool {
        word(line).is_some()
            || !matches!(split_line(Piece::whole(line)), Line::Command { .. } | Line::Blank)
    }

    pub fn is_over(&self) -> bool {
        self.asked.is_none()
    }

    /// Plays up to the next question, or to the end.
    pub fn advance(&mut self, replier: &mut Replier) -> Done {
        replier.is_narrating = true;
        while let Some(cue) = self.cues.pop_front() {
            match cue {
                Cue::Title(title) => {
                    replier.start_paragraph();
                    replier.say(Text::of(Role::Heading, &visible(&title.replace('`', ""))))
                }
                Cue::Say(paragraph) => {
                    replier.start_paragraph();
                    replier.say(page(&visible(&paragraph), replier.view));
                }
                Cue::Pause => replier.pause(),
                Cue::Run { line, number } => {
                    replier.start_paragraph();
                    replier.say(Text::of(Role::Faint, "> ").then(Role::Heading, &visible(&line)));
                    let outcome = run_borrowed(
                        &mut self.workspace,
                        &line,
                        folder_of(&self.name).as_deref(),
                        &mut self.loads,
                        replier,
                    );
                    if let Err(problem) = outcome {
                        // A lesson may show an error on purpose, so it goes on.
                        replier.failed_line.get_or_insert(line);
                        replier.fail(placed(problem, Some((&self.name, number))), "");
                        replier.failed_line = None;
                        if self.workspace.is_cancelled() {
                            return Ok(());
                        }
                    }
                }
                Cue::Ask(question) => return self.ask(question, replier),
            }
        }
        self.end(replier);
        Ok(())
    }

    fn ask(&mut self, question: Question, replier: &mut Replier) -> Done {
        let response = self.workspace.pose(&question.problem);
        let renderer = replier.renderer(&self.workspace, &response);
        let pending = match response.answer {
            Ok(Answer::Value(pending)) => pending,
            other => {
                replier.failed_line = Some(question.problem);
                return other.map(drop);
            }
        };
        let blackboard =
            Renderer { style: Style { blackboard: true, ..renderer.style }, ..renderer };
        let label = Text::of(
            Role::Heading,
            &format!("Question {} of {}: ", self.marks.len() + 1, self.questions),
        );
        replier.start_paragraph();
        replier.say(blackboard.labelled(label, pending));
        if self.marks.is_empty() {
            replier.say(page(
                "Type the derivative, or `hint`, `steps`, `skip` or `quit`.",
                replier.view,
            ));
        }
        self.asked = Some(Asked { question, wrong_answers: 0, hints: 0 });
        Ok(())
    }

    pub fn respond(&mut self, line: &str, replier: &mut Replier) -> Done {
        replier.is_narrating = true;
        let Some(asked) = &mut self.asked else { return Ok(()) };
        let solving = format!(":diff {}", asked.question.problem);
        let mark = match word(line) {
            Some(Word::Quit) => {
                self.end(replier);
                return Ok(());
            }
            Some(Word::Hint) => {
                asked.hints += 1;
                return hint(&mut self.workspace, &solving, asked.hints, replier);
            }
            Some(given_up) => {
                let (heading, line) = match given_up {
                    Word::Steps => ("The steps:", format!(":steps {solving}")),
                    _ => ("Skipped. The answer:", solving),
                };
                replier.say(Text::of(Role::Faint, heading));
                let response = self.workspace.run(&line);
                replier.respond(&self.workspace, response)?;
                Mark::Missed
            }
            None => {
                let response = self.workspace.mark(&asked.question.problem, line);
                let Answer::Judged(judgement) = replier.respond(&self.workspace, response)? else {
                    return Ok(());
                };
                if !matches!(judgement.verdict, Verdict::Equal { .. }) {
                    asked.wrong_answers += 1;
                    return Ok(());
                }
                if asked.wrong_answers == 0 { Mark::FirstTime } else { Mark::Eventually }
            }
        };
        self.marks
            .extend(self.asked.take().map(|asked| Marked { topic: asked.question.topic, mark }));
        // In a lesson, the score comes before the closing words.
        if self.marks.len() == self.questions {
            self.end(replier);
        }
        self.advance(replier)
    }

    /// Gives the score once, by topic if the questions have topics.
    pub fn end(&mut self, replier: &mut Replier) {
        self.asked = None;
        if std::mem::take(&mut self.questions) == 0 {
            return;
        }
        replier.say(score(&self.marks));
    }
}

/// Names the `count`th rule of the derivation, without its result.
fn hint(workspace: &mut Workspace, solving: &str, count: usize, replier: &mut Replier) -> Done {
    let response = workspace.run(&format!(":steps {solving}"));
    let renderer = replier.renderer(workspace, &response);
    let Answer::Explained { derivations, .. } = response.answer? else { return Ok(()) };
    let mut rules = derivations
        .iter()
        .flat_map(|derivation| &derivation.steps)
        .filter(|step| step.rule.chapter == crate::rewrite::Chapter::Derivatives);
    let hint = match rules.nth(count - 1) {
        Some(step) => {
            let place = if count == 1 { "first" } else { "next" };
            Text::from(format!("{place} comes the ")).and(&renderer.caption(step))
        }
        None => Text::of(Role::Plain, "that was the last rule; to see the work, type ")
            .then(Role::Heading, "steps"),
    };
    replier.say(Text::lines(
        Text::of(Role::Note, "Hint: ").and(&hint).wrapped(replier.view.width(), 2),
    ));
    Ok(())
}
