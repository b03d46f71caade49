//! `:assume`: what holds of some letters until they are unset.

use super::euler::Use;
use super::expansion::{Bench, Expander, Own};
use super::job::Job;
use crate::algebra::context::{Condition, Context};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::sign_in;
use crate::kernel::expr::{
    Features, Func, Id, Ids, Node, Outcome, Stored, decided, defined, optional,
};
use crate::kernel::number::{Relation, Truth};
use crate::language::failure::{Done, fail, fail_at, misuse};
use crate::language::notation::{Prose, Style, plain};
use crate::language::syntax::{Expect, Piece};
use crate::output::answer::Answer;
use crate::questions::{Finding, Solved};
use crate::real::parameters::is_possible;
use crate::real::solve::{Solver, Window, solve};
use crate::real::spot::Assignment;

const MOST_ASSUMPTIONS: usize = 32;

/// One written comparison. That a letter is whole is `n = floor(n)`.
#[derive(Clone, Debug)]
pub struct Assumption {
    pub letters: Vec<String>,
    pub statement: Stored,
    /// As it is listed and saved.
    pub text: String,
}

pub fn context_of(algebra: &mut Algebra, all: &[Assumption]) -> Context {
    let condition = |assumption: &Assumption| {
        let statement = assumption.statement.restore(algebra);
        Condition::of(algebra, statement).ok().flatten()
    };
    Context::of_assumptions(all.iter().filter_map(condition).collect())
}

/// Refuses values for letters that break what is assumed of them.
pub fn require_allowed(job: &mut Job, values: &[Assignment]) -> Done<()> {
    for assumption in &job.state.declarations.assumptions {
        let statement = assumption.statement.restore(job.desk.algebra);
        let there = job.desk.algebra.substitute(statement, values);
        let Some(condition) = defined(Condition::of(job.desk.algebra, there))?
            .flatten()
            .filter(|_| there != statement)
        else {
            continue;
        };
        let sign = decided(sign_in(job.desk.algebra, &job.desk.context, condition.subject))?;
        if sign.is_some_and(|sign| !condition.relation.allows(sign)) {
            return fail(format!(
                "it is assumed that `{}`, which that value breaks; `:unset {}` drops the assumption",
                assumption.text, assumption.letters[0]
            ));
        }
    }
    Ok(())
}

/// The comparisons that one argument states.
fn comparisons(job: &mut Job, piece: Piece) -> Done<Vec<(Id, Option<String>)>> {
    const WORDS: [(&str, &str); 6] = [
        ("integer", "u = floor(u)"),
        ("whole", "u = floor(u)"),
        ("positive", "u > 0"),
        ("negative", "u < 0"),
        ("nonnegative", "u >= 0"),
        ("nonzero", "u != 0"),
    ];
    let words: Vec<&str> =
        piece.text.split_whitespace().filter(|word| !["is", "an"].contains(word)).collect();
    if let [letter, word] = words[..]
        && let Some(name) = piece.part(letter).name()
        && let Some(&(_, formula)) = WORDS.iter().find(|entry| entry.0 == word)
    {
        let letter = job.desk.algebra.variable(&name);
        let text = formula.contains("floor").then(|| format!("{name} integer"));
        return Ok(vec![(job.desk.algebra.instantiate(formula, &[letter]), text)]);
    }
    let statement = job.written(piece, Expect::Statement, &[])?;
    let statement = if job.desk.algebra.variables(statement).len() > 1 {
        job.settle_e(statement, Use::Unlisted, &[])
    } else {
        statement
    };
    let all = job.desk.algebra.conjuncts(statement);
    let is_unfit = |&part: &Id| {
        !job.desk.algebra.is_statement(part)
            || job.desk.algebra.has(part, Features::PENDING | Features::UNKNOWN)
            || job.desk.algebra.variables(part).is_empty()
    };
    if all.iter().any(is_unfit) {
        return job.misuse_at(piece, "expected an inequality in some letters, or `n integer`");
    } else if all
        .iter()
        .any(|&part| matches!(job.desk.algebra.node(part), Node::Compare(Relation::Equal, ..)))
    {
        return fail_at(piece, "to give a letter a value, define it, as in `a = 2`");
    }
    Ok(all.into_iter().map(|part| (part, None)).collect())
}

/// Whether no whole number lies where the other assumptions leave a letter that has to be one.
fn lacks_whole_number(algebra: &mut Algebra, all: &[Condition]) -> Outcome<bool> {
    for letter in
        all.iter().filter_map(|condition| condition.whole_letter(algebra)).collect::<Ids>()
    {
        let own: Vec<Condition> = all
            .iter()
            .copied()
            .filter(|condition| algebra.variables(condition.subject)[..] == [letter])
            .collect();
        let (window, everywhere) =
            (Window::allowed_by(algebra, &Context::default(), &own, letter)?, Context::default());
        let statements: Ids = own
            .iter()
            .map(|condition| algebra.relate(condition.subject, condition.relation, Id::ZERO))
            .collect();
        let (whole, is_short) =
            (algebra.all(&statements), window.bounds().high - window.bounds().low < 8.0);
        if is_short
            && optional(solve(&mut Solver::new(algebra, &everywhere, letter, window), whole))?
                .is_some_and(|search| search.is_complete() && search.found.parts.is_empty())
        {
            return Ok(true);
        }
    }
    Ok(false)
}

