//! Several equations at once.

use super::arguments::sides;
use super::desk::Desk;
use super::equations::scattered;
use super::families::InSpace;
use super::{Finding, Scatter};
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Derivation, Line, Method, Step};
use crate::kernel::expr::{Id, Ids, Node, Outcome};
use crate::kernel::number::Number;
use crate::language::failure::{Done, refuse};
use crate::language::notation::Prose;
use crate::real::solve::{Coordinates, Move, System, book, coordinates_of};

/// A linear equation: a coefficient for each variable, and then the right side.
type Row = Vec<Number>;

fn rows(algebra: &mut Algebra, zeros: &[Id], variables: &[Id]) -> Outcome<Option<Vec<Row>>> {
    let mut all = Vec::new();
    for &zero in zeros {
        let (canonical, mut row) = (algebra.tidy(zero)?, vec![Number::ZERO; variables.len() + 1]);
        let expanded = algebra.expand(canonical)?;
        for term in algebra.terms(expanded) {
            match algebra.factors(&term) {
                [] => row[variables.len()] = -algebra.coefficient(term),
                [only] if let Some(place) = variables.iter().position(|var| var == only) => {
                    row[place] = algebra.coefficient(term).clone()
                }
                _ => return Ok(None),
            }
        }
        all.push(row);
    }
    Ok(Some(all))
}

fn equation(algebra: &mut Algebra, row: &Row, variables: &[Id]) -> Id {
    let terms: Ids = row
        .iter()
        .zip(variables)
        .filter(|(number, _)| !number.is_zero())
        .map(|(number, &var)| {
            let term = algebra.with_coefficient(var, number.clone());
            algebra.written(term)
        })
        .collect();
    let (left, right) = (algebra.sum(&terms), algebra.literal(&row[variables.len()], false));
    algebra.equation(left, right)
}

/// Takes multiples of one equation from the others, and then works back.
fn by_elimination(
    desk: &mut Desk,
    mut rows: Vec<Row>,
    variables: &[Id],
    derivation: &mut Derivation,
) -> Outcome<()> {
    let (algebra, mut pivots) = (&mut *desk.algebra, Vec::new());
    while rows.len() > 1 {
        // The variable whose coefficients need the smallest multiples goes first.
        let spread = |&column: &usize| {
            rows.iter()
                .map(|row| {
                    (&row[column].abs()
                        / &rows.iter().fold(Number::ZERO, |all, row| all.gcd(&row[column])))
                        .to_i64()
                        .unwrap_or(i64::MAX / 8)
                })
                .sum::<i64>()
        };
        let Some(column) = (0..variables.len())
            .rev()
            .filter(|&column| rows.iter().any(|row| !row[column].is_zero()))
            .min_by_key(spread)
        else {
            break;
        };
        let pivot = rows.remove(rows.iter().position(|row| !row[column].is_zero()).unwrap_or(0));
        for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
            let shared = row[column].gcd(&pivot[column]);
            let [mine, theirs] = [
                &pivot[column].abs() / &shared,
                &(&row[column] * &pivot[column].sign().unit().into()) / &shared,
            ];
            let times = |algebra: &mut Algebra, count: &Number, row: &Row| {
                Prose::new(
                    &if count.abs().is_one() {
                        "({})".to_owned()
                    } else {
                        format!("{}×({{}})", count.abs())
                    },
                    &[equation(algebra, row, variables)],
                )
            };
            let about = times(algebra, &mine, row)
                .words(if theirs.is_negative() { " + " } else { " - " })
                .and(times(algebra, &theirs, &pivot));
            *row = row
                .iter()
                .zip(&pivot)
                .map(|(own, other)| &(own * &mine) - &(other * &theirs))
                .collect();
            let step =
                Step::by(&book::ELIMINATE, Line::Statement(equation(algebra, row, variables)));
            derivation.push(
                Step { name: format!("eliminate {}", algebra.name(variables[column])), ..step }
                    .about(about),
            );
        }
        pivots.push(pivot);
    }
    let mut known = Vec::new();
    for row in rows.iter().chain(pivots.iter().rev()) {
        let mut open = (0..variables.len()).filter(|&column| {
            !row[column].is_zero() && known.iter().all(|&(var, _)| var != variables[column])
        });
        let (Some(column), None) = (open.next(), open.next()) else { break };
        let whole = equation(algebra, row, variables);
        let mut line = algebra.substitute(whole, &known);
        if line != whole {
            derivation.push(Step {
                name: "put it back".to_owned(),
                ..Step::by(&book::PUT_IN, Line::Statement(line))
            });
        }
        let parts =
            [algebra.args(line)[0], variables[column], algebra.constant(row[column].clone())];
        let rest = algebra.fill("u - v*w", &parts)?;
        let term = algebra.with_coefficient(variables[column], row[column].clone());
        let mut terms = Ids::from_slice(&[algebra.written(term)]);
        terms.extend((rest != Id::ZERO).then(|| algebra.written(rest)));
        if line != whole && algebra.terms(parts[0]).len() > terms.len() {
            let left = algebra.sum(&terms);
            line = algebra.with_child(line, 0, left);
            derivation.state("work it out", line);
        }
        for chosen in
            [Move::remove(algebra, rest), Move::Divide(algebra.constant(row[column].clone()))]
        {
            if !matches!(chosen, Move::Add(Id::ZERO) | Move::Divide(Id::ONE)) {
                derivation.push(chosen.step(algebra, &desk.context, line)?);
                line = chosen.make(algebra, &desk.context, line)?;
            }
        }
        known.push((variables[column], algebra.args(line)[1]));
    }
    Ok(())
}

