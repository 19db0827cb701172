//! The `landin` command.

mod commands;
mod report;

fn main() -> std::process::ExitCode {
    commands::main().into()
}
