//! The REPL, driven through a pseudo-terminal and read from an emulated screen.

use std::fs;
use std::io::{Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use tempfile::tempdir;

use crate::support::assert_contains;

/// Only a test that is failing waits this long.
const PATIENCE: Duration = Duration::from_secs(60);
const ROWS: u16 = 50;

fn gradus() -> CommandBuilder {
    CommandBuilder::new(env!("CARGO_BIN_EXE_gradus"))
}

struct Repl {
    child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    emulator: vt100::Parser,
    terminal: Box<dyn MasterPty + Send>,
}

impl Repl {
    fn open(folder: &Path, columns: u16, variables: &[(&str, &str)]) -> Repl {
        let mut repl = Repl::start(gradus(), folder, columns, variables);
        repl.prompted_after("gradus");
        repl
    }

    fn start(
        mut command: CommandBuilder,
        folder: &Path,
        columns: u16,
        variables: &[(&str, &str)],
    ) -> Repl {
        let size = PtySize { rows: ROWS, cols: columns, ..PtySize::default() };
        let pair = native_pty_system().openpty(size).unwrap();

        command.env_clear();
        command.env("TERM", "xterm");
        command.env("HOME", folder);
        command.env("GRADUS_HISTORY", folder.join("history"));
        variables.iter().for_each(|(name, value)| command.env(name, value));
        let mut reader = pair.master.try_clone_reader().unwrap();
        let (sender, output) = channel();
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut bytes) {
                sender.send(bytes[..count].to_vec()).ok();
            }
        });
        Repl {
            child: pair.slave.spawn_command(command).unwrap(),
            keyboard: pair.master.take_writer().unwrap(),
            output,
            emulator: vt100::Parser::new(ROWS.try_into().unwrap(), columns.try_into().unwrap(), 0),
            terminal: pair.master,
        }
    }

    fn screen(&self) -> String {
        self.emulator.screen().contents()
    }

    fn press(&mut self, keys: &str) -> &mut Repl {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn until(&mut self, is_ready: impl Fn(&Repl) -> bool) -> &mut Repl {
        while !is_ready(self) {
            match self.output.recv_timeout(PATIENCE) {
                Ok(bytes) => self.emulator.process(&bytes),
                Err(_) => panic!("the screen stays as:\n{}", self.screen()),
            }
        }
        self
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Repl {
        self.until(|repl| repl.screen().contains(text))
    }

    /// Waits for some text, and for an empty prompt under it.
    #[track_caller]
    fn prompted_after(&mut self, text: &str) -> &mut Repl {
        self.sees(text).until(|repl| {
            let is_editing = repl.emulator.screen().bracketed_paste();
            let screen = repl.screen();
            is_editing
                && [">", "answer>", "="].contains(&screen.lines().last().unwrap_or("").trim())
        })
    }

    #[track_caller]
    fn ask(&mut self, line: &str, expected: &str) -> &mut Repl {
        self.press(line).press("\r").prompted_after(expected)
    }

    fn has_colour(&self) -> bool {
        let mut cells = (0..ROWS).flat_map(|row| (0..40).map(move |column| (row, column)));
        let colour = |(row, column)| self.emulator.screen().cell(row, column).unwrap().fgcolor();
        cells.any(|cell| colour(cell) != vt100::Color::Default)
    }

    fn leave(&mut self) {
        assert!(self.press("\x04").child.wait().unwrap().success());
    }
}

impl Drop for Repl {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}

#[test]
fn a_first_visit_fits_a_wide_or_a_narrow_window() {
    for columns in [80, 40] {
        let folder = tempdir().unwrap();
        let mut repl = Repl::open(folder.path(), columns, &[]);
        repl.ask("f = x^2*sin(3*y)", "f = x^2*sin(3*y)\nf = ");
        repl.ask(":grad f", "y: 3*x^2*cos(3*y)").sees("└─");
        repl.ask("2x²", "x: 4*x").sees("2*x^2");
        repl.ask("sinn(x)", "^^^^");
        assert!(repl.has_colour());
        let wraps = (0..ROWS).any(|row| repl.emulator.screen().row_wrapped(row));
        assert!(!wraps, "{}", repl.screen());
        repl.leave();
    }
}

#[test]
fn no_color_and_plain_terminals_are_honoured() {
    let folder = tempdir().unwrap();
    assert!(!Repl::open(folder.path(), 80, &[("NO_COLOR", "1")]).ask("x^2", "x: 2*x").has_colour());
    let mut emacs = Repl::start(gradus(), folder.path(), 80, &[("TERM", "emacs")]);
    assert!(!emacs.sees("> ").press("x^2\r").sees("x: 2*x").has_colour());
}

#[test]
fn two_repls_share_the_history_with_the_next() {
    let folder = tempdir().unwrap();
    let [mut first, mut second] = [(); 2].map(|()| Repl::open(folder.path(), 80, &[]));
    first.ask("a^2", "2*a");
    second.ask("b^3", "3*b^2").leave();
    first.ask("c^4", "4*c^3").leave();
    let mut third = Repl::open(folder.path(), 80, &[]);
    third.ask("\x1b[A", "4*c^3").ask("\x12b^", "3*b^2");
    third.press("a").sees("> a^2");
}

#[test]
fn a_history_of_the_first_format_is_recalled() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("history"), include_bytes!("../fixtures/history-format-1"))
        .unwrap();
    let mut repl = Repl::open(folder.path(), 80, &[]);
    repl.press("\x1b[A").sees(r"> \frac{1}{x}").press("\x1b[A").sees("> f = θ^2");
}

