//! Shapes with letters in them, and the ways in which an expression fits one.

use smallvec::SmallVec;

use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Arena, Id, Ids, Kind, Node, Outcome, copied, defined};
use crate::kernel::number::Number;

/// A letter is not a variable, so no input can be mistaken for one.
#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    Letter(usize),
    Number(Number),
    Node(Kind, Vec<Pattern>),
}

/// What each letter stands for so far.
pub type Bindings = SmallVec<[Option<Id>; 4]>;

type Matches = Outcome<Vec<Bindings>>;

/// The positive whole root of a term, if all its exponents allow one: `4*x^2` gives `2*x`.
fn exact_root(algebra: &mut Algebra, term: Id, index: i64) -> Outcome<Option<Id>> {
    let coefficient = algebra.coefficient(term);
    let root = coefficient.is_positive().then(|| coefficient.exact_root(index as u64)).flatten();
    let Some(root) = root.filter(|_| !algebra.is_sum(term)) else { return Ok(None) };
    let mut factors = Ids::from_slice(&[algebra.constant(root)]);
    for (base, exponent) in algebra.powers(term) {
        let exponent = algebra.scale(exponent, &Number::ratio(1, index))?;
        if !algebra.coefficient(exponent).is_integer() {
            return Ok(None);
        }
        factors.push(algebra.raise(base, exponent)?);
    }
    algebra.multiply(&factors).map(Some)
}

impl Pattern {
    pub fn of(arena: &Arena, id: Id, letters: &[Id]) -> Pattern {
        match (letters.iter().position(|&letter| letter == id), arena.number(id)) {
            (Some(place), _) => Pattern::Letter(place),
            (_, Some(value)) => Pattern::Number(value.clone()),
            _ => {
                let parts = arena.args(id).iter().map(|&part| Pattern::of(arena, part, letters));
                Pattern::Node(arena.kind(id), parts.collect())
            }
        }
    }

