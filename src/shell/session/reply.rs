//! What a line gives back: blocks of text in order, or one JSON object.

use std::fmt::Write;

use serde_json::{Map, Value};

use crate::language::notation::{Role, Style};
use crate::language::syntax::{Diagnostic, LineKind, Piece, split_line, visible};
use crate::output::answer::Answer;
use crate::output::drawing::Drawing;
use crate::output::render::{Renderer, Text, View, error_keys, note, problem};
use crate::shell::console::is_dumb;
use crate::shell::screens::{Easel, Explorer, Keepsake, Screen, Stepper, TreeWalk};
use crate::shell::workspace::{Display, Response, Workspace};

#[derive(Debug)]
pub enum Block {
    Out(Text),
    /// A note or an error.
    Aside(Text),
    /// The next of the screens that came with the reply.
    Screen,
    Pause,
}

/// The answer to one line.
#[derive(Debug, Default)]
pub struct Reply {
    pub(crate) blocks: Vec<Block>,
    pub(crate) json: Option<String>,
    pub(crate) quits: bool,
    notes: Vec<String>,
    error: Option<String>,
}

impl Reply {
    /// What the program would print on standard output, without colour.
    pub fn text(&self) -> String {
        let mut all = String::new();
        for block in &self.blocks {
            if let Block::Out(text) = block {
                all += &text.plain;
                all += "\n";
            }
        }
        all
    }

    /// Remarks on how the line was read, one sentence each.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Why the line failed, if it did.
    pub fn error(&self) -> Option<&str> {
        self.error.as_deref()
    }
}

/// Builds a reply.
pub struct Replier {
    pub view: View,
    pub is_interactive: bool,
    reply: Reply,
    pub screens: Vec<Box<dyn Screen>>,
    /// The last picture in the reply.
    pub picture: Option<Keepsake>,
    /// The keys so far, if the reply is JSON.
    keys: Option<Map<String, Value>>,
    /// Answers are parts of a longer text, such as a lesson, so JSON gets them as `text`.
    pub is_narrating: bool,
    /// The line that an error's span points into, if it is not the one that was typed.
    pub failed_line: Option<String>,
}

impl Replier {
    pub fn new(view: View, is_interactive: bool, is_json: bool) -> Replier {
        let view = if is_json { View { screen: None, colour: false, ..view } } else { view };
        let keys = is_json.then(Map::new);
        Replier {
            view,
            is_interactive: is_interactive && !is_json,
            reply: Reply::default(),
            screens: Vec::new(),
            picture: None,
            keys,
            is_narrating: false,
            failed_line: None,
        }
    }

    pub fn say(&mut self, text: Text) {
        self.reply.blocks.push(Block::Out(text));
    }

    pub fn note(&mut self, text: String) {
        self.reply.blocks.push(Block::Aside(note(&text, self.view)));
        self.reply.notes.push(text);
    }

    /// Adds a key if the reply is JSON, and says whether it is.
    pub fn add_key(&mut self, key: &str, value: impl FnOnce() -> Value) -> bool {
        self.keys.as_mut().map(|keys| keys.insert(key.to_owned(), value())).is_some()
    }

    /// How many rows have been said since the reader last had to press a key.
    pub fn unread_rows(&self) -> usize {
        let rows = |block: &Block| {
            if let Block::Out(text) | Block::Aside(text) = block {
                Some(text.plain.lines().count().max(1))
            } else {
                None
            }
        };
        self.reply.blocks.iter().rev().map_while(rows).sum()
    }

    /// Leaves one empty line after what has been said, if anything has.
    pub fn start_paragraph(&mut self) {
        if let Some(Block::Out(text) | Block::Aside(text)) = self.reply.blocks.last()
            && !text.plain.is_empty()
        {
            self.say(Text::default());
        }
    }

    /// A confirmation, which a script does not need.
    pub fn confirm(&mut self, message: &str) {
        if self.view.screen.is_some() || self.keys.is_some() {
            self.say(Text::of(Role::Faint, &visible(message)));
        }
    }

    pub fn pause(&mut self) {
        self.reply.blocks.push(if self.is_interactive {
            Block::Pause
        } else {
            Block::Out(Text::default())
        });
    }

    pub fn quit(&mut self) {
        self.reply.quits = true;
    }

