//! Judging answers that label places and values: critical points, extrema and studies.

use super::equation_slips::extreme_slip;
use super::judge::{Accepted, Judge};
use super::judgement::Judgement;
use super::key::Key;
use super::offered::{Clause, Item, Offered};
use super::problem::Aim;
use super::rounding::unrounded;
use super::sets::{Comparer, Excess, any_of, never};
use super::solutions::Wanted;
use crate::kernel::expr::{Id, Ids, Node};
use crate::kernel::number::{Relation, Truth};
use crate::language::failure::Done;
use crate::language::notation::Prose;
use crate::language::syntax::answers::Label;
use crate::questions::{Desk, Finding};
use crate::real::curve::Turn;
use crate::real::solve::{Comparison, Region, Verdict, compare};

/// The labels of stretches, whose ends a teacher lets be open or closed.
const TRENDS: [Label; 4] =
    [Label::Increasing, Label::Decreasing, Label::ConcaveUp, Label::ConcaveDown];

/// All that an answer says under one label.
#[derive(Default)]
struct Group {
    label: Option<Label>,
    places: Vec<Clause>,
    heights: Vec<Height>,
}

struct Height {
    /// Written.
    value: Id,
    /// Which of the group's places it is at, if that is said.
    place: Option<usize>,
    condition: Option<Id>,
}

impl Judge {
    /// Whether a line is for the answer, and not a statement to be solved.
    pub(super) fn gives_places(&self, offered: &Offered) -> bool {
        // After `x = 1`, a bare number is another place.
        let is_list = matches!(&offered.clauses[0].item, Item::Chain(chain)
            if self.problem.variables.contains(&chain.sides()[0]));
        let is_placed = |clause: &Clause| match &clause.item {
            _ if clause.label.is_some() || clause.place.is_some() => true,
            Item::Row(items, _) => items.len() > self.problem.variables.len(),
            Item::Chain(chain) => {
                self.problem.aim == Aim::Extrema && chain.sides().len() == 1 && !is_list
            }
            _ => false,
        };
        matches!(self.problem.aim, Aim::Critical | Aim::Extrema | Aim::Study)
            && offered.clauses.iter().any(is_placed)
    }

    /// The place that a clause gives, and the function's value there.
    fn place_and_height(
        &self,
        desk: &Desk,
        clause: &Clause,
        label: Option<Label>,
    ) -> (Option<Item>, Option<Id>) {
        let (variables, last) = (&self.problem.variables, clause.item.formulas().last().copied());
        let is_stretch =
            label.is_some_and(|label| TRENDS.contains(&label) || label == Label::Domain);
        let row = |values: &[Id]| {
            Item::Row(
                values.iter().map(|&value| Item::of(desk.algebra, value)).collect(),
                [false; 2],
            )
        };
        let point = |values: &[Id]| {
            if let [only] = values { Item::of(desk.algebra, *only) } else { row(values) }
        };
        match &clause.item {
            _ if clause.place.is_some() => (clause.place.clone(), last),
            Item::Row(items, _) if items.len() == variables.len() + 1 && !is_stretch => {
                (Some(point(&clause.item.formulas()[..variables.len()])), last)
            }
            Item::Chain(chain) => match chain.sides()[..] {
                [call, _, ..]
                    if desk.algebra.node(call) == Node::Unknown
                        && desk.algebra.args(call) != &variables[..] =>
                {
                    (Some(point(desk.algebra.args(call))), last)
                }
                [name, _, ..] if chain.names.contains(&name) && !variables.contains(&name) => {
                    (None, last)
                }
                [_] if self.problem.aim == Aim::Extrema && !clause.is_place => (None, last),
                _ => (Some(clause.item.clone()), None),
            },
            other => (Some(other.clone()), None),
        }
    }

    fn groups(&self, desk: &Desk, offered: &Offered) -> Vec<Group> {
        let (mut groups, mut label): (Vec<Group>, _) = (Vec::new(), None);
        for clause in &offered.clauses {
            label = clause.label.or(label);
            let known =
                groups.iter().position(|group| group.label == label).unwrap_or(groups.len());
            groups.extend((known == groups.len()).then(|| Group { label, ..Group::default() }));
            let (group, (place, value)) =
                (&mut groups[known], self.place_and_height(desk, clause, label));
            group.places.extend(place.map(|item| Clause { item, place: None, ..clause.clone() }));
            let place = group.places.len().checked_sub(1);
            group.heights.extend(value.map(|value| Height {
                value,
                place,
                condition: clause.condition,
            }));
        }
        groups
    }

