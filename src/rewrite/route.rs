//! A form that the search has reached, with the way there. The way is kept only when recording,
//! and a remembered form brings its way along, so no step goes missing.

use std::rc::Rc;

use super::moves::algebra;
use super::{Engine, Rule};
use crate::expr::{Id, Ids, Node, Outcome};

#[derive(Debug)]
pub enum Leg {
    Move {
        rule: &'static Rule,
        to: Id,
    },
    /// Each child of `parent` went its own way, and then the parent was tidied.
    Parts {
        parent: Id,
        parts: Vec<Form>,
    },
    /// A way found separately, from the form reached so far.
    Then(Form),
}

#[derive(Debug)]
pub struct Route {
    pub earlier: Option<Rc<Route>>,
    pub leg: Leg,
}

#[derive(Clone, Debug)]
pub struct Form {
    pub id: Id,
    pub route: Option<Rc<Route>>,
}

impl From<Id> for Form {
    fn from(id: Id) -> Form {
        Form { id, route: None }
    }
}

pub type Pass<'a> = &'a mut dyn FnMut(&mut Engine, Id) -> Outcome<Form>;

impl Engine {
    fn extended(&self, form: &Form, id: Id, leg: impl FnOnce() -> Leg) -> Form {
        if id == form.id {
            return form.clone();
        }
        Form {
            id,
            route: self
                .is_recording
                .then(|| Rc::new(Route { earlier: form.route.clone(), leg: leg() })),
        }
    }

    pub(super) fn moved(&self, form: &Form, rule: &'static Rule, to: Id) -> Form {
        self.extended(form, to, || Leg::Move { rule: algebra::usual_name(self, rule, to), to })
    }

    /// Goes on from `form` by a way that starts where it ends.
    pub(super) fn joined(&self, form: &Form, onward: Form) -> Form {
        self.extended(form, onward.id, || Leg::Then(onward))
    }

    pub(super) fn then(&mut self, form: &Form, pass: Pass) -> Outcome<Form> {
        let onward = pass(self, form.id)?;
        Ok(self.joined(form, onward))
    }

    /// Makes a rule's change if it has one.
    pub(super) fn by(
        &mut self,
        form: &Form,
        rule: &'static Rule,
        change: impl FnOnce(&mut Engine, Id) -> Outcome<Id>,
    ) -> Outcome<Form> {
        let to = change(self, form.id)?;
        Ok(self.moved(form, rule, to))
    }

    /// Runs a pass on each child.
    pub(super) fn on_parts(&mut self, form: &Form, pass: Pass) -> Outcome<Form> {
        let parent = form.id;
        let mut children: Ids = self.arena.parts(parent);
        let mut parts = Vec::new();
        for child in &mut children {
            let part = if self.arena.args(*child).is_empty() {
                Form::from(*child)
            } else {
                pass(self, *child)?
            };
            *child = part.id;
            if self.is_recording {
                parts.push(part);
            }
        }
        if self.arena.args(parent) == children.as_slice() {
            return Ok(form.clone());
        }
        let id = self.combine(parent, &children)?;
        Ok(self.extended(form, id, || Leg::Parts { parent, parts }))
    }

    /// Runs a pass on each sum that is the whole expression, a factor of it or a factor's base.
    pub(super) fn on_sums(&mut self, form: &Form, pass: Pass) -> Outcome<Form> {
        match self.arena.node(form.id) {
            Node::Sum => self.then(form, pass),
            Node::Pow(_, exponent) if self.arena.number(exponent).is_none() => Ok(form.clone()),
            Node::Product | Node::Pow(..) => {
                self.on_parts(form, &mut |engine, part| engine.on_sums(&part.into(), pass))
            }
            _ => Ok(form.clone()),
        }
    }

    /// Applies a rule to every node, from the leaves up.
    pub(super) fn throughout(
        &mut self,
        form: &Form,
        rule: &'static Rule,
        change: &mut dyn FnMut(&mut Engine, Id) -> Outcome<Id>,
    ) -> Outcome<Form> {
        fn visit(
            engine: &mut Engine,
            id: Id,
            change: &mut dyn FnMut(&mut Engine, Id) -> Outcome<Id>,
        ) -> Outcome<Id> {
            engine.arena.meter.spend(1)?;
            let mut parts = engine.arena.parts(id);
            for part in &mut parts {
                *part = visit(engine, *part, change)?;
            }
            let id = if engine.arena.args(id) == parts.as_slice() {
                id
            } else {
                engine.combine(id, &parts)?
            };
            change(engine, id)
        }
        self.by(form, rule, |engine, id| visit(engine, id, change))
    }
}
