//! Exit statuses, which mean the same in every command.

use std::process::ExitCode;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Success,
    /// A syntax error, or a raised error that nothing caught.
    Error,
    /// Wrong usage, or a file that cannot be read.
    Usage,
    /// A disagreement, a counterexample, or terms that differ.
    Different,
    /// A limit was reached, so there is no answer.
    Limit,
    /// The program chose its own status with `exit`.
    Chosen(u8),
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        ExitCode::from(match status {
            Status::Success => 0,
            Status::Error => 1,
            Status::Usage => 2,
            Status::Different => 3,
            Status::Limit => 4,
            Status::Chosen(code) => code,
        })
    }
}
