//! The derivative rules at a textbook's pace. Each line takes every pending derivative one level
//! further. A polynomial or another entry of the table goes in one line, with its small rules as
//! the detail.

use std::rc::Rc;

use super::book::ARITHMETIC;
use super::pending::{Pending, Weight, has_constant_factor, number_below, pending_in, weight};
use super::{Board, route};
use crate::algebra::context::{Condition, Context, Need};
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Derivation, Line, Rule, Step};
use crate::algebra::simplify::{Level, Subject};
use crate::calculus::derivative::{Case, Differentiator, book, differentiable_form};
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome, Unknown};
use crate::kernel::number::{Relation, Truth};
use crate::language::notation::{Prose, is_bare};

/// A quantity that varies with one variable, or one of its derivatives, as `y''`.
pub fn quantity(algebra: &mut Algebra, name: &str, var: Id, order: usize) -> Id {
    let variables = vec![algebra.name(var).to_owned()];
    algebra.apply_unknown(
        Rc::new(Unknown { name: name.to_owned(), orders: vec![order], variables }),
        &[var],
    )
}

/// One line in the making.
struct Round<'b, 'a> {
    board: &'b mut Board<'a>,
    is_raw: bool,
    line: Id,
    details: Vec<Step>,
    /// The rules that give the line its name.
    named: Vec<Rule>,
    about: Vec<Prose>,
    assumes: Vec<Id>,
}

/// One use of one rule.
struct RuleUse {
    pending: Pending,
    rule: Rule,
    about: Prose,
    result: Id,
}

impl Round<'_, '_> {
    fn one_rule(&mut self, pending: Pending) -> Outcome<RuleUse> {
        let Pending { body, var, .. } = pending;
        let rewritten = match self.board.algebra.node(body) {
            _ if self.is_raw => None,
            Node::Div(..) => self.board.as_powers(body, var)?.map(|power| (&book::AS_POWER, power)),
            Node::Call(Func::Ln, _) => {
                self.board.by_logarithm_laws(body, var)?.map(|law| (&book::LOGARITHM_LAWS, law))
            }
            _ => None,
        };
        let algebra = &mut *self.board.algebra;
        if let Some((rule, body)) = rewritten {
            return Ok(RuleUse {
                pending,
                rule: rule.clone(),
                about: Prose::default(),
                result: algebra.diff(body, var),
            });
        }
        if !self.is_raw
            && let Some((number, rest)) = number_below(algebra, pending)
        {
            let slope = algebra.diff(rest, var);
            let (rule, about) = (book::CONSTANT_FACTOR.clone(), Prose::default());
            return Ok(RuleUse { pending, rule, about, result: algebra.div(slope, number) });
        }
        let mut rules = Differentiator::new(var);
        let case = rules.case(algebra, body);
        let (rule, about) = rules.describe(algebra, body, case);
        let result = match case {
            Case::GeneralPower { base, exponent } if !self.is_raw => {
                self.assumes.push(algebra.relate(base, Relation::Above, Id::ZERO));
                let product = algebra.instantiate("v*ln(u)", &[base, exponent]);
                let slope = algebra.diff(product, var);
                algebra.product(&[body, slope])
            }
            _ => {
                rules.apply(algebra, body, case, |_, algebra, part| Ok(algebra.diff(part, var)))?
            }
        };
        let result = match case {
            Case::Quotient { bottom, .. } if !self.is_raw => {
                with_square_worked_out(algebra, result, bottom)
            }
            // The slopes of the inverse functions square their argument.
            Case::Function { inner, .. }
                if !self.is_raw
                    && let Node::Call(Func::Sqrt, under) = algebra.node(inner) =>
            {
                let square = algebra.pow(inner, Id::TWO);
                algebra.substitute(result, &[(square, under)])
            }
            _ => result,
        };
        Ok(RuleUse { pending, rule, about, result })
    }

    /// Applies one rule to each of the derivatives, those with the same rule in one detail.
    fn apply(&mut self, pendings: &[Pending]) -> Outcome<Vec<RuleUse>> {
        let uses: Vec<RuleUse> =
            pendings.iter().map(|&pending| self.one_rule(pending)).collect::<Outcome<_>>()?;
        let mut done: Vec<&Rule> = Vec::new();
        for RuleUse { rule, about, .. } in &uses {
            if done.contains(&rule) {
                continue;
            }
            done.push(rule);
            let alike = uses.iter().filter(|used| used.rule == *rule);
            let pairs: Vec<(Id, Id)> = alike.map(|used| (used.pending.node, used.result)).collect();
            self.board.algebra.meter.spend(self.board.algebra.size(self.line).into())?;
            self.line = self.board.algebra.substitute(self.line, &pairs);
            let shown = if self.is_raw { self.line } else { self.board.arithmetic(self.line)? };
            let about = if pairs.len() == 1 { about.clone() } else { Prose::default() };
            self.details.push(Step::new(rule, shown).about(about));
        }
        Ok(uses)
    }

