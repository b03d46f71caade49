//! Trees to draw: an expression's structure, or each part with its rule, and how its children's
//! derivatives make its own.

use super::chain::in_names;
use std::borrow::Cow;
use std::collections::VecDeque;

use super::desk::Desk;
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::{Goal, Subject};
use crate::calculus::derivative::{Case, Differentiator, derivative, slope_of};
use crate::calculus::steps::quantity;
use crate::kernel::expr::{Arena, Id, Ids, Node, Outcome};
use crate::language::notation::{Edge, is_bare};
use crate::real::spot::Assignment;

#[derive(Clone, Debug)]
pub struct Slope {
    /// The rule's formula with the children's derivatives put in, and then simplified.
    pub combined: Id,
    pub derivative: Id,
}

#[derive(Clone, Debug)]
pub struct TreeRow {
    pub part: Id,
    /// The part, and each slope, in the user's names.
    pub shown: Id,
    pub shown_slopes: Vec<Slope>,
    /// One for each of the tree's variables.
    pub slopes: Vec<Slope>,
    /// The user's name for the part.
    pub name: Option<Id>,
    /// What its parent's pattern calls it, if the user does not.
    pub letter: Option<&'static str>,
    /// The rule that the part takes, or what kind of part it is.
    pub label: Cow<'static, str>,
    pub formula: Cow<'static, str>,
    /// The rule in the children's letters, such as `u'*v + u*v'`.
    pub pattern: Option<Id>,
    /// Where each child's derivative stands in the shown combination, with the child's row.
    pub shares: Vec<(Edge, usize)>,
    /// Places in the tree's list.
    pub children: Vec<usize>,
    /// How many children there was no room for.
    pub left_out: usize,
    pub depth: usize,
}

/// The first row is the root, and each row comes before its children.
#[derive(Clone, Debug)]
pub struct Tree {
    pub rows: Vec<TreeRow>,
    pub variables: Ids,
}

/// A tree for each variable, and one with a column for each in case those do not fit.
#[derive(Clone, Debug, Default)]
pub struct Forest {
    pub trees: Vec<Tree>,
    pub columns: Option<Tree>,
}

const MOST_ROWS: usize = 200;

/// Grows level by level, so that a cut tree keeps its top.
fn grow(
    desk: &mut Desk,
    root: Id,
    mut parts_of: impl FnMut(&mut Algebra, Id) -> Outcome<Ids>,
) -> Outcome<Vec<TreeRow>> {
    let (mut rows, mut waiting) = (Vec::<TreeRow>::new(), VecDeque::from([(root, 0)]));
    let has_names = desk.names.suit(desk.algebra, root);
    while let Some((part, depth)) = waiting.pop_front() {
        let parts = parts_of(desk.algebra, part)?;
        let first = rows.len() + waiting.len() + 1;
        let count = parts.len().min(MOST_ROWS.saturating_sub(first));
        waiting.extend(parts[..count].iter().map(|&child| (child, depth + 1)));
        let (shown_slopes, slopes, letter, label, formula, pattern, shares) = Default::default();
        rows.push(TreeRow {
            part,
            depth,
            shown_slopes,
            slopes,
            letter,
            label,
            formula,
            pattern,
            shares,
            shown: if has_names { desk.names.formula(desk.algebra, part) } else { part },
            name: desk.names.name_of(part).filter(|_| has_names),
            children: (first..first + count).collect(),
            left_out: parts.len() - count,
        });
    }
    Ok(rows)
}

/// A part's derivative, written out and in names.
fn slopes_of(desk: &mut Desk, part: Id, var: Id) -> Outcome<[Id; 2]> {
    let subject = Subject::new(desk.algebra, &desk.context, part)?;
    let slope = derivative(desk.algebra, &subject, var, Goal::Simplify(desk.level))?;
    let pending = desk.algebra.diff(part, var);
    Ok([slope, in_names(desk, slope, Some(pending))?.unwrap_or(slope)])
}

