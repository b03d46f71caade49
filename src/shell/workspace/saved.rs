//! A workspace as a script that rebuilds it exactly. The format is in the manual's page on files.

use rustc_hash::{FxHashMap, FxHashSet};

use super::euler::has_variable_e;
use super::settings::Euler;
use super::state::Visible;
use super::{SETTINGS, State, Workspace};
use crate::kernel::expr::{Arena, Features, Id, Ids, Stored};
use crate::kernel::work::limits;
use crate::language::notation::{Style, plain};
use crate::language::syntax::{self, Binding, Diagnostic, Expect, Piece, Reading};
use crate::output::answer::Listed;

const HEADER: &str = "# gradus workspace, format ";
const VERSION: u32 = 2;
/// From format 2 on, a file without this line has been cut short.
const CLOSING: &str = "# end of workspace";
const GUARD: &str = "#: ";
/// A definition larger than this is written in parts, so that what it shares stays shared.
const WHOLE_UP_TO: u32 = 10_000;
const PART_SIZE: u32 = 400;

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
        Some(_) => Ok(closing.map_or(lines.len(), |place| place + 1)),
        None => Ok(0),
    }
}

#[derive(Clone, Copy)]
struct Definition<'a> {
    name: &'a str,
    binding: &'a Binding,
    body: Id,
    /// Of the whole body, since a helper that stands in for it has to be read under it too.
    e: Option<Euler>,
}

struct Saver<'a> {
    arena: Arena,
    state: &'a State,
    lines: Vec<String>,
    helpers: Vec<String>,
    e: Euler,
}

impl Saver<'_> {
    /// A name that is neither defined nor a variable anywhere.
    fn helper(&mut self) -> String {
        let mut name = format!("part{}", self.helpers.len() + 1);
        while self.state.definitions.contains_key(&name)
            || self.state.declarations.unknowns.contains_key(&name)
            || self.arena.find_variable(&name).is_some()
        {
            name.push('_');
        }
        self.helpers.push(name.clone());
        name
    }

    /// The setting under which a body reads back with its `e` meaning what it does.
    fn meaning_of_e(&self, body: Id, binding: &Binding) -> Option<Euler> {
        let has_variable = has_variable_e(&self.arena, body);
        let has_constant = self.arena.has(body, Features::EULER);
        match (binding.pins_e, has_constant) {
            (true, _) if has_variable || has_constant => Some(Euler::Variable),
            (false, true) => Some(Euler::Constant),
            _ => has_variable.then_some(Euler::Auto),
        }
    }

    fn assign(&mut self, head: &str, body: Id, e: Option<Euler>) {
        if let Some(e) = e.filter(|&e| e != self.e) {
            self.e = e;
            self.lines.push(format!(":set e {e:?}").to_lowercase());
        }
        let style = Style { exp_as_call: self.e != Euler::Constant, ..Style::default() };
        self.lines.push(format!("{head} = {}", plain(&self.arena, body, style)));
    }

    /// A short stand-in for a body, with helpers defined for its large parts.
    fn in_parts(&mut self, body: Id, e: Option<Euler>) -> Id {
        if self.arena.size(body) <= WHOLE_UP_TO {
            return body;
        }
        let mut short: FxHashMap<Id, Id> = FxHashMap::default();
        for id in self.arena.post_order(&[body]) {
            let parts: Ids = self.arena.args(id).iter().map(|part| short[part]).collect();
            let mut written = self.arena.rebuild(id, &parts);
            if self.arena.size(written) > PART_SIZE && id != body {
                written = self.named(written, e);
            }
            short.insert(id, written);
        }
        short[&body]
    }

    fn named(&mut self, body: Id, e: Option<Euler>) -> Id {
        let name = self.helper();
        self.assign(&name, body, e);
        self.arena.variable(&name)
    }

    /// Writes the rules, the unknown functions and their values, which no definition may affect.
    fn declare_all(&mut self, bodies: &[Id]) {
        let declarations = &self.state.declarations;
        self.lines.extend(
            declarations
                .rules
                .iter()
                .map(|identity| format!(":rule {}: {}", identity.rule.name, identity.rule.formula)),
        );
        // Loading one workspace over another can leave a use of an unknown that is not declared.
        let mut unknowns = declarations.unknowns.clone();
        for unknown in
            self.arena.post_order(bodies).into_iter().filter_map(|id| self.arena.unknown(id))
        {
            unknowns.entry(unknown.name.clone()).or_insert_with(|| unknown.variables.clone());
        }
        self.lines.extend(
            unknowns
                .iter()
                .map(|(name, variables)| format!(":unknown {}", Listed::head_of(name, variables))),
        );
        for given in &declarations.givens {
            let (call, value) =
                (given.call.restore(&mut self.arena), given.value.body.restore(&mut self.arena));
            let (head, e) = (
                plain(&self.arena, call, Style::default()),
                self.meaning_of_e(value, &given.value),
            );
            self.assign(&head, value, e);
        }
    }

    /// Writes the definitions. A name that is a variable in another body is *late*: it must not be
    /// defined until that body has been read.
    fn define_all(&mut self) {
        let mut all = Vec::new();
        for (name, binding) in &self.state.definitions {
            let body = binding.body.restore(&mut self.arena);
            all.push(Definition { name, binding, body, e: self.meaning_of_e(body, binding) });
        }
        let bodies: Vec<Id> = all.iter().map(|definition| definition.body).collect();
        self.declare_all(&bodies);
        let mut late = FxHashSet::default();
        for &Definition { name, body, .. } in &all {
            let others = self.arena.variables(body).into_iter().map(|var| self.arena.name(var));
            late.extend(others.filter(|&other| other != name).map(str::to_owned));
            if self.arena.has(body, Features::EULER) {
                late.insert("e".to_owned());
            }
            if self.arena.has(body, Features::PIECES) {
                late.extend(["cases", "min", "max"].map(str::to_owned));
            }
        }
        for definition in &mut all {
            let Definition { name, body, e, .. } = *definition;
            definition.body = self.in_parts(body, e);
            if late.contains(name) && self.mentions_defined_name(body) {
                definition.body = self.named(definition.body, e);
            }
        }
        all.sort_by_key(|definition| late.contains(definition.name));
        for Definition { name, binding, body, e } in all {
            self.assign(&Listed::head_of(name, &binding.parameters), body, e);
            for guard in &binding.guards {
                let guard = guard.restore(&mut self.arena);
                let style = Style { exp_as_call: true, ..Style::default() };
                self.lines
                    .push(format!("{GUARD}{name} needs {}", plain(&self.arena, guard, style)));
            }
        }
    }

    fn mentions_defined_name(&self, body: Id) -> bool {
        let is_defined = |name: &str| self.state.definitions.contains_key(name);
        (self.arena.has(body, Features::EULER) && is_defined("e"))
            || self.arena.variables(body).iter().any(|&var| is_defined(self.arena.name(var)))
    }
}

