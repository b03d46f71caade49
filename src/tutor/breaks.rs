//! Judging answers about continuity, and others that are yes or no.

use super::judge::{Accepted, Judge};
use super::judgement::Judgement;
use super::key::Key;
use super::offered::{Clause, Item, Offered};
use super::sets::{all_of, any_of};
use super::solutions::Wanted;
use super::values::if_defined;
use crate::algebra::simplify::order_in;
use crate::kernel::expr::{Id, Ids, Node};
use crate::kernel::number::Truth;
use crate::language::failure::{Done, refuse};
use crate::language::notation::Prose;
use crate::language::syntax::answers::Label;
use crate::questions::{Desk, Finding};
use crate::real::curve::{Breaks, Flaw, Quality};
use crate::real::limits::is_infinite;
use crate::real::solve::Height;

/// The kind of break that a label names.
pub(super) fn flaw_of(label: Label) -> Option<Flaw> {
    Some(match label {
        Label::Removable => Flaw::Removable,
        Label::Jump => Flaw::Jump,
        Label::Infinite | Label::Asymptote => Flaw::Infinite,
        Label::Oscillating => Flaw::Oscillating,
        Label::Corner => Flaw::Corner,
        Label::Cusp => Flaw::Cusp,
        Label::Vertical => Flaw::Vertical,
        _ => return None,
    })
}

fn is_of_other_quality(found: &Breaks, clause: &Clause) -> bool {
    match clause.label {
        Some(Label::Continuous | Label::Broken) => found.quality == Quality::Differentiable,
        Some(Label::Differentiable | Label::Kinked) => found.quality == Quality::Continuous,
        _ => false,
    }
}

fn look_again() -> Judgement {
    Judgement::wrong("Check each condition again, one at a time.".into())
}

impl Judge {
    /// An answer that is yes or no. A reason after it is not judged.
    pub(super) fn verdict(&self, offered: &Offered) -> Done<Judgement> {
        let Finding::Verdict(holds, _) = self.problem.solved.finding else {
            return Ok(look_again());
        };
        let said = match (&offered.clauses[0].item, offered.clauses[0].label) {
            (Item::Verdict(said), _) => *said,
            (Item::Nothing, _) | (_, Some(Label::Broken | Label::Kinked)) => false,
            (_, Some(label)) if flaw_of(label).is_some() => false,
            _ => {
                return Ok(Judgement::wrong(
                    "First say whether it holds: check each condition.".into(),
                ));
            }
        };
        Ok(if said == holds { Judgement::right(true) } else { look_again() })
    }

    /// A yes or a no for the whole problem, perhaps with the kind of break.
    fn said_of_all(&self, found: &Breaks, clause: &Clause, said: bool) -> Judgement {
        let flaws: Vec<Flaw> = found.flawed().map(|own| own.1).collect();
        match clause.label.and_then(flaw_of) {
            _ if said != flaws.is_empty() => look_again(),
            Some(kind) if flaws.iter().any(|&own| own != kind) => {
                Judgement::wrong("There is a break, but not of that kind.".into())
            }
            _ if found.holds.is_some() && !said => {
                Judgement { unfinished: Some("say where".into()), ..Judgement::right(true) }
            }
            _ => Judgement::right(true),
        }
    }

    fn where_it_holds(
        &self,
        desk: &mut Desk,
        found: &Breaks,
        clauses: &[Clause],
        offered: &Offered,
    ) -> Done<Judgement> {
        let mut key = Key { algebra: desk.algebra, numbers: Ids::new() };
        let statement = key.holding(self.problem.var(), found);
        let (wanted, line) =
            (Wanted { statement, numbers: key.numbers }, self.joined(desk, clauses)?);
        let range = self.problem.range(desk)?;
        let line = all_of(desk.algebra, &[&[line], &range[..]].concat());
        let judgement = self.against_wanted(desk, line, &wanted, &offered.digits, false)?;
        Ok(Judgement { unfinished: None, ..judgement })
    }

