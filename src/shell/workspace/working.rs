//! One move in a student's working: a line, a rule or a move on both sides, or a call for help.

use super::asking::{explained, report};
use super::job::Job;
use super::offered::Reader;
use super::problems::problem_of;
use super::{Response, Workspace};
use crate::algebra::rules::{Chapter, Derivation, Line, Step};
use crate::kernel::expr::{Id, Ids, Node, Stored};
use crate::kernel::number::Relation;
use crate::language::failure::{Done, Failure};
use crate::language::notation::Prose;
use crate::language::syntax::Piece;
use crate::language::syntax::answers::{after_word, named_form};
use crate::output::answer::{Answer, Worked};
use crate::real::solve::Move;
use crate::tutor::{Accepted, Item, Judge, Offered, apply, find_rules};

const WHAT_TO_TYPE: &str =
    "type a line of working, a rule's name, or `hint`, `back`, `show` or `quit`";

/// What a student does next in their working.
#[derive(Clone, Copy, Debug)]
pub enum Play<'a> {
    /// A line of working, or a rule's name.
    Typed(&'a str),
    /// The first hint on a line names the next rule, and the second shows what it gives.
    Hint {
        is_first: bool,
    },
    Show,
}

fn by_rule(job: &mut Job, typed: &str, line: Id) -> Done<Option<Result<(Id, String), Answer>>> {
    let yours = job.state.declarations.rules.clone();
    let known: Vec<_> = yours.iter().map(|your| your.rule.clone()).collect();
    let numbered = typed.rsplit_once(' ').and_then(|(name, place)| {
        Some((name.trim_end_matches(','), Some(place.parse::<usize>().ok()?)))
    });
    let mut readings = [(typed, None)]
        .into_iter()
        .chain(numbered)
        .flat_map(|(name, place)| [(name.to_owned(), place), (format!("{name} rule"), place)]);
    let Some((rules, place)) = readings.find_map(|(name, place)| {
        Some((find_rules(&name, &known), place)).filter(|found| !found.0.is_empty())
    }) else {
        return Ok(None);
    };
    let mut places = apply(job.desk.algebra, &job.desk.context, &rules, &yours, line)?;
    // A derivative rule or a routine move is used on a whole line at once, as on the board.
    if matches!(rules[0].chapter, Chapter::Derivatives | Chapter::Algebra | Chapter::Arithmetic)
        && place.is_none()
    {
        let parts: Ids = places.iter().map(|place| place.part).collect();
        for part in &parts[1..] {
            let further =
                apply(job.desk.algebra, &job.desk.context, &rules, &yours, places[0].line)
                    .unwrap_or_default();
            places[0] =
                further.into_iter().find(|option| option.part == *part).unwrap_or(places[0]);
        }
        places.truncate(1);
    }
    Ok(Some(
        match place
            .or((places.len() == 1).then_some(1))
            .and_then(|number| places.get(number.checked_sub(1)?))
        {
            Some(chosen) => Ok((chosen.line, rules[0].name.to_string())),
            None => Err(Answer::Applied { places, chosen: None }),
        },
    ))
}

/// What a move such as `subtract 3` makes of a written statement, and its name.
fn by_move(job: &mut Job, judge: &Judge, typed: Piece, line: Id) -> Done<Option<(Id, String)>> {
    let algebra = &mut *job.desk.algebra;
    if let (Node::Compare(Relation::Equal, left, right), "square" | "square both sides") =
        (algebra.node(line), typed.text)
    {
        return Ok(Some((
            algebra.instantiate("u^2 = v^2", &[left, right]),
            "square both sides".to_owned(),
        )));
    }
    let verbs = ["add", "subtract", "multiply", "divide"];
    let found = verbs.into_iter().find_map(|verb| Some((verb, after_word(typed, &[verb])?)));
    let Some((verb, mut amount)) = found.filter(|_| algebra.is_statement(line)) else {
        return Ok(None);
    };
    for words in ["both sides", "each side", "through", "by"] {
        amount = after_word(amount, &[words]).unwrap_or(amount);
    }
    for words in ["both sides", "each side", " to", " from"] {
        amount = amount.strip_suffix(words).unwrap_or(amount);
    }
    let amount = Reader::new(job, &judge.problem).formula(amount)?;
    let amount = job.desk.algebra.tidy(amount)?;
    let chosen = match verb {
        "add" => Move::Add(amount),
        "subtract" => Move::remove(job.desk.algebra, amount),
        "multiply" => Move::Multiply(amount),
        _ => Move::Divide(amount),
    };
    let name = chosen.step(job.desk.algebra, &job.desk.context, line)?.name;
    Ok(Some((chosen.make(job.desk.algebra, &job.desk.context, line)?, name)))
}

