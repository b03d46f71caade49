//! Writing out the names in a formula. A line's own variables stand for themselves, a name that had
//! a definition keeps that one, and a name that was free takes the one that it has now.

mod tangled;

use crate::questions::Call;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::definition::{Definition, Formula, Meaning, Taken};
use super::state::State;
use crate::kernel::expr::{Arena, Fault, Features, Id, Ids, Kind, Limit, Node, Stored};
use crate::kernel::work::limits;
use crate::language::failure::{Done, Failure, fail};
use crate::language::notation::is_bare;
use crate::language::syntax::excerpt;
use crate::questions::{Desk, Named, guards, resolve};
use crate::real::spot::Assignment;

/// Where the work is done. With only an arena, derivatives are not taken: that is enough to see
/// which variables a formula has.
pub enum Bench<'b, 'a> {
    Arena(&'b mut Arena),
    Desk(&'b mut Desk<'a>),
}

/// The names that stand for themselves.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Own {
    pub variables: Ids,
    /// A parameter is called `e`, which must not capture Euler's number in a definition.
    pub binds_e: bool,
}

#[derive(Clone)]
struct Value {
    body: Id,
    guards: Ids,
}

/// A definition by its serial number, under some own variables.
type Key = (u64, Own);

enum Halt {
    Failed(Failure),
    /// This is too deep to reach by recursion, and has to be written out first.
    Deferred(Rc<Definition>, Own),
}

impl<T: Into<Failure>> From<T> for Halt {
    fn from(failure: T) -> Halt {
        Halt::Failed(failure.into())
    }
}

/// One formula that is being written out.
struct Frame<'f> {
    /// Nothing, for the line itself.
    formula: Option<&'f Formula>,
    own: Own,
    guards: Ids,
}

/// A name that stood for a number.
pub struct Constant {
    pub name: Id,
    pub was_free: bool,
}

pub struct Expander<'b, 'a> {
    bench: Bench<'b, 'a>,
    state: &'b State,
    line: Own,
    done: FxHashMap<Key, Value>,
    open: Vec<Key>,
    /// The sums and products that are values of names which are no longer current.
    nameless: FxHashSet<Id>,
    /// The parts that some formula spells out. A name with such a value is not what stands there.
    spelled_out: FxHashSet<Id>,
    pub names: Vec<Named>,
    pub constants: Vec<Constant>,
    pub call: Option<Call>,
    pub pins_e: bool,
}

const DEEPEST: usize = 100;
pub const MOST_GUARDS: usize = 24;

/// The variables of the derivatives that a formula asks for.
fn differentiated_by(arena: &Arena, state: &State, written: Id) -> Ids {
    let mut found = Ids::new();
    arena.scan(written, &mut |part| {
        let is_primed = arena.unknown(part).is_some_and(|call| {
            call.orders != [0] && !state.declarations.unknowns.contains_key(&call.name)
        });
        let var = match arena.node(part) {
            Node::Diff(_, var) => Some(var),
            _ => (is_primed && is_bare(arena, part)).then(|| arena.args(part)[0]),
        };
        found.extend(var.filter(|var| !found.contains(var)));
        arena.has(part, Features::PENDING | Features::UNKNOWN)
    });
    found
}

impl Own {
    fn with(&self, arena: &Arena, more: &[Id]) -> Own {
        let mut variables: Ids = self.variables.iter().chain(more).copied().collect();
        variables.sort_by_key(|&var| arena.name(var));
        variables.dedup();
        Own { variables, ..*self }
    }

    fn has(&self, arena: &Arena, name: &str) -> bool {
        self.variables.binary_search_by_key(&name, |&var| arena.name(var)).is_ok()
    }
}

impl<'b, 'a> Expander<'b, 'a> {
    pub fn new(bench: Bench<'b, 'a>, state: &'b State) -> Self {
        let (line, done, open, nameless, names, constants) = Default::default();
        Expander {
            bench,
            state,
            line,
            done,
            open,
            nameless,
            spelled_out: FxHashSet::default(),
            names,
            constants,
            call: None,
            pins_e: false,
        }
    }

