//! Commands that judge answers, and that start quizzes, lessons and a teacher's jobs.

use super::paths::{files, path};
use crate::language::failure::{Done, fail, fail_at, misuse};
use crate::language::notation::Prose;
use crate::language::syntax::{Diagnostic, Piece, excerpt};
use crate::output::answer::{Answer, Marking, Problems, Request, SetFile, Worksheet};
use crate::output::render::rows;
use crate::questions::{Arguments, with_givens};
use crate::real::solve::{Comparison, Region, Verdict, compare};
use crate::shell::workspace::job::Job;
use crate::shell::workspace::offered::Reader;
use crate::shell::workspace::problems::{derivative_problem, judged, leniently, posed, problem_of};
use crate::tutor::{Judge, Judgement, LESSONS, Lesson, Theme};

pub fn check(job: &mut Job, rest: Piece) -> Done<Answer> {
    let (rest, state) = (rest.without_comment(), job.state.clone());
    let pieces = rest.arguments();
    let from = |first: Piece| rest.part(&rest.text[first.span().start - rest.span().start..]);
    let (task, answer) = match pieces[..] {
        [problem, first, ..]
            if problem.text.starts_with('(') && problem.text[1..].trim_start().starts_with(':') =>
        {
            (posed(job, |job| problem_of(job, problem))?, from(first))
        }
        [problem, ..] if problem.text.starts_with(':') => {
            return job.misuse_at(
                problem,
                "put a command in brackets, as in `:check (:diff x^3, x, 2), 6*x`",
            );
        }
        [problem, answer, var] if var.name().is_some() => {
            (posed(job, |job| derivative_problem(job, &[problem, var]))?, answer)
        }
        [problem, first, ..] => {
            (posed(job, |job| derivative_problem(job, &[problem]))?, from(first))
        }
        _ => return misuse("wrong number of arguments", &[]),
    };
    let judgement = leniently(job, &mut Judge::new(task), answer, |job, judge, text| {
        let lines = Reader::new(job, &judge.problem).lines(text)?;
        judged(job, judge, &lines)
    })?;
    job.state = state;
    Ok(Answer::Judged(judgement))
}

pub fn work(job: &mut Job, rest: Piece) -> Done<Answer> {
    let problem = rest.without_comment();
    if problem.text.is_empty() {
        return misuse("give a problem", &[]);
    }
    let state = job.state.clone();
    posed(job, |job| problem_of(job, problem))?;
    job.state = state;
    Ok(Answer::Request(Request::Work(problem.text.to_owned())))
}

pub fn equal(job: &mut Job, arguments: &Arguments) -> Done<Answer> {
    let sides = arguments.subjects(&mut job.desk)?;
    let (left, right) =
        (with_givens(&mut job.desk, sides[0])?, with_givens(&mut job.desk, sides[1])?);
    let verdict = compare(
        job.desk.algebra,
        &job.desk.context,
        Comparison { left, right, scope: Region::Common },
    )?;
    if let Verdict::Equal { only: Some(only), .. } = &verdict {
        let sides = if only.left.is_some() { [left, right] } else { [right, left] };
        job.desk.notes.push(
            Prose::from("the domains differ: ")
                .and(only.place(job.desk.algebra))
                .and(Prose::new("{} has a value but {} has none", &sides)),
        );
    }
    Ok(Answer::Judged(Judgement::of(verdict, None)))
}

fn topic(name: Piece) -> Done<Theme> {
    let names = || Theme::all().map(Theme::name);
    Theme::all().find(|theme| theme.name() == name.text).ok_or_else(|| {
        let message = format!(
            "unknown topic `{}`; the topics are {}",
            excerpt(name.text),
            names().collect::<Vec<_>>().join(", ")
        );
        Diagnostic::at(name.span(), message).suggesting(name.text, names()).into()
    })
}

fn seed(piece: Option<Piece>) -> Done<u64> {
    let seed = piece.map_or(Ok(fastrand::u64(1..10_000)), |typed| typed.text.parse());
    seed.or_else(|_| fail("the seed is a whole number, as in `:quiz chain, 7`"))
}

