//! The command line: one module for each subcommand.

mod status;

use clap::Parser;
use status::Status;

#[derive(Parser)]
#[command(name = "landin", version, about)]
struct Cli {}

pub fn main() -> Status {
    Cli::parse();
    Status::Success
}
