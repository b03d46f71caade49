//! A teacher's problems: read from a lesson's file, drawn by a seed, and checked before anyone sees them.

use std::path::PathBuf;

use super::files::{self, folder_of, run_borrowed};
use super::reply::Replier;
use crate::language::syntax::{Diagnostic, LineKind, Piece, excerpt, split_line};
use crate::output::answer::SetFile;
use crate::output::render::View;
use crate::shell::workspace::{State, Workspace};
use crate::tutor::{Cue, Drawn, Exercise, Lesson, Template, Terms, worded};

const MOST_PROBLEMS: usize = 200;

pub struct ProblemSet {
    /// Its titles, narration, plots, problems, and the lines that set those up.
    pub lesson: Lesson,
    /// Each problem, with the definitions that it is put in.
    pub problems: Vec<(Exercise, State)>,
    /// Nothing, if nothing is drawn.
    pub seed: Option<u64>,
}

/// Whether a line gives later lines their meaning.
fn sets_up(line: &str) -> bool {
    const COMMANDS: [&str; 8] =
        ["unknown", "assume", "set", "unset", "reset", "update", "rule", "load"];
    match split_line(Piece::whole(line)) {
        LineKind::Command { name, .. } => {
            COMMANDS.iter().any(|own| own.eq_ignore_ascii_case(name.text))
        }
        kind => matches!(kind, LineKind::Definition { .. } | LineKind::Given { .. }),
    }
}

/// Goes through a file's cues in a workspace of its own.
struct Drawer {
    workspace: Workspace,
    folder: Option<PathBuf>,
    loads: usize,
    seed: u64,
}

impl Drawer {
    fn new(file: &str, seed: u64, user: &Workspace) -> Drawer {
        Drawer { workspace: user.sibling(), folder: folder_of(file), loads: 0, seed }
    }

    fn run(&mut self, line: &str) -> Result<(), Diagnostic> {
        let unheard = &mut Replier::new(View::default(), false, false);
        run_borrowed(&mut self.workspace, line, self.folder.as_deref(), &mut self.loads, unheard)
    }

    /// Makes a problem its first draw that is sound, and gives what was drawn.
    fn draw(&mut self, exercise: &mut Exercise, place: usize) -> Result<Vec<Drawn>, Diagnostic> {
        const MOST_DRAWS: usize = 400;
        const MOST_DIFFERENT: usize = 60;
        let line = exercise.problem.clone();
        let template = Template::read(&line).map_err(Diagnostic::new)?;
        if !template.is_drawn() {
            return self.workspace.vet(&line, &[]);
        }
        // Each problem has dice of its own, so that changing one leaves the others as they were.
        let seed = self.seed.wrapping_mul(0x1_0001).wrapping_add(place as u64);
        let (mut tried, mut first_fault) = (Vec::new(), None);
        for draw in template.draws(seed).take(MOST_DRAWS) {
            if tried.contains(&draw) || tried.len() == MOST_DIFFERENT {
                continue;
            }
            match self.workspace.vet(&draw, &template.names) {
                Ok(values) => {
                    exercise.problem = draw;
                    return Ok(values);
                }
                Err(fault) if self.workspace.is_cancelled() => return Err(fault),
                Err(fault) => drop(first_fault.get_or_insert(fault.message)),
            }
            tried.push(draw);
        }
        Err(Diagnostic::new(format!(
            "none of the {} draws that were tried can be set; for `{}`, {}",
            tried.len(),
            excerpt(tried[0].rsplit_once(';').unwrap_or_default().0),
            first_fault.unwrap_or_default()
        )))
    }
}

/// Shows what was drawn in the narration at the end of some cues. Says whether its last paragraph shows it all.
fn word(cues: &mut [Cue], values: &[Drawn]) -> bool {
    let paragraphs = cues
        .iter_mut()
        .rev()
        .map_while(|cue| if let Cue::Say(words) = cue { Some(words) } else { None });
    let shows_all = paragraphs.map(|words| {
        let (filled, shows_all) = worded(words, values);
        *words = filled;
        shows_all
    });
    shows_all.collect::<Vec<_>>().first() == Some(&true)
}

