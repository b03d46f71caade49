//! The zeros of an expression as formulas in its other letters, by undoing one thing at a time.

use crate::algebra::context::{Condition, Context, Need, conditions};
use crate::algebra::exact::Algebra;
use crate::algebra::laws::trig::in_sines_and_cosines;
use crate::algebra::rules::{Line, Rule, Step};
use crate::algebra::simplify::simplest;
use crate::kernel::expr::{Family, Func, Id, Ids, Node, Outcome, Parity, UNDECIDED, defined};
use crate::kernel::number::{Number, Relation};
use crate::real::solve::{InUnit, Reducer, Solver, Window, book, factored, solve};

const MOST_DEPTH: usize = 12;

#[derive(Clone, Debug)]
pub struct Root {
    /// Canonical.
    pub value: Id,
    /// It is a zero just where these hold of the other letters, if it has a value there.
    pub conditions: Vec<Condition>,
    /// Any whole multiple of this canonical distance may be added.
    pub period: Option<Id>,
}

/// Finds roots in one variable.
pub struct Rearranger<'a> {
    pub algebra: &'a mut Algebra,
    context: &'a Context,
    var: Id,
    /// Counts the turns of a wave.
    turns: Id,
    pub roots: Vec<Root>,
    /// The roots are all that there are, wherever none of these canonical expressions is 0.
    pub generic: Ids,
    /// Bases that were taken to be positive, since their exponents are letters.
    pub positive: Ids,
    pub steps: Vec<Step>,
}

/// What holds along one way of solving. Its conditions may hold the variable.
#[derive(Clone, Default)]
struct Path {
    conditions: Vec<Condition>,
    depth: usize,
    /// It is one of several, so its lines do not follow from the equation.
    is_aside: bool,
}

impl Path {
    fn needing(&self, subject: Id, relation: Relation) -> Path {
        let mut path = self.clone();
        path.conditions.push(Condition { subject, relation });
        path
    }
}

/// The values of `u` for which a function of `u` is `v`, and what they need of `v`. `w` counts turns.
type Undoing = (&'static [&'static str], &'static [(&'static str, Relation)]);

fn undoing(func: Func) -> Option<Undoing> {
    use Relation::{Above, AtLeast};
    Some(match func {
        Func::Ln => (&["e^v"], &[]),
        Func::Abs => (&["-v", "v"], &[("v", AtLeast)]),
        Func::Sin => (&["asin(v) + 2*pi*w", "pi - asin(v) + 2*pi*w"], &[]),
        Func::Cos => (&["acos(v) + 2*pi*w", "-acos(v) + 2*pi*w"], &[]),
        Func::Tan => (&["atan(v) + pi*w"], &[]),
        Func::Cot => (&["pi/2 - atan(v) + pi*w"], &[]),
        Func::Sec => (&["acos(1/v) + 2*pi*w", "-acos(1/v) + 2*pi*w"], &[]),
        Func::Csc => (&["asin(1/v) + 2*pi*w", "pi - asin(1/v) + 2*pi*w"], &[]),
        Func::Asin => (&["sin(v)"], &[("v + pi/2", AtLeast), ("pi/2 - v", AtLeast)]),
        Func::Acos => (&["cos(v)"], &[("v", AtLeast), ("pi - v", AtLeast)]),
        Func::Atan => (&["tan(v)"], &[("v + pi/2", Above), ("pi/2 - v", Above)]),
        Func::Sinh => (&["asinh(v)"], &[]),
        Func::Cosh => (&["-acosh(v)", "acosh(v)"], &[]),
        Func::Tanh => (&["atanh(v)"], &[]),
        Func::Asinh => (&["sinh(v)"], &[]),
        Func::Acosh => (&["cosh(v)"], &[("v", AtLeast)]),
        Func::Atanh => (&["tanh(v)"], &[]),
        Func::Sigmoid => (&["ln(v/(1 - v))"], &[]),
        Func::Softplus => (&["ln(e^v - 1)"], &[]),
        _ => return None,
    })
}

impl<'a> Rearranger<'a> {
    /// The roots of a canonical expression. It is undecided if they have no closed form.
    pub fn of(algebra: &'a mut Algebra, context: &'a Context, gap: Id, var: Id) -> Outcome<Self> {
        let name = algebra.free_name(&["k", "n", "m"], &[gap]).unwrap_or("turns");
        let turns = algebra.variable(name);
        let (roots, generic, positive, steps) = Default::default();
        let mut rearranger =
            Rearranger { algebra, context, var, turns, roots, generic, positive, steps };
        rearranger.zeros(gap, &Path::default())?;
        Ok(rearranger)
    }

