//! The form of a limit, as a student finds it: from the limits of the parts.

use crate::algebra::rules::Method;
use rustc_hash::FxHashMap;

use super::{Approach, End, is_infinite, one_sided};
use crate::algebra::context::{Context, Need};
use crate::algebra::exact::{Algebra, Presenter, Typed};
use crate::algebra::rules::Step;
use crate::calculus::steps::WrittenTerm;
use crate::kernel::expr::{Features, Id, Ids, Node, Outcome, decided};
use crate::kernel::number::Truth;
use crate::real::spot::Spot;

/// What a part does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    Vanishing,
    /// It tends to a number other than 0.
    Finite,
    Unbounded,
    /// It has no limit, or none that is known.
    Wild,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// The limit laws settle it, once the limits of its parts are known.
    Determinate,
    /// A product or quotient that has a part going each way.
    Contest,
    Difference,
    /// `1^∞`, `0^0` or `∞^0`.
    Power(&'static str),
    Wild,
}

/// One limit being worked, on written expressions.
pub struct Workings<'a> {
    pub algebra: &'a mut Algebra,
    pub context: &'a Context,
    pub approach: Approach,
    pub typed: &'a Typed,
    /// L'Hôpital's rule and series would be circular in the definition of a derivative.
    pub may_differentiate: bool,
    /// Whether the steps so far have used L'Hôpital's rule.
    pub(super) has_differentiated: bool,
    /// The method to start with, until it has been used.
    pub wanted: Option<Method>,
    values: FxHashMap<Id, Option<[Id; 2]>>,
}

impl<'a> Workings<'a> {
    pub fn new(
        algebra: &'a mut Algebra,
        context: &'a Context,
        approach: Approach,
        typed: &'a Typed,
        may_differentiate: bool,
    ) -> Self {
        Workings {
            has_differentiated: false,
            algebra,
            context,
            approach,
            typed,
            may_differentiate,
            wanted: None,
            values: FxHashMap::default(),
        }
    }

    pub fn varies(&self, id: Id) -> bool {
        self.algebra.contains(id, self.approach.var)
    }

    pub fn is_at_infinity(&self) -> bool {
        is_infinite(self.algebra, self.approach.point).is_some()
    }

    pub fn present(&mut self, canonical: Id) -> Id {
        Presenter::new(self.typed).present(self.algebra, canonical)
    }

    /// A part's canonical limits from the first side and from the last, if it has them.
    fn values(&mut self, id: Id) -> Outcome<Option<[Id; 2]>> {
        if let Some(&known) = self.values.get(&id) {
            return Ok(known);
        }
        let mut found = Ids::new();
        for &side in self.approach.sides(self.algebra) {
            let end = match self.varies(id) {
                true => {
                    decided(one_sided(self.algebra, self.context, id, self.approach.on_side(side)))?
                }
                false => Some(End::Tends(self.algebra.tidy(id)?)),
            };
            found.extend(end.and_then(End::value));
        }
        let is_whole = found.len() == self.approach.sides(self.algebra).len();
        let values = is_whole.then(|| [found[0], found[found.len() - 1]]);
        self.values.insert(id, values);
        Ok(values)
    }

    /// A part's canonical limit, if it has one.
    pub fn value(&mut self, id: Id) -> Outcome<Option<Id>> {
        Ok(self.values(id)?.filter(|[first, last]| first == last).map(|[value, _]| value))
    }

    pub fn size(&mut self, id: Id) -> Outcome<Size> {
        Ok(match self.values(id)? {
            Some([Id::ZERO, Id::ZERO]) => Size::Vanishing,
            Some(both) if both.iter().all(|&value| self.algebra.has(value, Features::INFINITY)) => {
                Size::Unbounded
            }
            Some([first, last]) if first == last => Size::Finite,
            _ => Size::Wild,
        })
    }

    pub fn is_continuous(&mut self, id: Id) -> Outcome<bool> {
        let Approach { var, point, .. } = self.approach;
        Ok(!self.is_at_infinity()
            && Spot::new(self.algebra, self.context, &[(var, point)])
                .meets_need(id, Need::Continuity(var))?
                == Truth::Yes)
    }