/// A rule's output with its arithmetic done in the exponents: `x^2`, not `x^(3 - 1)`.
fn with_plain_exponents(algebra: &mut Algebra, template: Id, part: Id) -> Outcome<Id> {
    let (Node::Pow(base, exponent), mut pairs) = (algebra.node(part), Vec::new()) else {
        return Ok(template);
    };
    if algebra.is_numeric(exponent) {
        let lowered = algebra.fill("u - 1", &[exponent])?;
        let plain = if lowered == Id::ONE {
            base
        } else {
            let lowered = algebra.written(lowered);
            algebra.pow(base, lowered)
        };
        pairs.extend(
            algebra
                .args(template)
                .get(1)
                .filter(|&&power| matches!(algebra.node(power), Node::Pow(same, _) if same == base))
                .map(|&power| (power, plain)),
        );
    }
    Ok(algebra.substitute(template, &pairs))
}

struct Grower<'d, 'a> {
    desk: &'d mut Desk<'a>,
    var: Id,
    rules: Differentiator,
    rows: Vec<TreeRow>,
}

impl Grower<'_, '_> {
    /// Gives a row's children letters that no row above them has.
    fn letter_children(&mut self, place: usize, taken: &mut Vec<&'static str>) {
        const LETTERS: [&str; 12] = ["u", "v", "w", "p", "q", "r", "s", "g", "h", "k", "m", "n"];
        let roots = [
            self.rows[0].part,
            self.desk.names.in_names(self.desk.algebra, self.rows[0].part),
            self.rows[0].shown,
        ];
        for child in self.rows[place]
            .children
            .clone()
            .into_iter()
            .filter(|&child| self.rows[child].name.is_none())
            .collect::<Vec<_>>()
        {
            let is_name = |letter: &str| {
                self.desk
                    .names
                    .all()
                    .iter()
                    .any(|named| self.desk.algebra.name(named.name) == letter)
            };
            let mut free = LETTERS.into_iter().filter(|letter| {
                self.desk.algebra.free_name(&[letter], &roots).is_some() && !is_name(letter)
            });
            self.rows[child].letter =
                free.clone().find(|letter| !taken.contains(letter)).or_else(|| free.nth(child % 3));
            taken.extend(self.rows[child].letter);
        }
    }

    /// The rule's formula with a stand-in for the derivative of each child that has a row.
    fn template(&mut self, place: usize, case: Case) -> Outcome<(Id, Ids)> {
        let (row, var, algebra) = (&self.rows[place], self.var, &mut *self.desk.algebra);
        let (mut children, mut stand_ins) =
            (row.children.iter().map(|&child| self.rows[child].part).peekable(), Ids::new());
        let template = self.rules.apply(algebra, row.part, case, |_, algebra, part| {
            if children.next_if_eq(&part).is_none() {
                return slope_of(algebra, part, var).map(|slope| algebra.written(slope));
            }
            stand_ins.push(algebra.dummy(&format!("share{}", stand_ins.len())));
            Ok(stand_ins[stand_ins.len() - 1])
        })?;
        Ok((with_plain_exponents(algebra, template, row.part)?, stand_ins))
    }

    fn combine(&mut self, place: usize, case: Case) -> Outcome<()> {
        let [slope, shown] = slopes_of(self.desk, self.rows[place].part, self.var)?;
        let (mut combined, mut shares) = ([slope, shown], Vec::new());
        if !self.rows[place].children.is_empty() && self.rows[place].left_out == 0 {
            let (template, stand_ins) = self.template(place, case)?;
            let (rows, algebra) = (&self.rows, &mut *self.desk.algebra);
            let children = || stand_ins.iter().copied().zip(rows[place].children.iter().copied());
            let plain: Vec<Assignment> = children()
                .map(|(stand_in, child)| (stand_in, rows[child].slopes[0].derivative))
                .collect();
            let named: Vec<Assignment> = children()
                .map(|(stand_in, child)| (stand_in, rows[child].shown_slopes[0].derivative))
                .collect();
            let in_names = if self.desk.names.suit(algebra, rows[0].part) {
                self.desk.names.in_names(algebra, template)
            } else {
                template
            };
            combined = [algebra.substitute(template, &plain), algebra.substitute(in_names, &named)];
            for parent in algebra.post_order(&[in_names]) {
                for (index, (stand_in, child)) in children()
                    .enumerate()
                    .filter(|(_, (stand_in, _))| algebra.args(parent).contains(stand_in))
                    .collect::<Vec<_>>()
                {
                    let _ = stand_in;
                    shares.push((
                        Edge { parent: algebra.substitute(parent, &named), child: named[index].1 },
                        child,
                    ));
                }
            }
            let mut lettered = Vec::new();
            for (stand_in, child) in children() {
                let Some(letter) = rows[child]
                    .name
                    .map(|name| algebra.name(name).to_owned())
                    .or(rows[child].letter.map(str::to_owned))
                else {
                    continue;
                };
                lettered.extend([
                    (rows[child].part, quantity(algebra, &letter, self.var, 0)),
                    (stand_in, quantity(algebra, &letter, self.var, 1)),
                ]);
            }
            let is_lettered = lettered.len() == 2 * stand_ins.len() && has_pattern(case);
            self.rows[place].pattern = is_lettered.then(|| algebra.substitute(template, &lettered));
        }
        let row = &mut self.rows[place];
        row.slopes = vec![Slope { combined: combined[0], derivative: slope }];
        row.shown_slopes = vec![Slope { combined: combined[1], derivative: shown }];
        row.shares = shares;
        Ok(())
    }
}