    /// What is wrong with a clause about the quality that was not asked about, if anything is.
    fn of_continuity(
        &self,
        desk: &mut Desk,
        found: &Breaks,
        clause: &Clause,
        offered: &Offered,
    ) -> Done<Option<Judgement>> {
        if found.quality == Quality::Continuous {
            return refuse("the question is about continuity, so leave differentiability out", &[]);
        }
        let mut only = found.clone();
        only.junctions.retain(|own| own.flaw.is_some() && own.slopes == [None; 2]);
        let is_right = match clause.item {
            Item::Verdict(said) => said == only.junctions.is_empty(),
            _ => {
                let mut key = Key { algebra: desk.algebra, numbers: Ids::new() };
                let places: Ids = only
                    .junctions
                    .iter()
                    .map(|own| key.point(self.problem.var(), &own.at))
                    .collect();
                let (numbers, broken) = (key.numbers, any_of(desk.algebra, &places));
                let line = self.joined(desk, std::slice::from_ref(clause))?;
                if clause.label == Some(Label::Broken) {
                    self.against_wanted(
                        desk,
                        line,
                        &Wanted { statement: broken, numbers },
                        &offered.digits,
                        true,
                    )?
                    .is_accepted()
                } else {
                    let both = desk.algebra.all(&[line, broken]);
                    self.comparer(Default::default()).is_empty(desk, both)? != Truth::No
                }
            }
        };
        Ok((!is_right)
            .then(|| Judgement::wrong("Look again at whether it is continuous there.".into())))
    }

    /// Where a function is continuous, or else its breaks, each perhaps with its kind.
    pub(super) fn breaks(&mut self, desk: &mut Desk, offered: &Offered) -> Done<Judgement> {
        let Finding::Breaks(line) = &self.problem.solved.finding else { return Ok(look_again()) };
        let found = &line.search.found;
        let (own, others): (Vec<Clause>, Vec<Clause>) =
            offered.clauses.iter().cloned().partition(|clause| !is_of_other_quality(found, clause));
        for clause in &others {
            if let Some(judgement) = self.of_continuity(desk, found, clause, offered)? {
                return Ok(judgement);
            }
        }
        // What is not continuous is not differentiable either.
        let denials = others.into_iter().filter(|clause| clause.label == Some(Label::Broken));
        let offered =
            &Offered { clauses: own.into_iter().chain(denials).collect(), ..offered.clone() };
        let Some(first) = offered.clauses.first() else {
            return Ok(Judgement::wrong(
                "That is so, but say whether it is differentiable.".into(),
            ));
        };
        let is_whole_line =
            found.holds.as_ref().is_none_or(|set| set.statement(desk.algebra, line.var).is_none());
        match first.item {
            Item::Verdict(said) if offered.clauses.len() == 1 && (is_whole_line || !said) => {
                return Ok(self.said_of_all(found, first, said));
            }
            Item::Verdict(true)
                if offered.clauses.len() == 1 && found.flawed().next().is_none() =>
            {
                return Ok(Judgement {
                    unfinished: Some("say where".into()),
                    ..Judgement::right(true)
                });
            }
            Item::Verdict(said) if said != found.flawed().next().is_none() => {
                return Ok(look_again());
            }
            _ => {}
        }
        let (mut label, mut holding, mut broken) = (None, Vec::new(), Vec::new());
        for clause in offered.clauses.iter().filter(|own| !matches!(own.item, Item::Verdict(_))) {
            label = clause.label.or(label);
            let is_stretch = matches!(
                offered.clauses[0].item,
                Item::Statement(_) | Item::Row(..) | Item::Everything
            );
            let all = if matches!(label, Some(Label::Continuous | Label::Differentiable))
                || (label.is_none() && is_stretch)
            {
                &mut holding
            } else {
                &mut broken
            };
            all.push(Clause { label, ..clause.clone() });
        }
        if !holding.is_empty() {
            let judgement = self.where_it_holds(desk, found, &holding, offered)?;
            if broken.is_empty() || !judgement.is_accepted() {
                return Ok(judgement);
            }
        }
        for clause in broken.iter().filter(|own| own.label.and_then(flaw_of).is_some()) {
            let (place, wanted) =
                (self.joined(desk, std::slice::from_ref(clause))?, self.wanted(desk, clause.label));
            if !self.against_wanted(desk, place, &wanted, &offered.digits, true)?.is_accepted() {
                let name = clause.label.map_or("", Label::name);
                return Ok(Judgement::wrong(Prose::new(
                    &format!("`{name}` is not right at {{}}."),
                    &[place],
                )));
            }
        }
        let (places, wanted) = (self.joined(desk, &broken)?, self.wanted(desk, None));
        self.against_wanted(desk, places, &wanted, &offered.digits, !holding.is_empty())
    }

