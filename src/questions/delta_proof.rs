//! A δ in terms of ε, with the proof that it does.

use super::approx::greatest_size;
use super::delta::Closeness;
use super::desk::Desk;
use super::resolve::resolve;
use super::rewriting::rewriting;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::{Goal, order_in, sign_in};
use crate::kernel::expr::{Func, Id, Ids, Kind, Node, Side, defined};
use crate::kernel::number::{Number, Sign};
use crate::language::failure::{Done, refuse};
use crate::language::notation::Prose;
use crate::real::curve::formulas_beside;
use crate::real::limits::{Approach, book, is_infinite};
use crate::real::solve::{Real, Window, factored};

const NO_PROOF: &str =
    "gradus has no proof in ε for that function; with a number for ε, it finds the greatest δ";

/// The proof on the sides that have one formula.
struct Prover {
    closeness: Closeness,
    /// Canonical.
    formula: Id,
    side: Side,
    /// The written distance from the point.
    distance: Id,
    /// The written bounds on δ so far.
    bounds: Ids,
    derivation: Derivation,
}

/// The least of 1/n and n, for whole n, that is at least a positive canonical number.
fn round_bound(desk: &mut Desk, size: Id) -> Done<Id> {
    if desk.algebra.number(size).is_some_and(|own| own.bits() < 12) {
        return Ok(size);
    }
    let is_small = order_in(desk.algebra, &desk.context, size, Id::ONE)?.is_lt();
    let round =
        desk.algebra.instantiate(if is_small { "1/floor(1/u)" } else { "ceil(u)" }, &[size]);
    Ok(desk.at(&[]).value(round)?)
}

impl Prover {
    fn say(&mut self, name: &str, template: &str, parts: &[Id]) {
        self.derivation.say(name, Prose::new(template, parts));
    }

    fn window(&self, desk: &mut Desk, radius: Id) -> Done<Window> {
        let (point, mut ends) = (self.closeness.approach.point, Vec::new());
        for (template, other) in [("u - v", Side::Right), ("u + v", Side::Left)] {
            let end = if self.side == other {
                point
            } else {
                desk.algebra.fill(template, &[point, radius])?
            };
            ends.push(Real::new(desk.algebra, end));
        }
        Ok(Window { to: ends.pop(), from: ends.pop() })
    }

    /// A round distance within which a function is not cut, apart from at the point itself.
    fn reach(&self, desk: &mut Desk, function: Id) -> Done<Id> {
        let Approach { var, point, .. } = self.closeness.approach;
        for halvings in 0..24 {
            let radius = desk.algebra.constant(Number::HALF.pow(halvings));
            // A little further, so that no cut is at an end.
            let further = desk.algebra.scale(radius, &Number::ratio(9, 8))?;
            let window = self.window(desk, further)?;
            let solver = &mut desk.solver(var, &window);
            let cuts = solver.cuts(function)?;
            let mut is_clear = cuts.doubts.is_empty();
            for cut in cuts.points.iter().filter(|cut| cut.value != point) {
                is_clear &= !window.surrounds(desk.algebra, &desk.context, cut)?;
            }
            if is_clear {
                return Ok(radius);
            }
        }
        refuse(NO_PROOF, &[])
    }

    /// Keeps δ within the piece that the formula is for. `within` has to be smooth there too.
    fn keep_near(&mut self, desk: &mut Desk, within: Id) -> Done<Id> {
        let both = desk.algebra.sum(&[self.closeness.source, within]);
        let radius = self.reach(desk, both)?;
        self.bounds.push(desk.algebra.written(radius));
        Ok(radius)
    }

