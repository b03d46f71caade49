//! The kinds of argument that a command declares, and reading them.

use super::euler::Use;
use super::job::{Done, Job, fail, fail_at};
use super::lines::LIMIT_NOTE;
use crate::kernel::expr::{Id, Ids, Limit, Node, Side};
use crate::kernel::work::limits;
use crate::language::syntax::{Expect, Piece, excerpt, is_reserved};
use crate::real::limits::{Approach, is_infinite};
use crate::real::solve::{Real, Solver, Window};
use crate::real::spot::Assignment;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Expression,
    /// An equation or inequality, or else an expression.
    Statement,
    Variable,
    /// `x=2`.
    Value,
    /// `x=0..1`.
    Range,
    /// `x=0+` or `x->inf`.
    Approach,
    Count,
    /// `(3, 4)`.
    Tuple,
    /// Text that the command reads itself.
    Word,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    One(Kind),
    Optional(Kind),
    /// As many as there are, of any of these kinds and in any order.
    Many(&'static [Kind]),
}

/// A first argument that is `_` when it is left out.
pub const SUBJECT: Slot = Slot::Optional(Kind::Expression);

#[derive(Clone, Copy, Debug)]
pub struct Range<'a> {
    pub var: Id,
    /// Canonical, and perhaps infinite.
    pub ends: [Id; 2],
    pub piece: Piece<'a>,
}

/// The arguments of each kind, in the order given. In formulas, `e` is not yet settled.
#[derive(Debug, Default)]
pub struct Arguments<'a> {
    /// Expressions and statements.
    pub formulas: Ids,
    pub variables: Ids,
    pub point: Vec<Assignment>,
    pub ranges: Vec<Range<'a>>,
    pub approach: Option<Approach>,
    /// Each count, with how many variables came before it.
    pub counts: Vec<(usize, usize)>,
    pub tuples: Vec<Ids>,
    pub words: Vec<Piece<'a>>,
    /// Every variable that an argument names.
    pub named: Ids,
}

/// The two sides of `x=...`, or of an arrow.
fn sides<'a>(piece: Piece<'a>, signs: &[&str]) -> Option<(Piece<'a>, Piece<'a>)> {
    let is_head =
        |head: &Piece| head.part(head.text.trim_end_matches(['\'', '′'])).name().is_some();
    signs.iter().find_map(|sign| piece.split_once(sign).filter(|(head, _)| is_head(head)))
}

const ARROWS: &[&str] = &["->", "→", "\\to", "\\rightarrow", "\\longrightarrow", "="];

fn inside_tuple(piece: Piece<'_>) -> Option<Vec<Piece<'_>>> {
    let inner = [("(", ")"), ("[", "]"), ("<", ">"), ("⟨", "⟩")]
        .iter()
        .find_map(|(open, close)| piece.strip_prefix(open)?.strip_suffix(close))?;
    let is_one_bracket = inner
        .text
        .bytes()
        .try_fold(0usize, |depth, byte| {
            if byte == b')' {
                depth.checked_sub(1)
            } else {
                Some(depth + usize::from(byte == b'('))
            }
        })
        .is_some();
    Some(inner.arguments()).filter(|parts| is_one_bracket && parts.len() > 1)
}

impl Kind {
    /// Whether a piece looks like an argument of this kind.
    fn fits(self, piece: Piece) -> bool {
        let assigned = sides(piece, &["="]);
        let is_range = assigned.is_some_and(|(_, value)| value.text.contains(".."));
        match self {
            Kind::Expression => assigned.is_none() && inside_tuple(piece).is_none(),
            Kind::Statement => !is_range && inside_tuple(piece).is_none(),
            Kind::Variable => piece.name().is_some(),
            Kind::Value => assigned.is_some() && !is_range,
            Kind::Range => is_range,
            Kind::Approach => sides(piece, ARROWS).is_some(),
            Kind::Count => piece.text.starts_with(|c: char| c.is_ascii_digit() || c == '-'),
            Kind::Tuple => inside_tuple(piece).is_some(),
            Kind::Word => true,
        }
    }

    fn expected(self) -> &'static str {
        match self {
            Kind::Expression | Kind::Statement | Kind::Word => "expected an expression",
            Kind::Variable => "expected a variable",
            Kind::Value => "expected a variable and its value, such as `x=2`",
            Kind::Range => "expected a range such as `x=-3..3`",
            Kind::Approach => "expected a variable and its point, such as `x=0`, `x=0+` or `x=inf`",
            Kind::Count => "expected a whole number",
            Kind::Tuple => "expected a direction such as `(3, 4)`",
        }
    }
}