    /// A line of working on continuity: the answer, a place to look at, or a value or a limit.
    pub(super) fn breaks_step(&mut self, desk: &mut Desk, offered: &Offered) -> Done<Judgement> {
        let is_answer = |own: &Clause| {
            own.label.is_some() || !matches!(own.item, Item::Chain(_) | Item::Statement(_))
        };
        let is_verdict = matches!(self.problem.solved.finding, Finding::Verdict(..));
        if offered.clauses.iter().any(is_answer) {
            let whole =
                if is_verdict { self.verdict(offered)? } else { self.breaks(desk, offered)? };
            return if whole.is_accepted() || is_verdict {
                Ok(whole)
            } else {
                self.some_breaks(desk, offered, whole)
            };
        }
        let mut equations = Ids::new();
        for clause in &offered.clauses {
            match &clause.item {
                Item::Chain(chain) => equations.extend(
                    chain.sides().windows(2).map(|pair| desk.algebra.equation(pair[0], pair[1])),
                ),
                item => equations.extend(item.formulas()),
            }
        }
        if let (&[only], true) = (&offered.formulas()[..], equations.is_empty())
            && !is_verdict
        {
            return self.at_some_junction(desk, only);
        } else if equations.is_empty() {
            return refuse("say what that is, as in `f(1) = 2` or `lim x->1 f(x) = 2`", &[]);
        }
        let statement = all_of(desk.algebra, &equations);
        if !is_verdict
            && self.problem.names_in(desk, statement).is_empty()
            && !desk
                .algebra
                .any(statement, |own| matches!(desk.algebra.node(own), Node::Limit { .. }))
            && desk.algebra.contains(statement, self.problem.var())
        {
            let (whole, line) = (self.breaks(desk, offered)?, self.joined(desk, &offered.clauses)?);
            let given = self.plain(desk, line, &self.meanings(desk))?;
            if let Some(words) = self.other_matter(desk, given)? {
                let is_all = whole.is_done();
                return Ok(Judgement::aside(if is_all {
                    "the breaks; now say what kind each is"
                } else {
                    words
                }));
            } else if whole.is_done() {
                return Ok(whole);
            }
        }
        self.remark(desk, statement, &offered.digits)
    }

    /// A lone limit or number has to be one that the test meets: a value, a limit or a slope.
    fn at_some_junction(&self, desk: &mut Desk, line: Id) -> Done<Judgement> {
        let Finding::Breaks(found) = &self.problem.solved.finding else { return Ok(look_again()) };
        let meanings = self.problem.readings(desk, line, &self.meanings(desk))?.swap_remove(0);
        let value = if_defined(self.problem.worked_out(desk, line, &meanings))?;
        let Some(value) = value.map(|own| desk.algebra.tidy(own)).transpose()? else {
            return Ok(Judgement::aside("that has no value"));
        };
        for junction in &found.search.found.junctions {
            let heights = junction.heights.into_iter().chain(junction.slopes).flatten();
            for height in heights.chain(junction.value.map(Height::Finite)) {
                let is_it = match (height, is_infinite(desk.algebra, value)) {
                    (Height::Finite(own), None) if desk.algebra.is_numeric(value) => {
                        order_in(desk.algebra, &desk.context, own, value)?.is_eq()
                    }
                    (Height::Infinite(sign), own) => own == Some(sign),
                    _ => false,
                };
                if is_it {
                    return Ok(Judgement::aside("a value or a limit that the test needs"));
                }
            }
        }
        Ok(Judgement::wrong(
            "That is no value, limit or slope of the function where it may break.".into(),
        ))
    }

    /// In working, the breaks may be named one at a time.
    fn some_breaks(
        &mut self,
        desk: &mut Desk,
        offered: &Offered,
        whole: Judgement,
    ) -> Done<Judgement> {
        if offered.clauses[0]
            .label
            .is_none_or(|label| flaw_of(label).is_none() && label != Label::Kinked)
            || matches!(offered.clauses[0].item, Item::Verdict(_))
        {
            return Ok(whole);
        }
        let (line, wanted) =
            (self.joined(desk, &offered.clauses)?, self.wanted(desk, offered.clauses[0].label));
        if offered.clauses[1..].iter().any(|own| own.label.is_some())
            || !self.against_wanted(desk, line, &wanted, &offered.digits, true)?.is_accepted()
        {
            return Ok(whole);
        }
        let earlier = self.entries.iter().filter(|entry| entry.labels == [Label::Broken]);
        let all: Ids = earlier.map(|entry| entry.line).chain([line]).collect();
        let (all, wanted) = (desk.algebra.either(&all), self.wanted(desk, None));
        let is_all = self.against_wanted(desk, all, &wanted, &offered.digits, false)?.is_accepted();
        self.entries.push(Accepted { line, labels: vec![Label::Broken], ..Accepted::mark() });
        Ok(Judgement {
            unfinished: (!is_all).then(|| "there are more breaks".into()),
            ..Judgement::right(true)
        })
    }
}