    fn arena(&mut self) -> &mut Arena {
        match &mut self.bench {
            Bench::Arena(arena) => arena,
            Bench::Desk(desk) => desk.algebra,
        }
    }

    /// A formula of a line, with its own derivatives still pending.
    pub fn line(&mut self, written: Id, own: &Own) -> Done<Id> {
        let state = self.state;
        let by = differentiated_by(self.arena(), state, written);
        let own = own.with(self.arena(), &[]);
        self.line = own.with(self.arena(), &by);
        let mut deferred: Vec<(Rc<Definition>, Own)> = Vec::new();
        loop {
            self.open.clear();
            let mut frame = Frame { formula: None, own: self.line.clone(), guards: Ids::new() };
            let tried = match deferred.last() {
                Some((definition, own)) => {
                    self.definition(definition, own.clone()).map(|value| value.body)
                }
                None => self.is_tangled(&by, &own, None).and_then(|is_tangled| {
                    if !is_tangled {
                        return self.walk(written, &mut frame);
                    }
                    (self.line, frame.own) = (own.clone(), own.clone());
                    self.scoped(written, &mut frame)
                }),
            };
            match tried {
                Ok(_) if deferred.pop().is_some() => {}
                Ok(body) => return self.finished(body, frame.guards),
                Err(Halt::Failed(failure)) => return Err(failure),
                Err(Halt::Deferred(next, own)) => {
                    if deferred.iter().any(|(known, its)| Rc::ptr_eq(known, &next) && *its == own) {
                        return circle();
                    }
                    deferred.push((next, own));
                }
            }
        }
    }

    fn finished(&mut self, body: Id, guards: Ids) -> Done<Id> {
        self.names.retain(|named| !self.spelled_out.contains(&named.value));
        let body = self.shallow(body)?;
        if let Bench::Desk(desk) = &mut self.bench {
            desk.guards.extend(guards);
        }
        Ok(body)
    }

    /// A sum or product with the parts of a first part of its own kind, so that `f = f + 1` does not
    /// nest. A current name keeps its part whole, unless the chain is long.
    fn flat(&mut self, id: Id) -> Done<Id> {
        const LONGEST_KEPT: usize = 16;
        let arena = &*self.arena();
        let kind = arena.kind(id);
        let first = |&part: &Id| {
            arena.args(part).first().copied().filter(|&first| arena.kind(first) == kind)
        };
        let mut chain: Vec<Id> = std::iter::successors(
            Some(id).filter(|_| matches!(kind, Kind::Sum | Kind::Product)),
            first,
        )
        .collect();
        if chain.len() <= LONGEST_KEPT {
            let opened =
                chain.iter().skip(1).take_while(|part| self.nameless.contains(part)).count();
            chain.truncate(1 + opened);
        }
        let (arena, mut flat) = (self.arena(), id);
        if let [outer @ .., _, innermost] = &chain[..] {
            let rest = chain[..=outer.len()].iter().rev().flat_map(|&part| &arena.args(part)[1..]);
            let parts: Vec<Id> = arena.args(*innermost).iter().chain(rest).copied().collect();
            arena.meter.spend(parts.len() as u64 / 4)?;
            flat = arena.build(kind, &parts);
        }
        Ok(flat)
    }

    /// Fails before an expression gets too deep for the walks over it. A chain that `flat` will open
    /// does not count.
    fn shallow(&mut self, id: Id) -> Done<Id> {
        let id = self.flat(id)?;
        if self.arena().nesting(id) > limits::NESTING_BY_NAMES {
            Err(Fault::from(Limit::Nesting).into())
        } else {
            Ok(id)
        }
    }