    fn name(&mut self, rule: Rule) {
        if !self.named.contains(&rule) {
            self.named.push(rule);
        }
    }

    /// What the uses leave pending that is wanted.
    fn left_by(
        &mut self,
        uses: &[RuleUse],
        mut is_wanted: impl FnMut(&mut Algebra, &RuleUse, Pending) -> bool,
    ) -> Vec<Pending> {
        let (mut found, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        for used in uses {
            for pending in pending_in(self.board.algebra, used.result) {
                if is_wanted(self.board.algebra, used, pending) && seen.insert(pending.node) {
                    found.push(pending);
                }
            }
        }
        found
    }

    fn finish_entries(&mut self, mut pendings: Vec<Pending>) -> Outcome<()> {
        while !pendings.is_empty() {
            let uses = self.apply(&pendings)?;
            for used in uses.iter().filter(|used| !is_bookkeeping(&used.rule)) {
                if !is_bare(self.board.algebra, used.pending.body) {
                    self.name(used.rule.clone());
                }
            }
            pendings = self.left_by(&uses, |_, _, _| true);
        }
        Ok(())
    }

    /// Takes each derivative as far as the first rule that is worth a line.
    fn open_structures(&mut self, mut pendings: Vec<Pending>) -> Outcome<()> {
        while !pendings.is_empty() {
            let uses = self.apply(&pendings)?;
            let is_lead_in =
                |rule: &Rule| [&book::CONSTANT_FACTOR, &book::AS_POWER].contains(&rule);
            for used in uses.iter().filter(|used| used.rule != book::CONSTANT_FACTOR) {
                self.name(used.rule.clone());
                self.about.extend((!used.about.is_empty()).then(|| used.about.clone()));
            }
            pendings = self.left_by(&uses, |_, used, _| is_lead_in(&used.rule));
            // After the sum rule, constants are dropped and constant factors come out at once.
            let mut terms = self.left_by(&uses, |algebra, used, pending| {
                let is_term = [&book::SUM, &book::DIFFERENCE].contains(&&used.rule);
                is_term
                    && (!algebra.contains(pending.body, pending.var)
                        || has_constant_factor(algebra, pending))
            });
            terms.retain(|_| !self.is_raw);
            while !terms.is_empty() {
                let uses = self.apply(&terms)?;
                terms = self.left_by(&uses, |algebra, _, used| has_constant_factor(algebra, used));
            }
        }
        Ok(())
    }
}

/// The quotient rule's line with `(u^2)^2` below its bar as `u^4`.
fn with_square_worked_out(algebra: &mut Algebra, quotient: Id, bottom: Id) -> Id {
    let (base, exponent) = algebra.as_power(bottom);
    let power = algebra.number(exponent).filter(|count| count.is_integer() && !count.is_one());
    let Some(doubled) = power.map(|count| count + count) else { return quotient };
    let (square, doubled) = (algebra.pow(bottom, Id::TWO), algebra.constant(doubled));
    let worked_out = algebra.pow(base, doubled);
    algebra.substitute(quotient, &[(square, worked_out)])
}

fn is_bookkeeping(rule: &Rule) -> bool {
    [
        &book::AS_POWER,
        &book::CONSTANT,
        &book::VARIABLE,
        &book::SUM,
        &book::DIFFERENCE,
        &book::CONSTANT_FACTOR,
    ]
    .contains(&rule)
}

/// "power rule, derivatives of sin and cos".
fn joined_names(rules: &[Rule]) -> String {
    const STANDARD: &str = "derivative of ";
    let functions: Vec<&str> =
        rules.iter().filter_map(|rule| rule.name.strip_prefix(STANDARD)).collect();
    let mut names: Vec<String> = Vec::new();
    for rule in rules {
        let name = match functions.split_last() {
            Some((last, others @ [_, ..])) if rule.name.starts_with(STANDARD) => {
                format!("derivatives of {} and {last}", others.join(", "))
            }
            _ => rule.name.to_string(),
        };
        names.extend((!names.contains(&name)).then_some(name));
    }
    names.join(", ")
}

/// The next line after one with derivatives pending in it, unless it has none.
pub fn next_round(board: &mut Board, line: Id, level: Level) -> Outcome<Option<Step>> {
    let pendings = pending_in(board.algebra, line);
    let weights: Vec<Weight> =
        pendings.iter().map(|pending| weight(board.algebra, pending.body, pending.var)).collect();
    let Some(&heaviest) = weights.iter().max() else { return Ok(None) };
    let of_weight = |is_wanted: fn(Weight) -> bool| -> Vec<Pending> {
        pendings
            .iter()
            .zip(&weights)
            .filter(|(_, weight)| is_wanted(**weight))
            .map(|(&pending, _)| pending)
            .collect()
    };
    let (details, named, about, assumes) = Default::default();
    let mut round =
        Round { board, is_raw: level == Level::None, line, details, named, about, assumes };
    round.finish_entries(of_weight(|weight| weight != Weight::Structured))?;
    round.open_structures(of_weight(|weight| weight == Weight::Structured))?;
    let left = pending_in(round.board.algebra, round.line);
    if left
        .iter()
        .all(|pending| weight(round.board.algebra, pending.body, pending.var) == Weight::Trivial)
    {
        round.finish_entries(left)?;
    }
    let Round { board, details, mut named, mut about, assumes, .. } = round;
    let Some(result) = details.last().and_then(|last| last.result) else { return Ok(None) };
    if named.is_empty() {
        let is_line = heaviest == Weight::Linear && !board.algebra.has(line, Features::UNKNOWN);
        named.push(if is_line { book::LINEAR.clone() } else { details[0].rules[0].clone() });
    }
    let about = about.pop().filter(|_| about.is_empty()).unwrap_or_default();
    let details = if details.len() > 1 { details } else { Vec::new() };
    let step = Step::remark(&joined_names(&named), Line::Continues(result));
    Ok(Some(Step { rules: named, about, assumes, details, ..step }))
}

/// The steps that take every derivative pending in a line, which may be an equation.
pub fn derivative_steps(board: &mut Board, mut line: Id, level: Level) -> Outcome<Vec<Step>> {
    let mut steps = Vec::new();
    type Rewriting<'a> = fn(&mut Board<'a>, Id, Id) -> Outcome<Option<Id>>;
    let rewritings: [(&Rule, Rewriting); 2] =
        [(&book::LOGARITHM_LAWS, Board::by_logarithm_laws), (&book::AS_POWER, Board::as_powers)];
    for (rule, rewrite) in rewritings.into_iter().filter(|_| level != Level::None) {
        let mut pairs = Vec::new();
        for Pending { node, body, var } in pending_in(board.algebra, line) {
            pairs.extend(
                rewrite(board, body, var)?.map(|body| (node, board.algebra.diff(body, var))),
            );
        }
        if !pairs.is_empty() {
            line = board.algebra.substitute(line, &pairs);
            steps.push(Step::new(rule, line));
        }
    }
    while let Some(step) = next_round(board, line, level)? {
        line = step.result.unwrap_or(Id::ZERO);
        steps.push(step);
    }
    Ok(steps)
}