    /// A multiple of one power of the distance is solved for the distance.
    fn by_power(&mut self, desk: &mut Desk, gap: Id, shown: Id) -> Done<bool> {
        let Closeness { approach: Approach { var, point, .. }, tolerance, limit, .. } =
            self.closeness;
        let step = desk.algebra.dummy("step");
        let moved = desk.algebra.add(&[point, step])?;
        let shifted = desk.algebra.put(gap, &[(var, moved)])?;
        let mut product = factored(desk.algebra, shifted)?;
        if self.side == Side::Left {
            let back = desk.algebra.negate(step);
            product = desk.algebra.put(product, &[(step, back)])?;
        }
        let is_wave = |&(base, power): &(Id, Id)| {
            matches!(desk.algebra.node(base), Node::Call(Func::Sin | Func::Cos, _))
                && desk.algebra.is_integer(power)
                && !desk.algebra.is_negative_number(power)
        };
        let waves: Vec<(Id, Id)> = desk
            .algebra
            .powers(product)
            .into_iter()
            .filter(is_wave)
            .filter(|own| desk.algebra.contains(own.0, step))
            .collect();
        let is_pole = is_infinite(desk.algebra, limit).is_some();
        for &(wave, _) in waves.iter().filter(|_| !is_pole) {
            product = desk.algebra.put(product, &[(wave, Id::ONE)])?;
        }
        let mut powers = desk.algebra.powers(product);
        powers.retain(|power| desk.algebra.contains(power.0, step));
        let &[(base, exponent)] = &powers[..] else { return Ok(false) };
        if base != step || desk.algebra.number(exponent).is_none() {
            return Ok(false);
        }
        let size = desk.algebra.fill("abs(u/v^w)", &[product, step, exponent])?;
        let [size, power] = [size, exponent].map(|own| desk.algebra.written(own));
        let template = if is_pole { "(v/u)^(-1/w)" } else { "(u/v)^(1/w)" };
        let (bound, form) = (
            desk.algebra.instantiate(template, &[tolerance, size, power]),
            desk.algebra.instantiate("u*v^w", &[size, self.distance, power]),
        );
        let blank = desk.algebra.substitute(form, &[(self.distance, step)]);
        let (bound, form) = (desk.simplified(bound)?, desk.simplified(blank)?);
        let form = desk.algebra.substitute(form, &[(step, self.distance)]);
        if !waves.is_empty() {
            self.say(
                "bound",
                "A sine or a cosine is at most 1 in size, so {} ≤ {}.",
                &[shown, form],
            );
        } else if form != shown {
            self.say("rewrite", "{} = {}", &[shown, form]);
        }
        let relation = if is_pole { "above" } else { "below" };
        self.say(
            "solve for the distance",
            &format!("That is {relation} {{}} when {{}} < {{}}."),
            &[tolerance, self.distance, bound],
        );
        self.bounds.push(bound);
        Ok(true)
    }

    /// The gap over the distance, cancelled and without its sign, if that leaves it a value at the point.
    fn other_factor(&self, desk: &mut Desk, gap: Id) -> Done<Option<Id>> {
        let Approach { var, point, .. } = self.closeness.approach;
        let step = desk.free_variable(["h", "k", "s"], gap);
        let (moved, back) = (desk.algebra.add(&[point, step])?, desk.algebra.subtract(var, point)?);
        let shifted = desk.algebra.put(gap, &[(var, moved)])?;
        let shifted = desk.algebra.written(shifted);
        let quotient = desk.algebra.div(shifted, step);
        let cancelled =
            desk.quietly(|desk| rewriting(desk, quotient, Goal::FULL))?.finding.expression();
        let factor = desk.algebra.substitute(cancelled.unwrap_or(quotient), &[(step, back)]);
        let canonical = desk.algebra.tidy(factor)?;
        let opened =
            desk.algebra.map_brackets(canonical, &mut |algebra, sum| algebra.expand(sum))?;
        let is_negative = desk.algebra.coefficient(opened).is_negative();
        let size = if is_negative { desk.algebra.negate(opened) } else { opened };
        let factor = desk.algebra.written(size);
        Ok(defined(desk.at(&[(var, point)]).value(factor))?.map(|_| factor))
    }

    /// Bounds what multiplies the distance: a factor, or else the slope.
    fn by_bounding(&mut self, desk: &mut Desk, gap: Id, shown: Id) -> Done<()> {
        let Closeness { approach: Approach { var, .. }, tolerance, .. } = self.closeness;
        let factor = self.other_factor(desk, gap)?;
        let written = desk.algebra.written(self.formula);
        let pending = desk.algebra.diff(written, var);
        let multiplier = factor.map_or_else(|| desk.quietly(|desk| resolve(desk, pending)), Ok)?;
        let radius = self.keep_near(desk, multiplier)?;
        let window = self.window(desk, radius)?;
        let Some(size) = greatest_size(desk, multiplier, var, &window)? else {
            return refuse(NO_PROOF, &[]);
        };
        let bound = round_bound(desk, size)?;
        let [bound, radius] = [bound, radius].map(|own| desk.algebra.written(own));
        let size = desk.algebra.call(Func::Abs, multiplier);
        match factor {
            Some(_) => self.say("factor", "{} = {}*{}", &[shown, self.distance, size]),
            None => self.say(
                "mean value theorem",
                "{} is {} times the size of the slope {} somewhere between.",
                &[shown, self.distance, multiplier],
            ),
        }
        let ends = [window.from, window.to]
            .map(|end| end.map_or(Id::ZERO, |end| desk.algebra.written(end.value)));
        self.say(
            "keep near",
            "If {} < {}, then {} < {} < {}, and so {} ≤ {}.",
            &[self.distance, radius, ends[0], var, ends[1], size, bound],
        );
        let share = desk.algebra.div(tolerance, bound);
        let share = desk.simplified(share)?;
        self.say(
            "solve for the distance",
            "Then {} ≤ {}*{}, which is below {} when {} < {}.",
            &[shown, bound, self.distance, tolerance, self.distance, share],
        );
        self.bounds.push(share);
        Ok(())
    }

