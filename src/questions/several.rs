//! Critical points in several variables, and the second-derivative test.

use super::{Desk, Reported, Turn, resolve};
use crate::algebra::context::{Context, Need, conditions};
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::calculus::derivative::slope_of;
use crate::kernel::expr::{Features, Id, Ids, Outcome};
use crate::kernel::number::Sign;
use crate::language::notation::{Entry, Prose, Table};
use crate::language::trouble::{Found, refuse};
use crate::real::solve::{Point, Solution, Solutions, explain_system, solve_system};

/// Each variable, and its value.
type Coordinates = Vec<(Id, Point)>;

#[derive(Clone, Debug)]
pub struct Stationary {
    pub at: Coordinates,
    pub y: Point,
    pub turn: Turn,
}

/// Determinants grow as the factorial of this.
const MOST_VARIABLES: usize = 5;

pub(super) fn determinant(algebra: &mut Algebra, rows: &[Ids], columns: &[usize]) -> Outcome<Id> {
    let Some((first, others)) = rows.split_first() else { return Ok(Id::ONE) };
    let mut terms = Ids::new();
    for (place, &column) in columns.iter().enumerate() {
        let minor =
            determinant(algebra, others, &[&columns[..place], &columns[place + 1..]].concat())?;
        terms.push(algebra.multiply(&[
            if place % 2 == 0 { Id::ONE } else { Id::MINUS_ONE },
            first[column],
            minor,
        ])?);
    }
    algebra.add(&terms)
}

/// Each way to choose some of `count` places.
pub(super) fn subsets(count: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..1usize << count)
        .map(move |chosen| (0..count).filter(|place| chosen >> place & 1 == 1).collect())
}

pub(super) fn gradient(algebra: &mut Algebra, id: Id, variables: &[Id]) -> Outcome<Ids> {
    variables.iter().map(|&var| slope_of(algebra, id, var)).collect()
}

/// Descartes' rule on the characteristic polynomial counts the Hessian's positive eigenvalues.
fn second_derivative_test(
    algebra: &mut Algebra,
    hessian: &[Ids],
    solution: &Solution,
) -> Outcome<Turn> {
    let mut signs = vec![Sign::Positive];
    for size in 1..=hessian.len() {
        let mut minors = Ids::new();
        for chosen in subsets(hessian.len()).filter(|own| own.len() == size) {
            let rows: Vec<Ids> = chosen.iter().map(|&row| hessian[row].clone()).collect();
            minors.push(determinant(algebra, &rows, &chosen)?);
        }
        let sum = algebra.add(&minors)?;
        let Some(sign) = solution.sign(algebra, sum)? else { return Ok(Turn::Undecided) };
        signs.push(sign);
    }
    let alternating = signs
        .iter()
        .enumerate()
        .map(|(place, sign)| if place % 2 == 0 { *sign } else { sign.opposite() });
    let changes = |mut all: Vec<Sign>| {
        all.retain(|&own| own != Sign::Zero);
        all.array_windows().filter(|[a, b]| a != b).count()
    };
    Ok(match (changes(alternating.collect()), changes(signs)) {
        (1.., 1..) => Turn::Saddle,
        (positive, _) if positive == hessian.len() => Turn::Min,
        (_, negative) if negative == hessian.len() => Turn::Max,
        _ => Turn::Undecided,
    })
}

pub fn tuple(parts: impl IntoIterator<Item = Prose>) -> Prose {
    Prose::from("(").and(Prose::joined(parts, ", ")).words(")")
}

pub(super) fn position(variables: &[Id], solution: &Solution) -> Prose {
    tuple(variables.iter().map(|&var| Prose::default().maths(var)))
        .words(" = ")
        .and(tuple(solution.points.iter().map(Point::alone)))
}

/// What is missing from a list of solutions, if anything.
pub(super) fn shortfall(found: &Solutions, variables: &[Id], what: &str) -> Option<Entry> {
    let words = match found.example.as_ref().or(found.samples.first()) {
        Some(sample) => Prose::from(format!("there are infinitely many {what}, such as "))
            .and(position(variables, sample)),
        None if found.has_doubt => {
            format!("not complete: gradus could not tell whether there are other {what}").into()
        }
        None => return None,
    };
    Some(Entry::Sentence(words))
}