impl Scatter<Coordinates> {
    /// The written statement that holds at just these points.
    pub fn statement(&self, algebra: &mut Algebra) -> Option<Id> {
        let mut each = self.curves.clone();
        for at in &self.isolated {
            let all: Ids = at
                .iter()
                .map(|(var, point)| {
                    point.formula(algebra, *var, None).map(|value| algebra.equation(*var, value))
                })
                .collect::<Option<_>>()?;
            each.push(algebra.all(&all));
        }
        (!each.is_empty()).then(|| algebra.either(&each))
    }
}

/// Shows the first substitution of a pair of equations as it is written, before anything is moved.
fn show_substitution(algebra: &mut Algebra, statements: &[Id], steps: &mut Vec<Step>) {
    let ([first, second, ..], &[one, other]) = (&mut steps[..], statements) else { return };
    let (Line::Statement(solved), true) =
        (first.line.clone(), second.rules == [book::PUT_IN.clone()])
    else {
        return;
    };
    let Node::Compare(_, var, value) = algebra.node(solved) else { return };
    let mut is_used = |statement: Id| {
        let gap = algebra.instantiate("u - v", &algebra.parts(statement));
        algebra.put(gap, &[(var, value)]).and_then(|left| algebra.together(left)) == Ok(Id::ZERO)
    };
    let (used, rest) = if is_used(one) { (one, other) } else { (other, one) };
    let line = Line::Statement(algebra.substitute(rest, &[(var, value)]));
    let put_in = Step {
        name: format!("substitute for {}", algebra.name(var)),
        ..Step::by(&book::PUT_IN, line)
    };
    if second.line == put_in.line {
        *second = put_in;
    } else if algebra.args(rest)[1] == Id::ZERO {
        *second = Step::remark("work it out", second.line.clone());
        steps.insert(1, put_in);
    } else {
        *second = Step::by(&book::ONE_SIDE, second.line.clone());
        steps.insert(1, put_in);
    }
    if algebra.args(used)[0] == var {
        steps.remove(0);
    }
}

pub(super) fn system(desk: &mut Desk, statements: &[Id], variables: &[Id]) -> Done<Finding> {
    let (mut zeros, whole) = (Ids::new(), desk.algebra.all(statements));
    for &statement in statements {
        let [left, right] = sides(desk.algebra, statement)?;
        zeros.push(if right == Id::ZERO { left } else { desk.algebra.difference(left, right) });
    }
    if let Some(family) = InSpace::of(desk, &zeros, variables) {
        return family.system(desk, &zeros);
    }
    desk.require_formula(whole, variables, "this system")?;
    let linear = if desk.is_explaining() { rows(desk.algebra, &zeros, variables)? } else { None };
    let is_isolated =
        statements.iter().any(|&statement| variables.contains(&desk.algebra.args(statement)[0]));
    let usual =
        if linear.is_some() && !is_isolated { Method::Elimination } else { Method::Substitution };
    let fits = |_: &mut Desk, method| {
        if method == Method::Elimination && linear.is_none() {
            refuse("the equations are not all linear", &[])
        } else {
            Ok(())
        }
    };
    let method = desk.choose(&[Method::Substitution, Method::Elimination], Some(usual), fits)?;
    let (mut derivation, linear) =
        (Derivation::stating(whole, None), linear.filter(|_| method == Some(Method::Elimination)));
    let steps = (desk.is_explaining() && linear.is_none()).then_some(&mut derivation);
    let assumed = desk.assumed_of(variables);
    let search = System { zeros: &zeros, conditions: &assumed, within: Id::ZERO, variables }
        .solve(desk.algebra, &desk.context, steps)?;
    let search = scattered(desk, search, |desk, at| coordinates_of(desk.algebra, at))?;
    match linear {
        Some(rows) => by_elimination(desk, rows, variables, &mut derivation)?,
        None => show_substitution(desk.algebra, statements, &mut derivation.steps),
    }
    if desk.is_explaining()
        && search.is_complete()
        && let Some(answer) = search.found.statement(desk.algebra)
    {
        let is_whole = |last: &mut Step| matches!(last.line, Line::Statement(line) if desk.algebra.size(line) == desk.algebra.size(answer));
        // The same solutions in the order found would only be repeated.
        let name =
            derivation.steps.pop_if(is_whole).map_or("together".to_owned(), |last| last.name);
        derivation.state(&name, answer);
    }
    desk.record(derivation);
    Ok(Finding::System(search))
}
