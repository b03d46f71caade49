//! A workspace as a script that rebuilds it exactly. Definitions are written in the order in which
//! they were made, and a `#:` line says so wherever a name has to mean something else.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::definition::{Definition, Formula, Meaning, names_in};
use super::euler::has_variable_e;
use super::restore::{CLOSING, DIRECTIVE, HEADER, VERSION};
use super::settings::{Euler, SETTINGS};
use super::state::State;
use crate::kernel::expr::{Arena, Features, Id, Ids, Node};
use crate::kernel::work::limits;
use crate::language::notation::{Style, plain};
use crate::language::syntax::Diagnostic;
use crate::output::answer::Listed;

/// A definition larger than this is written in parts, so that what it shares stays shared.
const WHOLE_UP_TO: u32 = 10_000;
const PART_SIZE: u32 = 400;

/// What a name stands for at some line of the script.
#[derive(Clone, Debug, PartialEq)]
enum Standing {
    Free,
    Plain,
    /// By its number in the script.
    Defined(usize),
    Unknown(Vec<String>),
}

struct Saver<'a> {
    arena: Arena,
    state: &'a State,
    lines: Vec<String>,
    standings: BTreeMap<String, Standing>,
    /// The number in the script of each definition, by its serial number.
    numbers: FxHashMap<u64, usize>,
    count: usize,
    e: Euler,
}

