//! Makes each algebra step again from its name alone, to show that the name says what happened.

use super::moves::MOVES;
use super::{Board, book};
use crate::algebra::context::{Context, Need};
use crate::algebra::exact::Typed;
use crate::algebra::rules::{Derivation, Line, Rule, built_in};
use crate::kernel::expr::{Features, Id, Node};
use crate::output::answer::Answer;
use crate::shell::workspace::Workspace;

const PROBLEMS: &str = include_str!("../fixtures/formulas.txt");

/// Every line that a rule can make of another.
fn results(board: &mut Board, rule: &Rule, line: Id) -> Vec<Id> {
    let mut results = Vec::new();
    if *rule == book::ARITHMETIC {
        results.extend(board.arithmetic(line));
    }
    for entry in MOVES.iter().filter(|entry| entry.rule == rule) {
        let moved =
            board.throughout(line, entry.is_thorough, &mut |board, site| entry.at(board, site));
        results.extend(moved.unwrap());
    }
    for identity in built_in(&rule.name) {
        // Where an identity fits in several ways, any of the first few may have been taken.
        for choice in 0..4 {
            let moved = board.throughout(line, false, &mut |board, site| {
                let all: Vec<Id> =
                    board.by_identity(site.id, &identity)?.into_iter().flatten().collect();
                Ok(all.get(choice).or(all.last()).copied())
            });
            results.extend(moved.unwrap());
        }
    }
    results
}

/// How many steps were made again.
fn replay(workspace: &mut Workspace, derivation: &Derivation, problem: &str) -> usize {
    let algebra = &mut workspace.algebra;
    let (Some(Line::Continues(mut line)), Some(goal)) =
        (derivation.start.clone(), derivation.latest())
    else {
        // Logarithmic differentiation is a run of equations.
        return 0;
    };
    let Node::Diff(source, var) = algebra.node(line) else { return 0 };
    let (context, typed) =
        (Context::default().needing(source, Need::Slope(var)), Typed::of(algebra, source).unwrap());
    let (mut board, mut count) = (Board::new(algebra, &context, &typed), 0);
    board.aim_at(goal);
    for step in &derivation.steps {
        let result = step.result.unwrap();
        if !board.algebra.has(line, Features::PENDING) {
            let [rule] = &step.rules[..] else {
                panic!("{problem}: {} is not one rule", step.name)
            };
            assert_eq!(step.name, rule.name, "{problem}");
            // The last line is put in the answer's own order, which may split a power.
            let is_result = |board: &mut Board, result_line| match result == goal {
                true => {
                    board.algebra.tidy(result_line).unwrap() == board.algebra.tidy(result).unwrap()
                }
                false => board.shape(result_line) == board.shape(result),
            };
            let made =
                if *rule == book::REORDER { vec![line] } else { results(&mut board, rule, line) };
            assert!(
                made.into_iter().any(|candidate| is_result(&mut board, candidate)),
                "{problem}: {}",
                step.name
            );
            count += 1;
        }
        line = result;
    }
    count
}

#[test]
fn each_algebra_step_is_what_its_rule_makes_of_the_line_before() {
    let mut count = 0;
    for problem in PROBLEMS.lines().filter(|line| !line.starts_with('#')) {
        let mut workspace = Workspace::default();
        let answer = workspace.run(&format!(":steps {problem}")).answer;
        let Ok(Answer::Explained { derivations, .. }) = answer else { panic!("{problem}") };
        count += derivations
            .iter()
            .map(|derivation| replay(&mut workspace, derivation, problem))
            .sum::<usize>();
    }
    assert!(count >= 40, "only {count} steps were made again");
}