    /// The parts of a sum or a product; anything else is its own only part.
    pub fn parts(&self, of: Kind) -> &[Pattern] {
        match self {
            Pattern::Node(kind, parts) if *kind == of => parts,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn is_bound(&self, bindings: &Bindings) -> bool {
        match self {
            Pattern::Letter(place) => bindings[*place].is_some(),
            Pattern::Number(_) => true,
            Pattern::Node(_, parts) => parts.iter().all(|part| part.is_bound(bindings)),
        }
    }

    /// The canonical expression that a bound pattern stands for.
    pub fn instance(&self, algebra: &mut Algebra, bindings: &Bindings) -> Outcome<Id> {
        match self {
            Pattern::Letter(place) => Ok(bindings[*place].unwrap_or(Id::ONE)),
            Pattern::Number(value) => Ok(algebra.constant(value.clone())),
            Pattern::Node(kind, parts) => {
                let parts = parts.iter().map(|part| part.instance(algebra, bindings));
                let parts: Ids = parts.collect::<Outcome<_>>()?;
                let built = algebra.build(*kind, &parts);
                algebra.tidy(built)
            }
        }
    }

    /// Whether a written expression has just this shape, part for part.
    pub fn fits_literally(&self, arena: &Arena, id: Id, bindings: &mut Bindings) -> bool {
        match self {
            Pattern::Letter(place) => *bindings[*place].get_or_insert(id) == id,
            Pattern::Number(value) => arena.number(id) == Some(value),
            Pattern::Node(kind, parts) => {
                let children = arena.args(id);
                arena.kind(id) == *kind
                    && children.len() == parts.len()
                    && parts
                        .iter()
                        .zip(children)
                        .all(|(part, &id)| part.fits_literally(arena, id, bindings))
            }
        }
    }

    /// Every way in which a canonical expression fits, in any order of its terms and factors.
    pub fn fits(&self, algebra: &mut Algebra, id: Id, bindings: &Bindings) -> Matches {
        algebra.meter.spend(1)?;
        if self.is_bound(bindings) {
            let instance = defined(self.instance(algebra, bindings))?;
            return Ok(Vec::from_iter((instance == Some(id)).then(|| bindings.clone())));
        }
        match self {
            Pattern::Letter(place) => {
                let mut bound = bindings.clone();
                bound[*place] = Some(id);
                Ok(vec![bound])
            }
            Pattern::Node(Kind::Product, parts) => {
                Pattern::fit_product(algebra, parts, id, bindings)
            }
            Pattern::Node(Kind::Sum, parts) if algebra.is_sum(id) => {
                let parts: Vec<&Pattern> = parts.iter().collect();
                Pattern::share_out(algebra, Kind::Sum, &parts, &algebra.parts(id), bindings)
            }
            Pattern::Node(Kind::Pow, parts)
                if let [base, Pattern::Number(power)] = parts.as_slice()
                    && let Some(index @ 2..) = power.to_i64() =>
            {
                let root = exact_root(algebra, id, index)?;
                root.map_or(Ok(Vec::new()), |root| base.fits(algebra, root, bindings))
            }
            Pattern::Node(kind, parts)
                if algebra.kind(id) == *kind && algebra.args(id).len() == parts.len() =>
            {
                let mut found = vec![bindings.clone()];
                for (part, child) in parts.iter().zip(algebra.parts(id)) {
                    let each = found.iter().map(|bindings| part.fits(algebra, child, bindings));
                    found = each.collect::<Outcome<Vec<_>>>()?.concat();
                }
                Ok(found)
            }
            Pattern::Node(..) | Pattern::Number(_) => Ok(Vec::new()),
        }
    }

    /// `2*u` fits `6*x`, but neither `x` nor `-2*x`.
    fn fit_product(
        algebra: &mut Algebra,
        parts: &[Pattern],
        id: Id,
        bindings: &Bindings,
    ) -> Matches {
        let (mut id, mut parts) = (id, parts);
        if let [Pattern::Number(scale), others @ ..] = parts {
            let is_multiple = |term: &Id| {
                let coefficient = algebra.coefficient(*term);
                (coefficient / scale).denominator() == coefficient.denominator()
            };
            let is_same_sign = algebra.leads_with_minus(id) == scale.is_negative();
            if !is_same_sign || !algebra.terms(id).iter().all(is_multiple) {
                return Ok(Vec::new());
            }
            (id, parts) = (algebra.scale(id, &scale.recip())?, others);
        }
        let factors =
            if algebra.node(id) == Node::Product { algebra.parts(id) } else { [id][..].into() };
        let parts: Vec<&Pattern> = parts.iter().collect();
        Pattern::share_out(algebra, Kind::Product, &parts, &factors, bindings)
    }

    /// Gives each pattern one of the parts, and the last one all that are left. Lone letters
    /// choose last, since they fit anything.
    fn share_out(
        algebra: &mut Algebra,
        kind: Kind,
        patterns: &[&Pattern],
        parts: &[Id],
        bindings: &Bindings,
    ) -> Matches {
        if let [only] = patterns {
            let whole =
                if kind == Kind::Sum { algebra.add(parts)? } else { algebra.multiply(parts)? };
            return if parts.is_empty() {
                Ok(Vec::new())
            } else {
                only.fits(algebra, whole, bindings)
            };
        }
        let mut others = patterns.to_vec();
        let next = others.iter().position(|pattern| !matches!(pattern, Pattern::Letter(_)));
        let (pattern, mut found) = (others.remove(next.unwrap_or(0)), Vec::new());
        for place in 0..parts.len() {
            let rest = [&parts[..place], &parts[place + 1..]].concat();
            for bound in pattern.fits(algebra, parts[place], bindings)? {
                found.extend(Pattern::share_out(algebra, kind, &others, &rest, &bound)?);
            }
        }
        Ok(found)
    }

    /// Whether a term has a factor for each function in this product, which is quick to see.
    pub fn might_divide(&self, arena: &Arena, term: Id) -> bool {
        self.parts(Kind::Product).iter().all(|factor| {
            let base = match factor.parts(Kind::Pow) {
                [base, Pattern::Number(_)] => base,
                _ => factor,
            };
            let has = |kind| {
                arena
                    .factors(&term)
                    .iter()
                    .any(|&factor| arena.kind(arena.as_power(factor).0) == kind)
            };
            match base {
                Pattern::Node(kind @ (Kind::Call(_) | Kind::Sum), _) => has(*kind),
                _ => true,
            }
        })
    }

    /// The bindings that some factors of a term suggest, whatever their whole exponents are.
    pub fn suggested_by(&self, algebra: &mut Algebra, term: Id, bindings: &Bindings) -> Matches {
        let mut found = vec![bindings.clone()];
        // Canonical order puts lone letters first, and they say least.
        for factor in self.parts(Kind::Product).iter().rev() {
            let base = match factor.parts(Kind::Pow) {
                [base, Pattern::Number(power)] if power.is_integer() => base,
                _ => factor,
            };
            for known in std::mem::take(&mut found) {
                if base.is_bound(&known) {
                    found.push(known);
                    continue;
                }
                for factor in copied(algebra.factors(&term)) {
                    let (inner, exponent) = algebra.as_power(factor);
                    let candidate = if algebra.is_integer(exponent) { inner } else { factor };
                    found.extend(base.fits(algebra, candidate, &known)?);
                }
            }
        }
        Ok(found)
    }
}