#[test]
fn a_history_is_only_ever_added_to_even_if_it_is_full_or_damaged() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("history");
    let lines: String = (0..10_000).map(|power| format!("x^{power}\n")).collect();
    let before = [b"#V2\n\xff\xfe\n", lines.as_bytes()].concat();
    fs::write(&path, &before).unwrap();
    Repl::open(folder.path(), 80, &[]).ask("y^2", "2*y").leave();
    assert!(fs::read(&path).unwrap() == [&before[..], b"y^2\n"].concat());
}

#[test]
fn tab_completes_and_a_paste_runs_line_by_line() {
    let folder = tempdir().unwrap();
    let mut repl = Repl::open(folder.path(), 80, &[]);
    repl.ask("\x1b[200~volume = r^3\nvolume\x1b[201~", "r: 3*r^2");
    repl.press(":hes\t").sees("> :hessian").ask(" vol\t", "6*r");
    repl.press("sigm\t").sees("> sigmoid");
    repl.press("\x15volume' + 2\\theta\t").sees("> volume' + 2θ");
    fs::write(folder.path().join("it's week 3.gradus"), "").unwrap();
    let start = format!("\x15:load \"{}/it\t", folder.path().display());
    repl.press(&start).sees("week 3.gradus\"");
}

#[test]
fn ctrl_c_leaves_a_quiz_on_a_plain_terminal() {
    let folder = tempdir().unwrap();
    let mut repl = Repl::start(gradus(), folder.path(), 80, &[("TERM", "dumb")]);
    repl.sees(">").press(":quiz chain, 7\r").sees("answer>").press("\x03").sees("Score");
}

#[test]
fn ctrl_c_clears_the_line_or_cancels_the_work() {
    let folder = tempdir().unwrap();
    let mut repl = Repl::open(folder.path(), 80, &[]);
    repl.ask("f = x^5", "x^5\nf = ")
        .press("oops")
        .sees("oops")
        .press("\x03")
        .prompted_after("oops");
    // So much work is pasted that it is still running when the key arrives.
    let paste = format!("\x1b[200~7*6\n{}\x1b[201~\r", ":study tan(x^2) + x*sin(e^x)\n".repeat(40));
    repl.press(&paste).sees("42").press("\x03").prompted_after("cancelled");
    repl.ask("f", "x: 5*x^4");
}

