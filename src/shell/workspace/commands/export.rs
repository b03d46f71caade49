//! `:export`: an expression or a picture, in another notation.

use super::explain::steps;
use super::paths::path;
use crate::algebra::simplify::{Goal, Subject};
use crate::calculus::derivative::gradient;
use crate::kernel::expr::{Fault, Limit};
use crate::kernel::work::limits;
use crate::language::failure::{Done, fail, misuse};
use crate::language::notation::{latex, printed_length};
use crate::language::syntax::{Diagnostic, Piece, excerpt};
use crate::output::answer::{Answer, Request};
use crate::output::drawing::Format;
use crate::output::export::{Language, dot_graph, program, with_seams};
use crate::output::render::{Renderer, View};
use crate::questions::{SUBJECT, in_names, rewritten};
use crate::shell::workspace::Recall;
use crate::shell::workspace::arguments::read_arguments;
use crate::shell::workspace::job::Job;

/// The last picture is the session's, since keys may have changed it.
fn picture(format: Format, rest: Piece) -> Done<Answer> {
    let file = rest.split_once(",").map(|(_, file)| path(file));
    let is_named =
        |file: &str| format.endings().iter().any(|end| file.to_lowercase().ends_with(end));
    if !file.as_deref().is_none_or(is_named) {
        let endings = format.endings().join("` or `");
        return fail(format!("this writes the last picture, to a file that ends in `{endings}`"));
    }
    Ok(Answer::Request(Request::Picture { format, file }))
}

/// Whether the last answer was shown with its steps.
fn follows_steps(job: &Job) -> bool {
    let last =
        job.history.iter().rfind(|past| past.shows_steps || past.recall == Recall::WithSteps);
    last.is_some_and(|past| past.shows_steps && past.recall != Recall::AsIs)
}

fn aligned_steps(job: &mut Job, rest: Piece) -> Done<Answer> {
    let Answer::Explained { derivations, .. } = steps(job, rest.part(&rest.text[..0]), false)?
    else {
        return fail("the last answer has no steps");
    };
    let renderer = Renderer {
        arena: job.desk.algebra,
        view: View::default(),
        style: job.style(),
        stacks: false,
    };
    let blocks: Vec<String> = derivations.iter().flat_map(|own| renderer.aligned(own)).collect();
    Ok(Answer::Exported(blocks.join("\n\n")))
}

pub fn export(job: &mut Job, rest: Piece) -> Done<Answer> {
    const FORMATS: [&str; 7] = ["latex", "python", "numpy", "rust", "dot", "svg", "tikz"];
    let pieces = rest.without_comment().arguments();
    let Some((format, others)) = pieces.split_first() else {
        return misuse(&format!("name a format: {}", FORMATS.join(", ")), &[]);
    };
    if !FORMATS.contains(&format.text) {
        let message = format!(
            "unknown format `{}`; the formats are {}",
            excerpt(format.text),
            FORMATS.join(", ")
        );
        return Err(Diagnostic::at(format.span(), message).suggesting(format.text, FORMATS).into());
    }
    match format.text {
        "svg" => return picture(Format::Svg, rest),
        "tikz" => return picture(Format::Tikz, rest),
        "latex" if others.is_empty() && follows_steps(job) => return aligned_steps(job, rest),
        _ => {}
    }
    let id = read_arguments(job, &[SUBJECT], others)?.subject(&mut job.desk)?;
    let text = match format.text {
        "latex" if printed_length(job.desk.algebra, id) > limits::PRINTED_BYTES => {
            return Err(Fault::from(Limit::Printed).into());
        }
        "latex" => latex(job.desk.algebra, id, job.style()),
        "dot" => dot_graph(job.desk.algebra, id),
        language => {
            let language = match language {
                "rust" => Language::Rust,
                "numpy" => Language::NumPy,
                _ => Language::Python,
            };
            let variables = job.desk.algebra.variables(id);
            job.desk.require_formula(id, &variables, "code")?;
            let subject = Subject::new(job.desk.algebra, &job.desk.context, id)?;
            let mut outputs = match variables[..] {
                [var] => {
                    let (pending, goal) =
                        (job.desk.algebra.diff(id, var), Goal::Simplify(job.desk.level));
                    vec![rewritten(&mut job.desk, pending, goal)?]
                }
                _ => {
                    let slopes = gradient(job.desk.algebra, &subject, &variables, job.desk.level)?;
                    slopes.into_iter().map(|slope| with_seams(job.desk.algebra, slope)).collect()
                }
            };

            for (slope, &var) in outputs.iter_mut().zip(&variables) {
                let pending = job.desk.algebra.diff(id, var);
                // In the user's names, a slope shares their parts with the value.
                if let Some(named) = in_names(&mut job.desk, *slope, Some(pending))? {
                    *slope = job.desk.names.written_out(job.desk.algebra, named);
                }
            }
            outputs.insert(0, id);
            program(job.desk.algebra, language, job.desk.names.all(), &variables, &outputs)?
        }
    };
    Ok(Answer::Exported(text))
}
