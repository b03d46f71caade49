//! Telling what kind a critical point is, and the steps of that.

use super::desk::Desk;
use super::resolve::resolve;
use crate::algebra::rules::{Derivation, Line, Method, Step};
use crate::kernel::expr::{Id, Ids, Outcome, optional};
use crate::kernel::number::Sign;
use crate::language::failure::Done;
use crate::language::notation::{Prose, Table};
use crate::real::curve::{Critical, Kink, Turn, choices, determinant};
use crate::real::solve::{Describer, Point, Told, book, tuple};
use crate::real::spot::{Assignment, Spot};

pub(super) const TESTS: [Method; 2] = [Method::FirstDerivativeTest, Method::SecondDerivativeTest];

/// Records why each critical point of a function of one variable is of its kind.
pub(super) fn classify(
    desk: &mut Desk,
    method: Method,
    [source, slope]: [Id; 2],
    var: Id,
    points: &[Critical],
) -> Done<()> {
    let (mut derivation, pending) = (Derivation::default(), desk.algebra.diff(slope, var));
    let bend = if method == Method::SecondDerivativeTest && !points.is_empty() {
        Some(resolve(desk, pending)?)
    } else {
        None
    };
    let name = desk.free_name(["f", "g", "h"], source);
    for Critical { at, turn, kink, .. } in
        points.iter().filter(|point| point.kink != Some(Kink::Jump))
    {
        let place = Describer::new(desk.algebra, var).brief(at);
        let there = bend
            .filter(|_| kink.is_none())
            .map(|bend| optional(desk.at(&[(var, at.value)]).value(bend)))
            .transpose()?
            .flatten();
        let change = match turn {
            Turn::Max => "changes from + to -",
            Turn::Min => "changes from - to +",
            _ => "keeps its sign",
        };
        let by_signs = Prose::from(format!("{name}' {change} at "))
            .and(place.clone())
            .words(&format!(": {}", turn.label()));
        let (rule, words) = match there {
            Some(value) => {
                let lead = Prose::from(format!("{name}''("))
                    .and(place)
                    .words(") = ")
                    .and(Point::neat(desk.algebra, value)?.brief(desk.algebra));
                match Told::of(desk.at(&[]).sign_of(value))? {
                    Told::Is(Sign::Negative) => (&book::SECOND_TEST, lead.words(" < 0: local max")),
                    Told::Is(Sign::Positive) => (&book::SECOND_TEST, lead.words(" > 0: local min")),
                    _ => {
                        (&book::FIRST_TEST, lead.words(", which says nothing; but ").and(by_signs))
                    }
                }
            }
            None => (&book::FIRST_TEST, by_signs),
        };
        derivation.push(Step::by(rule, Line::Words(words)));
    }
    desk.continue_with(derivation);
    Ok(())
}

/// Descartes' rule on the characteristic polynomial counts the Hessian's positive eigenvalues.
pub(super) fn second_derivative_test(spot: &mut Spot, hessian: &[Ids]) -> Outcome<Turn> {
    let mut signs = vec![Sign::Positive];
    for size in 1..=hessian.len() {
        let mut minors = Ids::new();
        for chosen in choices(hessian.len(), size) {
            let rows: Vec<Ids> = chosen.iter().map(|&row| hessian[row].clone()).collect();
            minors.push(determinant(spot.algebra, &rows, &chosen)?);
        }
        let sum = spot.algebra.add(&minors)?;
        let Told::Is(sign) = Told::of(spot.sign_of(sum))? else { return Ok(Turn::Undecided) };
        signs.push(sign);
    }
    let alternating = signs
        .iter()
        .enumerate()
        .map(|(place, sign)| if place % 2 == 0 { *sign } else { sign.opposite() });
    let changes = |mut all: Vec<Sign>| {
        all.retain(|&sign| sign != Sign::Zero);
        all.array_windows().filter(|[a, b]| a != b).count()
    };
    Ok(match (changes(alternating.collect()), changes(signs)) {
        (1.., 1..) => Turn::Saddle,
        (positive, _) if positive == hessian.len() => Turn::Min,
        (_, negative) if negative == hessian.len() => Turn::Max,
        _ => Turn::Undecided,
    })
}

