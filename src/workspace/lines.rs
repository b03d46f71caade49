//! The three kinds of line: an expression, a definition and a command.

use rustc_hash::FxHashSet;

use super::answer::Listed;
use super::euler::Use;
use super::job::{Done, Job, fail, fail_at};
use super::settings::Euler;
use super::{Answer, commands};
use crate::calculus::{Point, gradient, guards, has_value};
use crate::expr::{Fault, Features, Id, Ids, Limit, limits};
use crate::rewrite::Goal;
use crate::syntax::{Line, Piece, excerpt, is_reserved, split_line};

impl Job<'_> {
    pub fn line(&mut self, line: Piece) -> Done {
        match split_line(line) {
            Line::Blank => Ok(Answer::Nothing),
            Line::Command { name, rest } => commands::run(self, name, rest),
            Line::Definition { name, parameters, body } => self.define(name, &parameters, body),
            Line::Expression(piece)
                if ["help", "quit", "exit"].contains(&piece.text)
                    && !self.state.definitions.contains_key(piece.text) =>
            {
                let command = if piece.text == "help" { "help" } else { "quit" };
                self.reading.note(format!(
                    "`{}` is read as a variable; commands start with a colon, as in `:{command}`",
                    piece.text
                ));
                self.expression(piece)
            }
            Line::Expression(piece) => self.expression(piece),
        }
    }

    /// Runs a line with its steps.
    pub fn explained(&mut self, line: Piece, is_paced: bool) -> Done {
        self.derivations = Some(Vec::new());
        self.usage = "";
        let answer = match self.line(line)? {
            Answer::Explained { answer, derivations, .. } => {
                return Ok(Answer::Explained { answer, derivations, is_paced, is_repeat: false });
            }
            answer => Box::new(answer),
        };
        if !self.has_steps {
            return fail_at(
                line,
                "this line has no steps; they explain derivatives, :simplify, :expand, :factor, :eval, :implicit and :backprop",
            );
        }
        Ok(Answer::Explained {
            answer,
            derivations: self.derivations.take().unwrap_or_default(),
            is_paced,
            is_repeat: false,
        })
    }

    fn expression(&mut self, piece: Piece) -> Done {
        let id = self.formula(piece, &[])?;
        let purpose = if self.reading.asks_derivative { Use::Unlisted } else { Use::Listed };
        let id = self.settle_e(id, purpose, &[]);
        if !self.reading.asks_derivative && !self.engine.arena.is_constant(id) {
            let variables = self.engine.arena.variables(id);
            let partials = self.partials(id, &variables)?;
            return Ok(Answer::Gradient { variables, partials, trees: Vec::new() });
        }
        let level = if self.engine.arena.is_constant(id) {
            Default::default()
        } else {
            self.state.settings.simplify
        };
        self.value(id, Goal::Simplify(level))
    }

    /// An expression rewritten as the answer, with a note if it is a slope that does not exist.
    pub fn value(&mut self, id: Id, goal: Goal) -> Done {
        let result = self.rewritten(id, goal)?;
        if self.engine.arena.is_constant(result) {
            self.note_unless_smooth(&[])?;
        }
        Ok(Answer::Value(result))
    }

    pub fn partials(&mut self, id: Id, variables: &[Id]) -> Done<Vec<Id>> {
        let level = self.state.settings.simplify;
        if self.derivations.is_some() || variables.len() == 1 {
            let pending: Ids =
                variables.iter().map(|&var| self.engine.arena.diff(id, var)).collect();
            return pending
                .into_iter()
                .map(|pending| self.rewritten(pending, Goal::Simplify(level)))
                .collect();
        }
        self.has_steps = true;
        Ok(gradient(self.engine, id, variables, level)?)
    }

    /// Notes if the value comes from a derivative that does not exist at the point.
    pub fn note_unless_smooth(&mut self, point: &Point) -> Done<()> {
        for guard in std::mem::take(&mut self.reading.guards) {
            for part in guards(self.engine, guard)? {
                if !has_value(self.engine, part, point)? {
                    self.reading.note(
                        "this is only the value of the derivative's formula: the function is undefined or not smooth at that point",
                    );
                    return Ok(());
                }
            }
            // The answer may still hold other variables, which get their values later.
            if point.is_empty() {
                self.reading.guards.push(guard);
            }
        }
        Ok(())
    }

    fn define(&mut self, name: Piece, parameters: &[Piece], body: Piece) -> Done {
        let name = definable(name)?;
        let names = parameter_names(parameters)?;
        if body.text.is_empty() {
            return fail(format!(
                "expected an expression after `=`; `:unset {}` removes a definition",
                excerpt(&name)
            ));
        }
        let mut id = self.formula(body, &names)?;
        let named: Ids =
            names.iter().map(|parameter| self.engine.arena.variable(parameter)).collect();
        // While nothing decides `e`, a definition keeps it open for the lines that use it.
        let is_open = self.state.settings.e == Euler::Auto
            && !self.reading.pins_e
            && !names.iter().any(|parameter| parameter == "e")
            && !self.engine.arena.has(id, Features::EULER | Features::PENDING);
        if !is_open {
            id = self.settle_e(id, Use::Unlisted, &named);
        }
        let id = self.resolved(id)?;
        if self.engine.arena.nesting(id) > limits::NESTING {
            return Err(Fault::from(Limit::Nesting).into());
        }
        self.engine.adopt(id)?;
        let kept = self.guards_to_keep()?;
        let binding = self.binding(id, names, &kept);
        let listed = Listed::of(&name, &binding, id, self.e_is_variable);
        self.state.definitions.insert_mut(name, binding);
        Ok(Answer::Defined(listed))
    }

    /// The conditions of the derivatives on this line, if they are small enough to save and read back.
    fn guards_to_keep(&mut self) -> Done<Ids> {
        const LARGEST_GUARD: u32 = 10_000;
        const MOST_GUARDS: usize = 24;
        let mut kept = Ids::new();
        for guard in std::mem::take(&mut self.reading.guards) {
            for part in guards(self.engine, guard)? {
                let arena = &self.engine.arena;
                let is_small =
                    arena.size(part) < LARGEST_GUARD && arena.nesting(part) < limits::NESTING / 2;
                if is_small && kept.len() < MOST_GUARDS && !kept.contains(&part) {
                    kept.push(part);
                }
            }
        }
        Ok(kept)
    }
}

fn definable(piece: Piece) -> Done<String> {
    let name = piece.name().unwrap_or_default();
    if is_reserved(&name) {
        let advice = "for an equation, use `:implicit`";
        return fail_at(piece, format!("`{name}` is built in and cannot be defined; {advice}"));
    }
    Ok(name)
}

fn parameter_names(parameters: &[Piece]) -> Done<Vec<String>> {
    let (mut names, mut seen) = (Vec::new(), FxHashSet::default());
    for &piece in parameters {
        let name = definable(piece)?;
        if !seen.insert(name.clone()) {
            return fail_at(piece, format!("the parameter `{}` is named twice", excerpt(&name)));
        }
        names.push(name);
    }
    Ok(names)
}