    fn walk(&mut self, written: Id, frame: &mut Frame) -> Result<Id, Halt> {
        let mut done: FxHashMap<Id, Id> = FxHashMap::default();
        for id in self.arena().post_order(&[written]) {
            let arena = self.arena();
            arena.meter.spend(1)?;
            let mut parts: Ids = arena.args(id).iter().map(|part| done[part]).collect();
            let (kind, is_chain) =
                (arena.kind(id), matches!(arena.kind(id), Kind::Sum | Kind::Product));
            for (place, part) in parts.iter_mut().enumerate() {
                let goes_on = is_chain && place == 0 && self.arena().kind(*part) == kind;
                *part = if goes_on { *part } else { self.shallow(*part)? };
            }
            let value = match self.arena().node(id) {
                Node::Var => self.letter(id, frame)?,
                Node::Unknown => self.call(id, &parts, frame)?,
                Node::Diff(_, var) => self.arena().diff(parts[0], var),
                _ if parts.is_empty() => id,
                _ => {
                    let value = self.arena().rebuild(id, &parts);
                    self.spelled_out.extend((id != written).then_some(value));
                    value
                }
            };
            done.insert(id, value);
        }
        Ok(done[&written])
    }

    /// The definition that a name has in a formula, and what it is a function of.
    fn meaning<'f>(
        &self,
        name: &str,
        formula: Option<&'f Formula>,
    ) -> Option<(Rc<Definition>, &'f [String])> {
        match formula.and_then(|formula| formula.meanings.get(name)) {
            Some(Meaning::Defined { definition, variables }) => {
                Some((definition.clone(), variables))
            }
            Some(Meaning::Plain) => None,
            None => Some((self.state.definition(name)?.clone(), &[])),
        }
    }

    fn letter(&mut self, var: Id, frame: &mut Frame) -> Result<Id, Halt> {
        let name = self.arena().name(var).to_owned();
        let was_free = frame.formula.is_some_and(|formula| !formula.meanings.contains_key(&name));
        let is_open = |formula: &Formula| !formula.pins_e && !formula.parameters.contains(&name);
        if name == "e" && was_free && frame.formula.is_some_and(is_open) {
            return Ok(if frame.own.binds_e { Id::E } else { var });
        } else if frame.own.has(self.arena(), &name) {
            return Ok(var);
        }
        let Some((definition, _)) = self.meaning(&name, frame.formula) else {
            let declared = self.state.declarations.clone();
            return Ok(declared.quantity(self.arena(), &name).filter(|_| was_free).unwrap_or(var));
        };
        let value = self.definition(&definition, frame.own.clone())?;
        frame.guards.extend(value.guards);
        if self.arena().is_constant(value.body) {
            self.constants.push(Constant { name: var, was_free });
        }
        if !self.state.is_current(&name, &definition) {
            self.nameless.insert(value.body);
        } else if frame.own == self.line
            && definition.formula.written.node_count() > 1
            && !self.arena().is_constant(value.body)
            && !self.arena().args(value.body).is_empty()
        {
            self.names.push(Named { name: var, value: value.body });
        }
        Ok(value.body)
    }

    /// A call of a defined name, a name with primes, or an unknown function.
    fn call(&mut self, id: Id, arguments: &[Id], frame: &mut Frame) -> Result<Id, Halt> {
        let (is_bare, typed) = (is_bare(self.arena(), id), self.arena().parts(id));
        let Some(call) = self.arena().unknown(id).cloned() else { return Ok(id) };
        let is_primed = call.orders.iter().any(|&order| order > 0);
        let meaning = self.meaning(&call.name, frame.formula);
        if is_bare
            && !is_primed
            && self.state.declarations.unknowns.get(&call.name) != Some(&call.variables)
        {
            let var = self.arena().variable(&call.name);
            return self.letter(var, frame);
        }
        let arguments = if is_bare { &typed[..] } else { arguments };
        let Some((definition, implied)) = meaning else {
            return Ok(self.arena().rebuild(id, arguments));
        };
        let listed = [&definition.formula.parameters[..], implied, &call.variables]
            .into_iter()
            .find(|list| !list.is_empty());
        let parameters: Ids = match listed {
            Some(listed) => listed.iter().map(|name| self.arena().variable(name)).collect(),
            None => {
                let (state, open) = (self.state, self.open.clone());
                let mut apart = Expander::new(Bench::Arena(self.arena()), state);
                apart.open = open;
                let plain = match apart.definition(&definition, Own::default()) {
                    Err(Halt::Deferred(..)) => {
                        let name = apart.arena().variable(&call.name);
                        apart.line(name, &Own::default())?
                    }
                    value => value?.body,
                };
                apart.implied(plain)
            }
        };
        if parameters.len() != arguments.len() {
            return Err(Failure::Refused(
                format!(
                    "`{}` is used with another number of arguments than it has now",
                    excerpt(&call.name)
                )
                .into(),
            )
            .into());
        }
        let own = frame.own.with(self.arena(), &parameters);
        let Value { body, guards } = self.definition(&definition, own)?;
        let mut body = self.shallow(body)?;
        if is_bare
            && self.state.is_current(&call.name, &definition)
            && frame.own == self.line
            && !self.arena().args(body).is_empty()
        {
            let name = self.arena().variable(&call.name);
            self.names.push(Named { name, value: body });
        }
        for (&var, &order) in parameters.iter().zip(&call.orders) {
            body = self.arena().diff_times(body, var, order);
        }
        let pairs: Vec<Assignment> =
            parameters.into_iter().zip(arguments.iter().copied()).collect();
        for guard in guards {
            frame.guards.push(self.arena().substitute(guard, &pairs));
        }
        if frame.formula.is_none() && pairs.len() > 1 && !is_primed {
            let (name, value) =
                (self.arena().variable(&call.name), self.arena().substitute(body, &pairs));
            self.call = Some(Call { name, formula: body, arguments: pairs.clone(), value });
        }
        Ok(match (&mut self.bench, &pairs[..]) {
            _ if pairs.iter().all(|(var, value)| var == value) => body,
            // The derivative has to be taken before the number is put in.
            (Bench::Desk(desk), &[(var, value)]) if is_primed => {
                desk.algebra.build(Kind::At, &[body, var, value])
            }
            (Bench::Desk(desk), _) if is_primed => {
                let slope = desk.quietly(|desk| resolve(desk, body))?;
                desk.algebra.substitute(slope, &pairs)
            }
            _ => self.arena().substitute(body, &pairs),
        })
    }

    fn definition(&mut self, definition: &Rc<Definition>, outer: Own) -> Result<Value, Halt> {
        let formula = &definition.formula;
        let parameters: Ids =
            formula.parameters.iter().map(|name| self.arena().variable(name)).collect();
        let mut own = outer.with(self.arena(), &parameters);
        own.binds_e |= formula.parameters.iter().any(|name| name == "e");
        let key = (definition.serial, own);
        if let Some(value) = self.done.get(&key) {
            return Ok(value.clone());
        } else if self.open.contains(&key) {
            return Ok(circle()?);
        } else if self.open.len() == DEEPEST {
            return Err(Halt::Deferred(definition.clone(), outer));
        }
        self.open.push(key.clone());
        let value = self.anew(definition, key.1.clone())?;
        self.open.pop();
        self.done.insert(key, value.clone());
        Ok(value)
    }

    fn anew(&mut self, definition: &Definition, own: Own) -> Result<Value, Halt> {
        let (formula, state) = (&definition.formula, self.state);
        self.pins_e |= formula.pins_e;
        let written = formula.written.restore(self.arena());
        let mut by = differentiated_by(self.arena(), state, written);
        let is_tangled = self.is_tangled(&by, &own, Some(formula))?;
        by.retain(|_| !is_tangled);
        let mut frame =
            Frame { formula: Some(formula), own: own.with(self.arena(), &by), guards: Ids::new() };
        let mut body = if is_tangled {
            self.scoped(written, &mut frame)?
        } else {
            self.walk(written, &mut frame)?
        };
        for guard in &formula.guards {
            let guard = guard.restore(self.arena());
            let guard = self.walk(guard, &mut frame)?;
            frame.guards.push(guard);
        }
        if self.arena().has(body, Features::PENDING) {
            body = self.shallow(body)?;
            let keeps_e = formula.pins_e || frame.own.has(self.arena(), "e");
            if let Bench::Desk(desk) = &mut self.bench {
                let open_e = desk.algebra.find_variable("e").filter(|_| !keeps_e);
                let pending = open_e.map_or(body, |e| desk.algebra.substitute(body, &[(e, Id::E)]));
                body = taken(desk, definition, pending, &mut frame.guards)?;
            }
        }
        // Once its derivative has been taken, a variable has its meaning again.
        frame.own = own;
        let mut pairs = Vec::new();
        for var in by {
            pairs.push((var, self.letter(var, &mut frame)?));
        }
        pairs.retain(|(var, value)| var != value);
        frame.guards.dedup();
        frame.guards.truncate(MOST_GUARDS);
        for id in frame.guards.iter_mut().chain([&mut body]).filter(|_| !pairs.is_empty()) {
            *id = self.arena().substitute(*id, &pairs);
        }
        Ok(Value { body, guards: frame.guards })
    }

    /// The variables of a formula that has been written out. One that has none may still be a
    /// function of a letter that has been given a number.
    pub fn implied(&mut self, body: Id) -> Ids {
        let constants = std::mem::take(&mut self.constants);
        let arena = self.arena();
        let variables = if arena.nesting(body) > limits::NESTING_BY_NAMES {
            Ids::new()
        } else {
            arena.free_variables(body)
        };
        let is_usual =
            |constant: &Constant| ["x", "t", "θ", "theta"].contains(&arena.name(constant.name));
        let choices: [&dyn Fn(&Constant) -> bool; 3] = [
            &|constant| constant.was_free && is_usual(constant),
            &|constant| is_usual(constant),
            &|constant| constant.was_free,
        ];
        let chosen = choices.into_iter().map(|is_wanted| {
            let mut names: Ids = constants
                .iter()
                .filter(|constant| is_wanted(constant))
                .map(|constant| constant.name)
                .collect();
            names.sort_by_key(|&name| arena.name(name));
            names.dedup();
            names
        });
        [variables].into_iter().chain(chosen).find(|found| !found.is_empty()).unwrap_or_default()
    }
}

