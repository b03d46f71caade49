//! The shared graph in Graphviz's DOT. A label is a number, an operator or a name, and a name has
//! only letters, digits and `_`, so no label needs escaping.

use rustc_hash::FxHashMap;

use crate::kernel::expr::{Arena, Id, Node};
use crate::language::notation::{Style, marked_name, plain};

pub fn dot_graph(arena: &Arena, root: Id) -> String {
    let order = arena.post_order(&[root]);
    let places: FxHashMap<Id, usize> =
        order.iter().enumerate().map(|(place, &id)| (id, place)).collect();
    let mut lines = vec!["digraph expression {".to_owned(), "    rankdir=BT;".to_owned()];
    for (place, &id) in order.iter().enumerate() {
        let (label, roles): (String, &[&str]) = match arena.node(id) {
            Node::Sum => ("+".into(), &[]),
            Node::Product => ("*".into(), &[]),
            Node::Neg(_) => ("-".into(), &[]),
            Node::Div(..) => ("/".into(), &["top", "bottom"]),
            Node::Pow(..) => ("^".into(), &["base", "exponent"]),
            Node::Call(func, _) if func.arity() == 2 => (func.name().into(), &["first", "second"]),
            Node::Call(func, _) => (func.name().into(), &[]),
            Node::Unknown => (marked_name(arena, id), &[]),
            Node::Cases => ("cases".into(), &[]),
            Node::Compare(relation, ..) => (relation.ascii().into(), &["left", "right"]),
            Node::All => ("and".into(), &[]),
            Node::Any => ("or".into(), &[]),
            Node::Diff(..)
            | Node::At { .. }
            | Node::Limit { .. }
            | Node::Number
            | Node::Var
            | Node::E
            | Node::Pi
            | Node::Infinity
            | Node::Isolated => (plain(arena, id, Style::default()), &[]),
        };
        let shape = if arena.args(id).is_empty() { "box" } else { "ellipse" };
        lines.push(format!("    n{place} [label=\"{label}\", shape={shape}];"));
        for (index, part) in arena.args(id).iter().enumerate() {
            let role = roles
                .get(index)
                .map(|role| role.to_string())
                .or((arena.node(id) == Node::Cases)
                    .then(|| format!("{} {}", ["value", "if"][index % 2], index / 2 + 1)))
                .map_or(String::new(), |role| format!(" [label=\"{role}\"]"));
            lines.push(format!("    n{} -> n{place}{role};", places[part]));
        }
    }
    lines.push("}".to_owned());
    lines.join("\n")
}
