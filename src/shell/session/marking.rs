//! `:mark`: a class's answers judged, and the files of results and grades.

use std::path::Path;

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::class_summary::summary;
use super::files::{read_text, shown};
use super::problem_sets::ProblemSet;
use super::reply::Replier;
use super::writing::{Destination, write_together};
use crate::language::syntax::{Diagnostic, excerpt};
use crate::output::answer::Marking;
use crate::output::render::json_shapes;
use crate::shell::workspace::{Grade, Marked, State, Workspace};
use crate::tutor::{Class, Exercise, LARGEST_CLASS_FILE, Points, Submission, csv_file, read_class};

const RESULTS_HEADINGS: [&str; 6] =
    ["student", "problem", "answer", "verdict", "gradus says", "points"];

/// A class, with a mark for each of its submissions.
pub struct MarkedClass {
    pub class: Class,
    pub exercises: Vec<Exercise>,
    pub marks: Vec<Marked>,
    /// The problems are a set's, and are known by their numbers.
    pub is_numbered: bool,
}

impl MarkedClass {
    pub fn all(&self) -> impl Iterator<Item = (&Submission, &Marked)> {
        self.class.submissions.iter().zip(&self.marks)
    }

    pub fn label(&self, problem: usize) -> String {
        if self.is_numbered {
            format!("Q{}", problem + 1)
        } else {
            self.class.problems[problem].clone()
        }
    }

    pub fn points(&self, (submission, mark): (&Submission, &Marked)) -> Points {
        let worth = self.exercises[submission.problem].terms.points;
        if mark.grade == Grade::Right { worth } else { Points::default() }
    }

    fn results(&self) -> String {
        let row = |pair @ (submission, mark): (&Submission, &Marked)| {
            vec![
                self.class.students[submission.student].name.clone(),
                self.label(submission.problem),
                submission.answer.clone(),
                mark.grade.name().to_owned(),
                mark.remark.clone().unwrap_or_default(),
                self.points(pair).to_string(),
            ]
        };
        csv_file([RESULTS_HEADINGS.map(String::from).into()].into_iter().chain(self.all().map(row)))
    }

    /// A row for each student. A problem that a student has no row for is left empty.
    fn grades(&self) -> String {
        let (class, count) = (&self.class, self.exercises.len());
        let mut earned = vec![Vec::new(); class.students.len()];
        self.all()
            .for_each(|pair| earned[pair.0.student].push((pair.0.problem, self.points(pair))));
        let names = if class.identifiers.is_empty() {
            vec!["student".to_owned()]
        } else {
            class.identifiers.clone()
        };
        let headings = names.into_iter().chain((0..count).map(|problem| self.label(problem)));
        let rows = class.students.iter().zip(earned).map(|(student, earned)| {
            let mut cells = vec![String::new(); count];
            earned.iter().for_each(|&(problem, points)| cells[problem] = points.to_string());
            let total = earned.iter().map(|own| own.1).sum::<Points>().to_string();
            let names = if student.cells.is_empty() {
                vec![student.name.clone()]
            } else {
                student.cells.clone()
            };
            [names, cells, vec![total]].concat()
        });
        csv_file([headings.chain(["total".to_owned()]).collect()].into_iter().chain(rows))
    }

    fn keys(&self, pair @ (submission, mark): (&Submission, &Marked)) -> Value {
        let (equal, exercise) = (mark.grade.is_right(), &self.exercises[submission.problem]);
        json_shapes::keys(json_shapes::Mark {
            student: self.class.students[submission.student].name.clone(),
            problem: exercise.problem.split('#').next().unwrap_or_default().trim().to_owned(),
            answer: submission.answer.clone(),
            equal,
            points: self.points(pair).to_string().parse().unwrap_or_default(),
            hint: mark.remark.clone().filter(|_| equal.is_some()),
            error: mark.remark.clone().filter(|_| equal.is_none()),
            flagged: mark.grade.needs_a_look().then_some(true),
        })
        .into()
    }
}