    fn varies(&self, id: Id) -> bool {
        self.algebra.contains(id, self.var)
    }

    fn show(&mut self, rule: &Rule, left: Id, values: &[Id], path: &Path) {
        let left = self.algebra.written(left);
        let each = values.iter().map(|&value| {
            let right = self.algebra.written(value);
            self.algebra.equation(left, right)
        });
        let each: Ids = each.collect();
        let step = Step::by(rule, Line::Statement(self.algebra.either(&each)));
        self.steps.push(if path.is_aside { step.aside() } else { step });
    }

    /// Shows `lead*unit + rest = 0` with the rest on the other side.
    fn show_collected(&mut self, [unit, lead, rest]: [Id; 3], path: &Path) -> Outcome<()> {
        let sign =
            if self.algebra.leads_with_minus(lead) { Number::MINUS_ONE } else { Number::ONE };
        let [lead, rest] = [self.algebra.scale(lead, &sign)?, self.algebra.scale(rest, &-&sign)?];
        let [lead, unit, rest] = [lead, unit, rest].map(|part| self.algebra.written(part));
        let left = if lead == Id::ONE { unit } else { self.algebra.product(&[lead, unit]) };
        let step = Step::by(&book::ISOLATE, Line::Statement(self.algebra.equation(left, rest)));
        let step =
            Step { name: format!("gather the terms in {}", self.algebra.name(self.var)), ..step };
        self.steps.push(if path.is_aside { step.aside() } else { step });
        Ok(())
    }

    /// Goes on where a canonical divisor is not 0.
    fn dividing(&mut self, divisor: Id, path: &Path) -> Path {
        if self.algebra.is_numeric(divisor) {
            return path.clone();
        }
        self.generic.extend((!self.generic.contains(&divisor)).then_some(divisor));
        path.needing(divisor, Relation::NotEqual)
    }

    fn record(&mut self, value: Id, path: &Path) -> Outcome<()> {
        let (mut value, mut period) = (value, None);
        if self.algebra.contains(value, self.turns) {
            let [start, distance] = self.algebra.linear(value, self.turns)?.ok_or(UNDECIDED)?;
            (value, period) = (start, Some(distance));
        }
        let mut conditions = Vec::new();
        for &Condition { subject, relation } in &path.conditions {
            if self.algebra.contains(subject, self.turns) {
                return Err(UNDECIDED);
            }
            let Some(subject) = defined(self.algebra.put(subject, &[(self.var, value)]))? else {
                return Ok(());
            };
            conditions.push(Condition { subject, relation });
        }
        self.roots.push(Root { value, conditions, period });
        Ok(())
    }

    fn zeros(&mut self, gap: Id, path: &Path) -> Outcome<()> {
        self.algebra.meter.spend(32)?;
        if path.depth > MOST_DEPTH {
            return Err(UNDECIDED);
        }
        let product = factored(self.algebra, gap)?;
        let mut bases = Vec::new();
        let powers = if self.algebra.is_sum(product) {
            vec![(product, Id::ONE)]
        } else {
            self.algebra.powers(product).to_vec()
        };
        for (base, exponent) in
            powers.into_iter().chain((product == Id::ZERO).then_some((Id::ZERO, Id::ONE)))
        {
            if self.varies(base) && !self.algebra.is_negative_number(exponent) {
                bases.push((base, exponent));
            } else if base == Id::ZERO
                || (!self.algebra.is_constant(base)
                    && self.algebra.number(exponent).is_some_and(Number::is_positive))
            {
                self.generic.extend((!self.generic.contains(&base)).then_some(base));
            }
        }
        let path = Path {
            depth: path.depth + 1,
            is_aside: path.is_aside || bases.len() > 1,
            ..path.clone()
        };
        if bases.len() > 1 {
            self.show(
                &crate::calculus::steps::book::FACTOR,
                product,
                &[Id::ZERO],
                &Path { is_aside: path.depth > 1, ..Path::default() },
            );
        }
        if let [(top, Id::ONE)] = bases[..]
            && path.depth == 1
            && self.has_varying_divisor(product)
        {
            self.show(&book::MULTIPLY, top, &[Id::ZERO], &path);
            self.steps
                .last_mut()
                .into_iter()
                .for_each(|step| step.name = "clear the denominators".to_owned());
        }
        for (base, exponent) in bases {
            if path.is_aside {
                self.show(&book::ZERO_PRODUCT, base, &[Id::ZERO], &path);
            }
            let path = path.needing(exponent, Relation::Above);
            if self.algebra.variables(base)[..] == [self.var]
                && base != self.var
                && self.algebra.degree(base) != 1.0
            {
                self.of_numbers(base, &path)?;
            } else if self.algebra.is_sum(base) {
                self.of_sum(base, &path)?;
            } else {
                self.undo(base, Id::ZERO, &path)?;
            }
        }
        Ok(())
    }