    pub fn renderer<'a>(&self, workspace: &'a Workspace, response: &Response) -> Renderer<'a> {
        Renderer {
            arena: &workspace.algebra,
            view: self.view,
            style: Style { exp_as_call: response.exp_as_call, ..Style::default() },
            stacks: workspace.state.settings.display == Display::Pretty,
        }
    }

    /// Shows a workspace's response, and hands its answer on.
    pub fn respond(
        &mut self,
        workspace: &Workspace,
        response: Response,
    ) -> Result<Answer, Diagnostic> {
        let renderer = self.renderer(workspace, &response);
        let is_echoed = matches!(response.answer, Ok(Answer::Defined(_)));
        if self.is_interactive && !response.read_as.is_empty() && !is_echoed {
            let mut echo = Text::of(Role::Faint, "read as: ");
            for (place, &id) in response.read_as.iter().take(8).enumerate() {
                echo = echo
                    .then(Role::Plain, if place == 0 { "" } else { ", " })
                    .and(&renderer.clipped(id, 3 * self.view.width()));
            }
            self.reply.blocks.push(Block::Aside(echo));
        }
        response.notes.into_iter().for_each(|text| self.note(text));
        let answer = response.answer?;
        if let Some(drawing) = Drawing::of(&answer) {
            self.picture = Some(Keepsake { easel: Easel::of(&renderer.showing(&answer)), drawing });
        }

        if let Some(keys) = &mut self.keys
            && (!self.is_narrating
                || matches!(answer, Answer::Judged(_) | Answer::Worked(_) | Answer::Hint(_)))
        {
            keys.extend(renderer.answer_keys(&answer));
            if !self.is_narrating {
                return Ok(answer);
            }
        }
        let screen: Box<dyn Screen> = match answer {
            Answer::Explore(exploration) if self.has_keys() => {
                Box::new(Explorer::new(Easel::of(&renderer), exploration))
            }
            Answer::Explained { is_paced: true, .. } if self.has_keys() => match answer {
                Answer::Explained { ref answer, .. }
                    if let Answer::Tree(forest) = &**answer
                        && forest.trees.first().is_some_and(|tree| !tree.variables.is_empty()) =>
                {
                    Box::new(TreeWalk::new(Easel::of(&renderer), forest.trees.clone()))
                }
                _ => Box::new(Stepper::new(Easel::of(&renderer), answer)),
            },
            _ => {
                self.reply.blocks.extend(renderer.answer(&answer).map(Block::Out));
                if let Answer::Found(report) = &answer
                    && self.is_interactive
                    && !self.is_narrating
                {
                    let hint = report
                        .next
                        .as_ref()
                        .map(|line| Text::of(Role::Faint, &format!("next: {}", visible(line))));
                    self.reply.blocks.extend(
                        hint.filter(|own| own.width() <= self.view.width()).map(Block::Aside),
                    );
                }
                return Ok(answer);
            }
        };
        self.screens.push(screen);
        self.reply.blocks.push(Block::Screen);
        Ok(Answer::Nothing)
    }

    /// Whether single keys can be read, and the window redrawn.
    fn has_keys(&self) -> bool {
        self.is_interactive && !is_dumb()
    }

    /// Drops what was to be printed, when it has all been taken back.
    pub fn retract(&mut self) {
        self.reply.blocks.clear();
    }

    pub fn fail(&mut self, mut failure: Diagnostic, line: &str) {
        let shown = problem(&failure, self.failed_line.as_deref().unwrap_or(line), self.view);
        self.reply.blocks.push(Block::Aside(shown));
        failure.span.take_if(|_| self.failed_line.is_some());
        self.keys.iter_mut().for_each(|keys| keys.extend(error_keys(&failure, line)));
        self.reply.error = Some(failure.message);
    }

    pub fn finish(mut self, line: &str) -> Reply {
        let Some(keys) = self.keys else { return self.reply };
        let text = self.reply.text();
        self.reply.blocks.clear();
        if self.reply.error.is_none() && matches!(split_line(Piece::whole(line)), LineKind::Blank) {
            return self.reply;
        }
        let mut object = Map::from_iter([("input".to_owned(), line.into())]);
        object.extend(keys);
        object.extend((!text.is_empty()).then(|| ("text".to_owned(), text.trim_end().into())));
        object.extend(
            (!self.reply.notes.is_empty())
                .then(|| ("notes".to_owned(), self.reply.notes.clone().into())),
        );
        self.reply.json = Some(without_raw_controls(Value::from(object).to_string()));
        self.reply
    }
}

/// JSON lets some control characters through unescaped, and a terminal might obey them.
fn without_raw_controls(json: String) -> String {
    if visible(&json) == json {
        return json;
    }
    json.chars().fold(String::new(), |mut escaped, c| {
        if visible(c.encode_utf8(&mut [0; 4])).starts_with(c) {
            escaped.push(c);
        } else {
            let _ = write!(escaped, "\\u{:04x}", u32::from(c));
        }
        escaped
    })
}
