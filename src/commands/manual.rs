//! `landin completions` and `landin manual`.

use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use super::Cli;
use super::console::{self, Failure, Outcome};
use super::status::Status;

/// Print a script that completes landin's commands and flags in a shell
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  landin completions bash > ~/.local/share/bash-completion/completions/landin")]
pub struct Completions {
    /// The shell
    shell: Shell,
}

/// Print the manual page
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  landin manual | man -l -")]
pub struct Manual {}

pub fn completions(args: Completions) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "landin", &mut script);
    console::print(String::from_utf8_lossy(&script)).map(|()| Status::Success)
}

/// One page for every command, since a second page could not be installed from standard output.
pub fn manual() -> Outcome {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    let (man, mut page) = (Man::new(command.clone()), Vec::new());
    let sections = [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_description_section,
        Man::render_options_section,
    ];
    sections.iter().try_for_each(|render| render(&man, &mut page)).map_err(Failure::of_output)?;
    let mut roff = Roff::new();
    verbatim(roff.control("SH", ["USAGE"]), command.get_after_help().unwrap_or_default());
    roff.control("SH", ["COMMANDS"]);
    describe_subcommands(&mut roff, &mut command);
    console::print(String::from_utf8_lossy(&page) + roff.to_roff().as_str())?;
    Ok(Status::Success)
}

fn describe_subcommands(roff: &mut Roff, parent: &mut Command) {
    for command in parent.get_subcommands_mut() {
        roff.control("SS", [command.get_bin_name().unwrap_or_default()]);
        verbatim(roff, &command.clone().term_width(72).render_long_help());
        describe_subcommands(roff, command);
    }
}

fn verbatim(roff: &mut Roff, text: &impl ToString) {
    roff.control("nf", []);
    for line in text.to_string().lines() {
        roff.text([roman(line)]);
    }
    roff.control("fi", []);
}