/// The kind of each piece. An optional slot takes what fits it and is not needed later.
fn kinds<'a>(job: &Job, slots: &[Slot], pieces: &[Piece<'a>]) -> Done<Vec<(Kind, Piece<'a>)>> {
    let (mut found, mut wanted) = (Vec::new(), None);
    for (place, slot) in slots.iter().enumerate() {
        let needed = slots[place + 1..].iter().filter(|own| matches!(own, Slot::One(_))).count();
        let (choices, most) = match slot {
            Slot::One(kind) | Slot::Optional(kind) => (std::slice::from_ref(kind), 1),
            Slot::Many(kinds) => (*kinds, usize::MAX),
        };
        for _ in 0..most {
            let next = pieces
                .get(found.len())
                .filter(|_| found.len() + needed < pieces.len() || matches!(slot, Slot::One(_)));
            let fitting = next.and_then(|&piece| choices.iter().find(|kind| kind.fits(piece)));
            match (next, fitting, slot) {
                (Some(&piece), Some(&kind), _)
                | (Some(&piece), None, &Slot::One(kind @ (Kind::Expression | Kind::Statement))) => {
                    found.push((kind, piece));
                    wanted = None;
                }
                (Some(&piece), None, Slot::One(kind)) => {
                    return job.misuse_at(piece, wanted.unwrap_or(*kind).expected());
                }
                (None, _, Slot::One(_)) => return job.misuse("wrong number of arguments"),
                _ => {
                    wanted = wanted.or(next.map(|_| choices[0]));
                    break;
                }
            }
        }
    }
    match (pieces.get(found.len()), wanted) {
        (None, _) => Ok(found),
        // The reader has the best words for what is wrong with a formula.
        (Some(&piece), Some(Kind::Expression)) if found.is_empty() => {
            Ok(vec![(Kind::Expression, piece)])
        }
        (Some(&piece), wanted) => {
            job.misuse_at(piece, wanted.map_or("too many arguments", Kind::expected))
        }
    }
}

pub fn variable(job: &mut Job, piece: Piece) -> Done<Id> {
    match piece.name() {
        Some(name) if !is_reserved(&name) => Ok(job.desk.algebra.variable(&name)),
        _ => job.misuse_at(piece, "expected a variable"),
    }
}

/// A derivative's order, a polynomial's degree or a number of steps.
pub fn count(job: &Job, piece: Piece) -> Done<usize> {
    if piece.text.is_empty() || !piece.text.bytes().all(|byte| byte.is_ascii_digit()) {
        let is_power =
            piece.text.starts_with(|c: char| c.is_ascii_digit()) && piece.text.contains(['^', 'e']);
        let limit = if is_power { " within the limit of 1,000, in digits" } else { "" };
        return job.misuse_at(piece, &format!("expected a whole number{limit}"));
    }
    match piece.text.parse() {
        Ok(order) if order <= limits::ORDER => Ok(order),
        _ => fail_at(piece, Limit::Order.to_string()),
    }
}

/// 1 or -1, if the piece is a word for infinity.
pub fn infinity(piece: Piece) -> Option<i64> {
    let negated = piece.strip_prefix("-").or(piece.strip_prefix("−"));
    let word = negated.or(piece.strip_prefix("+")).unwrap_or(piece).text;
    ["inf", "∞", "\\infty", "infinity", "oo"]
        .iter()
        .any(|own| own.eq_ignore_ascii_case(word))
        .then_some(if negated.is_some() { -1 } else { 1 })
}

