//! Derivatives whose variables depend on each other, as in `diff(y, u)*diff(u, x)`. Each variable
//! then stands for itself only inside its own derivative, and the chain rule joins them.

use super::{Expander, Frame, Halt, Own};
use crate::kernel::expr::{Features, Id, Ids, Kind, Node};
use crate::shell::workspace::definition::Formula;

impl Expander<'_, '_> {
    /// What one of the own variables is defined as, in the others.
    fn in_the_others(
        &mut self,
        var: Id,
        own: &Own,
        formula: Option<&Formula>,
    ) -> Result<Option<(Id, Own)>, Halt> {
        let name = self.arena().name(var).to_owned();
        let is_parameter = formula.is_some_and(|formula| formula.parameters.contains(&name));
        let Some((definition, _)) = self.meaning(&name, formula).filter(|_| !is_parameter) else {
            return Ok(None);
        };
        // A function of a letter is no value for that letter, and an open one is being worked out.
        if definition.formula.parameters.contains(&name)
            || self.open.iter().any(|key| key.0 == definition.serial)
        {
            return Ok(None);
        }
        let (mut others, noticed) = (own.clone(), self.constants.len());
        others.variables.retain(|other| *other != var);
        let value = self.definition(&definition, others.clone())?.body;
        self.constants.truncate(noticed);
        Ok(Some((value, others)).filter(|_| !self.arena().contains(value, var)))
    }

    /// Whether holding all these variables fixed at once would cut one off from another.
    pub(super) fn is_tangled(
        &mut self,
        by: &[Id],
        own: &Own,
        formula: Option<&Formula>,
    ) -> Result<bool, Halt> {
        if by.is_empty() {
            return Ok(false);
        }
        let all = own.with(self.arena(), by);
        for &var in &all.variables {
            let Some((value, _)) = self.in_the_others(var, &all, formula)? else { continue };
            let rivals = if own.variables.contains(&var) { by } else { &all.variables };
            if rivals.iter().any(|&other| self.arena().contains(value, other)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A pending derivative that also goes through the own variables that have definitions.
    fn total(
        &mut self,
        body: Id,
        var: Id,
        own: &Own,
        formula: Option<&Formula>,
    ) -> Result<Id, Halt> {
        let mut terms = Ids::new();
        for &through in own.variables.iter().filter(|&&through| through != var) {
            self.arena().meter.spend(8)?;
            if self.arena().contains(body, through)
                && let Some((value, others)) = self.in_the_others(through, own, formula)?
            {
                let rate = self.total(value, var, &others, formula)?;
                if rate != Id::ZERO {
                    let slope = self.arena().diff(body, through);
                    terms.push(self.arena().product(&[slope, rate]));
                }
            }
        }
        if self.arena().contains(body, var) {
            terms.push(self.arena().diff(body, var));
        }
        Ok(self.arena().sum(&terms))
    }

    pub(super) fn scoped(&mut self, written: Id, frame: &mut Frame) -> Result<Id, Halt> {
        if !self.arena().has(written, Features::PENDING) {
            let body = self.walk(written, frame)?;
            return Ok(self.shallow(body)?);
        }
        self.arena().meter.spend(1)?;
        let Node::Diff(body, var) = self.arena().node(written) else {
            let mut parts = self.arena().parts(written);
            let is_at = self.arena().kind(written) == Kind::At;
            for (place, part) in parts.iter_mut().enumerate() {
                *part = if is_at && place == 1 { *part } else { self.scoped(*part, frame)? };
            }
            return match self.arena().node(written) {
                Node::Unknown => self.call(written, &parts, frame),
                _ => Ok(self.arena().rebuild(written, &parts)),
            };
        };
        let inside = frame.own.with(self.arena(), &[var]);
        let outside = std::mem::replace(&mut frame.own, inside.clone());
        let body = self.scoped(body, frame)?;
        frame.own = outside;
        // A quantity's name is no variable of the body, so only the rules can tell if it is there.
        let slope = match self.total(body, var, &inside, frame.formula)? {
            Id::ZERO => self.arena().diff(body, var),
            slope => slope,
        };
        let value = self.letter(var, frame)?;
        let is_same = value == var || self.arena().unknown(value).is_some();
        Ok(if is_same { slope } else { self.arena().build(Kind::At, &[slope, var, value]) })
    }
}
