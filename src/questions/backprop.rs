//! Automatic differentiation on the shared graph, with every intermediate number kept for show.
//! The numbers are balls, so each digit of them is certain.

use rustc_hash::FxHashMap;

use super::arguments::Argument::Value;
use super::arguments::Slot::Many;
use super::arguments::{Arguments, SUBJECT, require_number};
use super::desk::{Desk, at_words};
use super::finding::Finding;
use super::graph::{Backprop, Figure, GraphNode, Local, Partial};
use super::names::NamedParts;
use super::question::{About, Group, Question, Solved};
use crate::algebra::context::{Context, Locality, Need, own_conditions};
use crate::algebra::eval::{Effort, Evaluator, ball_at, settle, signs_of};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::exact_signs;
use crate::calculus::derivative::slope_of;
use crate::kernel::expr::{Arena, Features, Id, Ids, Node, Outcome, UNDECIDED, defined, optional};
use crate::kernel::number::{Ball, Decimal, NoValue, Number, Precision, Reckoned, Sign, Truth};
use crate::language::failure::{Done, Failure, misuse, refuse};
use crate::language::notation::Prose;
use crate::real::spot::{Assignment, Spot};

pub static BACKPROP: Question = Question {
    about: About {
        group: Group::Several,
        usage: ":backprop EXPR, VAR=VALUE...",
        summary: "Backpropagation on the shared graph",
        example: ":backprop ln(x1)+x1*x2-sin(x2), x1=2, x2=5",
    },
    slots: &[SUBJECT, Many(&[Value])],
    answer: backprop,
};

fn node(name: Id, formula: Option<Id>) -> GraphNode {
    let (value, locals, adjoint, contributions) = Default::default();
    GraphNode { name, formula, value, locals, adjoint, contributions }
}

/// Refuses a point at which one node has no value or no slope, given that its parts have both.
fn check(algebra: &mut Algebra, part: Id, point: &[Assignment]) -> Done<()> {
    let operands =
        algebra.parts(part).into_iter().filter_map(|part| algebra.variables(part).first().copied());
    for need in [Need::Value].into_iter().chain(operands.map(Need::Slope).collect::<Vec<_>>()) {
        for condition in own_conditions(algebra, part, need)? {
            let there = algebra.substitute(condition.subject, point);
            let mut signs = signs_of(algebra, there, &[], Effort::Quick)?;
            if signs.certain().is_none()
                && let Some(value) = defined(algebra.tidy(there))?
            {
                signs = exact_signs(algebra, value)?;
            }
            if signs.is_empty() || condition.relation.holds(signs) != Truth::Yes {
                let lack = if need == Need::Value {
                    "{} is undefined at that point: it needs {}"
                } else {
                    "{} has no derivative at that point: it needs {}"
                };
                return Err(Failure::Refused(Prose::new(
                    lack,
                    &[part, condition.statement(algebra)?],
                )));
            }
        }
    }
    Ok(())
}

/// An expression with each `cases` replaced by the branch that is taken strictly inside it.
fn without_cases(algebra: &mut Algebra, mut root: Id, point: &[Assignment]) -> Done<Id> {
    while let Some(&cases) =
        algebra.find_all(root, Features::PIECES, |part| algebra.node(part) == Node::Cases).first()
    {
        check(algebra, cases, point)?;
        let Some(taken) = defined(Spot::new(algebra, &Context::default(), point).branch(cases))?
        else {
            return refuse("{} is undefined at that point: no case holds", &[cases]);
        };
        root = algebra.substitute(root, &[(cases, taken)]);
    }
    Ok(root)
}

/// The derivative of one node by each of its inputs. A sum goes term by term, to stay linear.
fn local_slopes(algebra: &mut Algebra, formula: Id) -> Outcome<Vec<(Id, Id)>> {
    let (mut terms_of, mut order): (FxHashMap<Id, Ids>, Ids) = Default::default();
    for term in algebra.terms(formula) {
        for var in algebra.variables(term) {
            order.extend((!terms_of.contains_key(&var)).then_some(var));
            terms_of.entry(var).or_default().push(slope_of(algebra, term, var)?);
        }
    }
    order
        .into_iter()
        .map(|var| algebra.add(&terms_of[&var]).map(|slope| (var, algebra.written(slope))))
        .collect()
}

