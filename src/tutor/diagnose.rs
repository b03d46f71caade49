//! Finding the slips in a wrong line: work on from the line before it with one mistake, then two,
//! then three, and see which ways arrive at the student's line. Floats compare them, since a hint
//! only explains a verdict that has been reached already.

use super::algebra_slips::blunders;
use super::mistaken::{Committed, Deriver, derived};
use super::slip::{Misstep, Rate};
use super::slips::SLIPS;
use crate::algebra::context::Context;
use crate::algebra::eval::float_at;
use crate::algebra::exact::{Algebra, Typed};
use crate::calculus::steps::{Board, WrittenTerm};
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome, defined};
use crate::kernel::number::Number;
use crate::language::notation::Prose;
use crate::real::solve::with_stand_ins;

/// Slips that together explain an answer.
pub type Account = Vec<Misstep>;

/// One way to go wrong, and what it gives at the probes.
struct Route {
    made: Vec<Committed>,
    /// Slips whose words are known already.
    others: Vec<Misstep>,
    cost: u32,
    values: Values,
}

impl Route {
    /// Whether another route with the same result only retells this one less likely, further
    /// inside: as a lost constant factor does a forgotten chain rule.
    fn covers(&self, algebra: &Algebra, other: &Route) -> bool {
        let is_inside = |inner: &Committed| {
            self.made.iter().any(|outer| algebra.any(outer.place.id, |part| part == inner.place.id))
        };
        self.cost < other.cost && other.others.is_empty() && other.made.iter().all(is_inside)
    }
}

const PROBES: usize = 8;
type Values = [f64; PROBES];

/// The ways to go wrong from one line, worked out only as far as answers have needed.
pub struct Diagnoser {
    line: Id,
    /// The line as written, and with its roots and reciprocals as powers.
    readings: Vec<(Id, Vec<Committed>)>,
    /// The routes with one slip, with two, and with three.
    tiers: Vec<Vec<Route>>,
    stand_ins: Vec<(Id, Id)>,
}

/// A longer line is not homework.
const LARGEST: u32 = 300;
const BUDGET: u64 = 4_000_000;
const MOST_SLIPS: usize = 3;
/// The most that two slips, and three, may cost together. Rare ones explain too much by chance.
const MOST_COST: [u32; MOST_SLIPS] = [5, 7, 7];

fn values(algebra: &mut Algebra, id: Id, stand_ins: &mut Vec<(Id, Id)>) -> Outcome<Values> {
    const BASES: Values = [0.2137, 0.4391, 0.8713, 1.6931, 3.3719, 7.6173, -0.3571, -2.7319];
    let id = with_stand_ins(algebra, id, stand_ins)?;
    algebra.meter.spend(1)?;
    let stretch = |var: Id| {
        1.0 + f64::from(
            algebra
                .name(var)
                .bytes()
                .fold(0u8, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte))
                % 23,
        ) / 61.0
    };
    Ok(BASES.map(|base| float_at(algebra, id, |var| base * stretch(var))))
}

fn agree(values: &Values, other: &Values) -> bool {
    let mut pairs = values.iter().zip(other).filter(|(a, b)| a.is_finite() && b.is_finite());
    pairs.clone().count() >= 2
        && pairs.all(|(a, b)| {
            (a - b).abs() <= 1e-9 * a.abs().max(b.abs()) || (a * b == 0.0 && (a - b).abs() < 1e-40)
        })
}

/// A line with each root as a power, and each constant over a power as a negative power.
fn with_powers(algebra: &mut Algebra, id: Id) -> Outcome<Id> {
    let parts = algebra
        .parts(id)
        .into_iter()
        .map(|part| with_powers(algebra, part))
        .collect::<Outcome<Ids>>()?;
    let rebuilt = if parts.is_empty() { id } else { algebra.rebuild(id, &parts) };
    Ok(match algebra.node(rebuilt) {
        _ if algebra.is_constant(rebuilt) => id,
        Node::Call(Func::Sqrt, base) => algebra.instantiate("u^(1/2)", &[base]),
        Node::Call(Func::Cbrt, base) => algebra.instantiate("u^(1/3)", &[base]),
        Node::Div(top, _) if algebra.is_constant(top) => {
            let term = WrittenTerm::read(algebra, rebuilt);
            let mut factors = Ids::from_iter(
                (!term.number.is_one()).then(|| algebra.literal(&term.number, false)),
            );
            for factor in &term.factors {
                let exponent = factor.signed_exponent(algebra)?;
                let exponent = algebra.written(exponent);
                factors.push(algebra.pow(factor.base, exponent));
            }
            algebra.product(&factors)
        }
        _ => rebuilt,
    })
}