/// The second partials on the board, and a table of them at each critical point.
pub(super) struct HessianSteps {
    derivation: Derivation,
    /// The canonical formula of each column.
    columns: Ids,
    rows: Vec<Vec<Prose>>,
}

impl HessianSteps {
    pub fn new(
        desk: &mut Desk,
        source: Id,
        hessian: &[Ids],
        variables: &[Id],
    ) -> Outcome<HessianSteps> {
        let (name, count) = (desk.free_name(["f", "g", "h"], source), variables.len());
        let (mut derivation, mut columns, mut names) =
            (Derivation::default(), Ids::new(), Ids::new());
        let mixed = (0..count).flat_map(|row| (row + 1..count).map(move |column| [row, column]));
        for [row, column] in (0..count).map(|place| [place; 2]).chain(mixed) {
            let [first, second] =
                [row, column].map(|place| desk.algebra.name(variables[place]).to_owned());
            let (entry, formula) = (
                desk.algebra.variable(&format!("{name}_{first}{second}")),
                desk.simplified(hessian[row][column])?,
            );
            derivation.state(
                &format!("differentiate {name}_{first} by {second}"),
                desk.algebra.equation(entry, formula),
            );
            if count == 2 || (row, column) == (0, 0) {
                names.push(entry);
                columns.push(hessian[row][column]);
            }
        }
        for size in 2..=count {
            let leading: Vec<Ids> = hessian[..size].to_vec();
            columns.push(determinant(desk.algebra, &leading, &Vec::from_iter(0..size))?);
            names.push(if count == 2 {
                desk.free_variable(["D", "H", "M"], source)
            } else {
                desk.algebra.variable(&format!("D_{size}"))
            });
        }
        match count {
            2 => {
                derivation
                    .state("the discriminant", desk.algebra.instantiate("z = u*v - w^2", &names));
                let test = "{} < 0 gives a saddle. {} > 0 gives a max if {} < 0, and else a min.";
                derivation.say("the test", Prose::new(test, &[names[3], names[3], names[0]]));
            }
            _ => derivation.say(
                "minors",
                "Each D is the determinant of the Hessian's first rows and columns.".into(),
            ),
        }
        let headings = ["point".into()]
            .into_iter()
            .chain(names.iter().map(|&name| Prose::default().maths(name)))
            .chain(["so".into()]);
        Ok(HessianSteps { derivation, columns, rows: vec![headings.collect()] })
    }

    pub fn add(
        &mut self,
        desk: &mut Desk,
        point: &[Assignment],
        at: &[(Id, Point)],
        turn: Turn,
    ) -> Outcome<()> {
        let mut row = vec![tuple(at.iter().map(|(_, value)| value.brief(desk.algebra)))];
        for &id in &self.columns {
            let entry = optional(
                desk.at(point).value(id).and_then(|value| Point::neat(desk.algebra, value)),
            )?;
            row.push(entry.map_or("?".into(), |value| value.brief(desk.algebra)));
        }
        row.push(
            if turn == Turn::Undecided { "the test says nothing" } else { turn.label() }.into(),
        );
        self.rows.push(row);
        Ok(())
    }

    pub fn record(mut self, desk: &mut Desk) {
        if self.rows.len() > 1 {
            self.derivation
                .push(Step::by(&book::SECOND_TEST, Line::Table(Table::Columns(self.rows))));
            desk.record(self.derivation);
        }
    }
}

/// A quadratic with no mixed terms, as squares and a number.
pub(super) fn completed_squares(
    desk: &mut Desk,
    source: Id,
    variables: &[Id],
) -> Outcome<Option<Id>> {
    let (algebra, mut terms) = (&mut *desk.algebra, Ids::new());
    let mut rest = algebra.tidy(source)?;
    for &var in variables {
        let Some(&[c, b, a]) = algebra.coefficients(rest, var, var, 2)?.as_deref() else {
            return Ok(None);
        };
        if !algebra.is_constant(a) || !algebra.is_constant(b) {
            return Ok(None);
        }
        let square = algebra.fill("u*(w + v/(2*u))^2", &[a, b, var])?;
        terms.push(algebra.written(square));
        rest = algebra.fill("w - v^2/(4*u)", &[a, b, c])?;
    }
    terms.extend((rest != Id::ZERO).then(|| algebra.written(rest)));
    Ok(Some(algebra.sum(&terms)))
}