fn graph(
    algebra: &mut Algebra,
    names: &NamedParts,
    root: Id,
    point: &[Assignment],
) -> Done<Vec<GraphNode>> {
    let mut nodes: Vec<GraphNode> = point.iter().map(|&(var, _)| node(var, None)).collect();
    let mut places: FxHashMap<Id, usize> =
        point.iter().enumerate().map(|(place, &(var, _))| (var, place)).collect();
    let mut operands: FxHashMap<Id, Id> = FxHashMap::default();
    let is_numbered = |var: Id, prefix: &str| {
        algebra.name(var).strip_prefix(prefix).is_some_and(|rest| rest.parse::<u32>().is_ok())
    };
    let prefix = (1..)
        .map(|length| "v".repeat(length))
        .find(|name| {
            !point
                .iter()
                .map(|&(var, _)| var)
                .chain(names.all().iter().map(|named| named.name))
                .any(|var| is_numbered(var, name))
        })
        .unwrap_or_default();
    let mut unnamed = 0;
    for id in algebra.post_order(&[root]) {
        algebra.meter.spend(8)?;
        if id != root && (algebra.is_constant(id) || algebra.node(id) == Node::Var) {
            continue;
        } else if matches!(algebra.node(id), Node::Div(..) | Node::Pow(..) | Node::Call(..)) {
            check(algebra, id, point)?;
        }
        let parts: Ids =
            algebra.args(id).iter().map(|part| *operands.get(part).unwrap_or(part)).collect();
        let formula = algebra.rebuild(id, &parts);
        // A sign belongs to the sum or product that uses it.
        let named = names.name_of(id).filter(|name| !places.contains_key(name));
        if id != root && named.is_none() && matches!(algebra.node(id), Node::Neg(_)) {
            operands.insert(id, formula);
            continue;
        }
        unnamed += usize::from(named.is_none());
        let name = named.unwrap_or_else(|| algebra.variable(&format!("{prefix}{unnamed}")));
        let local = |(var, formula)| Local {
            input: places[&var],
            formula,
            value: Figure::default(),
            passed: Figure::default(),
        };
        let mut locals: Vec<Local> =
            local_slopes(algebra, formula)?.into_iter().map(local).collect();
        locals.sort_by_key(|local| local.input);
        operands.insert(id, name);
        places.insert(name, nodes.len());
        nodes.push(GraphNode { locals, ..node(name, Some(formula)) });
    }
    Ok(nodes)
}

/// A ball that is known as well as a float can hold it, or that is nearer to 0 than any float.
fn figure(ball: &Ball, precision: Precision) -> Reckoned<Figure> {
    const SMALLEST_FLOAT: i64 = -1075;
    const DIGITS: usize = 6;
    let value = ball.to_f64();
    if ball.sign().is_none() {
        return if ball.top() < SMALLEST_FLOAT {
            Ok(Figure::default())
        } else {
            Err(NoValue::Unsure)
        };
    } else if ball.sign() != Some(Sign::Zero) && ball.error_top() > ball.top() - 60 {
        return Err(NoValue::Unsure);
    }
    let is_beyond = !value.is_normal() && ball.sign() != Some(Sign::Zero);
    Ok(Figure {
        value,
        beyond: is_beyond.then(|| Decimal::of_ball(ball, DIGITS, precision)).transpose()?,
    })
}

fn both_passes(
    arena: &Arena,
    nodes: &mut [GraphNode],
    point: &[Assignment],
    precision: Precision,
) -> Reckoned<()> {
    let (mut values, mut slopes): (FxHashMap<Id, Ball>, Vec<Vec<Ball>>) = Default::default();
    for (place, node) in nodes.iter_mut().enumerate() {
        let given = |var| values.get(&var).cloned().ok_or(NoValue::Unsure);
        let mut evaluator = Evaluator::new(arena, precision, &given);
        let value = node.formula.map_or_else(
            || ball_at(arena, point[place].1, &[], precision),
            |id| evaluator.value(id),
        )?;
        slopes.push(
            node.locals
                .iter()
                .map(|local| evaluator.value(local.formula))
                .collect::<Reckoned<_>>()?,
        );
        (node.value, node.contributions) = (figure(&value, precision)?, Vec::new());
        values.insert(node.name, value);
    }
    let mut adjoints = vec![Ball::from(0); nodes.len()];
    adjoints[nodes.len() - 1] = Ball::from(1);
    for place in (0..nodes.len()).rev() {
        let (earlier, later) = nodes.split_at_mut(place);
        later[0].adjoint = figure(&adjoints[place], precision)?;
        for (local, slope) in later[0].locals.iter_mut().zip(&slopes[place]) {
            let passed = precision.multiply(&adjoints[place], slope)?;
            (local.value, local.passed) = (figure(slope, precision)?, figure(&passed, precision)?);
            adjoints[local.input] = precision.add(&adjoints[local.input], &passed);
            earlier[local.input].contributions.push(local.passed.clone());
        }
    }
    Ok(())
}

