//! Proofs of limits in several variables.

use super::squeezing::{by_squeezing, in_polar_form};
use super::{Approach, End, book, is_infinite, one_sided};
use crate::algebra::context::{Context, Need};
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Line, Rule, Step};
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome, Side, optional};
use crate::kernel::number::{Number, Relation, Signs, Truth};
use crate::language::notation::Prose;
use crate::real::spot::{Assignment, Spot};

/// A function on its way to a canonical point. Every value is canonical.
pub struct Nearing<'a> {
    pub algebra: &'a mut Algebra,
    pub context: &'a Context,
    pub point: &'a [Assignment],
    /// The proof so far.
    pub steps: Vec<Step>,
}

type Proved = Outcome<Option<Id>>;

fn jumps(algebra: &Algebra, part: Id) -> bool {
    algebra.is_jumping_call(part) || algebra.node(part) == Node::Cases
}

impl<'a> Nearing<'a> {
    pub fn new(algebra: &'a mut Algebra, context: &'a Context, point: &'a [Assignment]) -> Self {
        Nearing { algebra, context, point, steps: Vec::new() }
    }

    /// The value at the point, if the function is plainly continuous there.
    pub fn by_continuity(&mut self, id: Id) -> Proved {
        let mut spot = Spot::new(self.algebra, self.context, self.point);
        if spot.meets_need(id, Need::Value)? != Truth::Yes {
            return Ok(None);
        }
        let algebra = &*spot.algebra;
        let may_jump = |part| match algebra.node(part) {
            Node::Pow(_, exponent) => !algebra.is_constant(exponent),
            _ => jumps(algebra, part),
        };
        if algebra.any(id, may_jump) {
            for &(var, _) in self.point {
                if spot.meets_need(id, Need::Slope(var))? != Truth::Yes {
                    return Ok(None);
                }
            }
        }
        optional(spot.value(id))
    }

    fn say(&mut self, rule: &Rule, template: &str, parts: &[Id]) {
        let parts: Ids = parts.iter().map(|&own| self.algebra.written(own)).collect();
        self.steps.push(Step::by(rule, Line::Words(Prose::new(template, &parts))));
    }

    /// A function of one continuous part is a limit in one variable.
    fn by_one_part(&mut self, id: Id) -> Proved {
        const MOST_TRIED: usize = 24;
        // Where the part is at its limit, a function that jumps may have any value.
        if self.algebra.any(id, |part| jumps(self.algebra, part)) {
            return Ok(None);
        }
        let name = self.algebra.free_name(&["u", "w", "p"], &[id]).unwrap_or("part");
        let letter = self.algebra.variable(name);
        for part in self.algebra.post_order(&[id]).into_iter().take(MOST_TRIED) {
            let Some(near) = self.by_continuity(part)?.filter(|_| !self.algebra.is_constant(part))
            else {
                continue;
            };
            let Some(body) = self.in_terms_of(id, part, letter)? else { continue };
            let gap = self.algebra.subtract(part, near)?;
            let side = match self.context.signs(self.algebra, gap)? {
                signs if !signs.contains(Signs::NEGATIVE) => Side::Right,
                signs if !signs.contains(Signs::POSITIVE) => Side::Left,
                _ => Side::Both,
            };
            let approach = Approach { var: letter, point: near, side };
            let mut ends = Vec::new();
            for &side in approach.sides(self.algebra) {
                ends.push(optional(one_sided(
                    self.algebra,
                    self.context,
                    body,
                    approach.on_side(side),
                ))?);
            }
            ends.retain(|end| *end != Some(End::Outside));
            ends.dedup();
            let [Some(End::Tends(value))] = ends[..] else { continue };
            let [part, body, shown] = [part, body, value].map(|own| self.algebra.written(own));
            let sign = approach.of(self.algebra, body);
            let words = Prose::new("With {} = {}, it is {} = {}.", &[letter, part, sign, shown]);
            self.steps.push(Step::by(&book::ONE_VARIABLE, Line::Words(words)));
            return Ok(Some(value));
        }
        Ok(None)
    }

