//! Trees to draw: an expression's structure, or each part with its rule and derivative.

use std::borrow::Cow;
use std::collections::VecDeque;

use super::{Differentiator, derivative};
use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::{Goal, Level, Subject};
use crate::kernel::expr::{Arena, Id, Ids, Node, Outcome};
use crate::language::notation::is_bare;

#[derive(Debug)]
pub struct TreeRow {
    pub part: Id,
    /// The rule that the part takes, or what kind of part it is.
    pub label: Cow<'static, str>,
    pub derivative: Option<Id>,
    /// Places in the tree's list.
    pub children: Vec<usize>,
    /// How many children there was no room for.
    pub left_out: usize,
}

/// The first branch is the root.
#[derive(Debug)]
pub struct Tree {
    pub branches: Vec<TreeRow>,
    pub var: Option<Id>,
}

/// Grows level by level, so that a cut tree keeps its top.
fn grow(
    root: Id,
    room: usize,
    mut describe: impl FnMut(Id) -> Outcome<(TreeRow, Ids)>,
) -> Outcome<Vec<TreeRow>> {
    let mut branches: Vec<TreeRow> = Vec::new();
    let mut waiting = VecDeque::from([root]);
    while let Some(part) = waiting.pop_front() {
        let (mut branch, parts) = describe(part)?;
        let first = branches.len() + waiting.len() + 1;
        let shown = parts.len().min(room.saturating_sub(first));
        (branch.children, branch.left_out) =
            ((first..first + shown).collect(), parts.len() - shown);
        waiting.extend(&parts[..shown]);
        branches.push(branch);
    }
    Ok(branches)
}

fn branch(part: Id, label: Cow<'static, str>, derivative: Option<Id>) -> TreeRow {
    TreeRow { part, label, derivative, children: Vec::new(), left_out: 0 }
}

pub fn derivative_tree(
    algebra: &mut Algebra,
    context: &Context,
    root: Id,
    var: Id,
    level: Level,
    room: usize,
) -> Outcome<Tree> {
    let mut rules = Differentiator::new(var);
    let branches = grow(root, room, |part| {
        let case = rules.case(algebra, part);
        let (rule, _) = rules.describe(algebra, part, case);
        let subject = Subject::new(algebra, context, part)?;
        let slope = derivative(algebra, &subject, var, Goal::Simplify(level))?;
        let mut parts = rules.parts(algebra, part, case)?;
        if parts.as_slice() == [var] {
            parts.clear();
        }
        Ok((branch(part, rule.name, Some(slope)), parts))
    })?;
    Ok(Tree { branches, var: Some(var) })
}

pub fn structure_tree(arena: &Arena, root: Id, room: usize) -> Outcome<Tree> {
    let branches = grow(root, room, |part| {
        let label = match arena.node(part) {
            Node::Number | Node::Isolated => "number",
            Node::Var => "variable",
            Node::E | Node::Pi => "constant",
            Node::Sum => "sum",
            Node::Product => "product",
            Node::Pow(..) => "power",
            Node::Neg(_) => "negation",
            Node::Div(..) => "quotient",
            Node::Call(func, _) => func.name(),
            Node::Diff(..) | Node::At { .. } => "derivative",
            Node::Unknown => "unknown function",
            Node::Cases => "cases",
            Node::Compare(..) => "comparison",
            Node::All => "and",
            Node::Any => "or",
            Node::Limit { .. } => "limit",
            Node::Infinity => "infinity",
        };
        let parts = if is_bare(arena, part) { Ids::new() } else { arena.parts(part) };
        Ok((branch(part, label.into(), None), parts))
    })?;
    Ok(Tree { branches, var: None })
}