    fn has_varying_divisor(&self, product: Id) -> bool {
        let divides = |&(base, exponent): &(Id, Id)| {
            self.varies(base) && self.algebra.is_negative_number(exponent)
        };
        !self.algebra.is_sum(product) && self.algebra.powers(product).iter().any(divides)
    }

    /// The zeros of a factor that has no other letter.
    fn of_numbers(&mut self, base: Id, path: &Path) -> Outcome<()> {
        let (equation, everywhere) = (self.algebra.equation(base, Id::ZERO), Context::default());
        let search = solve(
            &mut Solver::new(self.algebra, &everywhere, self.var, Window::default()),
            equation,
        )?;
        if !search.is_complete() || search.found.stretches().count() > 0 {
            return Err(UNDECIDED);
        }
        for point in search.found.points() {
            let value = self
                .algebra
                .fill("u + v*w", &[point.value, point.period.unwrap_or(Id::ZERO), self.turns])?;
            self.record(value, path)?;
        }
        Ok(())
    }

    /// Each part of a sum that varies, with all that multiplies it.
    fn gathered(&mut self, sum: Id) -> Outcome<Vec<[Id; 2]>> {
        let mut groups: Vec<[Id; 2]> = Vec::new();
        for term in self.algebra.terms(sum) {
            let varying: Ids = self
                .algebra
                .factors(&term)
                .iter()
                .copied()
                .filter(|&factor| self.varies(factor))
                .collect();
            let part = self.algebra.multiply(&varying)?;
            let coefficient = self.algebra.divide(term, part)?;
            match groups.iter_mut().find(|group| group[0] == part) {
                Some(group) => group[1] = self.algebra.add(&[group[1], coefficient])?,
                None => groups.push([part, coefficient]),
            }
        }
        groups.sort_by_key(|group| group[0] == Id::ONE);
        Ok(groups)
    }

    /// A quotient of two parts as one function or power, if it is one.
    fn as_one_unit(&mut self, top: Id, bottom: Id) -> Outcome<Option<Id>> {
        let ratio = self.algebra.divide(top, bottom)?;
        Ok(match self.algebra.powers(ratio)[..] {
            [_] => Some(ratio),
            [(first, up), (second, down)] if self.algebra.add(&[up, down])? == Id::ZERO => {
                match [first, second].map(|part| self.algebra.node(part)) {
                    [Node::Call(Func::Sin, angle), Node::Call(Func::Cos, same)]
                        if angle == same =>
                    {
                        Some(self.algebra.fill("tan(u)^v", &[angle, up])?)
                    }
                    [Node::Call(Func::Cos, angle), Node::Call(Func::Sin, same)]
                        if angle == same =>
                    {
                        Some(self.algebra.fill("tan(u)^v", &[angle, down])?)
                    }
                    _ => None,
                }
            }
            _ => None,
        })
    }