/// The problem set that some arguments name, with the seed after it, and the other arguments.
fn problem_set<'a>(pieces: &[Piece<'a>]) -> Done<(Option<SetFile>, Vec<Piece<'a>>)> {
    let mut others = pieces.to_vec();
    let Some(place) = pieces.iter().position(|&own| path(own).to_lowercase().ends_with(".gradus"))
    else {
        return Ok((None, others));
    };
    let file = path(others.remove(place));
    let is_seed = |own: &Piece| !path(*own).is_empty() && !path(*own).contains(char::is_alphabetic);
    let given = others
        .get(place)
        .is_some_and(is_seed)
        .then(|| seed(Some(others.remove(place).without_comment())));
    Ok((Some(SetFile { path: file, seed: given.transpose()? }), others))
}

pub fn quiz(_: &mut Job, rest: Piece) -> Done<Answer> {
    match problem_set(&files(rest))? {
        (Some(set), others) if others.is_empty() => {
            return Ok(Answer::Request(Request::SetQuiz(set)));
        }
        (Some(_), _) => return misuse("only a seed can follow a problem set", &[]),
        (None, _) => {}
    }
    let is_seed = |piece: &Piece| {
        piece.text.is_empty() || piece.text.starts_with(|c: char| c.is_ascii_digit())
    };
    let (name, number) = match rest.without_comment().arguments()[..] {
        [] => (None, None),
        [number] if is_seed(&number) => (None, Some(number)),
        [name] => (Some(name), None),
        [name, number] => (Some(name).filter(|typed| !typed.text.is_empty()), Some(number)),
        _ => return misuse("too many arguments", &[]),
    };
    Ok(Answer::Request(Request::Quiz {
        topic: topic(name.unwrap_or(Piece::whole("mixed")))?,
        seed: seed(number)?,
    }))
}

pub fn lesson(_: &mut Job, rest: Piece) -> Done<Answer> {
    let wanted = path(rest);
    if !wanted.is_empty() {
        return Ok(Answer::Request(Request::Lesson(wanted)));
    }
    let row = |(name, script): &(&str, &str)| {
        format!("| `{name}` | {} |\n", Lesson::parse(script.lines()).title())
    };
    let rows = rows(LESSONS.iter().map(row));
    Ok(Answer::Page(format!(
        "{rows}\n`:lesson NAME` plays one, and `:lesson FILE` plays your own (see `:help teaching`)."
    )))
}

pub fn worksheet(_: &mut Job, mut rest: Piece) -> Done<Answer> {
    const MOST_QUESTIONS: usize = 200;
    match problem_set(&files(rest))? {
        (Some(set), others) if let [file] = others[..] => {
            let sheet = Worksheet { problems: Problems::Set(set), path: path(file) };
            return Ok(Answer::Request(Request::Worksheet(sheet)));
        }
        (Some(_), _) => {
            return fail(
                "give the set, perhaps a seed, and a file, as in `:worksheet week7.gradus, 7, week7.tex`",
            );
        }
        (None, _) => {}
    }
    let (mut topics, mut numbers) = (Vec::new(), Vec::new());
    while let Some((first, others)) = rest.split_once(",").filter(|_| numbers.len() < 2) {
        if !first.text.is_empty() && first.text.bytes().all(|byte| byte.is_ascii_digit()) {
            numbers.push(first);
        } else if numbers.is_empty() {
            let names = first.text.split([' ', '+']).filter(|word| !word.is_empty());
            for name in names {
                match name {
                    "all" => topics.extend(Theme::core()),
                    "course" => topics.extend(Theme::all()),
                    _ => topics.push(topic(first.part(name))?),
                }
            }
        } else {
            break;
        }
        rest = others;
    }
    let (Some(count), false) = (numbers.first(), topics.is_empty()) else {
        return misuse("give the topics, a count and a file", &[]);
    };
    let Some(count) = count.text.parse().ok().filter(|count| (1..=MOST_QUESTIONS).contains(count))
    else {
        return fail_at(*count, format!("a worksheet has 1 to {MOST_QUESTIONS} questions"));
    };
    let problems = Problems::Topics { topics, count, seed: seed(numbers.get(1).copied())? };
    Ok(Answer::Request(Request::Worksheet(Worksheet { problems, path: path(rest) })))
}

pub fn mark(_: &mut Job, rest: Piece) -> Done<Answer> {
    let (set, others) = problem_set(&files(rest))?;
    let mut paths = others.into_iter().map(path);
    let (answers, results) = (paths.next().unwrap_or_default(), paths.next());
    if answers.is_empty() || results.as_ref().is_some_and(String::is_empty) {
        return misuse("name a file", &[]);
    } else if paths.next().is_some() {
        return misuse("too many arguments; put quotes around a path that has a comma", &[]);
    }
    Ok(Answer::Request(Request::Mark(Marking { answers, results, set })))
}
