//! Each kind of answer as text.

use super::pretty::Picture;
use super::{Frame, Renderer, Text, page};
use crate::algebra::eval::Approximation;
use crate::calculus::steps::Application;
use crate::kernel::expr::{Id, Node};
use crate::language::notation::{Phrase, Prose, Role, Sink, Style, printed_length, write_infix};
use crate::output::answer::{Answer, Inventory, Listed, Report};
use crate::questions::{Finding, Gradient};

/// The longest definition that is listed whole when no terminal limits it.
pub const LONGEST_LISTED: usize = 1 << 20;

impl Renderer<'_> {
    /// Nothing, if the answer is only for a person at a terminal and there is none.
    pub fn answer(&self, answer: &Answer) -> Option<Text> {
        let is_watched = self.view.screen.is_some();
        Some(match answer {
            Answer::Found(report) => return self.found(report),
            Answer::Defined(listed) if is_watched => {
                let value = listed.value.filter(|&value| value != listed.written).map(|value| {
                    Text::of(Role::Plain, " = ").and(&self.clipped(value, self.view.width()))
                });
                self.definition(listed, self.view.width())
                    .and(&value.unwrap_or_default())
                    .cut(self.view.width())
            }
            Answer::Done(message) if is_watched => Text::of(Role::Faint, message),
            Answer::Undone { line } if is_watched => {
                Text::of(Role::Faint, &format!("undid `{line}`"))
            }
            Answer::Declared { words, .. } if is_watched => self.prose(words),
            Answer::Inventory(inventory) => return self.inventory(inventory),

            Answer::Pretty(id) => Text::lines(self.stacked(*id, self.view.room()).rows),

            Answer::Explained { .. } => {
                Text::lines(self.paced(answer).into_iter().map(|frame| frame.text))
            }
            Answer::Variables(variables) => {
                let names: Vec<&str> = variables.iter().map(|&var| self.arena.name(var)).collect();
                Text::of(Role::Variable, &names.join(", "))
            }

            Answer::Tree(forest) => self.forest(forest, 0),
            Answer::Plot(plot) => self.plot(plot, 0),
            Answer::Explore(exploration) => {
                Text::lines(self.explored(exploration, self.view.height().saturating_sub(2)))
            }
            Answer::Exported(text) => text.clone().into(),
            Answer::Judged(judgement) => self.judgement(judgement),
            Answer::Page(markdown) => page(markdown, self.view),

            Answer::Applied { places, chosen } => self.applied(places, *chosen),
            Answer::Posed(words) => self.posed(Text::default(), words),
            Answer::Hint(words) => self.hint(words),
            Answer::Worked(worked) => self.worked(worked),
            Answer::Nothing
            | Answer::Request(_)
            | Answer::Defined(_)
            | Answer::Declared { .. }
            | Answer::Done(_)
            | Answer::Undone { .. } => return None,
        })
    }

    fn found(&self, report: &Report) -> Option<Text> {
        Some(match report.solved.finding.shown() {
            Finding::Flat(flat) if self.view.screen.is_none() && !flat.is_upright => {
                self.labelled(Text::default(), flat.formula)
            }
            Finding::Gradient(gradient) if gradient.variables.is_empty() => return None,
            Finding::Gradient(gradient) => {
                let text = self.gradient(gradient, report);
                if report.trees.trees.is_empty() && report.trees.columns.is_none() {
                    return Some(text);
                }
                let used = text
                    .plain
                    .lines()
                    .map(|line| line.len().div_ceil(self.view.width()))
                    .sum::<usize>()
                    + 1;
                text.then(Role::Plain, "\n\n").and(&self.forest(&report.trees, used))
            }
            Finding::Expression(id) => self.with_names(Text::default(), report.named(0), *id, 4),
            Finding::Value(result, digits) => self.evaluated(*result, digits.as_ref()),
            Finding::Matrix(matrix) => self.matrix(matrix),
            Finding::Backprop(passes) => {
                Text::lines(self.backprop(passes).into_iter().map(|frame| frame.text))
            }
            _ => self.report(report),
        })
    }

    /// An answer that has steps, frame by frame.
    pub fn paced(&self, answer: &Answer) -> Vec<Frame> {
        match answer {
            Answer::Found(report) if let Finding::Backprop(passes) = &report.solved.finding => {
                self.backprop(passes)
            }
            Answer::Explained { answer, derivations, methods, .. } => {
                let mut frames = self.paced(answer);
                for derivation in derivations {
                    let mut shown = self.frames(derivation);
                    if !frames.is_empty() && !shown.is_empty() {
                        shown[0].text = Text::of(Role::Plain, "\n").and(&shown[0].text);
                    }
                    frames.append(&mut shown);
                }
                if let Some(last) = frames.last_mut().filter(|_| !methods.others.is_empty()) {
                    let names: Vec<&str> =
                        methods.others.iter().map(|method| method.name()).collect();
                    let others = Text::of(Role::Faint, &format!("  also by: {}", names.join(", ")));
                    last.text = Text::lines(
                        [last.text.clone()]
                            .into_iter()
                            .chain(others.wrapped(self.view.width().max(self.view.room()), 4)),
                    );
                }
                let is_repeated = match answer.finding() {
                    Some(&Finding::Value(result, _)) => {
                        self.is_plain_number(result) && !frames.is_empty()
                    }
                    _ => false,
                };
                let summary = if (answer.adds_to_its_steps() && !is_repeated) || frames.is_empty() {
                    self.answer(answer)
                } else {
                    None
                };
                let gap = if frames.is_empty() { "" } else { "\n" };
                frames.extend(summary.map(|text| Frame {
                    text: Text::of(Role::Plain, gap).and(&text),
                    detail: Text::default(),
                }));
                frames
            }
            _ => Vec::new(),
        }
    }

    /// A label and an expression, stacked if that is the setting.
    pub fn labelled(&self, mut label: Text, id: Id) -> Text {
        if self.stacks {
            let room = self.view.room().saturating_sub(label.width());
            return Text::lines(Picture::from(label).beside(self.stacked(id, room)).rows);
        }
        // Marking runs is wasted on text that will not be coloured.
        match self.view.colour {
            true => write_infix(self.arena, id, self.style, &mut label),
            false => write_infix(self.arena, id, self.style, &mut label.plain),
        }
        label
    }

    /// An answer, in a terminal after its form in the user's names. If it would then take more than
    /// some lines, that form stands alone.
    fn with_names(&self, label: Text, named: Option<Id>, id: Id, most_lines: usize) -> Text {
        let Some(named) = named.filter(|_| self.view.screen.is_some()) else {
            return self.labelled(label, id);
        };
        let (width, first) = (self.view.width(), self.labelled(label, named));
        let rest = Text::of(Role::Faint, " = ").and(&self.clipped(id, most_lines * width));
        let last_line = first.plain.lines().last().map_or(0, |line| line.chars().count());
        if last_line + rest.width() <= width && !self.stacks {
            first.and(&rest)
        } else if most_lines > 1 && rest.width() < (most_lines - 1) * width {
            Text::lines([first].into_iter().chain(rest.broken_at_operators(width, 3)))
        } else {
            first.then(Role::Faint, " = ...")
        }
    }

    fn gradient(
        &self,
        Gradient { variables, partials, digits, .. }: &Gradient,
        report: &Report,
    ) -> Text {
        let mut text = Text::from(String::with_capacity(128));
        for (place, (&var, &partial)) in variables.iter().zip(partials).enumerate() {
            if place > 0 {
                text.put(Role::Plain, if self.stacks { "\n\n" } else { "\n" });
            }
            let mut line = if self.stacks { Text::default() } else { std::mem::take(&mut text) };
            line.put(
                if self.view.colour { Role::Focus } else { Role::Plain },
                self.arena.name(var),
            );
            line.put(Role::Plain, ": ");
            let line = match digits.get(place) {
                Some(Some(digits)) if !self.stacks => {
                    line.and(&self.evaluated(partial, Some(digits)))
                }
                _ => self.focused(Some(var)).with_names(
                    line,
                    report.named(place),
                    partial,
                    if variables.len() == 1 { 4 } else { 1 },
                ),
            };
            text = if self.stacks { text.and(&line) } else { line };
        }
        text
    }

    fn definition(&self, listed: &Listed, room: usize) -> Text {
        let renderer =
            Renderer { style: Style { exp_as_call: listed.exp_as_call, ..self.style }, ..*self };
        let head = Listed::head_of(&listed.name, &listed.parameters);
        let room = room.saturating_sub(head.len() + 6).max(10);
        Text::of(Role::Heading, &head)
            .then(Role::Plain, " = ")
            .and(&renderer.clipped(listed.written, room))
    }

    /// A question after its label.
    pub fn posed(&self, label: Text, words: &Prose) -> Text {
        match words.0[..] {
            [Phrase::Maths(id)] => self.on_the_board().labelled(label, id),
            _ => {
                Text::lines(label.and(&self.prose(words)).broken_at_operators(self.view.room(), 2))
            }
        }
    }

    fn inventory(&self, inventory: &Inventory) -> Option<Text> {
        let is_watched = self.view.screen.is_some();
        let room = if is_watched { 3 * self.view.width() } else { LONGEST_LISTED };
        let unknowns = (!inventory.unknowns.is_empty()).then(|| {
            Text::of(Role::Faint, "unknown: ").then(Role::Heading, &inventory.unknowns.join(", "))
        });
        let givens = inventory.givens.iter().map(|&given| self.clipped(given, room));
        let definitions = inventory.definitions.iter().map(|listed| {
            let value = listed
                .value
                .filter(|_| is_watched && listed.is_behind)
                .map(|value| Text::of(Role::Faint, " = ").and(&self.clipped(value, room)));
            self.definition(listed, room).and(&value.unwrap_or_default())
        });
        let rules = inventory.rules.iter().map(|(name, formula)| {
            Text::of(Role::Faint, "rule ")
                .then(Role::Rule, name)
                .then(Role::Plain, &format!(": {formula}"))
        });
        let assumed = (!inventory.assumptions.is_empty()).then(|| {
            Text::of(Role::Faint, "assumed: ").then(Role::Plain, &inventory.assumptions.join(", "))
        });
        let lines: Vec<Text> = unknowns
            .into_iter()
            .chain(assumed)
            .chain(givens)
            .chain(definitions)
            .chain(rules)
            .collect();
        if lines.is_empty() {
            is_watched.then(|| Text::of(Role::Faint, "nothing is defined; try `f = x^2`"))
        } else {
            Some(Text::lines(lines))
        }
    }

    /// What a rule gives, after the list of its places if there are several.
    fn applied(&self, places: &[Application], chosen: Option<usize>) -> Text {
        const MOST_LISTED: usize = 20;
        let board = self.on_the_board();
        let listed = places.iter().take(MOST_LISTED).enumerate().filter(|_| places.len() > 1).map(
            |(index, option)| {
                Text::of(Role::Faint, &format!("{}. at ", index + 1))
                    .and(&board.clipped(option.part, 60))
                    .then(Role::Faint, ": ")
                    .and(&board.clipped(option.line, 200))
            },
        );
        let advice = match chosen {
            Some(index) if places.len() > 1 => Some(format!(
                "place {} is taken; a number after the expression takes another",
                index + 1
            )),
            Some(_) => None,
            None => Some("choose a place by typing its number after the rule's name".to_owned()),
        };
        let result = chosen.map(|option| board.labelled(Text::default(), places[option].line));
        Text::lines(listed.chain(advice.map(|words| Text::of(Role::Faint, &words))).chain(result))
    }

    fn evaluated(&self, result: Id, value: Option<&Approximation>) -> Text {
        let exact = self.picture(result, self.view.room().saturating_sub(20));
        let Some(Approximation { decimal, .. }) = value.filter(|_| !self.is_plain_number(result))
        else {
            return Text::lines(exact.rows);
        };
        // Such a form says less than its decimal. A number is what was asked for, however long.
        const LONGEST_FORMULA: usize = 160;
        if self.arena.rational(result).is_none()
            && printed_length(self.arena, result) > LONGEST_FORMULA
        {
            return Text::of(Role::Plain, self.view.glyph("≈ ", "~ "))
                .then(Role::Number, &decimal.to_string());
        }
        let is_exact =
            self.arena.rational(result).is_some_and(|exact| Some(exact) == decimal.to_number());
        let sign = if is_exact { " = " } else { self.view.glyph(" ≈ ", " ~ ") };
        Text::lines(
            exact
                .beside(Text::of(Role::Plain, sign).then(Role::Number, &decimal.to_string()).into())
                .rows,
        )
    }

    fn is_plain_number(&self, id: Id) -> bool {
        let magnitude = if let Node::Neg(operand) = self.arena.node(id) { operand } else { id };
        self.arena.number(magnitude).is_some_and(|value| value.bits() < 50)
    }
}