impl Diagnoser {
    /// `line` is written, and may have derivatives pending in it.
    pub fn new(line: Id) -> Diagnoser {
        Diagnoser { line, readings: Vec::new(), tiers: Vec::new(), stand_ins: Vec::new() }
    }

    fn route(
        &mut self,
        algebra: &mut Algebra,
        result: Id,
        made: &[Committed],
        others: Vec<Misstep>,
    ) -> Outcome<Route> {
        let cost = made.iter().map(|committed| committed.slip.rate as u32).sum::<u32>()
            + Rate::Usual as u32 * others.len() as u32;
        Ok(Route {
            made: made.to_vec(),
            others,
            cost,
            values: values(algebra, result, &mut self.stand_ins)?,
        })
    }

    /// The routes that go on from some slips in the rules with one slip in the algebra.
    fn then_algebra(
        &mut self,
        algebra: &mut Algebra,
        line: Id,
        made: &[Committed],
        routes: &mut Vec<Route>,
    ) -> Outcome<()> {
        let raw = derived(algebra, line, made)?;
        let neat = Board::new(algebra, &Context::default(), &Typed::default()).arithmetic(raw)?;
        for blunder in blunders(algebra, neat)? {
            let result = algebra.substitute(neat, &[(blunder.part, blunder.wrong)]);
            routes.push(self.route(
                algebra,
                result,
                made,
                vec![Misstep {
                    rule: blunder.rule.to_owned(),
                    part: blunder.part,
                    hint: blunder.hint,
                }],
            )?);
        }
        Ok(())
    }

    fn read(&mut self, algebra: &mut Algebra) -> Outcome<()> {
        let as_powers = with_powers(algebra, self.line)?;
        for line in [self.line].into_iter().chain((as_powers != self.line).then_some(as_powers)) {
            let mut deriver = Deriver { algebra, made: &[], passed: Some(Vec::new()) };
            let right = deriver.line(line)?;
            let (places, mut made) = (deriver.passed.unwrap_or_default(), Vec::new());
            let right = values(algebra, right, &mut self.stand_ins)?;
            let all = places
                .into_iter()
                .flat_map(|place| SLIPS.iter().map(move |slip| Committed { place, slip }));
            for committed in all
                .filter(|committed| committed.place.takes(algebra, committed.slip))
                .collect::<Vec<_>>()
            {
                // A slip that changes nothing here explains nothing.
                let Some(wrong) = defined(derived(algebra, line, &[committed]))? else { continue };
                made.extend(
                    (!agree(&values(algebra, wrong, &mut self.stand_ins)?, &right))
                        .then_some(committed),
                );
            }
            self.readings.push((line, made));
        }
        Ok(())
    }

