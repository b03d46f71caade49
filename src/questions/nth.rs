//! The nth derivative, for every `n` at once.

use super::arguments::{Argument, Arguments, SUBJECT, Slot};
use super::desk::Desk;
use super::finding::Finding;
use super::question::{About, Group, Question, Solved, Task};
use super::resolve::resolve;
use crate::algebra::context::{Context, Need, conditions};
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::{Level, is_zero};
use crate::calculus::nth::{Pattern, is_inductive, pattern, without_phases};
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome, decided, defined};
use crate::kernel::number::{Number, Relation, Truth};
use crate::language::failure::{Done, refuse};
use crate::language::notation::Prose;

pub static NTH: Question = Question {
    about: About {
        group: Group::Differentiate,
        usage: ":nth EXPR[, VAR]",
        summary: "The nth derivative as a formula in n",
        example: ":nth x*e^(2*x)",
    },
    slots: &[SUBJECT, Slot::Optional(Argument::Variable)],
    answer: nth,
};

const SHOWN_ORDERS: usize = 3;
const NO_PATTERN: &str = "gradus knows no formula for every derivative of {}. It has them for sums of polynomials up to degree 12 times exponentials, sines and cosines, for powers and logarithms of linear terms, and for fractions whose poles are real and have closed forms";

/// A written formula at one order.
fn at_order(desk: &mut Desk, formula: Id, order: Id, count: usize) -> Id {
    let count = desk.algebra.integer(count as i64);
    desk.algebra.substitute(formula, &[(order, count)])
}

/// The least order from which a written formula is proved to give some derivatives, if it does at the last.
fn first_order(
    desk: &mut Desk,
    context: &Context,
    formula: Id,
    order: Id,
    derivatives: &[Id],
) -> Outcome<Option<usize>> {
    let mut first = None;
    for (count, &derivative) in derivatives.iter().enumerate().rev() {
        let there = at_order(desk, formula, order, count);
        let gap = defined(desk.algebra.fill("u - v", &[there, derivative]))?;
        let gap = gap.map(|gap| without_phases(desk.algebra, gap)).transpose()?;
        if gap.map(|gap| is_zero(desk.algebra, context, gap)).transpose()? != Some(Truth::Yes) {
            break;
        }
        first = Some(count);
    }
    Ok(first)
}

/// A canonical formula with its common factors outside, and with its powers of `-n` below the bar.
fn presented(algebra: &mut Algebra, formula: Id, order: Id) -> Outcome<Id> {
    let factored = algebra
        .attempt(200_000, |algebra| algebra.factor(formula))?
        .filter(|&product| algebra.size(product) <= algebra.size(formula));
    let mut terms = Ids::new();
    for term in algebra.terms(factored.unwrap_or(formula)) {
        let (mut above, mut below) = (Ids::new(), Ids::new());
        let number = algebra.coefficient(term).clone();
        let mut factors = algebra.powers(term);
        // The sign comes first, then the numbers, as in a table of derivatives.
        factors.sort_by_key(|&(base, _)| {
            (
                base != Id::MINUS_ONE,
                !algebra.is_constant(base) || base == Id::E,
                !matches!(algebra.node(base), Node::Call(Func::Factorial, _)),
            )
        });
        for (base, exponent) in factors {
            let is_below = algebra.leads_with_minus(exponent) && base != Id::E;
            let exponent = if is_below
                && algebra.terms(exponent).iter().all(|&own| algebra.coefficient(own).is_negative())
            {
                Some(algebra.negate(exponent))
            } else {
                None
            }
            .map_or((false, exponent), |turned| (true, turned));
            let [base, raised] = [base, exponent.1].map(|part| algebra.written(part));
            let power = if raised == Id::ONE { base } else { algebra.pow(base, raised) };
            (if exponent.0 { &mut below } else { &mut above }).push(power);
        }
        for (side, part) in
            [(&mut above, number.numerator().abs()), (&mut below, number.denominator())]
        {
            let place = usize::from(side.first().is_some_and(|&first| {
                algebra.contains(first, order)
                    && algebra
                        .args(first)
                        .first()
                        .is_some_and(|&base| algebra.rational(base) == Some(Number::MINUS_ONE))
            }));
            if !part.is_one() {
                side.insert(place, algebra.constant(part));
            }
        }
        let (top, bottom) = (algebra.product(&above), algebra.product(&below));
        let size = if below.is_empty() { top } else { algebra.div(top, bottom) };
        terms.push(if number.is_negative() { algebra.neg(size) } else { size });
    }
    Ok(algebra.sum(&terms))
}

