//! Judging an answer that has named parts: each clause goes to the judge of its own.

use super::judge::{Accepted, Judge};
use super::judgement::{Judgement, Standing};
use super::offered::{Clause, Item, Offered};
use super::problem::Aim;
use crate::kernel::expr::{Fault, Id, UNDECIDED};
use crate::language::failure::{Done, Failure, refuse};
use crate::language::notation::Prose;
use crate::questions::{Desk, Finding, Heading, Parts, Weight, as_variables};

pub(super) struct PartJudge {
    pub heading: Heading,
    pub weight: Weight,
    pub judge: Judge,
}

impl PartJudge {
    fn is_named_by(&self, desk: &Desk, clause: &Clause) -> bool {
        let Heading { label, letter, .. } = self.heading;
        let is_letter = |part: Id| {
            let name =
                desk.algebra.unknown(part).map_or(desk.algebra.name(part), |call| &call.name);
            Some(name) == letter
        };
        let is_lettered = matches!(&clause.item, Item::Chain(chain)
            if chain.names.first().is_some_and(|&name| desk.algebra.any(name, is_letter)));
        (label.is_some() && clause.label == label) || (clause.label.is_none() && is_lettered)
    }
}

impl Judge {
    fn needed_parts(&self) -> Vec<usize> {
        (0..self.parts.len()).filter(|&place| self.parts[place].weight == Weight::Needed).collect()
    }

    /// A line as one part reads it.
    fn for_part(&self, desk: &mut Desk, offered: &Offered, place: usize) -> Offered {
        let Finding::Parts(parts) = &self.problem.solved.finding else { return offered.clone() };
        let (own, alias) = (&self.parts[place], parts.alias.map(|[letter, meant]| (letter, meant)));
        let (varying, its_own) =
            (self.problem.quantities(desk), own.judge.problem.quantities(desk));
        let plain: Vec<String> = varying
            .iter()
            .filter(|letter| !its_own.contains(letter))
            .map(|&letter| desk.algebra.name(letter).to_owned())
            .collect();
        let mut line = offered.map(&mut |formula| {
            let formula =
                as_variables(desk.algebra, formula, |name| plain.iter().any(|own| own == name));
            desk.algebra.substitute(formula, alias.as_slice())
        });
        for clause in &mut line.clauses {
            clause.label.take_if(|label| Some(*label) == own.heading.label);
        }
        line
    }

    /// A judgement in the letter that the student used.
    pub(super) fn in_students_letter(
        &self,
        desk: &mut Desk,
        mut judgement: Judgement,
    ) -> Judgement {
        let Finding::Parts(Parts { alias: Some([letter, meant]), .. }) =
            self.problem.solved.finding
        else {
            return judgement;
        };
        for words in [&mut judgement.remark, &mut judgement.reason].into_iter().flatten() {
            words.substitute(desk.algebra, (meant, letter));
        }
        judgement.unfinished.iter_mut().for_each(|words| *words = "there is more to do".into());
        judgement
    }

    /// The clauses of an answer, by the part that they are for.
    fn by_part(&self, desk: &Desk, offered: &Offered) -> Vec<(Option<usize>, Offered)> {
        let (needed, mut groups) = (self.needed_parts(), Vec::<(Option<usize>, Offered)>::new());
        let is_in_order = needed.len() > 1
            && offered.clauses.len() <= needed.len()
            && needed.iter().all(|&place| self.parts[place].judge.problem.aim == Aim::Value);
        let is_list = |place: Option<usize>| {
            place.is_some_and(|own| self.parts[own].judge.problem.aim != Aim::Value)
        };
        for (index, clause) in offered.clauses.iter().enumerate() {
            let named = self.parts.iter().position(|part| part.is_named_by(desk, clause));
            let is_verdict = |own: &Clause| matches!(own.item, Item::Verdict(_));
            let verdict = self.parts.iter().position(|part| part.judge.problem.aim == Aim::Verdict);
            let place = named
                .or(verdict.filter(|_| is_verdict(clause)))
                .or(needed.get(index).copied().filter(|_| is_in_order));
            match groups.last_mut() {
                // What follows a no is its reason.
                Some((_, group)) if matches!(group.clauses[0].item, Item::Verdict(false)) => {}
                Some((last, group))
                    if !is_verdict(&group.clauses[0])
                        && (place == *last || (place.is_none() && is_list(*last))) =>
                {
                    group.clauses.push(clause.clone())
                }
                _ => groups
                    .push((place, Offered { clauses: vec![clause.clone()], ..offered.clone() })),
            }
        }
        groups
    }

    /// The parts that a line with no name may be for, the likeliest first.
    fn likely_parts(&self, named: Option<usize>) -> Vec<usize> {
        let on_the_way =
            (0..self.parts.len()).filter(|&place| self.parts[place].weight == Weight::OnTheWay);
        named.map_or_else(
            || self.needed_parts().into_iter().chain(on_the_way).collect(),
            |own| vec![own],
        )
    }

    fn still_to_give(&self, given: &[usize]) -> Option<Prose> {
        let missing = self.needed_parts().into_iter().filter(|place| !given.contains(place));
        let name = |place: usize| {
            Some(self.parts[place].heading.words)
                .filter(|own| !own.is_empty())
                .unwrap_or("the answer itself")
        };
        let names: Vec<&str> = missing.map(name).collect();
        (!names.is_empty()).then(|| format!("still to give: {}", names.join(", ")).into())
    }