    /// Slips that are made before any rule is applied, or that concern the whole line.
    fn whole_line(&mut self, algebra: &mut Algebra, routes: &mut Vec<Route>) -> Outcome<()> {
        if !algebra.has(self.line, Features::PENDING) {
            return Ok(());
        }
        for blunder in blunders(algebra, self.line)? {
            let changed = algebra.substitute(self.line, &[(blunder.part, blunder.wrong)]);
            let Some(result) = defined(derived(algebra, changed, &[]))? else { continue };
            routes.push(self.route(
                algebra,
                result,
                &[],
                vec![Misstep {
                    rule: blunder.rule.to_owned(),
                    part: blunder.part,
                    hint: blunder.hint,
                }],
            )?);
        }
        let Node::Diff(source, var) = algebra.node(self.line) else { return Ok(()) };
        if matches!(algebra.node(source), Node::Diff(..)) {
            let hint = "you stopped one derivative short. What you have is right so far, so differentiate it once more.".into();
            let lower = derived(algebra, source, &[])?;
            routes.push(self.route(
                algebra,
                lower,
                &[],
                vec![Misstep { rule: "higher derivative".to_owned(), part: source, hint }],
            )?);
        }
        let right = derived(algebra, self.line, &[])?;
        for other in algebra.variables(source).into_iter().filter(|&other| other != var).take(4) {
            let pending = algebra.diff(source, other);
            let partial = derived(algebra, pending, &[])?;
            let hint = Prose::new(
                "you let {} vary. In a derivative by {}, every other variable is held constant.",
                &[other, var],
            );
            for result in [algebra.sum(&[right, partial]), partial] {
                routes.push(self.route(
                    algebra,
                    result,
                    &[],
                    vec![Misstep {
                        rule: "partial derivative".to_owned(),
                        part: other,
                        hint: hint.clone(),
                    }],
                )?);
            }
        }
        Ok(())
    }

    fn add_tier(&mut self, algebra: &mut Algebra, routes: &mut Vec<Route>) -> Outcome<()> {
        let count = self.tiers.len() + 1;
        if count == 1 {
            self.read(algebra)?;
            self.whole_line(algebra, routes)?;
        }
        for (line, all) in self.readings.clone() {
            let mut chosen: Vec<(Vec<Committed>, usize)> = vec![(Vec::new(), 0)];
            for size in 1..=count {
                let cost = |made: &[Committed]| {
                    made.iter().map(|committed| committed.slip.rate as u32).sum::<u32>()
                };
                for (made, _) in chosen.iter().filter(|choice| {
                    size == count
                        && cost(&choice.0) + Rate::Usual as u32 <= MOST_COST[count - 1]
                        && count < MOST_SLIPS
                }) {
                    defined(self.then_algebra(algebra, line, made, routes))?;
                }
                let longer = |(made, next): &(Vec<Committed>, usize)| {
                    let fitting = (*next..all.len())
                        .filter(|&place| made.iter().all(|known| known.goes_with(&all[place])));
                    fitting
                        .map(|place| ([&made[..], &[all[place]]].concat(), place + 1))
                        .collect::<Vec<_>>()
                };
                algebra.meter.spend((chosen.len() * all.len()) as u64)?;
                let room = MOST_COST[count - 1] - Rate::Common as u32 * (count - size) as u32;
                chosen = chosen
                    .iter()
                    .flat_map(longer)
                    .filter(|choice| cost(&choice.0) <= room)
                    .collect();
            }
            for (made, _) in chosen {
                if let Some(result) = defined(derived(algebra, line, &made))? {
                    routes.push(self.route(algebra, result, &made, Vec::new())?);
                }
            }
        }
        Ok(())
    }

    fn antiderivative(&mut self, algebra: &mut Algebra, answer: Id) -> Outcome<Option<Account>> {
        let Node::Diff(source, var) = algebra.node(self.line) else { return Ok(None) };
        let pending = algebra.diff(answer, var);
        let (undone, source) = (derived(algebra, pending, &[])?, derived(algebra, source, &[])?);
        let is_it = agree(
            &values(algebra, undone, &mut self.stand_ins)?,
            &values(algebra, source, &mut self.stand_ins)?,
        );
        let hint = Prose::new(
            "you went the wrong way: this is an antiderivative of {}. Differentiate instead.",
            &[source],
        );
        Ok(is_it.then(|| vec![Misstep { rule: "antiderivative".to_owned(), part: source, hint }]))
    }