/// Takes logarithms of `y = source`, differentiates both sides, and multiplies by `y`. `product` is
/// the logarithm of the source by the laws, and `assumes` what those need.
pub(super) fn logarithmic(
    board: &mut Board,
    source: Id,
    var: Id,
    (product, assumes): (Id, Vec<Id>),
    answer: Id,
) -> Outcome<Derivation> {
    let algebra = &mut *board.algebra;
    let name = algebra.free_name(&["y", "f", "w", "h"], &[source]).unwrap_or("value");
    let [y, slope] = [0, 1].map(|order| quantity(algebra, name, var, order));
    let size = if assumes.is_empty() && algebra.has(product, Features::MAGNITUDE) {
        algebra.call(Func::Abs, y)
    } else {
        y
    };
    let (logarithm, ratio) = (algebra.call(Func::Ln, size), algebra.div(slope, y));
    let is_power =
        matches!(Differentiator::new(var).case(algebra, source), Case::GeneralPower { .. });
    let (sought, pending) = (algebra.diff(source, var), algebra.diff(product, var));
    let taken =
        Step::remark("take logarithms", Line::Statement(algebra.equation(logarithm, product)));

    let mut needed = Vec::new();
    for statement in assumes {
        let condition = Condition::of(algebra, statement)?;
        let is_idle = condition.map(|own| Context::default().tells(algebra, own)).transpose()?
            == Some(Truth::Yes);
        needed.extend((!is_idle).then_some(statement));
    }
    let taken =
        Step { rules: vec![book::LOGARITHMIC.clone()], assumes: needed, ..taken }.seeking(sought);
    let mut rounds = vec![Step::new(&book::BOTH_SIDES, pending)];
    rounds.extend(derivative_steps(board, pending, Level::Full)?);
    let mut right = rounds.last().and_then(|last| last.result).unwrap_or(pending);
    // Where the answer is `y` times something, that is reached before `y` comes in.
    let rest = board.algebra.fill("u/v", &[answer, source])?;
    if is_power
        && board.algebra.powers(rest).iter().all(|&(_, power)| board.algebra.is_numeric(power))
    {
        let rest = board.present(rest);
        route(board, right, rest, &mut rounds)?;
        right = rest;
    }
    let algebra = &mut *board.algebra;
    for step in &mut rounds {
        step.within(&mut |part| {
            (Line::Statement(algebra.equation(ratio, part)), algebra.product(&[source, part]))
        });
    }
    let product = algebra.product(&[source, right]);
    let product = board.arithmetic(product)?;
    let solved = Line::Statement(board.algebra.equation(slope, product));
    let multiplied = Step::remark(&format!("multiply by {name}"), solved).seeking(product);
    let start = Some(Line::Statement(board.algebra.equation(y, source)));
    Ok(Derivation {
        start,
        by: Some(var),
        steps: [vec![taken], rounds, vec![multiplied]].concat(),
        ..Derivation::default()
    })
}

