//! The methods for a limit that are used only when they are asked for, and why one does not apply.

use super::forms::{Form, Size, Way, Workings};
use super::{Approach, book, power_series};
use crate::algebra::rules::{Line, Method, Rule, Step};
use crate::algebra::simplify::simplified;
use crate::calculus::derivative::slope_of;
use crate::calculus::steps::book as laws;
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome, Side, defined};
use crate::kernel::number::Number;
use crate::language::notation::Prose;

/// Each method, and the rules by which it is known.
pub const METHODS: [(Method, &[&Rule]); 9] = [
    (Method::Lhopital, &[&book::LHOPITAL]),
    (Method::Squeeze, &[&book::SQUEEZE]),
    (Method::Conjugate, &[&laws::CONJUGATE]),
    (Method::StandardLimit, &[&book::STANDARD]),
    (Method::LeadingPower, &[&book::LEADING_POWER, &book::LEADING_TERM]),
    (Method::Factoring, &[&laws::CANCEL]),
    (Method::Derivative, &[&book::AS_DERIVATIVE]),
    (Method::Series, &[&book::SERIES]),
    (Method::Laws, &[&book::BASIC]),
];

impl Workings<'_> {
    /// What putting the point in gives, such as `0/0`.
    pub fn form_in_words(&mut self, body: Id) -> Outcome<Option<Prose>> {
        let mut sides = Vec::new();
        match (self.form(body)?, self.as_written(body)) {
            (Form::Power(form), _) => return Ok(Some(form.into())),
            (Form::Difference, _) => return Ok(Some("∞ - ∞".into())),
            (Form::Contest, [_, bottom]) if !self.varies(bottom) => return Ok(Some("0·∞".into())),
            (Form::Wild, _) => return Ok(None),
            (_, [_, bottom]) if !self.varies(bottom) => return Ok(None),
            (_, both) => {
                for side in both {
                    sides.push(match (self.size(side)?, self.value(side)?) {
                        (Size::Unbounded, _) => "∞".into(),
                        (_, Some(value)) => Prose::default().maths(self.algebra.written(value)),
                        _ => return Ok(None),
                    });
                }
            }
        }
        Ok(Some(Prose::joined(sides, "/")))
    }

    /// One law, on the limit of a written expression whose parts have finite limits.
    pub fn one_law(&mut self, body: Id) -> Outcome<Option<(&'static Rule, Id)>> {
        if self.algebra.args(body).is_empty()
            || !self.varies(body)
            || self.is_at_infinity()
            || self.algebra.has(body, Features::PIECES)
        {
            return Ok(None);
        }
        let mut parts = self.algebra.parts(body);
        for &part in &parts {
            if !matches!(self.size(part)?, Size::Finite | Size::Vanishing) {
                return Ok(None);
            }
        }
        let rule = match self.algebra.node(body) {
            Node::Sum => &book::SUM_LAW,
            Node::Div(_, bottom) if self.size(bottom)? == Size::Vanishing => return Ok(None),
            Node::Div(_, bottom) if self.varies(bottom) => &book::QUOTIENT_LAW,
            Node::Product if parts.iter().all(|&part| self.varies(part)) => &book::PRODUCT_LAW,
            Node::Neg(_) | Node::Product | Node::Div(..) => &book::MULTIPLE_LAW,
            _ if !self.is_continuous(body)? => return Ok(None),
            Node::Pow(_, exponent) if !self.varies(exponent) => &book::POWER_LAW,
            Node::Call(Func::Sqrt | Func::Cbrt, _) => &book::ROOT_LAW,
            _ => &book::COMPOSITE_LAW,
        };
        let takes_constants = [&book::SUM_LAW, &book::QUOTIENT_LAW].contains(&rule);
        for part in &mut parts {
            *part = match self.algebra.node(*part) {
                Node::Neg(operand) if rule == &book::SUM_LAW => {
                    let limit = self.approach.of(self.algebra, operand);
                    self.algebra.neg(limit)
                }
                _ if takes_constants || self.varies(*part) => self.approach.of(self.algebra, *part),
                _ => *part,
            };
        }
        Ok(Some((rule, self.algebra.rebuild(body, &parts))))
    }

    /// The limit sign goes inwards, one law at a time, until only the variable and numbers have it.
    fn law_by_law(&mut self, body: Id) -> Way {
        const LARGEST: u32 = 60;
        if self.algebra.size(body) > LARGEST || !self.is_continuous(body)? {
            return Ok(None);
        }
        let (mut line, mut steps) = (self.approach.of(self.algebra, body), Vec::new());
        loop {
            let (mut first, mut pairs, mut basics) = (None, Vec::new(), Vec::new());
            for part in self.algebra.post_order(&[line]) {
                let Node::Limit { body, var, point, .. } = self.algebra.node(part) else {
                    continue;
                };
                basics.push((part, self.algebra.substitute(body, &[(var, point)])));
                if let Some((rule, next)) = self.one_law(body)?
                    && *first.get_or_insert(rule) == rule
                {
                    pairs.push((part, next));
                }
            }
            let Some(rule) = first else {
                steps.push(Step::new(&book::BASIC, self.algebra.substitute(line, &basics)));
                steps.extend(
                    self.last_step(&laws::ARITHMETIC, body, Prose::default())?
                        .into_iter()
                        .flatten(),
                );
                return Ok(Some(steps));
            };
            line = self.algebra.substitute(line, &pairs);
            steps.push(Step::new(rule, line).seeking(body));
        }
    }

    /// A written function of `a + h` alone, where `h` tends to 0, as one of a new letter: the
    /// function, that letter, and the canonical `a`.
    fn unshifted(&mut self, function: Id) -> Outcome<Option<(Id, Id, Id)>> {
        let Approach { var, point, .. } = self.approach;
        let name = self.algebra.free_name(&["x", "t", "u"], &[function]).unwrap_or("place");
        let letter = self.algebra.variable(name);
        for part in self.algebra.post_order(&[function]).into_iter().filter(|_| point == Id::ZERO) {
            let plain = self.algebra.substitute(function, &[(part, letter)]);
            if self.algebra.is_sum(part) && !self.varies(plain) {
                let centre = self.algebra.fill("u - v", &[part, var])?;
                return Ok((!self.varies(centre)).then_some((plain, letter, centre)));
            }
        }
        Ok(None)
    }

    /// `(f(x) - f(a))/(x - a)`, or a multiple of it.
    fn as_derivative(&mut self, body: Id) -> Way {
        let ([top, bottom], Approach { var, point, .. }) = (self.as_written(body), self.approach);
        let canonical = self.algebra.tidy(bottom)?;
        let Some([_, rate]) = self.algebra.linear(canonical, var)? else { return Ok(None) };
        let is_smooth = !self.is_at_infinity()
            && crate::real::spot::Spot::new(self.algebra, self.context, &[(var, point)])
                .meets_need(top, crate::algebra::context::Need::Slope(var))?
                .known()
                == Some(true);
        if !is_smooth || self.size(top)? != Size::Vanishing || self.size(bottom)? != Size::Vanishing
        {
            return Ok(None);
        }
        let varying: Ids =
            self.algebra.terms(top).into_iter().filter(|&term| self.varies(term)).collect();
        let function = self.algebra.sum(&varying);
        let (function, var, point) = self.unshifted(function)?.unwrap_or((function, var, point));
        let slope = slope_of(self.algebra, function, var)?;
        let (slope, place, rate) = (
            simplified(self.algebra, self.context, slope)?,
            self.algebra.written(point),
            self.algebra.written(rate),
        );
        let name = self.algebra.free_name(&["f", "g", "F"], &[body]).unwrap_or("top");
        let [at_var, derived, at_point] = [(0, var), (1, var), (1, place)]
            .map(|(order, at)| self.algebra.call_unknown(name, vec![order], &[at]));
        let put_in = self.algebra.substitute(slope, &[(var, place)]);
        let [named, put_in] = [at_point, put_in]
            .map(|part| if rate == Id::ONE { part } else { self.algebra.div(part, rate) });
        let mut steps = vec![
            Step::by(&book::AS_DERIVATIVE, Line::Words(Prose::new("= {}", &[named])))
                .seeking(put_in)
                .about(Prose::new("{} = {}", &[at_var, function])),
            Step::remark("differentiate", Line::Continues(put_in))
                .about(Prose::new("{} = {}", &[derived, slope])),
        ];
        steps.extend(
            self.last_step(&laws::ARITHMETIC, body, Prose::default())?.into_iter().flatten(),
        );
        Ok(Some(steps))
    }

    /// The first terms of a series, as a written polynomial in the distance from the point.
    fn first_terms(&mut self, id: Id, degree: usize) -> Outcome<Option<Vec<(Number, Id)>>> {
        let (context, approach) = (self.context, self.approach.on_side(Side::Right));
        let series = self
            .algebra
            .attempt(200_000, |algebra| power_series(algebra, context, id, approach, degree))?
            .flatten();
        let distance = self.algebra.subtract(approach.var, approach.point)?;
        let each = |(power, coefficient): (Number, Id)| {
            let raised = self.algebra.raise_to(distance, power.clone())?;
            let term = self.algebra.multiply(&[coefficient, raised])?;
            Ok((power, self.algebra.written(term)))
        };
        series
            .filter(|terms| terms.iter().all(|term| term.0.is_integer()))
            .map(|terms| terms.into_iter().map(each).collect())
            .transpose()
    }

    fn by_series(&mut self, body: Id, turns: usize) -> Way {
        const HIGHEST: usize = 9;
        let [top, bottom] = self.as_written(body);
        if !self.may_differentiate
            || self.is_at_infinity()
            || self.form(body)? != Form::Contest
            || !self.algebra.has(body, Features::CALL | Features::EULER | Features::ROOT)
            || self.algebra.has(body, Features::CHOICES)
        {
            return Ok(None);
        }
        let (Some([above, ..]), Some([below, ..])) = (
            self.first_terms(top, HIGHEST)?.as_deref().and_then(<[_]>::first_chunk::<1>).cloned(),
            self.first_terms(bottom, HIGHEST)?
                .as_deref()
                .and_then(<[_]>::first_chunk::<1>)
                .cloned(),
        ) else {
            return Ok(None);
        };
        let degree = above.0.max(below.0).to_i64().unwrap_or(0).max(1) as usize;
        let mut steps = Vec::new();
        for part in self.algebra.post_order(&[body]) {
            let is_function = self.varies(part)
                && matches!(self.algebra.node(part), Node::Call(..) | Node::Pow(Id::E, _));
            if is_function
                && let Some(terms) =
                    self.first_terms(part, degree + 1)?.filter(|terms| !terms.is_empty())
            {
                let series = self.algebra.sum(&Ids::from_iter(terms.iter().map(|term| term.1)));
                steps.push(Step::remark(
                    "its series",
                    Line::Words(Prose::new("{} = {} + ...", &[part, series])),
                ));
            }
        }
        let quotient = self.algebra.div(above.1, below.1);
        steps.push(
            self.step(&book::SERIES, quotient)
                .about("the higher powers vanish beside these".into()),
        );
        self.then(steps, turns)
    }

    /// The steps that start with one method.
    pub(super) fn by(&mut self, method: Method, body: Id, turns: usize) -> Way {
        if method == Method::Laws {
            return self.law_by_law(body);
        } else if self.is_plain(body)? {
            return Ok(None);
        }
        let tried = match method {
            Method::Factoring => self.by_cancelling(body, turns),
            Method::Conjugate => self.by_conjugate(body, turns),
            Method::LeadingPower => self.by_leading_power(body, turns).and_then(|found| {
                found.map_or_else(|| self.by_leading_term(body, turns), |steps| Ok(Some(steps)))
            }),
            Method::StandardLimit => self.by_standard_limits(body, turns),
            Method::Squeeze => self.by_squeezing(body, turns),
            Method::Derivative => self.as_derivative(body),
            Method::Series => self.by_series(body, turns),
            _ => {
                // The rule is used for as long as the form stays indeterminate.
                self.wanted = Some(method);
                match self.form(body)? {
                    Form::Power(_) => self.by_logarithms(body, turns),
                    Form::Difference => self.by_one_fraction(body, turns),
                    _ => self.by_lhopital(body, turns),
                }
            }
        };
        Ok(defined(tried)?.flatten())
    }

    /// Two values of a wave that each come round again and again, and what the whole does along them.
    pub(super) fn oscillation(&mut self, body: Id) -> Outcome<Vec<Prose>> {
        let mut found = Vec::new();
        let waves = self.algebra.find_all(body, Features::CIRCULAR, |part| {
            matches!(self.algebra.node(part), Node::Call(Func::Sin | Func::Cos, _))
        });
        let [wave] = waves[..] else { return Ok(found) };
        let angle = self.algebra.args(wave)[0];
        if self.size(angle)? != Size::Unbounded {
            return Ok(found);
        }
        let mut seen = Ids::new();
        for height in [Id::ONE, Id::MINUS_ONE, Id::ZERO] {
            let pinned = self.algebra.substitute(body, &[(wave, height)]);
            if let Some(value) = defined(self.value(pinned))?
                .flatten()
                .filter(|value| !seen.contains(value) && seen.len() < 2)
            {
                seen.push(value);
                let parts = [wave, self.algebra.written(height), self.algebra.written(value)];
                found.push(Prose::new(
                    "Along the points where {} = {}, the expression tends to {}.",
                    &parts,
                ));
            }
        }
        found.insert(
            0,
            Prose::new(
                "{} grows without bound, so {} keeps taking every value from -1 to 1.",
                &[angle, wave],
            ),
        );
        Ok(if seen.len() == 2 { found } else { Vec::new() })
    }
}
