//! What a teacher hands out: pictures and the work so far, and how such documents are written.

use super::reply::Replier;
use super::writing::{Destination, write_together};
use crate::language::syntax::{Diagnostic, excerpt};
use crate::output::answer::Answer;
use crate::output::drawing::Format;
use crate::output::render::{Markup, Paper, Renderer, View};
use crate::shell::screens::Keepsake;
use crate::shell::workspace::{Recall, Response, Workspace};
use crate::tutor::{Cue, Lesson};

pub fn for_paper<'a>(
    workspace: &'a Workspace,
    response: &Response,
    replier: &Replier,
) -> Renderer<'a> {
    let renderer = replier.renderer(workspace, response);
    Renderer {
        view: View { screen: None, colour: false, ..renderer.view },
        stacks: false,
        ..renderer
    }
}

/// The markup that a file's ending asks for, and that file without its ending.
pub fn markup_of<'a>(file: &'a str, what: &str) -> Result<(Markup, &'a str), Diagnostic> {
    Markup::of_file(file).ok_or_else(|| {
        let advice = if file.to_lowercase().ends_with(".pdf") {
            "; pdflatex makes a PDF of that"
        } else {
            ""
        };
        Diagnostic::new(format!(
            "{what}'s file ends in `.md` for Markdown, or `.tex` for LaTeX{advice}"
        ))
    })
}

/// A paper that is ready to be written.
pub struct Document<'a> {
    pub paper: Paper,
    pub file: &'a str,
    /// What such a file is called.
    pub kind: &'a str,
    /// Already marked up.
    pub title: String,
}

/// Writes documents and their pictures, all or none. `mark` opens each, so that it is known again.
pub fn write_documents(
    documents: &[Document],
    mark: &str,
    replier: &mut Replier,
) -> Result<(), Diagnostic> {
    let is_marked = |first: &str| {
        [Markup::Markdown, Markup::Latex].iter().any(|own| first == own.comment(mark))
    };
    let is_picture = |first: &str| first == Format::Svg.opening();
    let mut files = Vec::new();
    for Document { paper, file, kind, title } in documents {
        files.push((
            Destination { typed: file, kind, is_ours: &is_marked },
            paper.document(mark, title),
        ));
        files.extend(paper.figures.iter().map(|(typed, picture)| {
            (
                Destination { typed, kind: "a picture from gradus", is_ours: &is_picture },
                picture.clone(),
            )
        }));
    }
    write_together(&files, replier)?;
    if let Some(part) = documents.iter().find_map(|own| own.paper.refused.first()) {
        replier.note(format!(
            "mathematics in narration cannot have `{}`, so that formula is set as text",
            excerpt(part)
        ));
    }
    Ok(())
}

pub fn picture(
    kept: Option<&Keepsake>,
    format: Format,
    file: Option<&str>,
    replier: &mut Replier,
) -> Result<(), Diagnostic> {
    let Some(Keepsake { easel, drawing }) = kept else {
        return Err(Diagnostic::new(
            "there is no picture yet; draw one with `:plot`, `:study` or `:tree`",
        ));
    };
    let text = easel.renderer(View::default()).drawn(drawing, format);
    if let Some(typed) = file {
        let is_ours = &|first: &str| first == format.opening();
        write_together(
            &[(Destination { typed, kind: "a picture from gradus", is_ours }, format!("{text}\n"))],
            replier,
        )?;
        replier.confirm(&format!("wrote {typed}"));
    }
    if !replier.add_key("result", || text.as_str().into()) && file.is_none() {
        replier.say(text.into());
    }
    Ok(())
}

/// Adds some comment lines, which are read as a lesson's are. The first title is the document's.
fn narrate(
    paper: &mut Paper,
    title: &mut Option<String>,
    lines: &[String],
    workspace: &mut Workspace,
) {
    for cue in Lesson::parse(lines.iter().map(String::as_str)).cues {
        let (Cue::Title(words) | Cue::Say(words)) = &cue else { continue };
        let words = paper.narration(words, &mut |code| workspace.typeset(code));
        match cue {
            Cue::Title(_) if title.is_none() => *title = Some(words),
            Cue::Title(_) => paper.body += &paper.markup.heading(&words),
            _ => paper.body += &format!("{words}\n\n"),
        }
    }
}

/// A comment as the lines of a lesson. An ordinary one is a paragraph of its own.
fn as_narration(comment: &str) -> Vec<String> {
    match comment.trim_start_matches('#').trim() {
        _ if comment.starts_with(['=', '>']) => vec![format!("#{comment}")],
        words if words.chars().any(char::is_alphanumeric) => {
            vec![String::new(), format!("#> {words}"), String::new()]
        }
        _ => vec![String::new()],
    }
}

pub fn handout(
    workspace: &mut Workspace,
    file: &str,
    replier: &mut Replier,
) -> Result<(), Diagnostic> {
    let (markup, stem) = markup_of(file, "a handout")?;
    let (mut paper, mut title, mut comments, mut count) =
        (Paper::new(markup, stem), None, Vec::new(), 0);
    let mut history = workspace.history();
    history.retain(|past| past.recall != Recall::Never);
    workspace.gauge().start("writing line", history.len());
    for past in &history {
        workspace.gauge().advance();
        let (code, comment) = past.line.split_once('#').unwrap_or((&past.line, ""));
        let problem = comment.strip_prefix('?').filter(|_| code.is_empty());
        if code.is_empty() && problem.is_none() {
            comments.extend(as_narration(comment));
            continue;
        }
        narrate(&mut paper, &mut title, &std::mem::take(&mut comments), workspace);
        count += 1;
        let response = if let Some(problem) = problem {
            paper.body += &format!("{} ", markup.bold(&format!("{count}. To try:")));
            workspace.pose_again(past, problem)
        } else {
            paper.body += &markup.heading(&format!("{count}. {}", markup.code(code.trim_end())));
            narrate(
                &mut paper,
                &mut title,
                &as_narration(comment.trim_start_matches(['=', '>'])),
                workspace,
            );
            workspace.replay(past)
        };
        let renderer = for_paper(workspace, &response, replier);
        match response.answer {
            Ok(answer) => renderer.add_to(&mut paper, &answer),
            Err(problem) if workspace.is_cancelled() => return Err(problem),
            Err(problem) => renderer.add_to(&mut paper, &Answer::Exported(problem.message)),
        }
    }
    if count == 0 {
        return Err(Diagnostic::new("there is no work to write yet"));
    }
    narrate(&mut paper, &mut title, &comments, workspace);
    let title = title.unwrap_or("Worked examples".to_owned());
    write_documents(
        &[Document { paper, file, kind: "a handout", title }],
        "gradus handout",
        replier,
    )?;
    replier.confirm(&format!("wrote {file}"));
    Ok(())
}