    /// The varying factors of a term, each as it stands and with whether that is below the bar.
    pub fn factors(&mut self, id: Id) -> Vec<(Id, bool)> {
        let factors = WrittenTerm::read(self.algebra, id).factors;
        let nodes: Vec<_> =
            factors.iter().map(|factor| (factor.node(self.algebra), factor.is_below)).collect();
        nodes.into_iter().filter(|&(node, _)| self.varies(node)).collect()
    }

    /// What a factor does to its term.
    pub fn effect(&mut self, (node, is_below): (Id, bool)) -> Outcome<Size> {
        Ok(match (self.size(node)?, is_below) {
            (Size::Vanishing, true) => Size::Unbounded,
            (Size::Unbounded, true) => Size::Vanishing,
            (size, _) => size,
        })
    }

    /// The varying parts whose limits the laws would combine.
    pub fn parts(&mut self, id: Id) -> Ids {
        match self.algebra.node(id) {
            Node::Product | Node::Div(..) => {
                self.factors(id).into_iter().map(|(node, _)| node).collect()
            }
            _ => self.algebra.parts(id).into_iter().filter(|&part| self.varies(part)).collect(),
        }
    }

    pub fn form(&mut self, id: Id) -> Outcome<Form> {
        if self.algebra.node(id) == Node::Cases {
            return Ok(Form::Wild);
        }
        let parts = self.parts(id);
        let sizes = parts.iter().map(|&part| self.size(part)).collect::<Outcome<Vec<_>>>()?;
        if sizes.contains(&Size::Wild)
            || (!parts.is_empty() && self.size(id)? == Size::Wild && sizes.len() == 1)
        {
            return Ok(Form::Wild);
        }
        Ok(match self.algebra.node(id) {
            Node::Sum => {
                let mut sides = [Ids::new(), Ids::new()];
                for part in parts {
                    for (infinities, value) in
                        sides.iter_mut().zip(self.values(part)?.into_iter().flatten())
                    {
                        infinities
                            .extend(self.algebra.has(value, Features::INFINITY).then_some(value));
                    }
                }
                if sides
                    .iter()
                    .any(|infinities| infinities.windows(2).any(|pair| pair[0] != pair[1]))
                {
                    Form::Difference
                } else {
                    Form::Determinate
                }
            }
            Node::Product | Node::Div(..) => {
                let effects = self
                    .factors(id)
                    .into_iter()
                    .map(|factor| self.effect(factor))
                    .collect::<Outcome<Vec<_>>>()?;
                let is_contest =
                    effects.contains(&Size::Vanishing) && effects.contains(&Size::Unbounded);
                if is_contest { Form::Contest } else { Form::Determinate }
            }
            Node::Pow(base, _) if parts.len() == 2 => match (sizes[0], sizes[1]) {
                (Size::Vanishing, Size::Vanishing) => Form::Power("0^0"),
                (Size::Unbounded, Size::Vanishing) => Form::Power("∞^0"),
                (_, Size::Unbounded) if self.value(base)? == Some(Id::ONE) => Form::Power("1^∞"),
                _ => Form::Determinate,
            },
            _ => Form::Determinate,
        })
    }

    /// The outermost parts that the limit laws do not settle. There are none in a plain limit.
    pub fn hard_parts(&mut self, id: Id) -> Outcome<Ids> {
        if !self.varies(id) || id == self.approach.var || self.is_continuous(id)? {
            return Ok(Ids::new());
        } else if self.form(id)? != Form::Determinate {
            return Ok(Ids::from_slice(&[id]));
        }
        let each = self.parts(id).into_iter().map(|part| self.hard_parts(part));
        Ok(each.collect::<Outcome<Vec<_>>>()?.concat().into())
    }

    pub fn is_plain(&mut self, id: Id) -> Outcome<bool> {
        Ok(self.hard_parts(id)?.is_empty())
    }
}

/// The steps of one method, if it works.
pub type Way = Outcome<Option<Vec<Step>>>;