    fn prove(&mut self, desk: &mut Desk) -> Done<()> {
        let Closeness { source, limit, approach, .. } = self.closeness;
        let is_pole = is_infinite(desk.algebra, limit).is_some();
        let gap =
            if is_pole { self.formula } else { desk.algebra.subtract(self.formula, limit)? };
        let gap = factored(desk.algebra, gap)?;
        let is_piece = desk.algebra.tidy(source)? != self.formula;
        let piece = if is_piece { desk.algebra.written(self.formula) } else { source };
        let goal = Closeness { source: piece, ..self.closeness }.goal(desk, Id::ONE);
        let shown =
            if is_pole { desk.algebra.call(Func::Abs, piece) } else { desk.algebra.args(goal)[0] };
        if is_piece {
            let side = match self.side {
                Side::Both => "Near the point",
                Side::Left => "On the left",
                Side::Right => "On the right",
            };
            self.say("the piece", &format!("{side}, the function is {{}}."), &[piece]);
        }
        if gap == Id::ZERO {
            self.say("constant", "{} is 0, whatever the distance is.", &[shown]);
        } else if !self.by_power(desk, gap, shown)? {
            return if is_pole {
                refuse(NO_PROOF, &[])
            } else {
                self.by_bounding(desk, gap, shown)
            };
        }
        let cuts = desk.solver(approach.var, &Window::default()).cuts(source)?;
        let mut has_other_piece = !cuts.doubts.is_empty();
        for cut in &cuts.points {
            let offset = desk.algebra.subtract(cut.value, approach.point)?;
            has_other_piece |= sign_in(desk.algebra, &desk.context, offset)? != Sign::Zero;
        }
        if is_piece && has_other_piece {
            let radius = self.keep_near(desk, Id::ZERO)?;
            self.say("keep near", "That piece holds while {} < {}.", &[self.distance, radius]);
        }
        Ok(())
    }
}

/// A written δ that does for every ε.
pub(super) fn proved_delta(desk: &mut Desk, closeness: Closeness) -> Done<Id> {
    let Approach { var, point, side } = closeness.approach;
    let [left, right] =
        formulas_beside(&mut desk.solver(var, &Window::default()), closeness.source, point)?;
    let pieces = match side {
        Side::Both if left == right => vec![(left, Side::Both)],
        Side::Both => vec![(left, Side::Left), (right, Side::Right)],
        _ => vec![(if side == Side::Left { left } else { right }, side)],
    };
    let offset = desk.algebra.subtract(var, point)?;
    let offset = desk.algebra.written(offset);
    let (distance, goal) =
        (desk.algebra.call(Func::Abs, offset), closeness.goal(desk, closeness.tolerance));
    let (mut bounds, mut derivation) = (Ids::new(), Derivation::default());
    let back = desk.algebra.subtract(point, var)?;
    let within = match side {
        Side::Both => distance,
        Side::Left => desk.algebra.written(back),
        Side::Right => offset,
    };
    let words = Prose::new(
        "Given {} > 0, we need {} whenever 0 < {} < δ.",
        &[closeness.tolerance, goal, within],
    );
    derivation.push(Step::by(&book::EPSILON_DELTA, Line::Words(words)));
    for (formula, side) in pieces.into_iter().filter_map(|(formula, side)| Some((formula?, side))) {
        let mut prover =
            Prover { closeness, formula, side, distance, bounds: Ids::new(), derivation };
        prover.prove(desk)?;
        prover.bounds.retain(|bound| !bounds.contains(bound));
        bounds.extend(prover.bounds);
        derivation = prover.derivation;
    }
    let least = bounds
        .into_iter()
        .reduce(|all, next| desk.algebra.build(Kind::Call(Func::Min), &[all, next]));
    let delta = least.unwrap_or(closeness.tolerance);
    let words = Prose::new("So take δ = {}: then 0 < {} < δ gives {}.", &[delta, within, goal]);
    derivation.push(Step::remark("the proof", Line::Words(words)).seeking(delta));
    desk.record(derivation);
    Ok(delta)
}
