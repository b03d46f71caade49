//! A lesson or quiz in progress. It has a workspace of its own, so the user's is left alone.

use std::collections::VecDeque;

use super::files::{folder_of, run_borrowed};
use super::reply::Replier;
use super::score::{Credit, Scored, score};
use super::word::Word;
use crate::algebra::rules::{Chapter, Step};
use crate::kernel::number::Truth;
use crate::language::notation::{Prose, Role};
use crate::language::syntax::{Diagnostic, visible};
use crate::output::answer::Answer;
use crate::output::render::{Text, View, page};
use crate::shell::workspace::Workspace;
use crate::tutor::{Cue, Exercise, Lesson, Points};

#[derive(Debug)]
struct Asked {
    question: Exercise,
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
    marks: Vec<Scored>,
    loads: usize,
}

impl Activity {
    pub const WORDS: &[Word] = &[Word::Hint, Word::Steps, Word::Skip, Word::Quit];

    pub fn new(lesson: Lesson, name: &str, user: &Workspace) -> Activity {
        let mut workspace = user.sibling();
        workspace.state.settings.display = user.state.settings.display;
        let questions = lesson.exercises().count();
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

    pub fn is_over(&self) -> bool {
        self.asked.is_none()
    }

    /// Plays up to the next question, or to the end.
    pub fn advance(&mut self, replier: &mut Replier) -> Result<(), Diagnostic> {
        replier.is_narrating = true;
        while let Some(cue) = self.cues.pop_front() {
            match cue {
                Cue::Title(title) => {
                    replier.start_paragraph();
                    replier.say(Text::of(Role::Heading, &visible(&title.replace('`', ""))))
                }
                Cue::Say(paragraph) => {
                    replier.start_paragraph();
                    replier.say(narrated(&paragraph, replier.view));
                }
                Cue::Pause => replier.pause(),
                Cue::Run { line, number } => {
                    if [":plot", ":study"].iter().any(|command| line.starts_with(command))
                        && replier
                            .view
                            .screen
                            .is_some_and(|(_, rows)| replier.unread_rows() + SMALLEST_PLOT > rows)
                    {
                        replier.pause();
                    }
                    // The live graph would hide what has just been said.
                    if line.starts_with(":explore")
                        && replier.is_interactive
                        && replier.unread_rows() > 0
                    {
                        replier.pause();
                    }
                    replier.start_paragraph();
                    replier.say(Text::of(Role::Faint, "> ").then(Role::Heading, &visible(&line)));
                    let view = make_room(replier);
                    let outcome = run_borrowed(
                        &mut self.workspace,
                        &line,
                        folder_of(&self.name).as_deref(),
                        &mut self.loads,
                        replier,
                    );
                    replier.view = view;
                    if let Err(problem) = outcome {
                        // A lesson may show an error on purpose, so it goes on.
                        replier.failed_line.get_or_insert(line);
                        replier.fail(problem.placed(Some((&self.name, number))), "");
                        replier.failed_line = None;
                        if self.workspace.is_cancelled() {
                            return Ok(());
                        }
                    }
                }
                Cue::Ask(question) => match self.ask(&question, replier) {
                    Err(problem) if !self.workspace.is_cancelled() => {
                        self.questions -= 1;
                        replier.failed_line = Some(question.problem);
                        replier.fail(problem.placed(Some((&self.name, question.number))), "");
                        replier.failed_line = None;
                    }
                    asked => return asked,
                },
            }
        }
        self.end(replier);
        Ok(())
    }

    fn ask(&mut self, question: &Exercise, replier: &mut Replier) -> Result<(), Diagnostic> {
        let response = self.workspace.pose(&question.problem, question.terms);
        let renderer = replier.renderer(&self.workspace, &response);
        let Answer::Posed(words) = response.answer? else { return Ok(()) };
        let terms = question.terms;
        let worth = [
            (terms.points != Points::ONE).then(|| terms.points.counted()),
            terms.is_exact.then(|| "exact".to_owned()),
        ];
        let worth =
            worth.into_iter().flatten().reduce(|first, second| format!("{first}, {second}"));
        let worth = worth.map_or(String::new(), |worth| format!(" ({worth})"));
        let mut label = Text::of(
            Role::Heading,
            &format!("Question {} of {}{worth}: ", self.marks.len() + 1, self.questions),
        );
        replier.start_paragraph();
        if let Some(wording) = &question.wording {
            replier.say(Text::lines([std::mem::take(&mut label), narrated(wording, replier.view)]));
        }
        if question.wording.is_none() || terms.is_shown != Some(false) {
            replier.say(renderer.posed(label, &words));
        }
        if self.marks.is_empty() {
            let wanted = if question.is_command() { "answer" } else { "derivative" };
            replier.say(page(
                &format!("Type the {wanted}, or `hint`, `steps`, `skip` or `quit`."),
                replier.view,
            ));
        }
        self.asked = Some(Asked { question: question.clone(), wrong_answers: 0, hints: 0 });
        Ok(())
    }

    pub fn respond(&mut self, line: &str, replier: &mut Replier) -> Result<(), Diagnostic> {
        replier.is_narrating = true;
        let Some(asked) = &mut self.asked else { return Ok(()) };
        let mark = match Word::of(line, Activity::WORDS) {
            Some(Word::Quit) => {
                self.end(replier);
                return Ok(());
            }
            Some(Word::Hint) => {
                asked.hints += 1;
                return hint(&mut self.workspace, &asked.question.problem, asked.hints, replier);
            }
            Some(given_up) => {
                let has_steps = given_up == Word::Steps;
                replier.say(Text::of(
                    Role::Faint,
                    if has_steps { "The steps:" } else { "Skipped. The answer:" },
                ));
                let response = self.workspace.solution(&asked.question.problem, has_steps);
                replier.respond(&self.workspace, response)?;
                Credit::Missed
            }
            None => {
                let response = self.workspace.mark(&asked.question, line);
                let Answer::Judged(judgement) = replier.respond(&self.workspace, response)? else {
                    return Ok(());
                };
                if judgement.verdict.is_equal() != Truth::Yes {
                    asked.wrong_answers += 1;
                    return Ok(());
                }
                if asked.wrong_answers == 0 { Credit::FirstTime } else { Credit::Eventually }
            }
        };
        let scored = |Asked { question, .. }| Scored {
            topic: question.topic,
            mark,
            worth: question.terms.points,
        };
        self.marks.extend(self.asked.take().map(scored));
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

fn narrated(paragraph: &str, view: View) -> Text {
    page(&paragraph.lines().map(visible).collect::<Vec<_>>().join("\n"), view)
}

/// The rows that the smallest plot worth drawing takes, with its line and its axis.
const SMALLEST_PLOT: usize = 16;

/// Takes the rows that have not been read off the screen that a drawing may fill. Gives the view as
/// it was.
fn make_room(replier: &mut Replier) -> View {
    let (view, unread) = (replier.view, replier.unread_rows());
    replier.view.screen =
        view.screen.map(|(columns, rows)| (columns, rows.saturating_sub(unread + 2)));
    view
}

/// Names the `count`th step of the solution, without its result.
fn hint(
    workspace: &mut Workspace,
    problem: &str,
    count: usize,
    replier: &mut Replier,
) -> Result<(), Diagnostic> {
    let mut response = workspace.solution(problem, true);
    let Ok(Answer::Explained { derivations, .. }) = &response.answer else {
        return response.answer.map(drop);
    };
    let is_telling = |step: &&Step| {
        problem.contains(':') || step.rules.iter().any(|rule| rule.chapter == Chapter::Derivatives)
    };
    let lead = if count == 1 { "the first step is" } else { "the next step is" };
    let words = match derivations
        .iter()
        .flat_map(|derivation| &derivation.steps)
        .filter(is_telling)
        .nth(count - 1)
    {
        Some(step) if step.about.is_empty() => format!("{lead} \"{}\"", step.name).into(),
        Some(step) => Prose::from(format!("{lead} \"{}\": ", step.name)).and(step.about.clone()),
        None => "that was the last rule; to see the work, type `steps`".into(),
    };
    (response.answer, response.notes, response.read_as) =
        (Ok(Answer::Hint(words)), Vec::new(), Vec::new());
    replier.respond(workspace, response).map(drop)
}