    /// The values that are said to be the greatest or the least.
    fn extreme_values(&self, desk: &mut Desk, group: &Group, offered: &Offered) -> Done<Judgement> {
        let height = desk.algebra.dummy("height");
        let mut key = Key { algebra: desk.algebra, numbers: Ids::new() };
        let (wanted, numbers) =
            (key.heights(&self.problem.solved.finding, group.label, height), key.numbers);
        let each = group.heights.iter().map(|own| {
            let equation = desk.algebra.equation(height, own.value);
            desk.algebra.all(&Ids::from_iter([equation].into_iter().chain(own.condition)))
        });
        let each: Ids = each.collect();
        let line = any_of(desk.algebra, &each);
        let exact = unrounded(desk.algebra, line, &offered.digits, &numbers)?;
        let given = self.problem.worked_out(
            desk,
            if exact.is_rough { line } else { exact.line },
            &self.meanings(desk),
        )?;
        let comparer = Comparer { variables: &[height], window: Default::default() };
        let [own, right] = [given, wanted]
            .map(|own| desk.algebra.all(&[&[own], &self.problem.assumes[..]].concat()));
        let name = group.label.map_or("greatest and least values", |label| {
            if label == Label::Max { "greatest value" } else { "least value" }
        });
        Ok(match [comparer.excess(desk, own, wanted)?, comparer.excess(desk, right, given)?] {
            [Excess::None { is_proved }, Excess::None { .. }] => {
                Judgement::right(is_proved).rounded(exact.words(desk.algebra)?)
            }
            [Excess::Some(_), _] | [_, Excess::Some(_)] => {
                let slip = match (&group.heights[..], group.label) {
                    ([only], Some(label)) => extreme_slip(desk, &self.problem, label, only.value)?,
                    _ => None,
                };
                Judgement::wrong(format!("Look again for the {name}.").into()).blaming(slip)
            }
            _ => Judgement::on_answer(Verdict::Undecided),
        })
    }

    /// What is wrong with a value that is given for the function at a place.
    fn wrong_height(
        &self,
        desk: &mut Desk,
        group: &Group,
        offered: &Offered,
        numbers: &[Id],
    ) -> Done<Option<Judgement>> {
        for height in &group.heights {
            let Some(place) = height.place else {
                return Ok(Some(Judgement::wrong(
                    "Say where each is, as in `max at x = 1`.".into(),
                )));
            };
            let is_one = group.heights.len() == 1 && self.problem.variables.len() > 1;
            let at = self
                .joined(desk, if is_one { &group.places } else { &group.places[place..=place] })?;
            let differs =
                desk.algebra.relate(self.problem.subject, Relation::NotEqual, height.value);
            let both = desk.algebra.all(&[at, differs]);
            let both = unrounded(desk.algebra, both, &offered.digits, numbers)?.line;
            let both = self.plain(desk, both, &self.meanings(desk))?;
            if self.comparer(Default::default()).is_empty(desk, both)? == Truth::No {
                return Ok(Some(Judgement::wrong(Prose::new(
                    "Where {}, the function is not {}.",
                    &[at, height.value],
                ))));
            }
        }
        Ok(None)
    }

    /// Whether the lines that are given as `y = ...` are those that a studied curve approaches.
    fn are_asymptotes(&self, desk: &mut Desk, group: &Group) -> Done<bool> {
        let Finding::Study(line) = &self.problem.solved.finding else {
            return Ok(group.heights.is_empty());
        };
        let mut is_given = line.search.found.asymptotes.map(|own| own.is_none());
        for height in &group.heights {
            let mut is_one = false;
            for (place, left) in line
                .search
                .found
                .asymptotes
                .iter()
                .enumerate()
                .filter_map(|(place, own)| Some((place, (*own)?)))
            {
                let verdict = compare(
                    desk.algebra,
                    &desk.context,
                    Comparison { left, right: height.value, scope: Region::Common },
                )?;
                is_given[place] |= verdict.is_equal() == Truth::Yes;
                is_one |= verdict.is_equal() == Truth::Yes;
            }
            if !is_one {
                return Ok(false);
            }
        }
        Ok(is_given == [true; 2])
    }

    fn has_undecided_point(&self) -> bool {
        match &self.problem.solved.finding {
            Finding::Stationary(search) => {
                search.found.isolated.iter().any(|own| own.turn == Turn::Undecided)
            }
            Finding::Critical(line) => {
                line.search.found.points.iter().any(|own| own.turn == Turn::Undecided)
            }
            _ => false,
        }
    }

    /// Judges the places of a group. They may be only some of those with its label.
    fn group_places(
        &self,
        desk: &mut Desk,
        group: &Group,
        offered: &Offered,
        may_lack: bool,
    ) -> Done<Judgement> {
        let (line, wanted) = (self.joined(desk, &group.places)?, self.wanted(desk, group.label));
        let line = if group.places.is_empty() { never(desk.algebra) } else { line };
        if group.label.is_some_and(|label| TRENDS.contains(&label)) {
            let exact = unrounded(desk.algebra, line, &offered.digits, &wanted.numbers)?.line;
            let (given, comparer) =
                (self.plain(desk, exact, &self.meanings(desk))?, self.comparer(Default::default()));
            let both = [
                comparer.excess(desk, given, wanted.statement)?,
                comparer.excess(desk, wanted.statement, given)?,
            ];
            if both
                .iter()
                .all(|own| own.is_none() || matches!(own, Excess::Some(extra) if extra.is_listed))
            {
                return Ok(Judgement::right(true));
            }
        }
        let judgement = self.against_wanted(desk, line, &wanted, &offered.digits, may_lack)?;
        Ok(match (group.label, &judgement.gains) {
            (Some(_), Some(_)) if self.has_undecided_point() => {
                Judgement::on_answer(Verdict::Undecided)
            }
            (Some(label), Some(extra)) => Judgement::wrong(
                Prose::from(format!("`{}` is not right at ", label.name()))
                    .and(extra.first())
                    .words("."),
            ),
            _ => judgement,
        })
    }

