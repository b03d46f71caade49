//! The horizontal and vertical tangents of a curve that is an equation.

use super::arguments::{Arguments, sides};
use super::desk::Desk;
use super::equations::scattered;
use super::finding::Finding;
use super::implicit::{implicit_curve, implicit_slope};
use super::parts::{Heading, Part, Parts, Weight};
use super::question::{Solved, Task};
use super::resolve::resolve;
use crate::algebra::context::{Condition, Need, conditions};
use crate::algebra::rules::{Derivation, Line, Step};
use crate::kernel::expr::{Features, Id, Ids};
use crate::kernel::number::{Relation, Truth};
use crate::language::failure::{Done, misuse};
use crate::language::notation::Prose;
use crate::language::syntax::answers::Label;
use crate::real::search::{Doubt, Search};
use crate::real::solve::{Solutions, System, coordinates_of};

/// A curve on which a written expression is 0.
struct Curve {
    zero: Id,
    variables: [Id; 2],
}

impl Curve {
    /// Its points at which some written expressions are 0, and another is not.
    fn points(
        &self,
        desk: &mut Desk,
        zeros: &[Id],
        unless: Option<Id>,
        steps: Option<&mut Derivation>,
    ) -> Done<Search<Solutions>> {
        let conditions = Vec::from_iter(
            unless.map(|subject| Condition { subject, relation: Relation::NotEqual }),
        );
        let zeros = [zeros, &[self.zero]].concat();
        let system = System {
            zeros: &zeros,
            conditions: &conditions,
            within: self.zero,
            variables: &self.variables,
        };
        Ok(system.solve(desk.algebra, &desk.context, steps)?)
    }

    /// Leaves out the points at which the rules give no gradient, such as corners.
    fn keep_smooth(&self, desk: &mut Desk, search: &mut Search<Solutions>) -> Done<()> {
        for point in std::mem::take(&mut search.found.points) {
            let [x, y] = self.variables;
            let is_smooth = desk.is_smooth(self.zero, x, &point.at)?
                && desk.is_smooth(self.zero, y, &point.at)?;
            search.found.points.extend(is_smooth.then_some(point));
        }
        Ok(())
    }

    /// Whether it may have points at which its partial derivatives say nothing.
    fn may_be_rough(&self, desk: &mut Desk) -> Done<bool> {
        let domain = desk.context.needing(self.zero, Need::Value);
        for var in self.variables {
            for needed in conditions(desk.algebra, self.zero, Need::Slope(var))? {
                if domain.tells(desk.algebra, needed)? != Truth::Yes {
                    let seam = self.points(desk, &[needed.subject], None, None)?;
                    if !seam.is_complete() || !seam.found.points.is_empty() {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(desk.algebra.has(self.zero, Features::PIECES))
    }

    fn part(
        &self,
        desk: &mut Desk,
        heading: Heading,
        zeros: &[Id],
        search: Search<Solutions>,
    ) -> Done<Part> {
        let search = scattered(desk, search, |desk, at| coordinates_of(desk.algebra, at))?;
        let equations: Ids = zeros
            .iter()
            .chain([&self.zero])
            .map(|&own| desk.algebra.equation(own, Id::ZERO))
            .collect();
        let whole = desk.algebra.all(&equations);
        Ok(Part::new(heading, whole, &self.variables, Finding::System(search)))
    }
}

pub(super) fn level_points(desk: &mut Desk, arguments: &Arguments, equation: Id) -> Done<Solved> {
    sides(desk.algebra, equation)?;
    let (&[x, y], []) = (&arguments.axes(desk, equation, 2)[..], &arguments.ranges[..]) else {
        return misuse("an equation here is a curve in two variables, with no range", &[]);
    };
    let implicit = implicit_curve(desk, equation, [y, x])?;
    let curve = Curve { zero: implicit.zero(desk.algebra), variables: [x, y] };
    desk.require_formula(curve.zero, &curve.variables, "this search")?;
    let slope = implicit_slope(desk, implicit, 1)?;
    let pending = curve.variables.map(|var| desk.algebra.diff(curve.zero, var));
    let [top, bottom] = pending.map(|own| desk.quietly(|desk| resolve(desk, own)));
    let (partials, mut parts) = ([top?, bottom?], Vec::new());
    let (mut singular, is_rough) =
        (curve.points(desk, &partials, None, None)?, curve.may_be_rough(desk)?);

    curve.keep_smooth(desk, &mut singular)?;
    let is_smooth = singular.is_complete() && singular.found.points.is_empty();
    let kinds = [("horizontal", Label::Horizontal, "top"), ("vertical", Label::Vertical, "bottom")];
    for (place, (name, label, side)) in kinds.into_iter().enumerate() {
        let mut derivation = Derivation::default();
        let both = [partials[place], curve.zero].map(|own| desk.algebra.equation(own, Id::ZERO));
        let step = Step::remark(name, Line::Aside(desk.algebra.all(&both)));
        derivation.push(step.about(format!("on the curve, the slope's {side} alone is 0").into()));
        let steps = desk.is_explaining().then_some(&mut derivation);
        let mut search =
            curve.points(desk, &[partials[place]], Some(partials[1 - place]), steps)?;
        let count = search.found.points.len();
        curve.keep_smooth(desk, &mut search)?;
        if search.found.points.len() < count {
            derivation.say("not smooth", "A corner has no tangent, so it is left out.".into());
        }
        derivation.steps = derivation.steps.into_iter().map(Step::aside).collect();
        desk.record(derivation);
        if is_rough || !is_smooth {
            search.doubt(Doubt::Whether(
                "a branch has such a tangent where the gradient is 0 or has no value",
            ));
        }
        let heading = Heading::new(name, name).labelled(label);
        parts.push(curve.part(desk, heading, &[partials[place]], search)?.weighing(Weight::Needed));
    }
    if !singular.found.points.is_empty() {
        let part = curve.part(desk, Heading::new("singular", "singular"), &partials, singular)?;
        parts.push(part.remarking(", where both partial derivatives are 0"));
    }
    let mut general = Part::new(Heading::HIDDEN, equation, &[x], Finding::Expression(slope));
    general.solved.start = curve.zero;
    parts.push(general.doing(Task::Implicit(implicit)).weighing(Weight::OnTheWay));
    Parts::of(parts)
        .solved(desk, Prose::new("the horizontal and the vertical tangents of {}", &[equation]))
}