    /// A function in a letter for one of its parts, if that leaves no variable.
    fn in_terms_of(&mut self, id: Id, part: Id, letter: Id) -> Proved {
        let replaced = self.algebra.substitute(id, &[(part, letter)]);
        let mut forms = vec![optional(self.algebra.tidy(replaced))?];
        // A sum may be spread among other terms, so one of its own is put in terms of the rest.
        if let (true, first) = (self.algebra.is_sum(part), self.algebra.terms(part)[0]) {
            let bare = self.algebra.with_coefficient(first, Number::ONE);
            let value = self.algebra.fill("(u - v + w)*z/w", &[letter, part, first, bare])?;
            let replaced = self.algebra.substitute(id, &[(bare, value)]);
            let tidied = optional(self.algebra.tidy(replaced))?;
            forms.push(
                tidied
                    .map(|own| {
                        self.algebra.map_brackets(own, &mut |algebra, sum| algebra.expand(sum))
                    })
                    .transpose()?,
            );
        }
        Ok(forms.into_iter().flatten().find(|&form| self.algebra.variables(form)[..] == [letter]))
    }

    /// The limit of a sum, a product or a continuous function, from finite limits of its parts.
    fn by_laws(&mut self, id: Id, depth: usize) -> Proved {
        if self.algebra.has(id, Features::CHOICES)
            && !matches!(self.algebra.node(id), Node::Sum | Node::Product)
        {
            return Ok(None);
        }
        let (mut values, mut stand_ins) = (Vec::new(), Ids::new());
        for (place, part) in self.algebra.parts(id).into_iter().enumerate() {
            let value =
                self.proved(part, depth)?.filter(|&own| is_infinite(self.algebra, own).is_none());
            let Some(value) = value else { return Ok(None) };
            let stand_in = if self.algebra.is_constant(part) {
                part
            } else {
                self.algebra.dummy(&format!("part {place}"))
            };
            values.extend((stand_in != part).then_some((stand_in, value)));
            stand_ins.push(stand_in);
        }
        let outer = self.algebra.rebuild(id, &stand_ins);
        let value = Nearing::new(self.algebra, self.context, &values).by_continuity(outer)?;
        if let Some(value) = value {
            self.say(&book::LAWS, "So {} tends to {}.", &[id, value]);
        }
        Ok(value)
    }

    /// What a factor that tends to 0 is nearly, by a standard limit.
    fn nearly(&mut self, base: Id) -> Proved {
        let algebra = &mut *self.algebra;
        let inner = algebra.post_order(&[base]).into_iter().rev().find_map(|part| {
            match algebra.node(part) {
                Node::Call(
                    Func::Sin | Func::Tan | Func::Asin | Func::Atan | Func::Sinh | Func::Cos,
                    inside,
                )
                | Node::Pow(Id::E, inside) => Some((inside, Id::ZERO)),
                Node::Call(Func::Ln, inside) => Some((inside, Id::ONE)),
                _ => None,
            }
        });
        let Some((inside, at)) = inner else { return Ok(None) };
        let small = algebra.subtract(inside, at)?;
        if self.by_continuity(small)? != Some(Id::ZERO) {
            return Ok(None);
        }
        let known = [
            ("sin(u)", "u"),
            ("tan(u)", "u"),
            ("asin(u)", "u"),
            ("atan(u)", "u"),
            ("sinh(u)", "u"),
            ("ln(1 + u)", "u"),
            ("e^u - 1", "u"),
            ("1 - e^u", "-u"),
            ("1 - cos(u)", "u^2/2"),
            ("cos(u) - 1", "-u^2/2"),
        ];
        for (function, first_term) in known {
            if optional(self.algebra.fill(function, &[small]))? == Some(base) {
                return self.algebra.fill(first_term, &[small]).map(Some);
            }
        }
        Ok(None)
    }

    fn by_standard_limits(&mut self, id: Id, depth: usize) -> Proved {
        let mut plainer = id;
        for (base, exponent) in self.algebra.powers(id) {
            if let Some(near) = self.nearly(base)?.filter(|_| self.algebra.is_integer(exponent)) {
                plainer = self.algebra.fill("u*(v/w)^z", &[plainer, near, base, exponent])?;
                self.say(
                    &book::STANDARD,
                    "The ratio of {} to {} tends to 1, so one can stand for the other as a factor.",
                    &[base, near],
                );
            }
        }
        if plainer == id {
            return Ok(None);
        }
        self.say(&book::STANDARD, "That leaves {}.", &[plainer]);
        self.proved(plainer, depth)
    }

