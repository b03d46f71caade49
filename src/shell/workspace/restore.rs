//! Opening a saved workspace of any released format. The manual's page on files has the formats.

use crate::language::syntax;
use std::rc::Rc;

use super::Workspace;
use super::define::refuse_circle;
use super::definition::Definition;
use super::state::{Restoring, State};
use super::visible::Visible;
use crate::kernel::expr::Stored;
use crate::language::failure::Failure;
use crate::language::syntax::{Diagnostic, Expect, Piece, Reading};
use crate::output::answer::Answer;

pub const HEADER: &str = "# gradus workspace, format ";
pub const VERSION: u32 = 3;
/// From format 2 on, a file without this line has been cut short.
pub const CLOSING: &str = "# end of workspace";
pub const DIRECTIVE: &str = "#: ";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SavedFormat {
    Known,
    Newer,
}

/// Whether a file's first line marks it as a saved workspace.
pub fn saved_format(first_line: &str) -> Option<SavedFormat> {
    let version: u32 = first_line.trim().strip_prefix(HEADER)?.parse().ok()?;
    Some(if version <= VERSION { SavedFormat::Known } else { SavedFormat::Newer })
}

/// How many of a file's first lines are a saved workspace. One that this version cannot read whole
/// is refused.
pub fn saved_length(lines: &[String], name: &str) -> Result<usize, Diagnostic> {
    let first = lines.first().map_or("", |line| line.trim());
    let is_cut_header =
        lines.len() == 1 && first.len() > "# gradus".len() && HEADER.starts_with(first);
    let closing = lines.iter().position(|line| line.trim() == CLOSING);
    let lacks_end = first != format!("{HEADER}1") && closing.is_none();
    match saved_format(first) {
        Some(SavedFormat::Newer) => {
            Err(Diagnostic::new(format!("`{name}` was saved by a newer version of gradus")))
        }
        known if is_cut_header || (known.is_some() && lacks_end) => Err(Diagnostic::new(format!(
            "`{name}` has been cut short: its closing line, `{CLOSING}`, is missing"
        ))),
        // Format 1 ends with its settings.
        Some(_) => Ok(closing
            .or(lines.iter().rposition(|line| line.starts_with(":set ")))
            .map_or(lines.len(), |place| place + 1)),
        None => Ok(0),
    }
}

/// A line of a saved workspace that failed, by its number.
pub struct BadLine {
    pub number: usize,
    pub problem: Diagnostic,
}

impl Workspace {
    fn restoring(&mut self) -> &mut Restoring {
        Rc::make_mut(self.state.restoring.get_or_insert_default())
    }

    fn add_guard(&mut self, name: &str, guard: Piece) -> Result<(), Diagnostic> {
        let Some(definition) = self.state.definitions.get(name) else { return Ok(()) };
        let mut formula = definition.formula.clone();
        self.algebra.clear();
        let declared = State { declarations: self.state.declarations.clone(), ..State::default() };
        let nothing_defined = Visible { state: &declared, parameters: &formula.parameters };
        let guard = syntax::read(
            &mut self.algebra,
            guard,
            Expect::Expression,
            &nothing_defined,
            &mut Reading::default(),
        )?;
        formula.guards.push(Stored::capture(&self.algebra, guard));
        self.state.definitions.insert_mut(name.to_owned(), formula.define(name));
        Ok(())
    }

    /// Obeys a `#:` line. `made` are the definitions so far.
    fn direct(&mut self, line: Piece, made: &mut [Rc<Definition>]) -> Result<(), Diagnostic> {
        if let Some((name, guard)) = line.split_once(" needs ") {
            self.add_guard(name.text, guard)?;
            made.last_mut()
                .into_iter()
                .zip(self.state.definitions.get(name.text))
                .for_each(|(last, now)| *last = now.clone());
            return Ok(());
        }
        let Some((name, said)) = line.text.split_once(" is ") else { return Ok(()) };
        if let Some(variables) = said.strip_prefix("of ") {
            self.restoring()
                .variables
                .insert(name.to_owned(), variables.split(", ").map(str::to_owned).collect());
            return Ok(());
        }
        self.state.definitions.remove_mut(name);
        self.state.declare().forget(name);
        self.restoring().plain.remove(name);
        let number =
            said.strip_prefix("definition ").and_then(|number| number.parse::<usize>().ok());
        match (said, number.and_then(|number| made.get(number.checked_sub(1)?))) {
            (_, Some(definition)) => {
                self.state.definitions.insert_mut(name.to_owned(), definition.clone())
            }
            ("plain", _) => drop(self.restoring().plain.insert(name.to_owned())),
            ("free", _) => {}
            _ => return Err(Diagnostic::new("this line of the saved workspace has been damaged")),
        }
        Ok(())
    }

    fn replay_saved(
        &mut self,
        line: &str,
        made: &mut Vec<Rc<Definition>>,
    ) -> Result<(), Diagnostic> {
        if let Some(directive) = Piece::whole(line).strip_prefix(DIRECTIVE) {
            return self.direct(directive, made);
        }
        match self.run(line).answer? {
            Answer::Request(_) => {
                return Err(Diagnostic::new(
                    "a saved workspace holds only definitions and settings",
                ));
            }
            Answer::Defined(listed) => {
                made.extend(self.state.definitions.get(&listed.name).cloned());
                self.restoring().plain.remove(&listed.name);
                self.restoring().variables.clear();
            }
            _ => {}
        }
        Ok(())
    }

    /// The letters of an old format's definitions were variables. Those that have no definition now
    /// are free from here on.
    fn free_plain_letters(&mut self, names: Vec<String>) {
        for name in names {
            let Some(mut formula) =
                self.state.definitions.get(&name).map(|definition| definition.formula.clone())
            else {
                continue;
            };
            for (letter, _) in formula
                .meanings
                .extract_if(.., |letter, _| !self.state.definitions.contains_key(letter))
            {
                self.state.awaited.insert_mut(letter);
            }
            self.state.definitions.insert_mut(name.clone(), formula.define(&name));
        }
    }

    /// Adds a saved workspace to this one. It is rebuilt apart, so that its names keep their meanings.
    pub fn restore(&mut self, lines: &[String]) -> Result<(), BadLine> {
        let (mut apart, mut made) = (self.sibling(), Vec::new());
        let is_written_out = lines[0].trim() != format!("{HEADER}{VERSION}");
        apart.restoring().is_written_out = is_written_out;
        for (number, line) in (1..).zip(lines) {
            apart.replay_saved(line, &mut made).map_err(|problem| BadLine { number, problem })?;
        }
        self.state.overlay(&apart.state);
        if is_written_out {
            self.free_plain_letters(apart.state.definitions.keys().cloned().collect());
        }
        let (state, arena) = (&self.state, &mut self.algebra);
        for name in state.definitions.keys().filter(|name| state.awaited.contains(*name)) {
            arena.clear();
            if let Err(Failure::Typed(problem)) = refuse_circle(arena, state, name) {
                return Err(BadLine { number: 1, problem });
            }
        }
        Ok(())
    }
}