/// Forward mode: one pass that carries the derivative by one input.
fn forward(nodes: &[GraphNode], input: usize) -> f64 {
    let mut tangents: Vec<f64> = Vec::with_capacity(nodes.len());
    for (place, node) in nodes.iter().enumerate() {
        let carried: f64 =
            node.locals.iter().map(|local| local.value.value * tangents[local.input]).sum();
        tangents.push(if place == input { 1.0 } else { carried });
    }
    tangents[nodes.len() - 1]
}

/// A central difference at an input, worked out with as many digits as it loses.
fn finite_difference(
    arena: &Arena,
    root: Id,
    point: &[Assignment],
    input: &GraphNode,
) -> Outcome<f64> {
    let size = input.value.value.abs();
    let step = 1e-5 * if size == 0.0 { 1.0 } else { size.min(1.0) };
    let step = Number::from_f64(step).ok_or(UNDECIDED)?;
    let places: FxHashMap<Id, Id> = point.iter().copied().collect();
    let quotient = settle(&arena.meter, 64, Effort::Usual, |precision| {
        let moved = |by: Ball| {
            let given = |var| {
                let value = ball_at(arena, places[&var], &[], precision)?;
                Ok(if var == input.name { precision.add(&value, &by) } else { value })
            };
            Evaluator::new(arena, precision, &given).value(root)
        };
        let step = precision.number(&step)?;
        let rise = precision.subtract(&moved(step.clone())?, &moved(step.negated())?);
        figure(&precision.divide(&rise, &step.shifted(1))?, precision)
    });
    Ok(optional(quotient)?.and_then(Result::ok).map_or(f64::NAN, |figure| figure.value))
}

/// Runs both passes, at a point that gives each variable a number.
fn passes(
    algebra: &mut Algebra,
    names: &NamedParts,
    root: Id,
    point: &[Assignment],
) -> Done<Backprop> {
    let root = without_cases(algebra, root, point)?;
    let mut nodes = graph(algebra, names, root, point)?;
    let passes = settle(&algebra.meter, 64, Effort::Usual, |precision| {
        both_passes(algebra, &mut nodes, point, precision)
    })?;
    match passes {
        Ok(())
            if nodes
                .iter()
                .all(|node| node.value.value.is_finite() && node.adjoint.value.is_finite()) => {}
        Err(NoValue::Unsure) => {
            return refuse(
                "the numbers at that point cannot be settled within the work limit",
                &[],
            );
        }
        _ => {
            return refuse(
                "{} or its derivative is undefined at that point, or too large",
                &[root],
            );
        }
    }
    algebra.meter.spend((point.len() * (nodes.len() + point.len())) as u64)?;
    let partial = |(place, node): (usize, &GraphNode)| {
        let finite = finite_difference(algebra, root, point, node)?;
        Ok(Partial {
            var: node.name,
            reverse: node.adjoint.clone(),
            forward: forward(&nodes, place),
            finite,
        })
    };
    let gradient = nodes[..point.len()].iter().enumerate().map(partial).collect::<Outcome<_>>()?;
    Ok(Backprop { nodes, gradient })
}

fn backprop(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let id = arguments.subject(desk)?;
    desk.note_absent(id, &arguments.named);
    let (variables, mut inputs) = (desk.algebra.variables(id), Vec::new());
    desk.require_formula(id, &variables, "backpropagation")?;
    let values: FxHashMap<Id, Id> = arguments.point.iter().copied().collect();
    for var in variables {
        let Some(&value) = values.get(&var) else { return misuse("give {} a value", &[var]) };
        require_number(desk.algebra, value)?;
        inputs.push((var, value));
    }
    if inputs.is_empty() {
        return misuse("the expression has no variables", &[]);
    }
    let ask = Prose::new("backpropagation through {}", &[id]).and(at_words(&inputs));
    Solved::plainly(ask, id, Finding::Backprop(passes(desk.algebra, &desk.names, id, &inputs)?))
}