fn mark_all(
    user: &Workspace,
    class: &Class,
    problems: &[(Exercise, State)],
) -> Result<Vec<Marked>, Diagnostic> {
    let (mut workspace, mut places) = (user.sibling(), vec![Vec::new(); problems.len()]);
    let mut marks = Vec::with_capacity(class.submissions.len());
    for (place, submission) in class.submissions.iter().enumerate() {
        marks.push(match submission.fault {
            Some(why) => Marked::because(Grade::Unreadable, why),
            None => Marked::because(Grade::Blank, "there is no answer"),
        });
        places[submission.problem]
            .extend((submission.fault.is_none() && !submission.answer.is_empty()).then_some(place));
    }
    let distinct = |places: &Vec<usize>| {
        places.iter().map(|&place| &class.submissions[place].answer).collect::<FxHashSet<_>>().len()
    };
    user.gauge().start("marking answer", places.iter().map(distinct).sum());
    for ((exercise, state), places) in problems.iter().zip(places) {
        workspace.state = state.clone();
        let answers: Vec<&str> =
            places.iter().map(|&place| class.submissions[place].answer.as_str()).collect();
        for (place, mark) in places.into_iter().zip(workspace.mark_all(exercise, &answers)) {
            marks[place] = mark;
        }
    }
    if workspace.is_cancelled() { Err(Diagnostic::new("cancelled")) } else { Ok(marks) }
}

fn problem_set(
    request: &Marking,
    user: &Workspace,
    replier: &mut Replier,
) -> Result<Option<ProblemSet>, Diagnostic> {
    let Some(file) = &request.set else { return Ok(None) };
    match ProblemSet::read(file, user, replier)? {
        set if set.seed.is_some() && file.seed.is_none() => Err(Diagnostic::new(format!(
            "`{0}` draws its numbers, so give the seed that is in the sheet's title, as in `{0}, 7`",
            shown(&file.path)
        ))),
        set => Ok(Some(set)),
    }
}

/// `NAME-grades.csv`, for `NAME.csv`.
fn grades_path(results: &str) -> String {
    let ending = Path::new(results).extension().map_or(0, |ending| ending.len() + 1);
    format!("{}-grades.csv", &results[..results.len() - ending])
}

pub fn mark(user: &Workspace, request: &Marking, replier: &mut Replier) -> Result<(), Diagnostic> {
    const MOST_NOTED: usize = 20;
    let paths = request.results.as_ref().map(|results| [results.clone(), grades_path(results)]);
    let is_results = &|first: &str| first.starts_with(&RESULTS_HEADINGS[..5].join(","));
    let is_grades = &|first: &str| first.ends_with(",total");
    let places = paths.as_ref().map(|[results, grades]| {
        [
            Destination {
                typed: results,
                kind: "a file of results from gradus",
                is_ours: is_results,
            },
            Destination { typed: grades, kind: "a file of grades from gradus", is_ours: is_grades },
        ]
    });
    places.iter().flatten().try_for_each(Destination::check)?;
    let set = problem_set(request, user, replier)?;
    let text = read_text(&request.answers, LARGEST_CLASS_FILE)?;
    let class =
        read_class(&text, set.as_ref().map(|set| set.problems.len())).map_err(|problem| {
            Diagnostic::new(format!("`{}`: {}", shown(&request.answers), problem.message))
        })?;
    drop(text);
    let from_heading = |problem: &String| (Exercise::new(problem.clone(), 0), user.state.clone());
    let problems =
        set.map_or_else(|| class.problems.iter().map(from_heading).collect(), |set| set.problems);
    let marks = mark_all(user, &class, &problems)?;
    let exercises = problems.into_iter().map(|own| own.0).collect();
    let marked = MarkedClass { class, exercises, marks, is_numbered: request.set.is_some() };
    if let Some([results, grades]) = places {
        write_together(&[(results, marked.results()), (grades, marked.grades())], replier)?;
    }
    marked.class.notes.iter().for_each(|note| replier.note(note.clone()));
    let mut noted = Vec::new();
    for (submission, mark) in marked.all().filter(|pair| pair.1.grade == Grade::BadProblem) {
        if noted.len() < MOST_NOTED && !noted.contains(&submission.problem) {
            noted.push(submission.problem);
            replier.note(format!(
                "`{}`: {}",
                excerpt(&marked.label(submission.problem)),
                mark.remark.clone().unwrap_or_default()
            ));
        }
    }
    replier.add_key("marks", || marked.all().map(|pair| marked.keys(pair)).collect());
    replier.say(summary(&marked, replier.view));
    paths
        .into_iter()
        .for_each(|[results, grades]| replier.confirm(&format!("wrote {results} and {grades}")));
    Ok(())
}
