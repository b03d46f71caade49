//! A function for a value and its gradient, with each shared part computed once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::coder::Coder;
use super::language::{ERFC, Language};
use super::stable;
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Arena, Branch, Features, Id, Ids, Kind, Node, Outcome};
use crate::kernel::number::Relation;
use crate::language::notation::{GREEK, Position};
use crate::questions::Named;

/// The keywords of both languages, and the names that generated code itself uses.
const TAKEN: &str = "\
    False None True and as assert async await break class continue def del elif else except \
    finally for from global if import in is lambda nonlocal not or pass raise return try while \
    with yield abstract become box const crate do dyn enum extern false final fn gen impl let \
    loop macro match mod move mut override priv pub ref self Self static struct super trait \
    true type typeof unsafe unsized use virtual where Some Ok Err math std f64 float min max \
    sign erf erfc np abs exp expm1 sinh cosh power divide lenient_log lenient_sqrt logaddexp asinh acosh atanh";

/// An ASCII identifier for a user's name, unlike every one in `taken`.
fn identifier(name: &str, taken: &mut FxHashSet<String>) -> String {
    let spelled = |letter: char| match GREEK.iter().find(|(_, greek)| *greek == letter) {
        Some((spelled, _)) => (*spelled).to_owned(),
        None if letter.is_ascii() => letter.to_string(),
        None => format!("u{:x}", u32::from(letter)),
    };
    let mut identifier: String = name.chars().map(spelled).collect();
    while !taken.insert(identifier.clone()) {
        identifier.push('_');
    }
    identifier
}

/// The nodes that are always worked out. What only a branch needs waits until it is taken.
fn always_needed(arena: &Arena, order: &[Id], outputs: &[Id]) -> Outcome<FxHashSet<Id>> {
    let mut needed = FxHashSet::from_iter(outputs.iter().copied());
    for &id in order.iter().rev() {
        if arena.node(id) == Node::Cases {
            arena.meter.spend(100 * u64::from(arena.size(id)))?;
            needed.extend(arena.args(id).get(1).filter(|_| needed.contains(&id)));
        } else if needed.contains(&id) {
            // A later comparison may lean on an earlier one.
            needed.extend(arena.args(id).iter().take(
                if matches!(arena.node(id), Node::All | Node::Any) { 1 } else { usize::MAX },
            ));
        }
    }
    Ok(needed)
}

/// How often the code mentions each node.
fn mentions(arena: &Arena, order: &[Id], outputs: &[Id]) -> FxHashMap<Id, usize> {
    let mut counts: FxHashMap<Id, usize> = FxHashMap::default();
    for &id in order {
        let is_twice = |exponent| {
            arena
                .rational(exponent)
                .is_some_and(|power| !power.is_integer() && !power.has_even_denominator())
        };
        let again = if let Node::Pow(base, exponent) = arena.node(id) {
            is_twice(exponent).then_some(base)
        } else {
            None
        };
        arena
            .args(id)
            .iter()
            .copied()
            .chain(again)
            .for_each(|part| *counts.entry(part).or_default() += 1);
    }
    outputs.iter().for_each(|&output| *counts.entry(output).or_default() += 1);
    counts
}

/// The whole source, around the lines of the function's body.
fn source(coder: &Coder, parameters: &[String], lines: &[String], results: &[String]) -> String {
    let (language, called) = (coder.language, coder.called.borrow());
    let is_used = |name: &str| {
        called.contains(name)
            || (language == Language::Rust && name == "erf" && called.contains(ERFC))
    };
    let gap = if language == Language::Rust { "\n" } else { "\n\n" };
    let helpers: String = language
        .helpers()
        .iter()
        .filter(|helper| is_used(helper.name))
        .map(|helper| helper.code.to_owned() + gap)
        .collect();
    let body =
        |indent: &str| lines.iter().map(|line| format!("{indent}{line}\n")).collect::<String>();
    let (value, gradient, names) = (&results[0], results[1..].join(", "), parameters.join(", "));
    match language {
        Language::Python => format!(
            "import math\n\n\n{helpers}def value_and_gradient({names}):\n{}    return {value}, [{gradient}]",
            body("    ")
        ),
        Language::NumPy => {
            let math = if helpers.is_empty() { "" } else { "import math\n\n" };
            let arrays: String = parameters
                .iter()
                .map(|name| format!("    {name} = np.asarray({name}, dtype=float)\n"))
                .collect();
            format!(
                "{math}import numpy as np\n\n\n{helpers}def value_and_gradient({names}):\n{arrays}    with np.errstate(all=\"ignore\"):\n{}        \
value, *gradient = np.broadcast_arrays({})\n    return value, gradient",
                body("        "),
                results.join(", ")
            )
        }
        Language::Rust => format!(
            "{helpers}#[allow(non_snake_case)]\npub fn value_and_gradient({}) -> (f64, [f64; {}]) {{\n{}    ({value}, [{gradient}])\n}}",
            parameters.iter().map(|name| format!("{name}: f64")).collect::<Vec<_>>().join(", "),
            parameters.len(),
            body("    ")
        ),
    }
}