pub fn circle<T>() -> Done<T> {
    fail("these definitions go round in a circle; for an equation, use `:solve` or `:implicit`")
}

/// The derivatives in a definition, with what they need if that is small enough to keep.
fn taken(desk: &mut Desk, definition: &Definition, pending: Id, needed: &mut Ids) -> Done<Id> {
    const LARGEST_GUARD: u32 = 10_000;
    let stored = Stored::capture(desk.algebra, pending);
    if let Some(taken) = definition.taken.borrow().as_ref().filter(|taken| taken.pending == stored)
    {
        desk.algebra.meter.spend(taken.result.node_count() as u64)?;
        needed.extend(taken.guards.iter().map(|guard| guard.restore(desk.algebra)));
        return Ok(taken.result.restore(desk.algebra));
    }
    let result = desk.quietly(|desk| resolve(desk, pending))?;
    let mut kept = guards(desk, pending)?;
    kept.retain(|&mut guard| {
        desk.algebra.size(guard) < LARGEST_GUARD
            && desk.algebra.nesting(guard) < limits::NESTING / 2
    });
    let capture = |&id: &Id| Stored::capture(desk.algebra, id);
    definition.taken.replace(Some(Taken {
        pending: stored,
        result: capture(&result),
        guards: kept.iter().map(capture).collect(),
    }));
    needed.extend(kept);
    Ok(result)
}
