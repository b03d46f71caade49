//! Judging the entries of a gradient or a matrix.

use super::diagnose::Diagnoser;
use super::judge::Judge;
use super::judgement::Judgement;
use super::offered::{Item, Offered};
use super::rounding::unrounded;
use super::unfinished::left_to_do;
use super::values::numbers_in;
use crate::algebra::context::Need;
use crate::kernel::expr::{Id, Ids, optional};
use crate::kernel::number::Truth;
use crate::language::failure::Done;
use crate::questions::{Desk, Finding, Task};
use crate::real::solve::{Comparison, Region, Verdict, compare};

impl Judge {
    /// The entries of a gradient or a matrix, row by row.
    pub(super) fn wanted_values(&self) -> Ids {
        match &self.problem.solved.finding {
            Finding::Gradient(gradient) => gradient.partials.iter().copied().collect(),
            Finding::Ray(ray) => ray.coordinates.clone(),
            Finding::Matrix(matrix) => matrix.rows.iter().flatten().copied().collect(),
            _ => Ids::new(),
        }
    }

    /// The place of the variable that a name such as `f_y` or `df/dy` is the slope by.
    pub(super) fn named_entry(&self, desk: &Desk, item: &Item) -> Option<usize> {
        let Item::Chain(chain) = item else { return None };
        let (name, variables) = (*chain.names.first()?, &self.problem.variables);
        let call = desk.algebra.unknown(name);
        let text = call.map_or(desk.algebra.name(name), |call| &call.name);
        let by_name = variables.iter().position(|&var| {
            text.rsplit_once('_').is_some_and(|own| own.1 == desk.algebra.name(var))
        });
        by_name.or(call?.orders.iter().position(|&order| order == 1))
    }

    pub(super) fn several_values(&mut self, desk: &mut Desk, offered: &Offered) -> Done<Judgement> {
        if let Finding::Ray(ray) = &self.problem.solved.finding {
            return self.some_ray(desk, ray, offered);
        } else if matches!(self.problem.solved.task, Task::Direction) {
            return self.some_direction(desk, offered);
        }
        let (wanted, given) = (self.wanted_values(), offered.formulas());
        if given.len() != wanted.len() {
            return Ok(Judgement::wrong(
                format!("There are {} entries to give, in order.", wanted.len()).into(),
            ));
        }
        let is_gradient = matches!(self.problem.solved.finding, Finding::Gradient(_));
        let named: Option<Vec<usize>> =
            offered.clauses.iter().map(|clause| self.named_entry(desk, &clause.item)).collect();
        let order = named
            .filter(|order| is_gradient && (0..wanted.len()).all(|place| order.contains(&place)));
        let mut whole = Judgement::right(true);
        for (place, &line) in given.iter().enumerate() {
            let entry = order.as_ref().map_or(place, |order| order[place]);
            let answer = self.problem.worked_out(desk, line, &self.meanings(desk))?;
            let numbers = numbers_in(desk.algebra, wanted[entry])?;
            let exact = unrounded(desk.algebra, answer, &offered.digits, &numbers)?;
            let (left, right) = (wanted[entry], if exact.is_rough { answer } else { exact.line });
            let scope = Region::Throughout(Id::ZERO, Need::Value);
            let verdict = compare(desk.algebra, &desk.context, Comparison { left, right, scope })?;
            if verdict.is_equal() != Truth::Yes {
                let mut judgement = Judgement::of(verdict, Some(["that entry", "yours"]));
                judgement.remark = Some(format!("Look again at entry {}.", place + 1).into());
                if is_gradient && self.problem.arguments.point.is_empty() {
                    let pending =
                        desk.algebra.diff(self.problem.subject, self.problem.variables[entry]);
                    judgement.accounts =
                        optional(Diagnoser::new(pending).accounts(desk.algebra, answer))?
                            .unwrap_or_default();
                }
                return Ok(judgement);
            }
            let loose =
                optional(left_to_do(desk.algebra, line))?.flatten().filter(|_| line != left);
            whole.unfinished = whole.unfinished.or(loose);
            if !matches!(verdict, Verdict::Equal { proof: Some(_), .. }) {
                whole.verdict = verdict;
            }
            whole = whole.rounded(exact.words(desk.algebra)?);
        }
        Ok(whole)
    }
}