    pub(super) fn answer_in_parts(
        &mut self,
        desk: &mut Desk,
        offered: &Offered,
    ) -> Done<Judgement> {
        let (mut given, mut whole) = (Vec::new(), None::<Judgement>);
        for (named, group) in self.by_part(desk, offered) {
            let Some(place) = named.or(self.needed_parts().first().copied()) else {
                return refuse("there is nothing in that answer to judge", &[]);
            };
            let line = self.for_part(desk, &group, place);
            let mut judgement = self.parts[place].judge.answer(desk, &line)?;
            if !judgement.is_accepted() {
                // A right step on the way is no answer, but it is worth saying that it is right.
                for other in self.likely_parts(named).into_iter().filter(|&other| other != place) {
                    let line = self.for_part(desk, &group, other);
                    if self.parts[other].judge.answer(desk, &line).is_ok_and(|own| own.is_done()) {
                        let left = self.still_to_give(&[other]).unwrap_or_default();
                        judgement = Judgement::short(
                            Prose::from("That is right as far as it goes; ").and(left).words("."),
                        );
                    }
                }
                return Ok(judgement);
            }
            given.push(place);
            whole = whole
                .filter(|earlier| earlier.unfinished.is_some() || earlier.exact.is_some())
                .or(Some(judgement));
        }
        Ok(match (self.still_to_give(&given), whole) {
            (None, Some(whole)) => whole,
            (left, _) => Judgement::short(
                Prose::from("That is right as far as it goes; ")
                    .and(left.unwrap_or_default())
                    .words("."),
            ),
        })
    }

    /// Judges a line by one part, and keeps what that part keeps.
    fn step_of_part(
        &mut self,
        desk: &mut Desk,
        offered: &Offered,
        place: usize,
    ) -> Done<Judgement> {
        let line = self.for_part(desk, offered, place);
        let own = &mut self.parts[place].judge;
        own.entries = self.entries.iter().filter(|entry| entry.part == place).cloned().collect();
        let kept = own.entries.len();
        let judgement = own.step(desk, &line)?;
        let mut new = own.entries.split_off(kept);
        new.extend(judgement.is_done().then(|| Accepted { completes: true, ..Accepted::mark() }));
        self.entries.extend(new.into_iter().map(|entry| Accepted { part: place, ..entry }));
        Ok(judgement)
    }

    pub(super) fn step_in_parts(&mut self, desk: &mut Desk, offered: &Offered) -> Done<Judgement> {
        let mut last = Judgement::right(true);
        let is_named = |clause: &Clause| {
            matches!(clause.item, Item::Verdict(_))
                || self.parts.iter().any(|part| part.is_named_by(desk, clause))
        };
        let groups = if offered.clauses.iter().any(is_named) {
            self.by_part(desk, offered)
        } else {
            vec![(None, offered.clone())]
        };
        for (named, group) in groups {
            last = self.best_step(desk, &group, &self.likely_parts(named))?;
            if !last.is_accepted()
                && let Some(judgement) = self.where_zero(desk, &group, named)?
            {
                last = judgement;
            }
            if !last.is_accepted() {
                return Ok(last);
            }
        }
        let given: Vec<usize> =
            self.entries.iter().filter(|entry| entry.completes).map(|entry| entry.part).collect();
        if last.is_done() {
            last.unfinished = self.still_to_give(&given);
        }
        Ok(last)
    }

    /// Accepts an equation such as `v = 0`, or a line of its solving, as a place where a sign changes.
    fn where_zero(
        &mut self,
        desk: &mut Desk,
        offered: &Offered,
        named: Option<usize>,
    ) -> Done<Option<Judgement>> {
        let is_equation = |clause: &Clause| match &clause.item {
            Item::Chain(chain) => {
                clause.label.is_none()
                    && chain.sides().len() == 2
                    && (named.is_none() || chain.last() == Id::ZERO)
            }
            _ => false,
        };
        for place in (0..self.parts.len()).filter(|_| offered.clauses.iter().all(is_equation)) {
            let (own, start) = (&self.parts[place], self.entries.clone());
            let is_on_the_way = own.weight == Weight::OnTheWay;
            if own.judge.problem.aim == Aim::Solutions && own.heading.label.is_some() {
                match self.step_of_part(desk, offered, place) {
                    Ok(judgement)
                        if judgement.is_accepted() && (is_on_the_way || judgement.is_aside()) =>
                    {
                        return Ok(Some(judgement));
                    }
                    _ => self.entries = start,
                }
            }
        }
        Ok(None)
    }

    /// The judgement of the part that a line takes furthest. If none accepts it, that of the first.
    fn best_step(
        &mut self,
        desk: &mut Desk,
        offered: &Offered,
        places: &[usize],
    ) -> Done<Judgement> {
        let (start, mut best) =
            (self.entries.clone(), None::<(u8, Done<Judgement>, Vec<Accepted>)>);
        for &place in places {
            let judged = self.step_of_part(desk, offered, place);
            let rank = match &judged {
                Ok(own) if own.is_done() => 4,
                Ok(own) if own.is_accepted() && matches!(own.standing, Standing::Direct) => 3,
                Ok(own) if own.is_accepted() => 2,
                Ok(_) => 1,
                Err(Failure::Stopped(fault))
                    if !matches!(fault, Fault::Undefined { .. }) && *fault != UNDECIDED =>
                {
                    return judged;
                }
                Err(_) => 0,
            };
            let entries = std::mem::replace(&mut self.entries, start.clone());
            if best.as_ref().is_none_or(|known| rank > known.0) {
                best = Some((rank, judged, entries));
            }
        }
        let Some((_, judged, entries)) = best else {
            return refuse("there is nothing in that line to judge", &[]);
        };
        self.entries = entries;
        judged
    }
}