impl Saver<'_> {
    fn require(&mut self, name: &str, wanted: Standing) {
        if *self.standings.get(name).unwrap_or(&Standing::Free) == wanted {
            return;
        }
        self.lines.push(match &wanted {
            Standing::Free => format!("{DIRECTIVE}{name} is free"),
            Standing::Plain => format!("{DIRECTIVE}{name} is plain"),
            Standing::Defined(number) => format!("{DIRECTIVE}{name} is definition {number}"),
            Standing::Unknown(variables) => {
                format!(":unknown {}", Listed::head_of(name, variables))
            }
        });
        self.standings.insert(name.to_owned(), wanted);
    }

    /// Gives each name in an expression the meaning that it has there.
    fn prepare(&mut self, body: Id, formula: &Formula) {
        let mut names = names_in(&self.arena, body);
        names.extend(self.arena.has(body, Features::EULER).then(|| "e".to_owned()));
        names.extend(self.arena.has(body, Features::PIECES).then(|| "cases".to_owned()));
        let unreserved = |part| match self.arena.node(part) {
            Node::Call(func, _) if !func.row().is_reserved => Some(func.name().to_owned()),
            _ => None,
        };
        names.extend(self.arena.post_order(&[body]).into_iter().filter_map(unreserved));
        let calls =
            self.arena.find_all(body, Features::UNKNOWN, |part| self.arena.unknown(part).is_some());
        let called: FxHashMap<String, Vec<String>> = calls
            .iter()
            .filter_map(|&call| self.arena.unknown(call))
            .map(|call| (call.name.clone(), call.variables.clone()))
            .collect();
        for name in names
            .iter()
            .map(|name| name.trim_end_matches('\''))
            .filter(|name| !formula.parameters.iter().any(|parameter| parameter == name))
        {
            let wanted = match (
                formula.meanings.get(name),
                called.get(name),
                self.state.declarations.unknowns.get(name),
            ) {
                (Some(Meaning::Defined { definition, .. }), ..) => {
                    Standing::Defined(self.numbers[&definition.serial])
                }
                (Some(Meaning::Plain), ..) => Standing::Plain,
                (None, Some(variables), _) => Standing::Unknown(variables.clone()),
                (None, None, Some(variables)) if !variables.is_empty() => {
                    Standing::Unknown(variables.clone())
                }
                (None, None, _) => Standing::Free,
            };
            self.require(name, wanted);
        }
    }

    /// The setting under which a body reads back with its `e` meaning what it does.
    fn meaning_of_e(&self, body: Id, pins_e: bool) -> Option<Euler> {
        let has_variable = has_variable_e(&self.arena, body);
        let has_constant = self.arena.has(body, Features::EULER);
        match (pins_e, has_constant) {
            (true, _) if has_variable || has_constant => Some(Euler::Variable),
            (false, true) => Some(Euler::Constant),
            _ => has_variable.then_some(Euler::Auto),
        }
    }

    fn assign(&mut self, head: &str, body: Id, e: Option<Euler>) {
        if let Some(e) = e.filter(|&e| e != self.e) {
            self.e = e;
            self.lines.push(format!(
                ":set e {}",
                match e {
                    Euler::Auto => "auto",
                    Euler::Constant => "constant",
                    Euler::Variable => "variable",
                }
            ));
        }
        let style = Style { exp_as_call: self.e != Euler::Constant, ..Style::default() };
        self.lines.push(format!("{head} = {}", plain(&self.arena, body, style)));
    }

    fn count_as(&mut self, name: &str) {
        self.count += 1;
        self.standings.insert(name.to_owned(), Standing::Defined(self.count));
    }

    /// Defines a part under a name that nothing else has.
    fn helper(&mut self, body: Id, e: Option<Euler>) -> Id {
        let mut name = format!("part{}", self.count + 1);
        while self.state.definitions.contains_key(&name)
            || self.state.awaited.contains(&name)
            || self.standings.contains_key(&name)
            || self.arena.find_variable(&name).is_some()
        {
            name.push('_');
        }
        self.assign(&name, body, e);
        self.count_as(&name);
        self.arena.variable(&name)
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
                written = self.helper(written, e);
            }
            short.insert(id, written);
        }
        short[&body]
    }

    fn define(&mut self, name: &str, definition: &Rc<Definition>) {
        let formula = &definition.formula;
        let body = formula.written.restore(&mut self.arena);
        let e = self
            .meaning_of_e(body, formula.pins_e)
            .filter(|_| !matches!(formula.meanings.get("e"), Some(Meaning::Defined { .. })));
        self.prepare(body, formula);
        let short = self.in_parts(body, e);
        for (other, meaning) in &formula.meanings {
            if let Meaning::Defined { definition, variables } = meaning
                && !variables.is_empty()
            {
                let written = definition.formula.written.restore(&mut self.arena);
                let is_evident = definition.formula.meanings.is_empty()
                    && names_in(&self.arena, written) == *variables
                    && !self.standings.contains_key(&variables[0]);
                self.lines.extend(
                    (!is_evident)
                        .then(|| format!("{DIRECTIVE}{other} is of {}", variables.join(", "))),
                );
            }
        }
        self.assign(&Listed::head_of(name, &formula.parameters), short, e);
        self.count_as(name);
        self.numbers.insert(definition.serial, self.count);
        for guard in &formula.guards {
            let guard = guard.restore(&mut self.arena);
            let style = Style { exp_as_call: true, ..Style::default() };
            self.lines
                .push(format!("{DIRECTIVE}{name} needs {}", plain(&self.arena, guard, style)));
        }
    }

    fn declare_unknowns(&mut self) {
        for (name, variables) in &self.state.declarations.unknowns {
            self.require(name, Standing::Unknown(variables.clone()));
        }
    }

    fn write(&mut self) {
        let (state, declarations) = (self.state, &self.state.declarations);
        self.lines.extend(
            declarations
                .rules
                .iter()
                .map(|identity| format!(":rule {}: {}", identity.rule.name, identity.rule.formula)),
        );
        self.declare_unknowns();
        state
            .all_definitions()
            .into_iter()
            .for_each(|(name, definition)| self.define(name, definition));
        self.declare_unknowns();
        for given in &declarations.givens {
            let [call, value] =
                [&given.call, &given.value].map(|stored| stored.restore(&mut self.arena));
            self.prepare(value, &Formula::of(&self.arena, value));
            self.assign(
                &plain(&self.arena, call, Style::default()),
                value,
                self.meaning_of_e(value, given.pins_e),
            );
        }
        for name in Vec::from_iter(self.standings.keys().cloned()) {
            match state.definitions.get(&name) {
                Some(definition) => {
                    self.require(&name, Standing::Defined(self.numbers[&definition.serial]))
                }
                None if declarations.unknowns.contains_key(&name) => {}
                None => self.require(&name, Standing::Free),
            }
        }
        self.lines.extend(
            declarations
                .assumptions
                .iter()
                .map(|assumption| format!(":assume {}", assumption.text)),
        );
        self.lines.extend(
            SETTINGS
                .iter()
                .map(|setting| format!(":set {} {}", setting.key, setting.value(&state.settings))),
        );
        self.lines.push(CLOSING.to_owned());
    }
}

impl State {
    pub fn script(&self) -> Result<String, Diagnostic> {
        let (arena, standings, numbers) = Default::default();
        let mut saver = Saver {
            arena,
            state: self,
            lines: vec![format!("{HEADER}{VERSION}")],
            standings,
            numbers,
            count: 0,
            e: Euler::Auto,
        };
        saver.write();
        if saver.lines.iter().any(|line| line.len() > limits::LINE_BYTES) {
            return Err(Diagnostic::new(
                "a definition is one flat expression beyond the limit of 16 MB for a line, so it cannot be saved",
            ));
        }
        Ok(saver.lines.join("\n") + "\n")
    }
}