    /// The accounts with the fewest slips that give a written answer, likeliest first. There are
    /// two if they are about as likely.
    pub fn accounts(&mut self, algebra: &mut Algebra, answer: Id) -> Outcome<Vec<Account>> {
        if algebra.size(self.line) > LARGEST || algebra.size(answer) > 10 * LARGEST {
            return Ok(Vec::new());
        }
        let wanted = values(algebra, answer, &mut self.stand_ins)?;
        let right = derived(algebra, self.line, &[])?;
        // An answer that is wrong only where the probes are not cannot be explained by them.
        if agree(&values(algebra, right, &mut self.stand_ins)?, &wanted) {
            return Ok(Vec::new());
        }
        let mut accounts: Vec<(u32, Account)> = Vec::new();
        accounts.extend(
            defined(self.antiderivative(algebra, answer))?
                .flatten()
                .map(|words| (Rate::Usual as u32, words)),
        );
        // So many slips give a bare number that several of them prove nothing.
        let tiers = if algebra.is_constant(answer) { 1 } else { MOST_SLIPS };
        for tier in 0..tiers {
            if self.tiers.len() == tier {
                let mut routes = Vec::new();
                algebra.attempt(BUDGET, |algebra| self.add_tier(algebra, &mut routes))?;
                self.tiers.push(routes);
            }
            let mut fitting: Vec<&Route> =
                self.tiers[tier].iter().filter(|tier| agree(&tier.values, &wanted)).collect();
            // A reciprocal is explained by its negative exponent, as it is taught.
            fitting.sort_by_key(|route| {
                !route.made.iter().any(|committed| {
                    committed.place.is_negative_power(algebra) && committed.slip.core.is_some()
                })
            });
            for route in &fitting {
                if !fitting.iter().any(|other| other.covers(algebra, route)) {
                    let made = route
                        .made
                        .iter()
                        .map(|committed| committed.finding(algebra))
                        .collect::<Outcome<Account>>()?;
                    accounts.push((route.cost, [made, route.others.clone()].concat()));
                }
            }
            // One rare slip is less likely than two common ones.
            if accounts.iter().any(|account| account.0 <= Rate::Common as u32 * (tier as u32 + 2)) {
                break;
            }
        }
        accounts.sort_by_key(|account| account.0);
        let lowest = accounts.first().map_or(0, |first| first.0);
        let rules = |account: &Account| {
            let mut names: Vec<String> =
                account.iter().map(|misstep| misstep.rule.clone()).collect();
            names.sort();
            names
        };
        let mut kept: Vec<Account> = Vec::new();
        for (_, account) in accounts.into_iter().filter(|account| account.0 <= lowest + 1) {
            if kept.len() < 2 && kept.iter().all(|known| rules(known) != rules(&account)) {
                kept.push(account);
            }
        }
        Ok(kept)
    }
}

/// What can be said of a wrong answer without guessing at its cause: that it is a multiple of the
/// right one, or that just one of its terms is at fault.
pub fn differing_part(algebra: &mut Algebra, right: Id, answer: Id) -> Outcome<Option<Prose>> {
    let [right, offered] = [algebra.tidy(right)?, algebra.tidy(answer)?];
    if right != Id::ZERO && offered != Id::ZERO && !algebra.is_constant(right) {
        let ratio = algebra.divide(offered, right)?;
        let ratio = algebra.together(ratio)?;
        match algebra.number(ratio) {
            Some(&Number::MINUS_ONE) => {
                return Ok(Some(
                    "Your answer is right but for its sign. Check each minus sign.".into(),
                ));
            }
            Some(number) if number.bits() < 10 && !number.is_one() => {
                return Ok(Some(
                    "Your answer is right but for a constant factor. Check the arithmetic.".into(),
                ));
            }
            _ => {}
        }
    }
    let [right, offered] =
        [algebra.expand(right)?, algebra.expand(offered)?].map(|id| algebra.terms(id));
    let strays: Ids = offered.iter().copied().filter(|term| !right.contains(term)).collect();
    Ok(match (&strays[..], offered.len()) {
        (&[only], 2..) if offered.len() >= right.len() => Some(Prose::new(
            "Only your term {} is at fault. Check the working that gave it.",
            &[algebra.written(only)],
        )),
        ([], _) if offered.len() + 1 == right.len() => {
            Some("Every term that you have is right, but one is missing.".into())
        }
        _ => None,
    })
}