/// `outputs` are the value, then the derivative by each of the variables.
pub fn program(
    algebra: &mut Algebra,
    language: Language,
    names: &[Named],
    variables: &[Id],
    outputs: &[Id],
) -> Outcome<String> {
    /// A longer expression gets a line of its own, which keeps compilers' recursion shallow.
    const LONGEST_INLINE: usize = 400;
    let all: Ids = outputs.iter().copied().chain(names.iter().map(|named| named.value)).collect();
    let mut all = stable::in_floats(algebra, language, &all)?;
    let named: FxHashMap<Id, Id> =
        all.drain(outputs.len()..).zip(names.iter().map(|named| named.name)).collect();
    let outputs = all;
    let (arena, order) = (&algebra.arena, algebra.post_order(&outputs));
    arena.meter.spend(8 * order.len() as u64)?;
    let (needed, mentions) =
        (always_needed(arena, &order, &outputs)?, mentions(arena, &order, &outputs));
    let mut taken: FxHashSet<String> = TAKEN.split_whitespace().map(str::to_owned).collect();
    let parameters: Vec<String> =
        variables.iter().map(|&var| identifier(arena.name(var), &mut taken)).collect();
    let (inline, called) = Default::default();
    let mut coder = Coder {
        arena,
        language,
        names: variables.iter().copied().zip(parameters.clone()).collect(),
        inline,
        called,
        in_value: arena.post_order(&outputs[..1]).into_iter().collect(),
    };
    let (mut lines, mut unnamed) = (Vec::new(), 0);
    for &id in order.iter().filter(|&&id| arena.node(id) != Node::Var) {
        let code = coder.code(id);
        let is_trivial = arena.args(id).is_empty() || arena.rational(id).is_some();
        if is_trivial
            || !needed.contains(&id)
            || (mentions[&id] == 1 && code.len() <= LONGEST_INLINE && !named.contains_key(&id))
        {
            coder.inline.insert(id, code);
            continue;
        }
        unnamed += usize::from(!named.contains_key(&id));
        let name = identifier(
            &named.get(&id).map_or(format!("t{unnamed}"), |&name| arena.name(name).to_owned()),
            &mut taken,
        );
        lines.push(if language == Language::Rust {
            format!("let {name} = {code};")
        } else {
            format!("{name} = {code}")
        });
        coder.names.insert(id, name);
    }
    let results: Vec<String> =
        outputs.iter().map(|&output| coder.operand(output, Position::Free)).collect();
    Ok(source(&coder, &parameters, &lines, &results))
}

/// A slope that takes a neighbouring branch's value on each seam, as a model expects.
pub fn with_seams(arena: &mut Arena, slope: Id) -> Id {
    let mut pairs = Vec::new();
    for cases in arena.find_all(slope, Features::PIECES, |part| arena.kind(part) == Kind::Cases) {
        let mut branches = arena.branches(cases);
        for Branch { value, condition } in branches.clone() {
            let Some(condition) =
                condition.filter(|_| branches.iter().all(|branch| branch.condition.is_some()))
            else {
                break;
            };
            let closed =
                arena.conjuncts(condition).into_iter().map(|part| match arena.node(part) {
                    Node::Compare(Relation::Below, left, right) => {
                        arena.relate(left, Relation::AtMost, right)
                    }
                    Node::Compare(Relation::Above, left, right) => {
                        arena.relate(left, Relation::AtLeast, right)
                    }
                    _ => part,
                });
            let closed: Ids = closed.collect();
            branches.push(Branch { value, condition: Some(arena.all(&closed)) });
        }
        pairs.push((cases, arena.cases(&branches)));
    }
    arena.substitute(slope, &pairs)
}
