//! The steps of a limit, by the simplest of a student's methods that settles it. A line shows the
//! limit sign. Its result is the same expression without the sign, and has the same limit.

use super::book;
use super::forms::{Form, Size, Way, Workings};
use crate::algebra::context::{Condition, Need};
use crate::algebra::eval::bounds_over;
use crate::algebra::rules::{Line, Rule, Step};
use crate::algebra::simplify::{has_nested_fraction, simplest};
use crate::calculus::steps::book::CONJUGATE;
use crate::calculus::steps::{Board, steps_between, without_leaps};
use crate::kernel::expr::{Family, Features, Func, Id, Ids, Kind, Node, Outcome, defined};
use crate::kernel::number::Interval;
use crate::language::notation::Prose;

const WORK_IT_OUT: &str = "work it out";

/// How many methods may follow one another. `x^6/e^x` takes six turns of L'Hôpital's rule.
pub const MOST_TURNS: usize = 8;

/// The work that the search for a method may take.
pub(super) const BUDGET: u64 = 5_000_000;

impl Workings<'_> {
    /// A step to another expression with the same limit.
    pub fn step(&mut self, rule: &Rule, body: Id) -> Step {
        Step::new(rule, self.approach.of(self.algebra, body)).seeking(body)
    }

    /// The step that arrives at the value.
    pub fn last_step(&mut self, rule: &Rule, body: Id, about: Prose) -> Way {
        let Some(value) = self.value(body)? else { return Ok(None) };
        Ok(Some(vec![Step::new(rule, self.algebra.written(value)).about(about)]))
    }

    /// Some steps, and then those that go on from the last of them.
    pub fn then(&mut self, mut steps: Vec<Step>, turns: usize) -> Way {
        let Some(body) = steps.last().and_then(|last| last.result).filter(|_| turns > 0) else {
            return Ok(None);
        };
        let rest = self.solve(body, turns - 1)?;
        Ok(rest.map(|rest| {
            steps.extend(rest);
            steps
        }))
    }

    /// Steps of algebra, under the limit sign. Near the point, what they assume is true.
    pub fn algebra_steps(&mut self, body: Id, goal: Id) -> Outcome<Vec<Step>> {
        let steps = steps_between(self.algebra, self.context, body, goal)?;
        self.under_the_sign(body, steps)
    }

    fn under_the_sign(&mut self, body: Id, steps: Vec<Step>) -> Outcome<Vec<Step>> {
        let mut steps = without_leaps(self.algebra, body, steps)?;
        for step in &mut steps {
            step.within(&mut |part| (Line::Continues(self.approach.of(self.algebra, part)), part));
        }
        Ok(steps)
    }

    pub fn solve(&mut self, body: Id, turns: usize) -> Way {
        self.algebra.meter.spend(self.algebra.size(body).into())?;
        let hard = self.hard_parts(body)?;
        if hard.is_empty() {
            return self.by_laws(body);
        } else if let Some(method) = self.wanted
            && let Some(steps) = self.by(method, body, turns)?
        {
            return Ok(Some(steps));
        }
        type Try<'a> = fn(&mut Workings<'a>, Id, usize) -> Way;
        let whole: [Try; 2] = [Self::on_this_side, Self::by_cancelling];
        let at_the_top: [Try; 9] = [
            Self::by_same_exponent,
            Self::by_conjugate,
            Self::by_leading_power,
            Self::by_standard_limits,
            Self::by_squeezing,
            Self::by_logarithms,
            Self::by_one_fraction,
            Self::by_lhopital,
            Self::by_leading_term,
        ];
        let methods = whole.iter().chain(if hard[..] == [body] { &at_the_top[..] } else { &[] });
        for method in methods {
            if let Some(steps) = defined(method(self, body, turns))?.flatten() {
                return Ok(Some(steps));
            }
        }
        if hard[..] == [body] { Ok(None) } else { self.part_by_part(body, &hard, turns) }
    }

    fn by_laws(&mut self, body: Id) -> Way {
        if !self.varies(body) {
            return self.last_step(&book::LAWS, body, "a constant is its own limit".into());
        } else if self.is_continuous(body)? {
            let point = self.algebra.written(self.approach.point);
            let put_in = self.algebra.substitute(body, &[(self.approach.var, point)]);
            let put_in =
                if self.algebra.node(put_in) == Node::Neg(Id::ZERO) { Id::ZERO } else { put_in };
            let Some(value) = self.value(body)? else { return Ok(None) };
            let value = self.algebra.written(value);
            let substituted = Step::new(&book::CONTINUITY, put_in);
            let worked_out = Step::remark(WORK_IT_OUT, Line::Continues(value));
            return Ok(Some(if put_in == value {
                vec![substituted]
            } else {
                vec![substituted, worked_out]
            }));
        }
        if let Some(steps) = self.over_zero(body)? {
            return Ok(Some(steps));
        }
        let reasons = self.telling_parts(body);
        let about = self.tendencies(body, &reasons)?;
        self.last_step(&book::LAWS, body, about)
    }

    /// A quotient whose bottom alone tends to 0, factored so that its sign can be seen.
    fn over_zero(&mut self, body: Id) -> Way {
        let Node::Div(top, bottom) = self.algebra.node(body) else { return Ok(None) };
        let is_finite =
            self.value(top)?.is_some_and(|own| !self.algebra.has(own, Features::INFINITY));
        if !is_finite
            || self.value(bottom)? != Some(Id::ZERO)
            || self.size(body)? != Size::Unbounded
        {
            return Ok(None);
        }
        let (mut steps, mut bottom, mut body) = (Vec::new(), bottom, body);
        let canonical = self.algebra.tidy(bottom)?;
        let product = self.algebra.attempt(50_000, |algebra| algebra.factor(canonical))?;
        if let Some(product) = product.filter(|&own| {
            self.algebra.is_sum(bottom)
                && !self.algebra.is_sum(own)
                && !self.algebra.has_denominator(own)
        }) {
            bottom = self.algebra.written(product);
            body = self.algebra.div(top, bottom);
            let line = self.approach.of(self.algebra, body);
            steps.push(Step::new(&crate::calculus::steps::book::FACTOR, line).seeking(body));
        }
        let mut parts = match self.algebra.node(bottom) {
            Node::Product => self.algebra.parts(bottom),
            _ => Ids::from_slice(&[bottom]),
        };
        parts.insert(0, top);
        parts.retain(|part| self.varies(*part));
        let about = self.tendencies(body, &parts)?;
        Ok(self.last_step(&book::OVER_ZERO, body, about)?.map(|last| [steps, last].concat()))
    }

    /// What some parts of an expression tend to, in words.
    fn tendencies(&mut self, body: Id, parts: &[Id]) -> Outcome<Prose> {
        let mut reasons = Vec::new();
        for &part in parts {
            if let Some(value) = self.value(part)? {
                let value = self.algebra.written(value);
                let mut reason = Prose::new("{} tends to {}", &[part, value]);
                if value == Id::ZERO && self.size(body)? == Size::Unbounded {
                    reason = reason.words(self.side_of_zero(part)?);
                }
                reasons.extend((!reasons.contains(&reason)).then_some(reason));
            }
        }
        Ok(Prose::joined(reasons, ", "))
    }

    /// The parts whose limits explain that of a plain expression.
    fn telling_parts(&mut self, body: Id) -> Ids {
        const MOST: usize = 2;
        let parts = match self.algebra.node(body) {
            Node::Neg(inner) => return self.telling_parts(inner),
            Node::Div(top, bottom) => Ids::from_slice(&[top, bottom]),
            _ => self.parts(body),
        };
        // That the variable tends to the point goes without saying, except in a power of it.
        let is_power =
            matches!(self.algebra.node(body), Node::Pow(_, exponent) if self.varies(exponent));
        parts
            .into_iter()
            .filter(|&part| self.varies(part) && (part != self.approach.var || is_power))
            .take(MOST)
            .collect()
    }

    fn side_of_zero(&mut self, part: Id) -> Outcome<&'static str> {
        let sign = self.algebra.call(Func::Sign, part);
        Ok(match self.value(sign)? {
            Some(Id::ONE) => " from above",
            Some(Id::MINUS_ONE) => " from below",
            _ => "",
        })
    }

    /// Each hard part's limit is found in turn, where the rest is continuous in it.
    pub(super) fn part_by_part(&mut self, body: Id, hard: &[Id], turns: usize) -> Way {
        let mut pairs = Vec::new();
        for &part in hard {
            pairs.push((part, self.approach.of(self.algebra, part)));
        }
        let mut easy = Vec::new();
        self.gather_easy(body, hard, &mut easy)?;
        let mut line = self.algebra.substitute(body, &[pairs.clone(), easy].concat());
        let mut steps = vec![Step::new(&book::LAWS, line).seeking(body)];
        let mut sought = body;
        for (part, signed) in pairs {
            let Some(solved) = self.solve(part, turns)? else { return Ok(None) };
            let (around, whole) = (line, sought);
            for mut step in solved {
                let (Line::Continues(shown), Some(result)) = (&step.line, step.result) else {
                    continue;
                };
                line = self.algebra.substitute(around, &[(signed, *shown)]);
                let replaced = self.algebra.substitute(whole, &[(part, result)]);
                // A value of 0 or infinity put back in its place can lose the limit of the whole.
                let keeps = !self.algebra.has(result, Features::INFINITY)
                    && self.value(replaced)? == self.value(body)?;
                sought = if keeps { replaced } else { sought };
                (step.line, step.result, step.details) =
                    (Line::Continues(line), Some(sought), Vec::new());
                steps.push(step);
            }
        }
        let Some(value) = self.value(body)? else { return Ok(None) };
        let value = self.algebra.written(value);
        if line != value {
            steps.pop_if(|last| last.name == WORK_IT_OUT);
            steps.push(Step::remark(WORK_IT_OUT, Line::Continues(value)));
        }
        Ok(Some(steps))
    }

    /// The largest varying parts without a hard one inside, each with its written limit.
    fn gather_easy(&mut self, id: Id, hard: &[Id], found: &mut Vec<(Id, Id)>) -> Outcome<()> {
        if hard.contains(&id) || !self.varies(id) {
            return Ok(());
        } else if self.algebra.any(id, |part| hard.contains(&part)) {
            return self
                .algebra
                .parts(id)
                .into_iter()
                .try_for_each(|part| self.gather_easy(part, hard, found));
        }
        let value = self.value(id)?.map(|value| self.algebra.written(value));
        found.push((id, value.unwrap_or_else(|| self.approach.of(self.algebra, id))));
        Ok(())
    }

    /// Replaces `abs`, `sign` and `cases` by what they are near the point, on every side in play.
    fn on_this_side(&mut self, body: Id, turns: usize) -> Way {
        let is_choice = |part| match self.algebra.node(part) {
            Node::Call(func, _) => {
                matches!(func.row().family, Family::Magnitude | Family::Piecewise)
            }
            node => node == Node::Cases,
        };
        let choices = self.algebra.find_all(body, Features::CHOICES, is_choice);
        for choice in choices.into_iter().rev() {
            if let Some(chosen) = self.chosen(choice)? {
                let replaced = self.algebra.substitute(body, &[(choice, chosen)]);
                let about = if self.algebra.node(choice) == Node::Cases {
                    Prose::default()
                } else {
                    Prose::new("{} = {}", &[choice, chosen])
                };
                let mut step = self.step(&book::ONE_SIDE, replaced).about(about);
                if self.approach.sides(self.algebra).len() > 1 {
                    step.name = "near the point".to_owned();
                }
                return self.then(vec![step], turns + 1);
            }
        }
        Ok(None)
    }

    fn chosen(&mut self, choice: Id) -> Outcome<Option<Id>> {
        let cases = match self.algebra.node(choice) {
            Node::Call(func, _) if let Some(definition) = func.row().definition => {
                let arguments = self.algebra.parts(choice);
                self.algebra.instantiate(definition, &arguments)
            }
            _ => choice,
        };
        'branches: for branch in self.algebra.branches(cases) {
            for comparison in
                branch.condition.map(|whole| self.algebra.conjuncts(whole)).unwrap_or_default()
            {
                let Some(condition) = Condition::of(self.algebra, comparison)? else { continue };
                let marked = self.algebra.relate(condition.subject, condition.relation, Id::ZERO);
                let truth = self.algebra.build(Kind::Cases, &[Id::ONE, marked, Id::ZERO]);
                match self.value(truth)? {
                    Some(Id::ONE) => {}
                    Some(Id::ZERO) => continue 'branches,
                    _ => return Ok(None),
                }
            }
            return Ok(Some(branch.value));
        }
        Ok(None)
    }

    /// Factoring and cancelling, a common denominator, or an identity, if that leaves a plain
    /// limit.
    pub(super) fn by_cancelling(&mut self, body: Id, turns: usize) -> Way {
        let canonical = self.algebra.tidy(body)?;
        let simple = simplest(self.algebra, &self.context.needing(body, Need::Value), canonical)?;
        let joined = crate::algebra::laws::roots::joined_roots(self.algebra, canonical)?;
        for form in [self.algebra.together(canonical)?, simple].into_iter().chain(joined) {
            let goal = self.present(form);
            if goal != body
                && self.is_plain(goal)?
                && !(self.is_at_infinity()
                    && self.algebra.is_sum(body)
                    && !self.algebra.has(body, Features::DIVISION))
            {
                let steps = self.algebra_steps(body, goal)?;
                return if steps.is_empty() {
                    self.by_laws(goal)
                } else {
                    self.then(steps, turns + 1)
                };
            }
        }
        Ok(None)
    }

    /// A difference of fractions, or a fraction of fractions, as one fraction.
    pub(super) fn by_one_fraction(&mut self, body: Id, turns: usize) -> Way {
        let canonical = self.algebra.tidy(body)?;
        let plain = self
            .algebra
            .map_kernels(canonical, &mut crate::algebra::laws::trig::in_sines_and_cosines)?;
        let fraction = self.algebra.together(plain)?;
        if self.form(body)? != Form::Difference || !self.algebra.has_denominator(fraction) {
            return Ok(None);
        }
        let goal = self.present(fraction);
        let steps = self.algebra_steps(body, goal)?;
        self.then(steps, turns)
    }

    pub(super) fn by_conjugate(&mut self, body: Id, turns: usize) -> Way {
        let canonical = self.algebra.tidy(body)?;
        if !self.algebra.has(canonical, Features::ROOT)
            || self.algebra.has(canonical, Features::TRIG | Features::LOGARITHM)
        {
            return Ok(None);
        }
        let (mut steps, mut line) = (Vec::new(), body);
        if has_nested_fraction(self.algebra, body, |_| false) {
            let fraction = self.algebra.together(canonical)?;
            line = self.present(fraction);
            steps = self.algebra_steps(body, line)?;
        }
        for (bracket, is_below) in self.factors(line) {
            let is_difference = self.algebra.is_sum(bracket)
                && (self.size(bracket)? == Size::Vanishing
                    || self.form(bracket)? == Form::Difference);
            let (given, typed) = (self.context.needing(line, Need::Value), self.typed);
            if is_difference
                && let Some(moved) =
                    Board::new(self.algebra, &given, typed).by_conjugate(line, is_below, true)?
            {
                steps.extend(self.under_the_sign(line, vec![Step::new(&CONJUGATE, moved)])?);
                return self.then(steps, turns);
            }
        }
        Ok(None)
    }

    pub(super) fn by_squeezing(&mut self, body: Id, _: usize) -> Way {
        let mut waves = Ids::new();
        for (node, is_below) in self.factors(body) {
            if self.size(node)? == Size::Wild && !is_below {
                waves.push(node);
            }
        }
        let wave = self.algebra.product(&waves);
        let bounds = bounds_over(self.algebra, wave, |_| Interval::ALL);
        let Some(bound) = bounds
            .map(|bound| bound.values.magnitude().high)
            .filter(|size| *size < 1e9 && !waves.is_empty())
        else {
            return Ok(None);
        };
        let rest = self.algebra.fill("u/v", &[body, wave])?;
        let rest = self.present(rest);
        if self.size(rest)? != Size::Vanishing {
            return Ok(None);
        }
        // The bound has been rounded outwards, by far less than this.
        let bound = self.algebra.integer((bound - 1e-9).ceil() as i64);
        let size = self.algebra.fill("u*abs(v)", &[bound, rest])?;
        let size = simplest(self.algebra, &self.context.needing(size, Need::Value), size)?;
        let [low, high] =
            [self.algebra.negate(size), size].map(|bound| self.algebra.written(bound));
        let about = Prose::new("it lies between {} and {}, which both tend to 0", &[low, high]);
        self.last_step(&book::SQUEEZE, body, about)
    }

    pub(super) fn by_logarithms(&mut self, body: Id, turns: usize) -> Way {
        let (Form::Power(form), &[base, exponent]) = (self.form(body)?, self.algebra.args(body))
        else {
            return Ok(None);
        };
        let product = self.algebra.fill("v*ln(u)", &[base, exponent])?;
        let product = self.present(product);
        let power = self.algebra.pow(Id::E, product);
        let Some(mut steps) = self.part_by_part(power, &[product], turns.saturating_sub(1))? else {
            return Ok(None);
        };
        steps[0] = Step { line: steps[0].line.clone(), ..Step::new(&book::LOGARITHMS, power) }
            .about(format!("the form is {form}").into());
        Ok(Some(steps))
    }
}