#[test]
fn slow_work_shows_how_far_it_is_until_it_is_stopped() {
    let folder = tempdir().unwrap();
    let rows: String = (1..50_000).map(|id| format!("{id},sin({id}x)^2*tan(x)\n")).collect();
    let class = folder.path().join("class.csv");
    std::fs::write(&class, format!("id,x^2*sin(3*x)/(1+x)\n{rows}")).unwrap();
    let mut repl = Repl::open(folder.path(), 200, &[]);
    repl.press(&format!(":mark {}\r", class.display())).sees("marking answer ");
    repl.sees(" of 49999... Ctrl-C stops it").press("\x03").prompted_after("cancelled");
    assert!(!repl.screen().contains("stops it"), "{}", repl.screen());
}

#[test]
fn step_takes_single_keys_and_restores_the_screen() {
    let folder = tempdir().unwrap();
    let mut repl = Repl::open(folder.path(), 100, &[]);
    repl.press(":step x^2*sin(3*x)\r").sees("0/4");
    assert!(!repl.screen().contains("product rule"));
    repl.press(" ").sees("product rule").press(" ").sees("2/4").press("d").sees("diff(x^n, x)");
    repl.press("b").sees("1/4").press("e").sees("4/4");
    repl.press("q").prompted_after("take out the common factor");
    assert!(!repl.emulator.screen().alternate_screen() && !repl.emulator.screen().hide_cursor());
    repl.press(":step :backprop x*y, x=1, y=2\r")
        .sees("[space]")
        .press("\x03")
        .prompted_after(":backprop");
    repl.ask("x^9", "9*x^8");
}

#[test]
fn a_quiz_and_a_lesson_are_played_by_keyboard() {
    let folder = tempdir().unwrap();
    let mut repl = Repl::open(folder.path(), 80, &[]);
    repl.ask(":quiz power, 1", "d/dx[9*x^4]").ask("hint", "power rule");
    repl.ask("36x^4", "did not lower it").ask("36x^3", "Question 2").ask("quit", "Score: 1 of 1");
    repl.press(":lesson tour\r");
    for shown in ["3x² + sin 2x", "> :tree f", "> :steps f", "> :plot", "> :critical"] {
        repl.until(|repl| {
            repl.screen().split_once(shown).is_some_and(|(_, rest)| rest.contains("[space]"))
        });
        repl.press(" ");
    }
    repl.prompted_after("Question 1 of 1").ask("3cos 3x", "lists the other lessons");
}

#[test]
fn definitions_survive_being_killed() {
    let folder = tempdir().unwrap();
    Repl::open(folder.path(), 80, &[]).ask("f = x^7", "x^7\nf = ");
    let mut repl = Repl::open(folder.path(), 80, &[]);
    let screen = repl.screen();
    assert_contains(&screen, "definitions back");
    let offer = screen.lines().find(|line| line.contains(":load")).unwrap();
    assert_contains(offer, ":load \"");
    repl.ask(offer.trim(), "loaded").ask("f", "x: 7*x^6");
    for file in fs::read_dir(folder.path().join("history.workspaces")).unwrap() {
        assert_eq!(file.unwrap().metadata().unwrap().permissions().mode() & 0o777, 0o600);
    }
}

#[test]
fn keys_typed_ahead_of_a_step_reach_the_prompt_after_it() {
    let folder = tempdir().unwrap();
    let mut repl = Repl::open(folder.path(), 80, &[]);
    repl.press(":step x*sin(x)\r").sees("0/2").ask(" qx^9", "x: 9*x^8");
    repl.press(":step x*cos(x)\r").sees("0/2");
}

#[test]
fn lines_of_working_break_at_their_outermost_operator() {
    let folder = tempdir().unwrap();
    let mut repl = Repl::open(folder.path(), 50, &[]);
    repl.ask(":steps (x^2 + x - 2)/(x^3 + 6)", "collect like terms");
    for row in repl.screen().lines() {
        assert!(!row.contains("(x^3 +") || row.contains("(x^3 + 6)"), "{}", repl.screen());
    }
    assert!((0..ROWS).all(|row| !repl.emulator.screen().row_wrapped(row)));
}

#[test]
fn a_student_works_a_problem_and_ctrl_c_leaves_a_quiz() {
    let folder = tempdir().unwrap();
    let mut repl = Repl::open(folder.path(), 80, &[]);
    repl.ask(":work x*e^(2*x)", "d/dx[x*e^(2*x)]").ask("hint", "product rule");
    repl.ask("e^(2x) + x d/dx[e^(2x)]", "so far").ask("e^(2x) + xe^(2x)", "chain rule");
    repl.ask("e^(2x) + 2xe^(2x)", "Done");
    repl.ask(":quiz chain, 1", "Question 1").press("\x03").prompted_after("Score");
    repl.ask("x^9", "x: 9*x^8");
}