    fn group(&self, desk: &mut Desk, group: &Group, offered: &Offered) -> Done<Judgement> {
        let says_none = group.places.iter().any(|clause| matches!(clause.item, Item::Nothing));
        let is_extreme = self.problem.aim == Aim::Extrema;
        let may_lack = !says_none && (is_extreme || self.problem.aim == Aim::Critical);
        let mut judgement = Judgement::right(true);
        if is_extreme && (says_none || !group.heights.is_empty()) {
            judgement = self.extreme_values(desk, group, offered)?;
        }
        if judgement.is_accepted() && (!is_extreme || !group.places.is_empty()) {
            judgement = self.group_places(desk, group, offered, may_lack)?.rounded(judgement.exact);
        }
        if !judgement.is_accepted() || is_extreme {
            return Ok(judgement);
        } else if group.label == Some(Label::Asymptote) {
            let is_right = self.are_asymptotes(desk, group)?;
            return Ok(if is_right {
                judgement
            } else {
                Judgement::wrong("Look again at what the curve does far out.".into())
            });
        }
        let numbers = self.wanted(desk, group.label).numbers;
        Ok(self.wrong_height(desk, group, offered, &numbers)?.unwrap_or(judgement))
    }

    /// The labels under which the right answer has anything.
    fn needed_labels(&self, desk: &mut Desk) -> Done<Vec<Label>> {
        let all = match self.problem.aim {
            Aim::Extrema => {
                self.problem.only.map_or(vec![Label::Max, Label::Min], |only| vec![only])
            }
            Aim::Critical => vec![Label::Max, Label::Min, Label::Neither],
            _ => [&TRENDS[..], &[Label::Max, Label::Min, Label::Inflection]].concat(),
        };
        let mut needed = Vec::new();
        for label in all {
            let Wanted { statement, .. } = self.wanted(desk, Some(label));
            needed.extend(
                (self.comparer(Default::default()).is_empty(desk, statement)? != Truth::Yes)
                    .then_some(label),
            );
        }
        Ok(needed)
    }

    /// Judges an answer. In working, it may be given a part at a time.
    pub(super) fn places(
        &mut self,
        desk: &mut Desk,
        offered: &Offered,
        is_working: bool,
    ) -> Done<Judgement> {
        let (groups, mut whole) = (self.groups(desk, offered), Judgement::right(true));
        let mut given: Vec<Label> =
            self.entries.iter().flat_map(|entry| entry.labels.clone()).collect();
        let all = Offered {
            clauses: groups.iter().flat_map(|group| group.places.clone()).collect(),
            ..offered.clone()
        };
        let is_critical = self.problem.aim == Aim::Critical;
        if is_critical && !all.clauses.is_empty() {
            let union = self.solutions(desk, &all)?;
            if !union.is_accepted() && (!is_working || union.gains.is_some()) {
                return Ok(union);
            }
            given.extend(
                [Label::Max, Label::Min, Label::Neither]
                    .into_iter()
                    .filter(|_| union.is_accepted()),
            );
            whole = if union.is_accepted() { union } else { whole };
        } else if self.problem.aim == Aim::Study && groups.iter().any(|group| group.label.is_none())
        {
            return crate::language::failure::refuse(
                "say what each part is, as in `increasing on (0, 1), max at x = 1`",
                &[],
            );
        }
        for group in &groups {
            let judgement = self.group(desk, group, offered)?;
            if !judgement.is_accepted() {
                return Ok(judgement);
            }
            let is_full = match self.problem.aim {
                Aim::Extrema => !group.heights.is_empty(),
                Aim::Critical => self.group_places(desk, group, offered, false)?.is_accepted(),
                _ => true,
            };
            match group.label.filter(|_| is_full) {
                Some(Label::Saddle | Label::Inflection) if is_critical => {
                    given.push(Label::Neither)
                }
                Some(label) => given.push(label),
                None => given.extend([Label::Max, Label::Min].into_iter().filter(|_| is_full)),
            }
            if !matches!(judgement.verdict, Verdict::Equal { proof: Some(_), .. }) {
                whole = Judgement { unfinished: whole.unfinished, ..judgement };
            }
        }
        let missing: Vec<&str> = self
            .needed_labels(desk)?
            .into_iter()
            .filter(|label| !given.contains(label))
            .map(Label::name)
            .collect();
        if !missing.is_empty() {
            let what = if self.problem.aim == Aim::Extrema { "the value of " } else { "" };
            whole.unfinished = Some(format!("still to give: {what}{}", missing.join(", ")).into());
        }
        if is_working {
            self.entries.push(Accepted { labels: given, ..Accepted::mark() });
        }
        Ok(whole)
    }
}