fn nth(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let source = arguments.subject(desk)?;
    let usual = desk.algebra.find_variable("x").filter(|&var| desk.algebra.contains(source, var));
    let var = desk.variable_of(source, arguments.variables.first().copied().or(usual))?;
    let both = desk.algebra.sum(&[source, var]);
    let order = desk.free_variable(["n", "k", "m"], both);
    let (canonical, context) =
        (desk.algebra.tidy(source)?, desk.context.needing(source, Need::Slope(var)));
    let Some(Pattern { prepared, formula, from, assumed }) =
        decided(pattern(desk.algebra, &context, canonical, [var, order]))?
    else {
        return refuse(NO_PATTERN, &[source]);
    };
    let context = context.assuming(&assumed);
    let mut derivatives = Ids::from_slice(&[source]);
    for _ in 0..from.max(SHOWN_ORDERS) {
        let pending = desk.algebra.diff(derivatives[derivatives.len() - 1], var);
        derivatives
            .push(desk.quietly(|desk| desk.at_level(Level::Full, |desk| resolve(desk, pending)))?);
    }
    let result = presented(desk.algebra, formula, order)?;
    let shown = desk.algebra.tidy(result)?;
    let first = first_order(desk, &context, result, order, &derivatives)?;
    let Some(first) =
        first.filter(|_| is_inductive(desk.algebra, &context, shown, [var, order]) == Ok(true))
    else {
        return refuse(NO_PATTERN, &[source]);
    };
    let mut needed = assumed;
    let lowest_formula = at_order(desk, result, order, first);
    needed.extend(conditions(desk.algebra, lowest_formula, Need::Value)?);
    let mut known = desk.context.needing(source, Need::Value);
    for condition in needed {
        if !desk.algebra.contains(condition.subject, var)
            && known.tells(desk.algebra, condition)? != Truth::Yes
        {
            desk.assumes.push(condition.statement(desk.algebra)?);
            known = known.assuming(&[condition]);
        }
    }
    let lowest = desk.algebra.integer(first as i64);
    desk.assumes.extend((first > 0).then(|| desk.algebra.relate(order, Relation::AtLeast, lowest)));
    if desk.is_explaining() {
        let (name, mut derivation) =
            (desk.free_name(["f", "g", "h"], source), Derivation::default());
        for (count, &derivative) in derivatives.iter().enumerate().take(SHOWN_ORDERS + 2) {
            let (named, label) = (
                desk.named_at(source, count, var),
                if count == 0 { "the function" } else { "differentiate" },
            );
            derivation
                .push(Step::remark(label, Line::Aside(desk.algebra.equation(named, derivative))));
            if count == 0 && prepared != canonical && !desk.algebra.has(source, Features::LOGARITHM)
            {
                let written = desk.algebra.written(prepared);
                derivation.push(Step::remark(
                    "in simpler terms",
                    Line::Aside(desk.algebra.equation(named, written)),
                ));
            }
        }
        derivation.say(
            "the pattern",
            Prose::new(
                &format!("The pattern is that derivative {{}} of {name} is {{}}."),
                &[order, result],
            ),
        );
        derivation.say("first case", Prose::new("That holds for {} = {}.", &[order, lowest]));
        let next = desk.algebra.sum(&[order, Id::ONE]);
        derivation.say("induction", Prose::new("Its derivative is the same formula with {} for {}, so by induction it holds from there on.", &[next, order]));
        derivation.push(Step::remark("so", Line::Continues(result)));
        desk.record(derivation);
    }
    let asked = Prose::new("derivative {} of {}", &[order, source]);
    let start = desk.algebra.sum(&[source, result, order]);
    Ok(Solved {
        ask: asked,
        start,
        task: Task::Nth { order, first },
        finding: Finding::Expression(result),
    })
}