    fn of_sum(&mut self, sum: Id, path: &Path) -> Outcome<()> {
        let mut groups = self.gathered(sum)?;
        // Dividing by a sine would lose the roots at which the cosine is 0.
        groups.sort_by_key(|group| {
            !matches!(
                self.algebra.node(self.algebra.as_power(group[0]).0),
                Node::Call(Func::Sin, _)
            )
        });
        if let [[first, lead], [second, other]] = groups[..]
            && let Some(unit) = self.as_one_unit(first, second)?
        {
            let (value, path) =
                (self.algebra.fill("-v/u", &[lead, other])?, self.dividing(lead, path));
            let value = simplest(self.algebra, self.context, value)?;
            if second == Id::ONE && lead != Id::ONE {
                self.show_collected([unit, lead, other], &path)?;
                self.show(&book::DIVIDE, unit, &[value], &path);
            } else {
                self.show(&book::ISOLATE, unit, &[value], &path);
            }
            return self.undo(unit, value, &path);
        } else if let Some(InUnit { unit, exponents, coefficients }) =
            (Reducer { algebra: self.algebra, var: self.var }).in_unit(sum)?
            && let [high, middle, 0] = exponents[..]
            && high == 2 * middle
        {
            let (unit, path) = (
                self.algebra.raise_to(unit, i64::from(middle).into())?,
                self.dividing(coefficients[0], path),
            );
            let discriminant = self.algebra.fill("v^2 - 4*u*w", &coefficients)?;
            let discriminant = self.algebra.factor(discriminant)?;
            let parts = [coefficients[0], coefficients[1], discriminant];
            let mut values = Ids::new();
            for formula in ["(-v - sqrt(w))/(2*u)", "(-v + sqrt(w))/(2*u)"] {
                let Some(value) = defined(self.algebra.fill(formula, &parts))? else {
                    return Ok(());
                };
                values.push(simplest(
                    self.algebra,
                    &self.context.needing(value, Need::Value),
                    value,
                )?);
            }
            return self.each(
                &book::FORMULA,
                unit,
                &values,
                &path.needing(discriminant, Relation::AtLeast),
            );
        } else if self.by_logarithms(&groups, path)? || self.by_kernel(sum, path)? {
            return Ok(());
        }
        let plain = self.algebra.map_kernels(sum, &mut in_sines_and_cosines)?;
        if plain == sum { Err(UNDECIDED) } else { self.zeros(plain, path) }
    }

    /// A sum of whole multiples of logarithms is one logarithm.
    fn by_logarithms(&mut self, groups: &[[Id; 2]], path: &Path) -> Outcome<bool> {
        let (mut product, mut value, mut path) = (Id::ONE, Id::ONE, path.clone());
        for &[part, coefficient] in groups {
            match self.algebra.node(part) {
                _ if part == Id::ONE => value = self.algebra.fill("e^(-u)", &[coefficient])?,
                Node::Call(Func::Ln, operand) if self.algebra.is_integer(coefficient) => {
                    product = self.algebra.fill("u*v^w", &[product, operand, coefficient])?;
                    path = path.needing(operand, Relation::Above);
                }
                _ => return Ok(false),
            }
        }
        self.show(&book::EXPONENTIALS, product, &[value], &path);
        let gap = self.algebra.subtract(product, value)?;
        self.zeros(gap, &path).map(|()| true)
    }

    /// Takes each sign of an `abs`, or squares a root away.
    fn by_kernel(&mut self, sum: Id, path: &Path) -> Outcome<bool> {
        for kernel in self
            .algebra
            .kernels(sum)
            .into_iter()
            .filter(|&kernel| self.varies(kernel))
            .collect::<Ids>()
        {
            let (inside, sides) = match self.algebra.node(kernel) {
                Node::Call(Func::Abs, inside) => (inside, [Id::ONE, Id::MINUS_ONE]),
                Node::Call(Func::Sign, inside) => (inside, [Id::ONE, Id::MINUS_ONE]),
                Node::Pow(under, Id::HALF) => {
                    let root = self.algebra.dummy("root");
                    let general = self.algebra.substitute(sum, &[(kernel, root)]);
                    let general = self.algebra.tidy(general)?;
                    let Some([rest, factor]) = self.algebra.linear(general, root)? else {
                        continue;
                    };
                    let [squared, agreement] = [
                        self.algebra.fill("u^2 - v^2*w", &[rest, factor, under])?,
                        self.algebra.multiply(&[rest, factor])?,
                    ];
                    let squared = self.algebra.expand(squared)?;
                    let path = Path {
                        is_aside: true,
                        ..path
                            .needing(agreement, Relation::AtMost)
                            .needing(under, Relation::AtLeast)
                    };
                    self.show(&book::SQUARE, squared, &[Id::ZERO], &path);
                    self.zeros(squared, &path)?;
                    let words = "Squaring may gain roots, so each is kept only where it meets the equation as it was.";
                    self.steps.push(Step::by(&book::CHECK, Line::Words(words.into())));
                    return Ok(true);
                }
                _ => continue,
            };
            for (sign, relation) in sides.into_iter().zip([Relation::AtLeast, Relation::Below]) {
                let is_size = matches!(self.algebra.node(kernel), Node::Call(Func::Abs, _));
                let branch = if is_size { self.algebra.multiply(&[sign, inside])? } else { sign };
                let (gap, path) = (
                    self.algebra.put(sum, &[(kernel, branch)])?,
                    Path { is_aside: true, ..path.needing(inside, relation) },
                );
                self.show(&book::BY_CASES, gap, &[Id::ZERO], &path);
                self.zeros(gap, &path)?;
            }
            return Ok(true);
        }
        Ok(false)
    }