    /// 0, if a function is squeezed to that. It is moved so that the point is the origin.
    fn by_bounding(&mut self, id: Id) -> Proved {
        let mut moves = Vec::new();
        for &(var, place) in self.point.iter().filter(|own| own.1 != Id::ZERO) {
            moves.push((var, self.algebra.add(&[var, place])?));
        }
        let moved = self.algebra.put(id, &moves)?;
        let moved = if moves.is_empty() {
            id
        } else {
            self.algebra.map_brackets(moved, &mut |algebra, sum| algebra.expand(sum))?
        };
        let steps = match (by_squeezing(self.algebra, self.context, moved)?, self.point) {
            (None, &[(x, _), (y, _)]) => in_polar_form(self.algebra, self.context, moved, [x, y])?,
            (steps, _) => steps,
        };
        let Some(steps) = steps else { return Ok(None) };
        if !moves.is_empty() {
            let words =
                Prose::new("Measured from the point, it is {}.", &[self.algebra.written(moved)]);
            self.steps.push(Step::remark("move the origin", Line::Words(words)));
        }
        self.steps.extend(steps);
        Ok(Some(Id::ZERO))
    }

    /// The limit of a canonical function, if it can be proved. Its parts are looked at to some depth.
    pub fn proved(&mut self, id: Id, depth: usize) -> Proved {
        let plain = self.by_continuity(id)?;
        let Some(depth) = depth.checked_sub(1).filter(|_| plain.is_none()) else {
            return Ok(plain);
        };
        let ways: [fn(&mut Self, Id, usize) -> Proved; 4] = [
            |own, id, _| own.by_one_part(id),
            Self::by_standard_limits,
            |own, id, _| own.by_bounding(id),
            Self::by_laws,
        ];
        let kept = self.steps.len();
        for way in ways {
            if let Some(value) = optional(way(self, id, depth))?.flatten() {
                return Ok(Some(value));
            }
            self.steps.truncate(kept);
        }
        Ok(None)
    }

    /// Whether a written condition holds everywhere but at the point.
    fn spares_only_the_point(&mut self, comparisons: &[Id], relation: Relation) -> Outcome<bool> {
        let mut met = Ids::new();
        for &comparison in comparisons {
            let Node::Compare(own, left, right) = self.algebra.node(comparison) else {
                return Ok(false);
            };
            let gap = self.algebra.fill("u - v", &[left, right])?;
            let is_size = own == Relation::Above && relation == Relation::NotEqual;
            for term in if self.context.proves(self.algebra, gap, Relation::AtLeast)? {
                self.algebra.terms(gap)
            } else {
                Ids::from_slice(&[gap])
            } {
                let base = if term == gap && self.algebra.is_sum(gap) {
                    gap
                } else {
                    self.algebra.powers(term).first().map_or(term, |power| power.0)
                };
                let is_square = self.context.proves(self.algebra, term, Relation::AtLeast)?;
                let mut offsets =
                    self.point.iter().map(|&(var, place)| (var, self.algebra.subtract(var, place)));
                let var = offsets.find(|own| own.1 == Ok(base)).map(|own| own.0);
                let is_alone = base == gap || self.algebra.powers(term).len() == 1;
                match var.filter(|_| {
                    is_alone
                        && (own == relation || (is_size && is_square))
                        && (is_square || term == gap)
                }) {
                    Some(var) => met.push(var),
                    None => return Ok(false),
                }
            }
        }
        Ok(self.point.iter().all(|own| met.contains(&own.0)))
    }

    /// A written function in two pieces, of which one is only for the point, as its other piece.
    pub fn without_the_point(&mut self, source: Id) -> Outcome<Id> {
        if self.algebra.node(source) != Node::Cases {
            return Ok(source);
        }
        let branches = self.algebra.branches(source);
        let ([first, second], Some(condition)) = (&branches[..], branches[0].condition) else {
            return Ok(source);
        };
        if self.spares_only_the_point(&self.algebra.alternatives(condition), Relation::NotEqual)? {
            return Ok(first.value);
        }
        let is_the_point =
            self.spares_only_the_point(&self.algebra.conjuncts(condition), Relation::Equal)?;
        Ok(if is_the_point && second.condition.is_none() { second.value } else { source })
    }
}