#[test]
fn a_signal_at_the_prompt_leaves_the_terminal_as_it_was() {
    let folder = tempdir().unwrap();
    let mut repl = Repl::open(folder.path(), 80, &[]);
    let modes = |repl: &Repl| format!("{:?}", repl.terminal.get_termios().unwrap().local_flags);
    assert!(!modes(&repl).contains("ICANON"));
    let kill = format!("kill -TERM {}", repl.child.process_id().unwrap());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    repl.child.wait().unwrap();
    assert_contains(&modes(&repl), "ICANON");
}

#[test]
fn closing_the_terminal_during_a_step_ends_the_program() {
    let folder = tempdir().unwrap();
    let pair = native_pty_system().openpty(PtySize::default()).unwrap();
    let mut command = CommandBuilder::new("/bin/sh");
    command.args(["-c", "trap '' HUP; exec \"$0\"", env!("CARGO_BIN_EXE_gradus")]);
    command.env("TERM", "xterm");
    command.env("GRADUS_HISTORY", folder.path().join("history"));
    let mut child = pair.slave.spawn_command(command).unwrap();
    let (mut reader, mut keyboard) =
        (pair.master.try_clone_reader().unwrap(), pair.master.take_writer().unwrap());
    let mut wait_for = |text: &str| {
        let (mut seen, mut byte) = (Vec::new(), [0]);
        while !seen.ends_with(text.as_bytes()) {
            reader.read_exact(&mut byte).unwrap();
            seen.extend(byte);
        }
    };
    wait_for("\x1b[?2004h");
    keyboard.write_all(b":step x*sin(x)\r").unwrap();
    wait_for("[space]");
    drop((reader, keyboard, pair));
    let mut killer = child.clone_killer();
    let (sender, ended) = channel();
    std::thread::spawn(move || sender.send(child.wait().is_ok()));
    let has_ended = ended.recv_timeout(PATIENCE);
    if has_ended.is_err() {
        killer.kill().ok();
    }
    assert_eq!(has_ended, Ok(true));
}

impl Repl {
    fn resize(&mut self, columns: u16) -> &mut Repl {
        self.terminal.resize(PtySize { rows: ROWS, cols: columns, ..PtySize::default() }).unwrap();
        self.emulator.screen_mut().set_size(ROWS.try_into().unwrap(), columns.try_into().unwrap());
        self
    }
}

#[test]
fn a_tree_is_worked_out_leaves_first_and_redrawn_on_a_resize() {
    let folder = tempdir().unwrap();
    let mut repl = Repl::open(folder.path(), 80, &[]);
    repl.press(":step :tree x^2*sin(3*y*x), x\r").sees("0/4").press("\r").sees("1/4").sees("2*x");
    repl.press("\x1b[A\x1b[D").sees("[+3]").press("\t").sees("derivative by y");
    repl.resize(100).sees(&"─".repeat(100)).press("q").prompted_after("derivative by y");
    assert!(!repl.emulator.screen().alternate_screen());
    repl.ask(":grad a+b^c*d", "derivative by d").leave();
}

#[test]
fn an_answer_is_shown_in_names_first() {
    let folder = tempdir().unwrap();
    let mut repl = Repl::open(folder.path(), 80, &[]);
    repl.ask("u = x^2 + 1", "u = ").ask("diff(ln(u), x)", "2*x/u = 2*x/(x^2 + 1)").leave();
}

const RIGHT: &str = "\x1b[C";
const LEFT: &str = "\x1b[D";
const UP: &str = "\x1b[A";
const DOWN: &str = "\x1b[B";

impl Repl {
    #[track_caller]
    fn leaves_screen(&mut self, key: &str, kept: &str) -> &mut Repl {
        self.press(key)
            .until(|repl| !repl.emulator.screen().alternate_screen())
            .prompted_after(kept);
        assert!(!self.emulator.screen().hide_cursor());
        self
    }
}