    fn each(&mut self, rule: &Rule, left: Id, values: &[Id], path: &Path) -> Outcome<()> {
        self.show(rule, left, values, path);
        let path = Path {
            is_aside: path.is_aside || values.len() > 1,
            depth: path.depth + 1,
            ..path.clone()
        };
        values.iter().try_for_each(|&value| self.undo(left, value, &path))
    }

    /// Solves `left = value`, where only the left varies.
    fn undo(&mut self, left: Id, value: Id, path: &Path) -> Outcome<()> {
        use Relation::{Above, AtLeast, NotEqual};
        let (rule, inner): (&Rule, Id);
        let (formulas, needs): Undoing;
        let mut other = self.turns;
        match self.algebra.node(left) {
            Node::Var => return self.record(value, path),
            Node::Pow(base, exponent) if !self.varies(base) => {
                let logarithm = self.algebra.fill("ln(u)", &[base])?;
                self.dividing(logarithm, path);
                (rule, inner, formulas, needs, other) = (
                    &book::LOGARITHMS,
                    exponent,
                    &["ln(v)/ln(w)"],
                    &[("v", Above), ("w", Above)],
                    base,
                );
            }
            Node::Pow(base, exponent) if !self.varies(exponent) => {
                (rule, inner, other) = (&book::ROOTS, base, exponent);
                let parity = self.context.parity(self.algebra, exponent)?;
                let way: Undoing = match self.algebra.number(exponent) {
                    Some(power) if power.has_even_numerator() && value != Id::ZERO => {
                        (&["-v^(1/w)", "v^(1/w)"], &[("v", AtLeast)])
                    }
                    Some(power) if power.has_even_denominator() => {
                        (&["v^(1/w)"], &[("v", AtLeast)])
                    }
                    Some(_) => (&["v^(1/w)"], &[]),
                    None if parity != Parity::Neither => {
                        self.dividing(exponent, path);
                        match parity {
                            _ if value == Id::ZERO => (&["0"], &[("w", Above)]),
                            Parity::Even => (&["-v^(1/w)", "v^(1/w)"], &[("v", AtLeast)]),
                            _ => (&["sign(v)*abs(v)^(1/w)"], &[]),
                        }
                    }
                    None => {
                        self.positive.push(base);
                        self.dividing(exponent, path);
                        (&["v^(1/w)"], &[("v", Above), ("w", NotEqual)])
                    }
                };
                (formulas, needs) = way;
            }
            Node::Call(Func::Log, base) if !self.varies(base) => {
                (rule, inner, formulas, needs, other) =
                    (&book::EXPONENTIALS, self.algebra.args(left)[1], &["w^v"], &[], base);
            }
            Node::Call(Func::Sign, operand) if self.algebra.is_numeric(value) => {
                if value == Id::ONE || value == Id::MINUS_ONE {
                    // A whole stretch solves it, and that is no root.
                    self.generic.push(Id::ZERO);
                }
                return if value == Id::ZERO { self.undo(operand, value, path) } else { Ok(()) };
            }
            Node::Call(func, operand) => {
                (formulas, needs) = undoing(func).ok_or(UNDECIDED)?;
                inner = operand;
                rule = match func {
                    Func::Ln => &book::EXPONENTIALS,
                    Func::Abs => &book::EITHER_SIGN,
                    _ if func.row().family == Family::Circular => &book::ANGLES,
                    _ => &book::INVERSE,
                };
            }
            Node::Sum | Node::Product => {
                let gap = self.algebra.subtract(left, value)?;
                return self.zeros(gap, path);
            }
            _ => return Err(UNDECIDED),
        }
        let (parts, mut path, mut values) = ([Id::ZERO, value, other], path.clone(), Ids::new());
        for &(formula, relation) in needs {
            path = path.needing(self.algebra.fill(formula, &parts)?, relation);
        }
        for formula in formulas {
            let written = self.algebra.instantiate(formula, &parts);
            let Some(found) = defined(self.algebra.tidy(written))? else { return Ok(()) };
            path.conditions.extend(conditions(self.algebra, written, Need::Value)?);
            values.extend((!values.contains(&found)).then_some(found));
        }
        self.each(rule, inner, &values, &path)
    }
}
