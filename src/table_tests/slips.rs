//! Marking and diagnosis on generated problems of every topic.

use crate::notation::{Style, clipped};
use crate::numeric::Verdict;
use crate::rewrite::Engine;
use crate::syntax::read_builtin;
use crate::teach::{Cue, TOPICS, mistaken_answers, quiz};
use crate::workspace::{Answer, Judgement, Workspace};

/// Problems as `EXPR, VAR`.
fn problems(seeds: u64) -> impl Iterator<Item = String> {
    let quizzes = TOPICS.iter().flat_map(move |topic| (0..seeds).map(|seed| quiz(topic, seed)));
    quizzes.flat_map(|quiz| quiz.cues).filter_map(|cue| match cue {
        Cue::Ask(question) => Some(question.problem),
        _ => None,
    })
}

fn mark(problem: &str, answer: &str) -> Option<Judgement> {
    match Workspace::default().mark(problem, answer).answer {
        Ok(Answer::Judged(judgement)) => Some(judgement),
        _ => None,
    }
}

fn is_accepted(judgement: &Judgement) -> bool {
    matches!(judgement.verdict, Verdict::Equal { .. })
}

#[test]
fn right_answers_are_accepted_in_every_form() {
    for problem in problems(8) {
        for level in ["none", "basic", "full"] {
            let mut session = crate::Session::new();
            session.run(&format!(":set simplify {level}"));
            let answer = session.run(&format!(":diff {problem}")).text();
            let judgement = mark(&problem, answer.trim());
            assert!(judgement.as_ref().is_some_and(is_accepted), "{problem}: {answer}");
        }
    }
}

#[test]
fn mistaken_answers_are_refused_and_their_slip_is_named() {
    let (mut named, mut missed) = (0, Vec::new());
    for problem in problems(6) {
        let mut engine = Engine::default();
        let (source, var) = problem.rsplit_once(", ").unwrap();
        let [source, var] = [source, var].map(|text| read_builtin(&mut engine.arena, text));
        let right = crate::calculus::Differentiator::new(var).raw(&mut engine, source).unwrap();
        let answers = mistaken_answers(&mut engine, source, var).unwrap();
        let arena = &engine.arena;
        let values = |id| {
            [0.31, 0.83, 1.7]
                .map(|x| arena.evaluate(id, &|name| if name == var { x } else { 0.57 }))
        };
        let are_alike = |first, second| {
            let mut pairs = values(first).into_iter().zip(values(second));
            pairs.all(|(a, b)| a.is_nan() || b.is_nan() || (a - b).abs() <= 1e-9 * a.abs())
        };
        // Some slips happen to give the right answer, or divide by zero.
        for &(diagnosis, wrong) in answers.iter().filter(|(_, wrong)| !are_alike(right, *wrong)) {
            let answer = clipped(arena, wrong, Style::default(), 10_000);
            let Some(judgement) = mark(&problem, &answer) else { continue };
            assert!(!is_accepted(&judgement), "{problem}: {answer}");
            // Where two slips give one answer, either is a fair account of it.
            let hint = judgement.hint.unwrap_or_default();
            let is_named = answers.iter().any(|&(twin, other)| {
                twin.hint.split("{}").all(|words| hint.contains(words)) && are_alike(wrong, other)
            });
            if is_named {
                named += 1;
            } else {
                missed.push(format!("{problem}: {answer}: {} but {hint}", diagnosis.hint));
            }
        }
    }
    println!("{named} slips named, {} missed", missed.len());
    assert!(named > 1000 && missed.len() * 20 <= named, "{named} named, but not {missed:#?}");
}