/// Whether a wording is the whole problem: it has a formula of its own, or it asks for just what an
/// `:extrema` problem marks, as "Find the largest area" does.
fn stands_alone(exercise: &Exercise, wording: &str) -> bool {
    let text = wording.to_lowercase();
    let mut maths = text.split('$').skip(1).step_by(2);
    let asked = ["find the ", "find its ", "what is the ", "what is its "]
        .iter()
        .find_map(|lead| text.split_once(lead))
        .map(|parts| parts.1);
    let first_word = asked.and_then(|rest| rest.split(' ').next()).unwrap_or_default();
    let leads_on = ["following", "below", ":"].iter().any(|word| text.contains(word));
    let is_whole = match exercise.problem.contains(":extrema") {
        true => Terms::default().worded(first_word).only.is_some(),
        // These have several parts, or a sign, that a wording may not ask for.
        false
            if [":motion", ":rates", ":study"]
                .iter()
                .any(|name| exercise.problem.contains(name)) =>
        {
            false
        }
        false => maths.any(|formula| formula.contains(['^', '\\'])),
    };
    is_whole && !leads_on
}

impl ProblemSet {
    /// Fails, with the line, if any problem cannot be answered.
    pub fn read(
        file: &SetFile,
        user: &Workspace,
        replier: &mut Replier,
    ) -> Result<ProblemSet, Diagnostic> {
        let (lesson, seed) = (
            files::lesson_file(&file.path)?,
            file.seed.unwrap_or_else(|| fastrand::u64(1..10_000)),
        );
        let count = lesson.exercises().count();
        if !(1..=MOST_PROBLEMS).contains(&count) {
            let name = files::shown(&file.path);
            return Err(Diagnostic::new(format!(
                "`{name}` has {count} problems; a set has 1 to {MOST_PROBLEMS}, each on a line that starts with `#?`"
            )));
        }
        let (mut drawer, mut cues, mut problems, mut is_drawn) =
            (Drawer::new(&file.path, seed, user), Vec::new(), Vec::new(), false);
        let mut failed = |fault: Diagnostic, line: &str, number: usize| {
            replier.failed_line = Some(line.to_owned());
            fault.placed(Some((&file.path, number)))
        };
        user.gauge().start("drawing problem", count);
        for cue in lesson.cues {
            match cue {
                Cue::Run { ref line, number } if sets_up(line) || line.starts_with(":plot") => {
                    drawer.run(line).map_err(|fault| failed(fault, line, number))?;
                    cues.push(cue);
                }
                Cue::Run { .. } | Cue::Pause => {}
                Cue::Ask(mut exercise) => {
                    let values = drawer.draw(&mut exercise, problems.len());
                    user.gauge().advance();
                    let values = values
                        .map_err(|fault| failed(fault, &exercise.problem, exercise.number))?;
                    let shows_all = word(&mut cues, &values) && !values.is_empty();
                    if let Some(Cue::Say(wording)) = cues.pop_if(|cue| matches!(cue, Cue::Say(_))) {
                        exercise.terms = exercise.terms.worded(&wording);
                        // After a whole wording, the formula would repeat it or give the answer away.
                        let is_whole = shows_all && stands_alone(&exercise, &wording);
                        exercise.terms.is_shown.get_or_insert(!is_whole);
                        exercise.wording = Some(wording);
                    }
                    is_drawn |= !values.is_empty();
                    problems.push((exercise.clone(), drawer.workspace.state.clone()));
                    cues.push(Cue::Ask(exercise));
                }
                Cue::Title(_) | Cue::Say(_) => cues.push(cue),
            }
        }
        Ok(ProblemSet { lesson: Lesson { cues }, problems, seed: is_drawn.then_some(seed) })
    }
}

/// A lesson with its problems drawn. One that cannot be is left, to be reported when it is reached.
pub fn with_draws(lesson: Lesson, file: &str, user: &Workspace) -> Lesson {
    let is_drawn =
        |exercise: &Exercise| Template::read(&exercise.problem).is_ok_and(|own| own.is_drawn());
    if !lesson.exercises().any(is_drawn) {
        return lesson;
    }
    let (mut drawer, mut cues) = (Drawer::new(file, fastrand::u64(..), user), Vec::new());
    for mut cue in lesson.cues {
        match &mut cue {
            Cue::Run { line, .. } if sets_up(line) => drop(drawer.run(line)),
            Cue::Ask(exercise) if is_drawn(exercise) => {
                let values = drawer.draw(exercise, cues.len()).unwrap_or_default();
                word(&mut cues, &values);
            }
            _ => {}
        }
        cues.push(cue);
    }
    Lesson { cues }
}
