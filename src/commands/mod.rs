//! The command line: one module for each subcommand.

mod lambda;
mod size;
mod status;

use clap::{Parser, Subcommand};
use status::Status;

#[derive(Parser)]
#[command(name = "landin", version, about)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Lambda(lambda::Args),
}

pub fn main() -> Status {
    match Cli::parse().command {
        Command::Lambda(args) => lambda::run(args),
    }
}