/// The logarithm of a power, and the condition for it.
pub(super) fn logarithm_of_power(
    board: &mut Board,
    base: Id,
    exponent: Id,
) -> Outcome<(Id, Vec<Id>)> {
    let product = board.algebra.instantiate("v*ln(u)", &[base, exponent]);
    let positive = Condition { subject: board.algebra.tidy(base)?, relation: Relation::Above }
        .statement(board.algebra)?;
    Ok((board.arithmetic(product)?, vec![positive]))
}

/// The steps from a derivative that is asked for to its known answer.
pub fn explain_derivative(
    algebra: &mut Algebra,
    subject: &Subject,
    var: Id,
    level: Level,
    answer: Id,
) -> Outcome<Derivation> {
    // Each derivation prints the whole expression, however few of its terms matter.
    algebra.meter.spend(4 * u64::from(algebra.size(subject.written)))?;
    let [source, _] = differentiable_form(algebra, subject, var, level)?;
    let (start, restated) = (algebra.diff(subject.written, var), algebra.diff(source, var));
    let context = subject.context.needing(source, Need::Slope(var));
    let case = Differentiator::new(var).case(algebra, source);
    let board = &mut Board::new(algebra, &context, &subject.typed);
    let mut derivation = match case {
        Case::GeneralPower { base, exponent } if level != Level::None && start == restated => {
            let logarithm = logarithm_of_power(board, base, exponent)?;
            logarithmic(board, source, var, logarithm, answer)?
        }
        _ => {
            let mut derivation = Derivation::new(start, Some(var));
            let kept: Ids = board.algebra.terms(source);
            let all: rustc_hash::FxHashSet<Id> =
                board.algebra.terms(subject.written).into_iter().collect();
            let is_narrowed = kept.iter().all(|term| all.contains(term));
            let rule = match board.algebra.has(source, Features::PIECES) {
                _ if is_narrowed => &book::CONSTANT,
                true => &book::BY_CASES,
                false => &ARITHMETIC,
            };
            derivation.push(Step::new(rule, restated));
            derivation.steps.extend(derivative_steps(board, restated, level)?);
            derivation
        }
    };
    let line = derivation.latest().unwrap_or(start);
    if let Some(last @ Step { line: Line::Statement(_), .. }) = derivation.steps.last_mut()
        && let Line::Statement(equation) = last.line
        && board.shape(line) == board.shape(answer)
    {
        (last.line, last.result) =
            (Line::Statement(board.algebra.with_child(equation, 1, answer)), Some(answer));
        return Ok(derivation);
    }
    route(board, line, answer, &mut derivation.steps)?;
    Ok(derivation)
}
