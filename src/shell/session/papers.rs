//! What a teacher hands out: the work so far, and worksheets with their keys.

use super::reply::Replier;
use super::writing::{Destination, write_together};
use crate::language::syntax::Diagnostic;
use crate::output::answer::{Answer, Worksheet};
use crate::output::drawing::Format;
use crate::output::render::{Markup, Renderer, View, code_span};
use crate::shell::screens::Keepsake;
use crate::shell::workspace::{Recall, Response, Workspace};
use crate::tutor;

fn for_paper<'a>(workspace: &'a Workspace, response: &Response, replier: &Replier) -> Renderer<'a> {
    let renderer = replier.renderer(workspace, response);
    Renderer {
        view: View { screen: None, colour: false, ..renderer.view },
        stacks: false,
        ..renderer
    }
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

pub fn handout(
    workspace: &mut Workspace,
    typed: &str,
    replier: &mut Replier,
) -> Result<(), Diagnostic> {
    const MARK: &str = "gradus handout";
    let markup = Markup::Markdown;
    let work: Vec<_> =
        workspace.history().into_iter().filter(|past| past.recall != Recall::Never).collect();
    let (mut title, mut body, mut count) = (None, String::new(), 0);
    for past in &work {
        let (code, comment) = past.line.split_once('#').unwrap_or((&past.line, ""));
        let words = comment.trim_start_matches(['#', '=', '>']).trim();
        if code.is_empty() && comment.starts_with('=') {
            match title {
                None => title = Some(words),
                Some(_) => body += &format!("## {}\n\n", markup.escaped(words)),
            }
            continue;
        } else if !code.is_empty() {
            count += 1;
            body += &format!("## {count}. {}\n\n", code_span(code.trim_end()));
        }
        if words.chars().any(char::is_alphanumeric) {
            body += &format!("{}\n\n", markup.escaped(words));
        }
        let response = workspace.replay(past);
        let renderer = for_paper(workspace, &response, replier);
        body += &match response.answer {
            Ok(answer) => renderer.on_paper(&answer, markup),
            Err(problem) if workspace.is_cancelled() => return Err(problem),
            Err(problem) => renderer.on_paper(&Answer::Exported(problem.message), markup),
        };
    }
    if count == 0 {
        return Err(Diagnostic::new("there is no work to write yet"));
    }
    let place =
        Destination { typed, kind: "a handout", is_ours: &|first| first == markup.comment(MARK) };
    let document = markup.document(MARK, title.unwrap_or("Worked examples"), &body);
    write_together(&[(place, document)], replier)?;
    replier.confirm(&format!("wrote {typed}"));
    Ok(())
}

pub fn worksheet(
    user: &Workspace,
    sheet: &Worksheet,
    replier: &mut Replier,
) -> Result<(), Diagnostic> {
    const MARK: &str = "gradus worksheet";
    let (stem, extension) = sheet.path.rsplit_once('.').unwrap_or_default();
    let markup = match extension.to_ascii_lowercase().as_str() {
        "md" => Markup::Markdown,
        "tex" => Markup::Latex,
        _ => return Err(Diagnostic::new("a worksheet's file ends in `.md` or `.tex`")),
    };
    let questions = tutor::worksheet(&sheet.topics, sheet.count, sheet.seed);
    if questions.len() < sheet.count {
        return Err(Diagnostic::new(format!(
            "those topics have only about {} different questions",
            questions.len()
        )));
    }
    let (mut workspace, mut asked, mut answered) = (user.sibling(), String::new(), String::new());
    for (index, question) in questions.iter().enumerate() {
        let response = workspace.pose(&question.problem);
        let renderer = for_paper(&workspace, &response, replier);
        let item = markup.item(index + 1, renderer.on_paper(&response.answer?, markup).trim_end());
        let response = workspace.solution(&question.problem, true);
        let renderer = for_paper(&workspace, &response, replier);
        answered += &(item.clone() + &renderer.on_paper(&response.answer?, markup));
        asked += &item;
    }
    let topics: Vec<&str> = sheet.topics.iter().map(|theme| theme.name()).collect();
    let (about, key) =
        (format!("{} (seed {})", topics.join(", "), sheet.seed), format!("{stem}-key.{extension}"));
    let is_ours = &|first: &str| first == markup.comment(MARK);
    let questions = Destination { typed: &sheet.path, kind: "a worksheet", is_ours };
    let answers = Destination { typed: &key, kind: "a worksheet's key", is_ours };
    let files = [
        (questions, markup.document(MARK, &format!("Worksheet: {about}"), &asked)),
        (answers, markup.document(MARK, &format!("Answers: {about}"), &answered)),
    ];
    write_together(&files, replier)?;
    replier.confirm(&format!("wrote {} and {key}, with seed {}", sheet.path, sheet.seed));
    Ok(())
}
