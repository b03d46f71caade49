//! `:worksheet`: problems on paper, and their key.

use super::files::{folder_of, run_borrowed};
use super::papers::{Document, for_paper, markup_of, write_documents};
use super::problem_sets::ProblemSet;
use super::reply::Replier;
use crate::language::syntax::Diagnostic;
use crate::output::answer::{Answer, Problems, Worksheet};
use crate::output::render::{Paper, View};
use crate::shell::workspace::Workspace;
use crate::tutor::{self, Cue, Exercise, Points};

/// A sheet and its key, as they are filled.
struct Sheets {
    workspace: Workspace,
    sheet: Paper,
    key: Paper,
    count: usize,
    /// The problems are not all worth 1.
    shows_marks: bool,
}

impl Sheets {
    fn narration(&mut self, words: &str) -> String {
        self.sheet.narration(words, &mut |code| self.workspace.typeset(code))
    }

    fn add_problem(&mut self, exercise: &Exercise, replier: &Replier) -> Result<(), Diagnostic> {
        let (markup, terms) = (self.sheet.markup, exercise.terms);
        let wording = exercise.wording.as_ref().map(|words| self.narration(words));
        let response = self.workspace.pose(&exercise.problem, terms);
        let renderer = for_paper(&self.workspace, &response, replier);
        let Answer::Posed(words) = response.answer? else { return Ok(()) };
        let formal = renderer.paragraph(&words.as_sentence(), markup);
        let both = wording.iter().chain([&formal]).cloned().collect::<Vec<_>>().join("\n\n");
        let asked = wording.filter(|_| terms.is_shown == Some(false));
        let worth = [
            self.shows_marks.then(|| terms.points.counted()),
            terms.is_exact.then(|| "exact".to_owned()),
        ];
        let worth = Some(worth.into_iter().flatten().collect::<Vec<_>>().join(", "))
            .filter(|own| !own.is_empty());
        self.count += 1;
        self.sheet.body +=
            &markup.item(self.count, asked.as_ref().unwrap_or(&both), worth.as_deref());
        self.key.body += &markup.item(self.count, &both, worth.as_deref());
        let response = self.workspace.solution(&exercise.problem, true);
        for_paper(&self.workspace, &response, replier).add_to(&mut self.key, &response.answer?);
        self.workspace.gauge().advance();
        Ok(())
    }

    /// Runs a line of a set. Only a picture that it draws goes on the sheet.
    fn add_line(&mut self, line: &str, file: &str) -> Result<(), Diagnostic> {
        let mut unheard = Replier::new(View::default(), false, false);
        run_borrowed(&mut self.workspace, line, folder_of(file).as_deref(), &mut 0, &mut unheard)?;
        if let Some(kept) = unheard.picture {
            kept.easel.renderer(View::default()).add_drawing(&mut self.sheet, &kept.drawing);
        }
        Ok(())
    }
}

pub fn worksheet(
    user: &Workspace,
    request: &Worksheet,
    replier: &mut Replier,
) -> Result<(), Diagnostic> {
    let (markup, stem) = markup_of(&request.path, "a worksheet")?;
    let (mut cues, source, seed) = match &request.problems {
        Problems::Topics { topics, count, seed } => {
            let questions = tutor::worksheet(topics, *count, *seed);
            if questions.len() < *count {
                let count = questions.len();
                return Err(Diagnostic::new(format!(
                    "those topics have only about {count} different questions"
                )));
            }
            let names: Vec<&str> = topics.iter().map(|theme| theme.name()).collect();
            (questions.into_iter().map(Cue::Ask).collect(), names.join(", "), Some(*seed))
        }
        Problems::Set(file) => {
            let set = ProblemSet::read(file, user, replier)?;
            (set.lesson.cues, file.path.clone(), set.seed)
        }
    };
    let worths: Vec<Points> =
        cues.iter().filter_map(Cue::exercise).map(|own| own.terms.points).collect();
    let (key_stem, shows_marks) =
        (format!("{stem}-key"), worths.iter().any(|&worth| worth != Points::ONE));
    let (sheet, key) = (Paper::new(markup, stem), Paper::new(markup, &key_stem));
    let mut sheets = Sheets { workspace: user.sibling(), sheet, key, count: 0, shows_marks };
    let own_title = cues.extract_if(..1, |cue| matches!(cue, Cue::Title(_))).next();
    let (lead, about) = match own_title {
        Some(Cue::Title(title)) => ("", sheets.narration(&title)),
        _ => (
            "Worksheet: ",
            markup
                .escaped(source.rsplit('/').next().unwrap_or_default().trim_end_matches(".gradus")),
        ),
    };
    user.gauge().start("working out problem", worths.len());
    for cue in &cues {
        match cue {
            Cue::Ask(exercise) => sheets.add_problem(exercise, replier)?,
            Cue::Run { line, .. } => sheets.add_line(line, &source)?,
            Cue::Say(words) => {
                let words = sheets.narration(words);
                sheets.sheet.body += &format!("{words}\n\n");
            }
            Cue::Title(words) => {
                let heading = markup.heading(&sheets.narration(words));
                sheets.sheet.body += &heading;
                sheets.key.body += &heading;
            }
            Cue::Pause => {}
        }
    }
    if shows_marks {
        sheets.sheet.body +=
            &markup.bold(&format!("Total: {}", worths.into_iter().sum::<Points>().counted()));
    }
    let about = about + &seed.map_or(String::new(), |seed| format!(" (seed {seed})"));
    let key_file = format!("{key_stem}{}", &request.path[stem.len()..]);
    let documents = [
        Document {
            paper: sheets.sheet,
            file: &request.path,
            kind: "a worksheet",
            title: format!("{lead}{about}"),
        },
        Document {
            paper: sheets.key,
            file: &key_file,
            kind: "a worksheet's key",
            title: format!("Answers: {about}"),
        },
    ];
    write_documents(&documents, "gradus worksheet", replier)?;
    let seed = seed.map_or(String::new(), |seed| format!(", with seed {seed}"));
    replier.confirm(&format!("wrote {} and {key_file}{seed}", request.path));
    Ok(())
}
