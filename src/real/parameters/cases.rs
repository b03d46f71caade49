//! Cells whose answers agree are one case, whose conditions are then put as a teacher would.

use super::cell::{Cell, Span, is_possible};
use crate::algebra::context::{Condition, Context};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::{is_zero, order_in};
use crate::kernel::expr::{Features, Id, Ids, Node, Outcome, defined, optional};
use crate::kernel::number::{Relation, Signs, Truth};
use crate::real::solve::{Part, Point, Set, Stretch};
use crate::real::spot::Assignment;

/// What an answer says, for comparing it: remarks in any order, each about some canonical expressions.
pub type Signature = Vec<(&'static str, Ids)>;

/// A cell and its answer. There is none where the problem makes no sense.
pub struct Resolved<T> {
    pub cell: Cell,
    pub answer: Option<(T, Signature)>,
}

#[derive(Clone, Debug)]
pub struct Merged<T> {
    /// Written statements, all of which hold.
    pub conditions: Ids,
    pub answer: T,
}

pub struct Verdicts<T> {
    /// In rising order.
    pub cases: Vec<Merged<T>>,
    /// Written statements outside which no case says anything.
    pub assumed: Ids,
}

/// Where each of some subjects lies.
#[derive(Clone)]
struct Extent(Vec<(Id, Vec<Span>)>);

struct Group<T> {
    extent: Extent,
    answer: T,
    signature: Signature,
    members: Vec<(Context, Vec<Assignment>, Signature)>,
}

impl Extent {
    fn of(cell: &Cell) -> Extent {
        Extent(cell.spans.iter().map(|&(subject, span)| (subject, vec![span])).collect())
    }

    /// The one subject on which two differ.
    fn differs_in(&self, other: &Extent) -> Option<usize> {
        let mut differing = (0..self.0.len()).filter(|&place| !other.0.contains(&self.0[place]));
        let place = differing
            .next()
            .filter(|_| differing.next().is_none() && self.0.len() == other.0.len())?;
        other.0.iter().any(|own| own.0 == self.0[place].0).then_some(place)
    }

    fn join(&mut self, algebra: &mut Algebra, place: usize, other: &Extent) -> Outcome<()> {
        let (subject, spans) = &mut self.0[place];
        for &span in other.0.iter().filter(|own| own.0 == *subject).flat_map(|own| &own.1) {
            let mut before = 0;
            for known in spans.iter() {
                let order = match (known.ends[0], span.ends[0]) {
                    (Some(first), Some(second)) => {
                        order_in(algebra, &Context::default(), first, second)?
                    }
                    (first, second) => first.is_some().cmp(&second.is_some()),
                };
                before += usize::from(order.then(span.closed[0].cmp(&known.closed[0])).is_lt());
            }
            spans.insert(before, span);
        }
        spans.dedup_by(|next, kept| {
            let is_touching = kept.ends[1] == next.ends[0] && (kept.closed[1] || next.closed[0]);
            if is_touching {
                (kept.ends[1], kept.closed[1]) = (next.ends[1], next.closed[1]);
            }
            is_touching
        });
        self.0.retain(|(_, spans)| spans[..] != [Span::default()]);
        Ok(())
    }

    fn statements(&self, algebra: &mut Algebra) -> Outcome<Ids> {
        let mut all = Ids::new();
        for (subject, spans) in &self.0 {
            if algebra.node(*subject) != Node::Var {
                let signs = |span: &Span| {
                    [
                        (span.ends[0].is_none(), Signs::NEGATIVE),
                        (span.closed.contains(&true), Signs::ZERO),
                        (span.ends[1].is_none(), Signs::POSITIVE),
                    ]
                };
                let signs = spans
                    .iter()
                    .flat_map(signs)
                    .filter(|entry| entry.0)
                    .fold(Signs::empty(), |all, entry| all | entry.1);
                all.extend(
                    Relation::allowing(signs)
                        .map(|relation| {
                            Condition { subject: *subject, relation }.statement(algebra)
                        })
                        .transpose()?,
                );
                continue;
            }
            let mut set = Set::default();
            for &Span { ends, closed } in spans {
                let [from, to] =
                    ends.map(|end| end.map(|value| Point::neat(algebra, value)).transpose());
                set.parts.push(match from? {
                    Some(point) if ends[0] == ends[1] => Part::Point(point),
                    from => Part::Stretch(Stretch { from, to: to?, closed, period: None }.into()),
                });
            }
            all.extend(
                set.statement(algebra, *subject)
                    .into_iter()
                    .flat_map(|statement| algebra.conjuncts(statement)),
            );
        }
        Ok(all)
    }
}

/// Written statements, without any that is proved by the rest and by what is known.
pub fn without_implied(
    algebra: &mut Algebra,
    known: &[Condition],
    mut statements: Ids,
) -> Outcome<Ids> {
    let mut place = 0;
    while place < statements.len() && statements.len() + known.len() > 1 {
        let mut all = known.to_vec();
        for (other, &statement) in statements.iter().enumerate() {
            let condition = Condition::of(algebra, statement)?;
            all.extend(condition.map(|own| {
                if other == place {
                    Condition { relation: own.relation.negated(), ..own }
                } else {
                    own
                }
            }));
        }
        let is_comparison = matches!(algebra.node(statements[place]), Node::Compare(..));
        if is_comparison && optional(is_possible(algebra, &all))? == Some(Truth::No) {
            statements.remove(place);
        } else {
            place += 1;
        }
    }
    // `a > 0 and a < 1` reads better as a chain.
    for place in 1..statements.len() {
        if let Node::Compare(relation, low, letter) = algebra.node(statements[place - 1])
            && algebra.is_constant(low)
            && algebra.args(statements[place])[0] != letter
        {
            statements[place - 1] = algebra.relate(letter, relation.flipped(), low);
        }
    }
    if let Some(last) = statements.last_mut()
        && let Node::Compare(relation, low, letter) = algebra.node(*last)
        && algebra.is_constant(low)
    {
        *last = algebra.relate(letter, relation.flipped(), low);
    }
    Ok(statements)
}

impl<T> Group<T> {
    /// Whether this group's formulas give another's answers too.
    fn covers(&self, algebra: &mut Algebra, other: &Group<T>) -> Outcome<bool> {
        for (context, pinned, signature) in &other.members {
            let mut special = self.signature.clone();
            for id in special.iter_mut().flat_map(|remark| &mut remark.1) {
                let Some(put) = defined(algebra.put(*id, pinned))? else { return Ok(false) };
                *id = put;
            }
            for (these, those) in [(&special, signature), (signature, &special)] {
                'remarks: for (tag, ids) in these {
                    for (_, others) in those
                        .iter()
                        .filter(|remark| remark.0 == *tag && remark.1.len() == ids.len())
                    {
                        if are_equal(algebra, context, ids, others)? {
                            continue 'remarks;
                        }
                    }
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

fn are_equal(
    algebra: &mut Algebra,
    context: &Context,
    these: &[Id],
    those: &[Id],
) -> Outcome<bool> {
    for (&first, &second) in these.iter().zip(those).filter(|(first, second)| first != second) {
        let gap = algebra.subtract(first, second)?;
        if [first, second].iter().any(|&id| algebra.has(id, Features::INFINITY))
            || is_zero(algebra, context, gap)? != Truth::Yes
        {
            return Ok(false);
        }
    }
    Ok(true)
}

fn joined<T>(algebra: &mut Algebra, mut groups: Vec<Group<T>>) -> Outcome<Vec<Group<T>>> {
    'again: loop {
        for (first, second) in
            (0..groups.len()).flat_map(|second| (0..second).map(move |first| (first, second)))
        {
            let Some(place) = groups[first].extent.differs_in(&groups[second].extent) else {
                continue;
            };
            let keeps_first = groups[first].covers(algebra, &groups[second])?;
            if keeps_first || groups[second].covers(algebra, &groups[first])? {
                let Group { extent, answer, signature, members } = groups.remove(second);
                let kept = &mut groups[first];
                kept.extent.join(algebra, place, &extent)?;
                kept.members.extend(members);
                if !keeps_first {
                    (kept.answer, kept.signature) = (answer, signature);
                }
                continue 'again;
            }
        }
        return Ok(groups);
    }
}

/// The cases that some cells make, given what had to be assumed in splitting them.
pub fn merge<T>(
    algebra: &mut Algebra,
    context: &Context,
    cells: Vec<Resolved<T>>,
    assumed: &[Condition],
) -> Outcome<Verdicts<T>> {
    let (count, mut groups, mut answered) = (cells.len(), Vec::new(), Vec::new());
    for Resolved { cell, answer } in cells {
        let Some((answer, signature)) = answer else { continue };
        let extent = Extent::of(&cell);
        answered.push(Group {
            extent: extent.clone(),
            answer: (),
            signature: Vec::new(),
            members: Vec::new(),
        });
        groups.push(Group {
            extent,
            answer,
            members: vec![(cell.context, cell.pinned, signature.clone())],
            signature,
        });
    }
    let mut all: Ids =
        assumed.iter().map(|condition| condition.statement(algebra)).collect::<Outcome<_>>()?;
    if answered.len() < count && !answered.is_empty() {
        let mut ways = Ids::new();
        for group in joined(algebra, answered)? {
            let statements = group.extent.statements(algebra)?;
            let statements = without_implied(algebra, context.assumptions(), statements)?;
            ways.push(algebra.all(&statements));
        }
        let either = algebra.either(&ways);
        all.extend(algebra.conjuncts(either));
    }
    let assumed = without_implied(algebra, context.assumptions(), all)?;
    let mut known = context.assumptions().to_vec();
    for &statement in &assumed {
        known.extend(Condition::of(algebra, statement)?);
    }
    let (groups, mut cases) = (joined(algebra, groups)?, Vec::new());
    let is_alone = groups.len() == 1;
    for Group { extent, answer, .. } in groups {
        let statements = if is_alone { Ids::new() } else { extent.statements(algebra)? };
        cases.push(Merged { conditions: without_implied(algebra, &known, statements)?, answer });
    }
    Ok(Verdicts { cases, assumed })
}