/// A canonical point, which may be infinite.
pub fn end(job: &mut Job, piece: Piece) -> Done<Id> {
    if let Some(sign) = infinity(piece) {
        return Ok(job.desk.algebra.with_coefficient(Id::INFINITY, sign.into()));
    }
    let id = job.expression(piece)?;
    let id = job.prepared(id, Use::Unlisted, &[])?;
    Ok(job.desk.algebra.tidy(id)?)
}

pub fn approach(job: &mut Job, piece: Piece) -> Done<Approach> {
    const MARKS: [(&[&str], Side); 2] =
        [(&["^{+}", "^+", "+", "⁺"], Side::Right), (&["^{-}", "^-", "-", "⁻", "−"], Side::Left)];
    let Some((name, place)) = sides(piece, ARROWS) else {
        return job.misuse_at(piece, Kind::Approach.expected());
    };
    let sided = MARKS.iter().find_map(|(marks, side)| {
        Some((marks.iter().find_map(|mark| place.strip_suffix(mark))?, *side))
    });
    let (place, side) = sided.unwrap_or((place, Side::Both));
    let (var, point) = (variable(job, name)?, end(job, place)?);
    if job.desk.algebra.contains(point, var) {
        return job.misuse_at(place, "the point cannot depend on its own variable");
    }
    Ok(Approach { var, point, side })
}

impl<'a> Arguments<'a> {
    fn add_value(&mut self, job: &mut Job, piece: Piece) -> Done<()> {
        let Some((head, value)) = sides(piece, &["="]) else {
            return job.misuse_at(piece, Kind::Value.expected());
        };
        let is_quantity =
            job.state.declarations.unknowns.contains_key(head.text.trim_end_matches(['\'', '′']));
        let var = if is_quantity { job.expression(head)? } else { variable(job, head)? };
        job.desk.algebra.meter.spend(self.point.len() as u64 / 8)?;
        if self.point.iter().any(|own| own.0 == var) {
            return fail_at(piece, format!("`{}` is given two values", job.quote(var)));
        } else if infinity(value).is_some()
            && !job.state.definitions.contains_key(value.text.trim_start_matches(['-', '+']))
        {
            job.reading
                .note(format!("`{}` is not a number here; {LIMIT_NOTE}", excerpt(value.text)));
        }
        self.point.push((var, job.expression(value)?));
        Ok(())
    }

    fn add(&mut self, job: &mut Job, kind: Kind, piece: Piece<'a>, may_go_on: bool) -> Done<()> {
        match kind {
            Kind::Expression | Kind::Statement => {
                let expect =
                    if kind == Kind::Statement { Expect::Statement } else { Expect::Expression };
                self.formulas.push(job.formula(piece, expect, &[])?);
                if std::mem::take(&mut job.reading.has_spaced_product) && may_go_on {
                    job.reading.note(format!(
                        "`{}` is read as one product; put a comma between separate arguments",
                        excerpt(piece.text)
                    ));
                }
            }
            Kind::Variable => self.variables.push(variable(job, piece)?),
            Kind::Value => self.add_value(job, piece)?,
            Kind::Range => {
                let parts = sides(piece, &["="])
                    .and_then(|(name, ends)| Some((name, ends, ends.split_once("..")?)));
                let Some((name, piece, (from, to))) = parts else {
                    return job.misuse_at(piece, kind.expected());
                };
                self.ranges.push(Range {
                    var: variable(job, name)?,
                    ends: [end(job, from)?, end(job, to)?],
                    piece,
                });
            }
            Kind::Approach => self.approach = Some(approach(job, piece)?),
            Kind::Count => self.counts.push((count(job, piece)?, self.variables.len())),
            Kind::Tuple => {
                let parts = inside_tuple(piece)
                    .unwrap_or_default()
                    .into_iter()
                    .map(|own| job.expression(own));
                self.tuples.push(parts.collect::<Done<_>>()?);
            }
            Kind::Word => self.words.push(piece),
        }
        Ok(())
    }

