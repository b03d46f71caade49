//! Marking and diagnosis: on generated problems of every topic, and on the tables of answers.

use crate::language::notation::{Style, clipped};
use crate::shell::workspace::{Grade, Marked, Workspace};
use crate::tutor::{Cue, Exercise, Theme, quiz};

fn mark(problem: &str, answer: &str) -> Marked {
    Workspace::default().mark_all(&Exercise::new(problem.to_owned(), 0), &[answer]).remove(0)
}

fn rows(table: &str) -> impl Iterator<Item = Vec<&str>> {
    table.lines().filter(|line| !line.starts_with('#')).map(|line| line.split('\t').collect())
}

#[test]
fn every_question_has_steps_and_takes_its_own_answer() {
    let quizzes = Theme::all().flat_map(|topic| (0..6).map(move |seed| quiz(topic, seed)));
    for cue in quizzes.flat_map(|quiz| quiz.cues) {
        let Cue::Ask(question) = cue else { continue };
        let (problem, mut workspace) = (&question.problem, Workspace::default());
        assert!(workspace.pose(problem, question.terms).answer.is_ok(), "{problem}");
        let solution = workspace.solution(problem, true).answer;
        let solution = solution.unwrap_or_else(|error| panic!("{problem}: {}", error.message));
        // A list of points is not one expression, and nor is a value with its uncertainty.
        let Some(right) = solution.expression().filter(|_| !problem.contains('±')) else {
            continue;
        };
        let right = clipped(&workspace.algebra, right, Style::default(), 10_000);
        assert_eq!(mark(problem, &right).grade, Grade::Right, "{problem}: {right}");
        if !right.contains("inf") {
            let wrong = format!("{right} + 1");
            assert_eq!(mark(problem, &wrong).grade, Grade::Wrong, "{problem}: {wrong}");
        }
    }
}

#[test]
fn right_answers_are_accepted_in_every_spelling() {
    for row in rows(include_str!("../../tests/fixtures/right-answers.tsv")) {
        for answer in &row[1..] {
            assert_eq!(mark(row[0], answer).grade, Grade::Right, "{}: {answer}", row[0]);
        }
    }
}

#[test]
fn wrong_answers_get_their_diagnosis() {
    let (mut right, mut silent, mut false_ones) = (0, Vec::new(), Vec::new());
    for row in rows(include_str!("../../tests/fixtures/wrong-answers.tsv")) {
        let [problem, answer, label] = row[..] else { panic!("{row:?}") };
        let marked = mark(problem, answer);
        assert_eq!(marked.grade, Grade::Wrong, "{problem}: {answer}");
        let hint = marked.remark.unwrap_or_default();
        let names = |account: &str| account.split('+').all(|rule| hint.contains(rule.trim()));
        if label.split('|').any(names) {
            right += 1;
        } else if marked.slips.is_empty() {
            silent.push(format!("{problem}: {answer}: {hint}"));
        } else {
            false_ones.push(format!("{problem}: {answer}: {hint}"));
        }
    }
    println!("{right} right, {} not diagnosed, {} false", silent.len(), false_ones.len());
    let total = right + silent.len() + false_ones.len();
    assert!(right * 100 >= total * 95, "{silent:#?}");
    assert!(false_ones.len() * 100 <= total, "{false_ones:#?}");
}