/// The points at which some written expressions are all 0.
pub fn solutions_of(
    desk: &mut Desk,
    zeros: &[Id],
    variables: &[Id],
) -> Outcome<Reported<Vec<Coordinates>>> {
    let algebra = &mut *desk.algebra;
    let solutions = solve_system(algebra, zeros, &[], variables, desk.digits)?;
    let found: Vec<Coordinates> = solutions
        .isolated
        .iter()
        .map(|own| variables.iter().copied().zip(own.points.clone()).collect())
        .collect();
    let stated = |(var, point): &(Id, Point)| {
        Prose::default().maths(*var).and(if point.exact.is_some() {
            Prose::from(" = ").and(point.alone())
        } else {
            point.stated(algebra)
        })
    };
    let mut entries: Vec<Entry> = found
        .iter()
        .map(|own| Entry::Sentence(Prose::joined(own.iter().map(stated), ", ")))
        .collect();
    entries.extend(shortfall(&solutions, variables, "solutions"));
    entries.extend(entries.is_empty().then(|| Entry::Sentence("no real solutions".into())));
    if desk.is_explaining() {
        let derivation = explain_system(desk.algebra, zeros, variables, desk.digits)?;
        desk.record(derivation);
    }
    Ok(Reported { found, entries, is_complete: solutions.is_complete() })
}

/// Whether the rules give a slope wherever the function has a value, and where it has none is open.
pub(super) fn is_smooth(algebra: &mut Algebra, source: Id, variables: &[Id]) -> Outcome<bool> {
    let facts = Context::default().needing(source, Need::Value);
    for &var in variables {
        let needed = conditions(algebra, source, Need::Slope(var))?;
        if !facts.proves_all(algebra, &needed)? {
            return Ok(false);
        }
    }
    Ok(true)
}

pub(super) const NOT_SMOOTH: &str =
    "not complete: points where the function has no slope were not looked at";

pub(super) fn partials(desk: &mut Desk, source: Id, variables: &[Id]) -> Found<Ids> {
    if variables.len() > MOST_VARIABLES || desk.algebra.has(source, Features::UNKNOWN) {
        return refuse(&format!("this needs a formula in at most {MOST_VARIABLES} variables"), &[]);
    }
    variables
        .iter()
        .map(|&var| {
            let pending = desk.algebra.diff(source, var);
            resolve(desk, pending)
        })
        .collect()
}

pub fn stationary_points(
    desk: &mut Desk,
    source: Id,
    variables: &[Id],
) -> Found<Reported<Vec<Stationary>>> {
    let slopes = partials(desk, source, variables)?;
    let (algebra, digits) = (&mut *desk.algebra, desk.digits);
    let solutions = solve_system(algebra, &slopes, &[source], variables, digits)?;
    let hessian =
        slopes.iter().map(|&own| gradient(algebra, own, variables)).collect::<Outcome<Vec<_>>>()?;
    let whole = determinant(algebra, &hessian, &Vec::from_iter(0..variables.len()))?;
    let (mut found, mut entries) = (Vec::new(), Vec::new());
    let first = Prose::new("second derivative by {}", &variables[..1]);
    let mut rows =
        vec![vec!["point".into(), "determinant of the Hessian".into(), first, "so".into()]];
    for solution in &solutions.isolated {
        let (turn, y) = (
            second_derivative_test(algebra, &hessian, solution)?,
            solution.value(algebra, source, digits)?,
        );
        let label = turn.label();
        let silence =
            if turn == Turn::Undecided { "; the second-derivative test is silent" } else { "" };
        entries.push(Entry::Labelled(
            label,
            position(variables, solution)
                .words(", with value ")
                .and(y.valued(algebra))
                .words(silence),
        ));
        if desk.steps.is_some() {
            let [whole, corner] = [whole, hessian[0][0]].map(|own| {
                solution.value(algebra, own, digits).map_or("?".into(), |own| own.brief(algebra))
            });
            rows.push(vec![
                tuple(solution.points.iter().map(|own| own.brief(algebra))),
                whole,
                corner,
                label.into(),
            ]);
        }
        found.push(Stationary {
            at: variables.iter().copied().zip(solution.points.clone()).collect(),
            y,
            turn,
        });
    }
    let is_smooth = is_smooth(algebra, source, variables)?;
    entries.extend(
        shortfall(&solutions, variables, "critical points")
            .or((!is_smooth).then(|| Entry::Sentence(NOT_SMOOTH.into()))),
    );
    if entries.is_empty() {
        entries.push(Entry::Sentence("no critical points".into()));
    }
    let equations: Ids = slopes.iter().map(|&own| algebra.equation(own, Id::ZERO)).collect();
    let mut derivation = Derivation::default();
    derivation.state("set the gradient to 0", algebra.all(&equations));
    if desk.steps.is_some() {
        derivation.steps.extend(explain_system(algebra, &slopes, variables, digits)?.steps);
    }
    derivation.steps.extend(
        (rows.len() > 1)
            .then(|| Step::remark("second-derivative test", Line::Table(Table::Columns(rows)))),
    );
    desk.record(derivation);
    Ok(Reported { found, entries, is_complete: solutions.is_complete() && is_smooth })
}