    pub fn read(job: &mut Job, slots: &[Slot], pieces: &[Piece<'a>]) -> Done<Arguments<'a>> {
        let mut arguments = Arguments::default();
        // A lone argument with a space in it may be two that lack their comma.
        let may_go_on = pieces.len() == 1
            && slots.iter().any(|own| {
                matches!(own, Slot::Many(kinds) if kinds.contains(&Kind::Variable))
                    || matches!(own, Slot::Optional(Kind::Variable))
            });
        let takes_a_list = |own: &Slot| match own {
            Slot::Many(kinds) => {
                kinds.iter().any(|kind| matches!(kind, Kind::Expression | Kind::Statement))
            }
            _ => false,
        };
        let may_be_a_list = pieces.len() == 1 && slots.iter().any(takes_a_list);
        for (kind, piece) in kinds(job, slots, pieces)? {
            let ends_in_name =
                piece.text.rsplit(' ').next().is_some_and(crate::language::syntax::is_name);
            arguments.add(job, kind, piece, may_be_a_list || (may_go_on && ends_in_name))?;
        }
        let assigned = arguments
            .point
            .iter()
            .map(|own| own.0)
            .chain(arguments.ranges.iter().map(|own| own.var));
        arguments.named = arguments
            .variables
            .iter()
            .copied()
            .chain(assigned)
            .chain(arguments.approach.map(|own| own.var))
            .collect();
        for (var, value) in &mut arguments.point {
            // In `e=e^2` the second `e` is the number.
            let others: Ids =
                arguments.named.iter().copied().filter(|other| other != var).collect();
            *value = job.prepared(*value, Use::Unlisted, &others)?;
        }
        Ok(arguments)
    }

    pub fn count(&self) -> Option<usize> {
        self.counts.first().map(|own| own.0)
    }

    /// The first formula, or else `_`, with `e` settled and its derivatives still pending.
    pub fn pending_subject(&self, job: &mut Job, purpose: Use) -> Done<Id> {
        let id = match self.formulas.first() {
            Some(&id) => id,
            None if job.state.last.is_none() => {
                return job.misuse("there is no last answer to use, so give an expression");
            }
            None => job.expression(Piece::whole("_"))?,
        };
        Ok(job.settle_e(id, purpose, &self.named))
    }

    /// The same, ready to use.
    pub fn subject(&self, job: &mut Job) -> Done<Id> {
        let id = self.pending_subject(job, Use::Unlisted)?;
        job.resolved(id)
    }

    /// Every formula ready to use, or else `_`.
    pub fn subjects(&self, job: &mut Job) -> Done<Ids> {
        let others = self.formulas.iter().skip(1);
        let mut all = Ids::from_slice(&[self.subject(job)?]);
        for &id in others {
            all.push(job.prepared(id, Use::Unlisted, &self.named)?);
        }
        Ok(all)
    }

    /// The point, which may not depend on its own variables.
    pub fn fixed_point(&self, job: &Job) -> Done<&[Assignment]> {
        let is_circular = |&(var, _): &Assignment| {
            self.point.iter().take(64).any(|own| job.desk.algebra.any(own.1, |part| part == var))
        };
        match self.point.iter().find(|own| job.desk.algebra.node(own.0) != Node::Var) {
            Some(&(quantity, _)) => fail(format!(
                "`{}` is an unknown function here, not a variable",
                job.quote(quantity)
            )),
            None if self.point.iter().any(is_circular) => {
                job.misuse("the point cannot depend on its own variables")
            }
            None => Ok(&self.point),
        }
    }
}

impl Range<'_> {
    pub fn window(&self, job: &mut Job) -> Done<Window> {
        const BACKWARDS: &str = "the range must run from a lower number to a higher one";
        let algebra = &mut *job.desk.algebra;
        let mut ends = [None, None];
        for ((end, id), allowed) in ends.iter_mut().zip(self.ends).zip([-1, 1]) {
            match is_infinite(algebra, id) {
                Some(sign) if sign.unit() == allowed => {}
                None if algebra.is_numeric(id) => *end = Some(Real::exact(algebra, id)),
                _ => return fail_at(self.piece, BACKWARDS),
            }
        }
        if let [Some(from), Some(to)] = &ends
            && !Solver::new(algebra, self.var, Window::default(), 1).compare(from, to)?.is_lt()
        {
            return fail_at(self.piece, BACKWARDS);
        }
        let [from, to] = ends;
        Ok(Window { from, to })
    }
}