impl State {
    pub fn script(&self) -> Result<String, Diagnostic> {
        let mut script = Saver {
            arena: Arena::default(),
            state: self,
            lines: vec![format!("{HEADER}{VERSION}")],
            helpers: Vec::new(),
            e: Euler::Auto,
        };
        script.define_all();
        if !script.helpers.is_empty() {
            script.lines.push(format!(":unset {}", script.helpers.join(", ")));
        }
        script.lines.extend(
            SETTINGS
                .iter()
                .map(|setting| format!(":set {} {}", setting.key, setting.value(&self.settings))),
        );
        script.lines.push(CLOSING.to_owned());
        if script.lines.iter().any(|line| line.len() > limits::LINE_BYTES) {
            return Err(Diagnostic::new(
                "a definition is one flat expression beyond the limit of 16 MB for a line, so it cannot be saved",
            ));
        }
        Ok(script.lines.join("\n") + "\n")
    }
}

impl Workspace {
    /// Takes a saved workspace's `#: NAME needs EXPR` line. Any other line is left alone.
    pub(super) fn restore_guard(&mut self, line: &str) -> Result<(), Diagnostic> {
        let Some((name, guard)) =
            line.strip_prefix(GUARD).and_then(|rest| rest.split_once(" needs "))
        else {
            return Ok(());
        };
        let Some(mut binding) = self.state.definitions.get(name).cloned() else { return Ok(()) };
        self.algebra.clear();
        let declared = State { declarations: self.state.declarations.clone(), ..State::default() };
        let nothing_defined = Visible { state: &declared, parameters: &binding.parameters };
        let guard = Piece::whole(line).part(guard);
        let guard = syntax::read(
            &mut self.algebra,
            guard,
            Expect::Expression,
            &nothing_defined,
            &mut Reading::default(),
        )?;
        binding.guards.push(Stored::capture(&self.algebra, guard));
        self.state.definitions.insert_mut(name.to_owned(), binding);
        Ok(())
    }
}
