//! The `gradus` program.

fn main() -> std::process::ExitCode {
    gradus::run_command_line()
}
