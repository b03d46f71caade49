//! `:work` in progress: the student leads, and each line is judged as it comes.

use super::reply::Replier;
use super::word::Word;
use crate::kernel::expr::Stored;
use crate::language::notation::{Prose, Role};
use crate::language::syntax::Diagnostic;
use crate::output::answer::Answer;
use crate::output::render::{Text, page};
use crate::shell::workspace::{Play, Response, Workspace};
use crate::tutor::Accepted;

#[derive(Debug)]
pub struct Working {
    problem: String,
    /// The user's names as they were at the start.
    workspace: Workspace,
    /// What each line that was accepted added to the work.
    lines: Vec<Vec<Accepted<Stored>>>,
    has_hinted: bool,
    is_solved: bool,
    pub is_over: bool,
}

impl Working {
    pub const WORDS: &[Word] = &[Word::Hint, Word::Back, Word::Show, Word::Quit];

    pub fn start(
        problem: String,
        user: &Workspace,
        replier: &mut Replier,
    ) -> Result<Working, Diagnostic> {
        let mut workspace = user.sibling();
        workspace.state = user.state.clone();
        let mut working = Working {
            problem,
            workspace,
            lines: Vec::new(),
            has_hinted: false,
            is_solved: false,
            is_over: false,
        };
        working.show_latest(replier)?;
        replier.say(page(
            "Type the next line, or a rule's name; or `hint`, `back`, `show` or `quit`.",
            replier.view,
        ));
        Ok(working)
    }

    /// Shows the last good line, or the problem.
    fn show_latest(&mut self, replier: &mut Replier) -> Result<(), Diagnostic> {
        replier.is_narrating = true;
        let mut response = self.workspace.pose(&self.problem, Default::default());
        if let Some(entry) = self.lines.iter().flatten().rfind(|entry| !entry.is_aside) {
            let line = entry.line.restore(&mut self.workspace.algebra);
            let template = if self.workspace.algebra.is_statement(line) { "{}" } else { "= {}" };
            response.answer = Ok(Answer::Posed(Prose::new(template, &[line])));
        }
        replier.respond(&self.workspace, response).map(drop)
    }

    /// The judgement of one more line after the problem has been solved, if it can be judged.
    pub fn afterthought(&mut self, line: &str) -> Option<Response> {
        let is_open = self.is_solved && Word::is_taken(line, &[]);
        let response = is_open.then(|| self.play(Play::Typed(line)))?;
        matches!(response.answer, Ok(Answer::Worked(_))).then_some(response)
    }

    fn play(&mut self, next: Play) -> Response {
        self.workspace.work(&self.problem, &self.lines.concat(), next)
    }

    pub fn respond(&mut self, line: &str, replier: &mut Replier) -> Result<(), Diagnostic> {
        replier.is_narrating = true;
        let next = match Word::of(line, Working::WORDS) {
            Some(Word::Hint) => {
                Play::Hint { is_first: !std::mem::replace(&mut self.has_hinted, true) }
            }
            Some(Word::Show) => Play::Show,
            Some(Word::Back) => {
                self.has_hinted = false;
                self.lines.pop().ok_or_else(|| Diagnostic::new("there is no line to take back"))?;
                return self.show_latest(replier);
            }
            Some(_) => {
                (self.is_over, self.is_solved) = (true, false);
                replier.say(Text::of(Role::Faint, "Stopped."));
                return Ok(());
            }
            None => Play::Typed(line),
        };
        let response = self.play(next);
        self.take(response, replier)
    }

    /// Shows the response to a move, and keeps its line if that was accepted.
    pub fn take(&mut self, response: Response, replier: &mut Replier) -> Result<(), Diagnostic> {
        replier.is_narrating = true;
        if let Answer::Worked(worked) = replier.respond(&self.workspace, response)?
            && worked.judgement.is_accepted()
        {
            let stored =
                |entry: &Accepted| entry.map(|&own| Stored::capture(&self.workspace.algebra, own));
            self.lines.push(worked.entries.iter().map(stored).collect());
            (self.has_hinted, self.is_over) = (false, worked.judgement.is_done());
            self.is_solved |= self.is_over;
        }
        Ok(())
    }
}
