//! The interactive loop: rustyline for editing, with history, recovery and stepping keys around it.

mod completion;
mod editing;
mod history;
mod keys;
mod recovery;
mod terminal;

use std::io;
use std::io::Write;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering;

use rustyline::config::{CompletionType, Config};
use rustyline::error::ReadlineError;

use super::session::with_deep_stack;
use crate::language::notation::Role;
use crate::language::syntax::visible;
use crate::output::render::{Text, note, page, paint};
use crate::shell::console::{Console, is_dumb};
use crate::shell::session::{Block, Reply, Session};
use crate::shell::waiting::Waiting;
use editing::{Helper, LineEditor};
use history::History;
use recovery::Recovery;

fn editor(colour: bool) -> rustyline::Result<LineEditor> {
    let colour_mode =
        if colour { rustyline::ColorMode::Forced } else { rustyline::ColorMode::Disabled };
    let config = Config::builder()
        .max_history_size(history::MOST_LINES)?
        .completion_type(CompletionType::List)
        .color_mode(colour_mode);
    let mut editor = LineEditor::with_config(config.build())?;
    editor.set_helper(Some(Helper::new(colour)));
    Ok(editor)
}

fn next_line(
    editor: &mut LineEditor,
    prompt: &str,
    cancel: &AtomicBool,
) -> rustyline::Result<String> {
    if !is_dumb() {
        return editor.readline(&(prompt, &paint(Role::Good, prompt)));
    }
    // Here rustyline leaves the terminal to edit the line, and would not notice Ctrl-C.
    cancel.store(false, Ordering::Relaxed);
    write!(io::stdout(), "{prompt}")?;
    io::stdout().flush()?;
    if terminal::is_interrupted_before_input(cancel) {
        writeln!(io::stdout())?;
        return Err(ReadlineError::Interrupted);
    }
    editor.readline("")
}

pub fn run(session: &mut Session, console: &mut Console, waiting: &Waiting) -> io::Result<()> {
    let cancel = session.cancel_flag();
    signal_hook::flag::register(signal_hook::consts::SIGINT, cancel.clone())?;
    terminal::restore_on_signals()?;
    session.is_interactive = true;
    let mut editor = editor(console.view().colour).map_err(io::Error::other)?;
    console.print(
        &Text::of(Role::Heading, "gradus ")
            .then(Role::Faint, concat!(env!("CARGO_PKG_VERSION"), ": derivatives, step by step")),
    )?;
    console.print(&page("Try `x^2*sin(x)`, `:lesson tour` or `:help`", console.view()))?;
    let mut history = History::new();
    let mut recovery = Recovery::new(history.path());
    if let Some(line) = recovery.offer() {
        console.aside(&note("to get your last definitions back, type", console.view()))?;
        console.aside(&Text::of(Role::Heading, &format!("  {}", visible(&line))))?;
    }
    let mut notes: Vec<String> = history.load(&mut editor).into_iter().collect();
    loop {
        for text in notes.drain(..) {
            console.aside(&note(&text, console.view()))?;
        }
        console.flush()?;
        let prompt = session.prompt();
        let pasted = match next_line(&mut editor, prompt, &cancel) {
            Ok(pasted) => pasted,
            Err(ReadlineError::Interrupted | ReadlineError::Eof) if session.is_asking() => {
                console.show_all(&session.end_activity())?;
                continue;
            }
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(ReadlineError::Io(trouble)) if trouble.kind() == io::ErrorKind::InvalidData => {
                "\u{fffd}".to_owned()
            }
            Err(trouble) => return Err(io::Error::other(trouble)),
        };
        cancel.store(false, Ordering::Relaxed);
        for line in pasted.split(['\n', '\r']).take_while(|_| !cancel.load(Ordering::Relaxed)) {
            notes.extend(history.add(&mut editor, line));
            session.view = console.view();
            console.flush_terminal()?;
            let reply = waiting.during(|| session.reply(line, false, None));
            if cancel.load(Ordering::Relaxed) {
                // The terminal has echoed `^C`, and left the cursor after it.
                console.aside(&Text::default())?;
            }
            notes.extend(recovery.keep(&session.workspace.state));
            if !show(&reply, session, console)? {
                session.end_activity();
            }
            if reply.quits {
                return console.flush();
            }
        }
        if let Some(helper) = editor.helper_mut() {
            helper.state = session.workspace.state.clone();
        }
    }
}

/// Shows a reply, waiting for keys where it asks to. Says whether the user stayed to its end.
fn show(reply: &Reply, session: &mut Session, console: &mut Console) -> io::Result<bool> {
    let mut screens = std::mem::take(&mut session.screens).into_iter();
    for block in &reply.blocks {
        match block {
            // Ctrl-C came while it was being made ready.
            Block::Screen | Block::Pause if session.workspace.is_cancelled() => return Ok(false),
            Block::Screen if let Some(mut screen) = screens.next() => {
                with_deep_stack(|| keys::run(&mut *screen, console))
                    .map_err(|problem| io::Error::other(problem.message))??;
                session.picture = screen.keepsake().or(session.picture.take());
            }
            Block::Pause if !is_dumb() && !keys::pause(console)? => {
                return Ok(false);
            }
            other => console.show(other)?,
        }
    }
    Ok(true)
}