#[test]
fn every_key_explores_a_graph() {
    let folder = tempdir().unwrap();
    let mut repl = Repl::open(folder.path(), 100, &[]);
    repl.press(":explore x^3 - a*x, x=-3..3, x=2, a=3\r").sees("x = 2   f = 2   f' = 9   f'' = 12");
    repl.press(RIGHT).sees("x = 2.1   f = 2.961").press(LEFT).sees("x = 2   f = 2 ");
    repl.press("s")
        .sees("h = 1, secant slope = 16")
        .press("s")
        .sees("h = 0.5, secant slope = 12.25");
    repl.press("S").sees("h = 1,").press("t").sees("degree 1: 2 + 9*(x - 2)");
    repl.press("t").sees("+ 6*(x - 2)^2").press("T").sees("degree 1:");
    repl.press("n").sees("x = 1.77777778").sees("step 1");
    repl.press("[").sees("x = sqrt(3) ≈ 1.73205   f = 0").sees("zero");
    repl.press("[")
        .sees("local min")
        .press("[")
        .sees("inflection")
        .press("]]]")
        .sees("no more that way");
    repl.press("d").sees(" f'\n").press("d").sees(" f''\n");
    repl.press("\t")
        .sees("[a = 3]")
        .press(UP)
        .sees("[a = 3.2]")
        .press(DOWN)
        .press(DOWN)
        .sees("[a = 2.8]");
    repl.press("++++++").sees("1.74").press("------").until(|repl| !repl.screen().contains("1.74"));
    repl.press("?").sees("Any key goes back").press(" ").sees("q quit");
    repl.leaves_screen("q", "[a = 2.8]").ask(":export tikz", "\\end{tikzpicture}");
}

#[test]
fn every_key_explores_a_map() {
    let folder = tempdir().unwrap();
    let mut repl = Repl::open(folder.path(), 100, &[("NO_COLOR", "1")]);
    repl.press(":explore x^3 - 3*x + a*y^2, x=-3..3, y=-3..3, x=2, y=1\r")
        .sees("f_x = 9   f_y = 2");
    repl.press(UP)
        .sees("y = 1.1 ")
        .press(LEFT)
        .sees("x = 1.9 ")
        .press(DOWN)
        .press(RIGHT)
        .sees("x = 2   y = 1 ");
    repl.press("n").sees("step 1").press("[[[").sees("x = -1   y = 0").sees("saddle");
    repl.press("]").sees("local min").press("\t").sees("[a = 1]").press(UP).sees("[a = 1.2]");
    repl.press("\t").press(UP).sees("y = 0.1 ").press("d").sees("for one variable");
    repl.press("+++").press(UP).sees("y = 0.11 ").press("---?").sees("a step down the gradient");
    repl.press(" ").sees("q quit").leaves_screen("\x03", "a = 1.2").ask("x^9", "9*x^8");
}

#[test]
fn a_live_graph_follows_the_window_and_a_study_fits_it() {
    let folder = tempdir().unwrap();
    let mut repl = Repl::open(folder.path(), 100, &[]);
    repl.press(":explore sin(x)\r").sees("q quit");
    repl.emulator.screen_mut().set_size(24u16.try_into().unwrap(), 80u16.try_into().unwrap());
    repl.terminal.resize(PtySize { rows: 24, cols: 80, ..PtySize::default() }).unwrap();
    repl.until(|repl| repl.screen().lines().nth(23).is_some_and(|row| row.contains("q quit")));
    repl.leaves_screen("q", "tangent").ask(":study (x^2+1)/(x-1)", "concave down");
    for part in ["> :study", "domain", "└", "M max", "f''"] {
        assert_contains(&repl.screen(), part);
    }
}

#[test]
fn a_lesson_opens_the_live_graph() {
    let folder = tempdir().unwrap();
    let mut repl = Repl::open(folder.path(), 80, &[]);
    repl.press(":lesson secants\r").sees("[space]").press(" ").sees("q quit");
    repl.press("ss").sees("secant slope = 2.5").press("q").sees("That limit is the");
}