/// Whether a rule does more than add up its children's derivatives.
fn has_pattern(case: Case) -> bool {
    !matches!(
        case,
        Case::Sum
            | Case::Negation(_)
            | Case::ConstantFactor { .. }
            | Case::ConstantDivisor { .. }
            | Case::Pieces
    )
}

pub fn derivative_tree(desk: &mut Desk, root: Id, var: Id) -> Outcome<Tree> {
    let mut rules = Differentiator::lean(var);
    let rows = grow(desk, root, |algebra, part| {
        let case = rules.case(algebra, part);
        let mut parts = rules.parts(algebra, part, case)?;
        parts.retain(|&mut part| part != var && algebra.contains(part, var));
        Ok(parts)
    })?;
    let mut grower = Grower { desk, var, rules, rows };
    let (mut cases, mut taken) = (Vec::new(), Vec::new());
    for place in 0..grower.rows.len() {
        let part = grower.rows[place].part;
        let case = grower.rules.case(grower.desk.algebra, part);
        let (rule, _) = grower.rules.describe(grower.desk.algebra, part, case);
        (grower.rows[place].label, grower.rows[place].formula) = (rule.name, rule.formula);
        if has_pattern(case) {
            grower.letter_children(place, &mut taken);
        }
        cases.push(case);
    }
    cases
        .into_iter()
        .enumerate()
        .rev()
        .try_for_each(|(place, case)| grower.combine(place, case))?;
    Ok(Tree { rows: grower.rows, variables: Ids::from_slice(&[var]) })
}

fn kind_of(arena: &Arena, part: Id) -> &'static str {
    match arena.node(part) {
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
    }
}

pub fn structure_tree(desk: &mut Desk, root: Id) -> Outcome<Tree> {
    let mut rows = grow(desk, root, |algebra, part| {
        Ok(if is_bare(algebra, part) { Ids::new() } else { algebra.parts(part) })
    })?;
    rows.iter_mut().for_each(|row| row.label = kind_of(desk.algebra, row.part).into());
    Ok(Tree { rows, variables: Ids::new() })
}

/// The structure of an expression, with each part's derivative by each of some variables.
pub fn tree_of_columns(desk: &mut Desk, root: Id, variables: &[Id]) -> Outcome<Tree> {
    let mut rows = grow(desk, root, |algebra, part| {
        let unsigned =
            |part| if let Node::Neg(operand) = algebra.node(part) { operand } else { part };
        let has_row = |&child: &Id| {
            !algebra.args(child).is_empty()
                && !algebra.is_constant(child)
                && !is_bare(algebra, child)
        };
        Ok(algebra
            .parts(part)
            .into_iter()
            .map(unsigned)
            .filter(|_| algebra.node(part) != Node::Cases)
            .filter(has_row)
            .collect())
    })?;
    for row in &mut rows {
        row.label = kind_of(desk.algebra, row.part).into();
        for &var in variables {
            let [slope, shown] = slopes_of(desk, row.part, var)?;
            row.slopes.push(Slope { combined: slope, derivative: slope });
            row.shown_slopes.push(Slope { combined: shown, derivative: shown });
        }
    }
    Ok(Tree { rows, variables: variables.into() })
}