fn typed_line(job: &mut Job, judge: &mut Judge, typed: Piece) -> Done<Answer> {
    if let Some(judgement) =
        named_form(typed).map(|form| judge.form(&mut job.desk, form)).transpose()?.flatten()
    {
        return Ok(Answer::Worked(Box::new(Worked { made: None, entries: Vec::new(), judgement })));
    }
    let in_hand = judge.line_in_hand(&mut job.desk);
    let is_square = typed.text.starts_with("square");
    let made = match if is_square { None } else { by_rule(job, typed.text.trim(), in_hand)? } {
        Some(Ok(made)) => Some(made),
        Some(Err(choice)) => return Ok(choice),
        None => by_move(job, judge, typed, in_hand)?,
    };
    let mut lines = match &made {
        Some((line, _)) => vec![Offered::of(Item::of(job.desk.algebra, *line))],
        None => {
            Reader::new(job, &judge.problem).working(typed).map_err(|failure| match failure {
                Failure::Typed(mut problem) if problem.message.contains("looks like a word") => {
                    problem.message = format!("that looks like words; {WHAT_TO_TYPE}");
                    Failure::Typed(problem)
                }
                other => other,
            })?
        }
    };
    if typed.text.starts_with('=') {
        judge.restore_left_side(&mut lines[0]);
    }
    let kept = judge.entries.len();
    let mut judgement = judge.step(&mut job.desk, &lines[0])?;
    for line in &lines[1..] {
        if judgement.is_accepted() {
            judgement = judge.step(&mut job.desk, line)?;
        }
    }
    Ok(Answer::Worked(Box::new(Worked { made, entries: judge.entries.split_off(kept), judgement })))
}

/// The steps by which gradus itself answers a problem.
fn own_steps(job: &mut Job, problem: &str) -> Done<(Box<Answer>, Vec<Derivation>)> {
    let piece = Piece::whole(problem).without_comment();
    let answer = explained(job, piece, false, |job| {
        problem_of(job, piece).and_then(|solved| report(job, solved))
    })?;
    job.read.clear();
    job.desk.notes.clear();
    Ok(match answer {
        Answer::Explained { answer, derivations, .. } => (answer, derivations),
        other => (other.into(), Vec::new()),
    })
}

fn hint(judge: &Judge, steps: &[Step], is_first: bool) -> Prose {
    let is_move = |step: &&Step| !matches!(step.line, Line::Words(_)) || !step.rules.is_empty();
    let Some(step) = steps.iter().find(is_move).or(steps.first()) else {
        return match judge.problem.value() {
            Some(answer) => Prose::new("nothing is left to do but write {}", &[answer]),
            None => "nothing is left to do but to check what you have against the problem, and give the answer".into(),
        };
    };
    let about = if step.about.is_empty() {
        Prose::default()
    } else {
        Prose::from(" (").and(step.about.clone()).words(")")
    };
    let gives = match &step.line {
        Line::Table(_) => "; `show` draws it".into(),
        _ if is_first => "; `hint` again shows the line".into(),
        Line::Words(words) => Prose::from(": ").and(words.clone()),
        Line::Continues(line) | Line::Statement(line) | Line::Aside(line) => {
            Prose::new(", which gives {}", &[*line])
        }
    };
    Prose::from(format!("next comes: {}", step.name)).and(about).and(gives)
}

fn work(job: &mut Job, mut judge: Judge, problem: &str, next: Play) -> Done<Answer> {
    let (answer, own) = match next {
        Play::Typed(typed) => {
            return typed_line(job, &mut judge, Piece::whole(typed).without_comment());
        }
        _ => own_steps(job, problem)?,
    };
    let steps = judge.continuation(&mut job.desk, own.clone())?;
    if let Play::Hint { is_first } = next {
        return Ok(Answer::Hint(hint(&judge, &steps, is_first)));
    }
    let shown = |line| {
        if job.desk.algebra.is_statement(line) {
            Line::Statement(line)
        } else {
            Line::Continues(line)
        }
    };
    let yours = judge
        .entries
        .iter()
        .filter(|entry| !entry.is_aside)
        .map(|entry| Step::remark("yours", shown(entry.line)));
    let yours: Vec<Step> = yours.collect();
    let first = own.first().cloned().unwrap_or_default();
    let derivations = if yours.is_empty() {
        own
    } else {
        vec![Derivation { steps: [yours, steps].concat(), ..first }]
    };
    Ok(Answer::Explained {
        answer,
        derivations,
        methods: Default::default(),
        is_paced: false,
        is_repeat: false,
    })
}

impl Workspace {
    /// One move in a student's working, whose good lines so far are `earlier`.
    pub fn work(&mut self, problem: &str, earlier: &[Accepted<Stored>], next: Play) -> Response {
        self.with_task(problem, |job, posed| {
            let mut judge = Judge::new(posed);
            judge
                .entries
                .extend(earlier.iter().map(|entry| entry.map(|own| own.restore(job.desk.algebra))));
            work(job, judge, problem, next)
        })
    }
}