pub fn assume(job: &mut Job, rest: Piece) -> Done<Answer> {
    let pieces = rest.without_comment().arguments();
    if pieces.is_empty() {
        return misuse("say what holds", &[]);
    }
    let (mut said, mut letters) = (Vec::new(), Vec::new());
    for piece in pieces {
        for (statement, text) in comparisons(job, piece)? {
            let (own, algebra) = (job.desk.algebra.variables(statement), &mut *job.desk.algebra);
            let turned = match algebra.node(statement) {
                Node::Compare(relation, low, letter) if algebra.is_constant(low) => {
                    algebra.relate(letter, relation.flipped(), low)
                }
                _ => statement,
            };
            algebra.tidy(turned)?;
            let assumption = Assumption {
                letters: own.iter().map(|&letter| algebra.name(letter).to_owned()).collect(),
                statement: Stored::capture(algebra, turned),
                text: text.unwrap_or_else(|| plain(algebra, turned, Style::default())),
            };
            said.push(assumption.text.clone());
            letters.extend(
                assumption
                    .letters
                    .iter()
                    .filter(|letter| !letters.contains(*letter))
                    .cloned()
                    .collect::<Vec<_>>(),
            );
            job.state.declare().assume(assumption);
        }
        job.refresh();
        let all = job.desk.context.assumptions().to_vec();
        if all.len() > MOST_ASSUMPTIONS {
            return fail(format!("there may be up to {MOST_ASSUMPTIONS} assumptions"));
        } else if optional(is_possible(job.desk.algebra, &all))? == Some(Truth::No)
            || lacks_whole_number(job.desk.algebra, &all)?
        {
            return fail_at(
                piece,
                format!(
                    "that contradicts what is assumed; `:vars` lists it, and `:unset {}` drops it",
                    letters[letters.len() - 1]
                ),
            );
        }
    }
    for name in letters
        .iter()
        .filter(|name| job.state.definitions.contains_key(*name))
        .cloned()
        .collect::<Vec<_>>()
    {
        let letter = job.desk.algebra.variable(&name);
        let value =
            Expander::new(Bench::Desk(&mut job.desk), &job.state).line(letter, &Own::default())?;
        require_allowed(job, &[(letter, value)])?;
    }
    Ok(Answer::Declared {
        name: letters.join(", "),
        words: format!("assumed: {}", said.join(", ")).into(),
    })
}

/// The written statements outside which an answer says nothing: those of the work, and the
/// assumptions that it may lean on. They are noted too.
pub fn leaned_on(job: &mut Job, solved: &Solved) -> Ids {
    let (algebra, mut all) = (&mut *job.desk.algebra, Ids::new());
    let is_formula = matches!(
        solved.finding,
        Finding::Expression(_)
            | Finding::Flat(_)
            | Finding::Gradient(_)
            | Finding::Matrix(_)
            | Finding::Value(..)
    );
    let signed = Features::ROOT
        | Features::CHOICES
        | Features::SYMBOLIC_POWER
        | Features::LOGARITHM
        | Features::CIRCULAR;
    let formulas = [&job.read[..], &[solved.start]].concat();
    for assumption in &job.state.declarations.assumptions {
        let statement = assumption.statement.restore(algebra);
        let has_letter = |id: Id| {
            algebra.variables(statement).iter().any(|&letter| algebra.contains(id, letter))
        };
        let may_lean = |&id: &Id| match is_formula {
            true => !algebra
                .find_all(id, signed, |part| {
                    matches!(algebra.node(part), Node::Call(..) | Node::Pow(..) | Node::Cases)
                        && has_letter(part)
                })
                .is_empty(),
            false => has_letter(id),
        };
        all.extend(formulas.iter().any(may_lean).then_some(statement));
    }
    for statement in std::mem::take(&mut job.desk.assumes) {
        all.extend((!all.contains(&statement)).then_some(statement));
    }
    let words = |&statement: &Id| match algebra.node(statement) {
        Node::Compare(Relation::Equal, letter, floor)
            if algebra.node(floor) == Node::Call(Func::Floor, letter) =>
        {
            Prose::new("{} is whole", &[letter])
        }
        _ => Prose::default().maths(statement),
    };
    if !all.is_empty() && !matches!(solved.finding, Finding::Conditional(_)) {
        job.desk
            .notes
            .push(Prose::from("this assumes ").and(Prose::joined(all.iter().map(words), " and ")));
    }
    all
}
