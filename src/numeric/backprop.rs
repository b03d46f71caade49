//! Automatic differentiation on the shared graph, with every intermediate number kept for show.

use rustc_hash::FxHashMap;

use crate::calculus::derivative;
use crate::expr::{Id, Ids, Node, Outcome};
use crate::rewrite::{Engine, Goal, Level};

/// How a node depends on one of its inputs.
#[derive(Debug)]
pub struct Local {
    /// The input's place in the list of nodes.
    pub input: usize,
    pub formula: Id,
    pub value: f64,
}

#[derive(Debug)]
pub struct GraphNode {
    /// A variable: an input's own name, or `v1`, `v2`, ...
    pub name: Id,
    /// In terms of earlier nodes. An input has none.
    pub formula: Option<Id>,
    pub value: f64,
    pub locals: Vec<Local>,
    pub adjoint: f64,
    /// What each later node added to the adjoint.
    pub contributions: Vec<f64>,
}

#[derive(Debug)]
pub struct Partial {
    pub var: Id,
    pub reverse: f64,
    pub forward: f64,
    pub finite: f64,
}

#[derive(Debug)]
pub struct Backprop {
    /// Inputs first, and the result last.
    pub nodes: Vec<GraphNode>,
    pub gradient: Vec<Partial>,
}

impl Backprop {
    pub fn value(&self) -> f64 {
        self.nodes.last().map_or(f64::NAN, |node| node.value)
    }
}

fn node(name: Id, formula: Option<Id>, value: f64) -> GraphNode {
    GraphNode { name, formula, value, locals: Vec::new(), adjoint: 0.0, contributions: Vec::new() }
}

/// Runs both passes. The error is a part whose value or derivative is not a finite number there.
pub fn backprop(
    engine: &mut Engine,
    root: Id,
    inputs: &[(Id, f64)],
) -> Outcome<Result<Backprop, Id>> {
    let mut nodes: Vec<GraphNode> =
        inputs.iter().map(|&(var, value)| node(var, None, value)).collect();
    let mut places: FxHashMap<Id, usize> =
        inputs.iter().enumerate().map(|(place, &(var, _))| (var, place)).collect();
    let mut operands: FxHashMap<Id, Id> = FxHashMap::default();
    let is_taken = |prefix: &str| {
        inputs.iter().any(|&(var, _)| {
            engine
                .arena
                .name(var)
                .strip_prefix(prefix)
                .is_some_and(|rest| rest.parse::<u32>().is_ok())
        })
    };
    let prefix =
        (1..).map(|length| "v".repeat(length)).find(|prefix| !is_taken(prefix)).unwrap_or_default();
    for id in engine.arena.post_order(&[root]) {
        if id != root && (engine.arena.is_constant(id) || engine.arena.node(id) == Node::Var) {
            continue;
        }
        let parts: Ids =
            engine.arena.args(id).iter().map(|part| *operands.get(part).unwrap_or(part)).collect();
        let formula = engine.arena.rebuild(id, &parts);
        // A sign belongs to the sum or product that uses it.
        if id != root && matches!(engine.arena.node(id), Node::Neg(_)) {
            operands.insert(id, formula);
            continue;
        }
        let name = engine.arena.variable(&format!("{prefix}{}", nodes.len() + 1 - inputs.len()));
        let value_of =
            |engine: &Engine, id| engine.arena.evaluate(id, &|var| nodes[places[&var]].value);
        let mut made = node(name, Some(formula), value_of(engine, formula));
        for var in engine.arena.variables(formula) {
            let slope = derivative(engine, formula, var, Goal::Simplify(Level::Basic), None)?;
            made.locals.push(Local {
                input: places[&var],
                formula: slope,
                value: value_of(engine, slope),
            });
        }
        let is_corner = matches!(
            engine.arena.node(formula),
            Node::Call(crate::expr::Func::Abs | crate::expr::Func::Sign, _)
        ) && made.value == 0.0;
        if is_corner
            || !made.value.is_finite()
            || made.locals.iter().any(|local| !local.value.is_finite())
        {
            return Ok(Err(id));
        }
        operands.insert(id, name);
        places.insert(name, nodes.len());
        nodes.push(made);
    }
    backward(&mut nodes);
    engine.arena.meter.spend((inputs.len() * (nodes.len() + inputs.len())) as u64)?;
    let partial = |(place, &(var, at)): (usize, &(Id, f64))| {
        let step = 1e-5 * if at == 0.0 { 1.0 } else { at.abs().min(1.0).max(at.abs() * 1e-3) };
        let moved = |by: f64| {
            engine.arena.evaluate(root, &|other| {
                nodes[places[&other]].value + if other == var { by } else { 0.0 }
            })
        };
        let finite = (moved(step) - moved(-step)) / (2.0 * step);
        Partial { var, reverse: nodes[place].adjoint, forward: forward(&nodes, place), finite }
    };
    let gradient = inputs.iter().enumerate().map(partial).collect();
    Ok(Ok(Backprop { nodes, gradient }))
}

fn backward(nodes: &mut [GraphNode]) {
    let result = nodes.len() - 1;
    nodes[result].adjoint = 1.0;
    for place in (0..=result).rev() {
        let (earlier, later) = nodes.split_at_mut(place);
        for local in &later[0].locals {
            let contribution = later[0].adjoint * local.value;
            earlier[local.input].adjoint += contribution;
            earlier[local.input].contributions.push(contribution);
        }
    }
}

/// Forward mode: one pass that carries the derivative by one input.
fn forward(nodes: &[GraphNode], input: usize) -> f64 {
    let mut tangents: Vec<f64> = Vec::with_capacity(nodes.len());
    for (place, node) in nodes.iter().enumerate() {
        let carried: f64 =
            node.locals.iter().map(|local| local.value * tangents[local.input]).sum();
        tangents.push(if place == input { 1.0 } else { carried });
    }
    tangents[nodes.len() - 1]
}
