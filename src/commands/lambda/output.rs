//! Writes results as text or as JSON.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, StdoutLock, Write};

use landin_calculus::limits::Limit;
use landin_calculus::reduce::Reduction;
use landin_calculus::syntax::{Notation, Style};
use landin_calculus::term::Term;
use serde_json::{Value, json};

use crate::commands::console::{Failure, Outcome};
use crate::commands::status::Status;

pub struct Output {
    pub json: bool,
    pub style: Style,
    stdout: BufWriter<StdoutLock<'static>>,
    /// How writing has gone so far. Nothing more is written after an error.
    written: io::Result<()>,
    limit: Option<Limit>,
}

impl Output {
    pub fn new(json: bool, notation: Notation) -> Output {
        let (style, stdout) =
            (Style { notation, marks: false }, BufWriter::new(io::stdout().lock()));
        Output { json, style, stdout, written: Ok(()), limit: None }
    }

    pub fn line(&mut self, text: impl Display) {
        if self.written.is_ok() {
            self.written = writeln!(self.stdout, "{text}");
        }
    }

    pub fn term(&mut self, prefix: &str, term: Term) {
        self.line(format_args!("{prefix}{}", self.style.print(term)));
    }

    /// One line for each term, with the rule that led to it and the next redex marked.
    pub fn reduction(&mut self, reduction: &Reduction) {
        let mut label = margin(' ', "");
        for step in &reduction.steps {
            self.line(label + &self.style.print_with_redex(step.before, &step.path));
            label = margin('→', step.rule.name());
        }
        self.term(&label, reduction.end());
    }

    /// Goes on from the end of `reduction`, which is already shown, back to its start.
    pub fn expansion(&mut self, reduction: &Reduction) {
        for step in reduction.steps.iter().rev() {
            let term = self.style.print_with_redex(step.before, &step.path);
            self.line(margin('←', step.rule.name()) + &term);
        }
    }

    /// The status of a run that `limit` may have stopped. The limit is reported after the results.
    pub fn status(&mut self, limit: Option<Limit>) -> Status {
        self.limit = limit;
        limit.map_or(Status::Success, |_| Status::Limit)
    }

    pub fn finish(mut self, outcome: Outcome) -> Outcome {
        match (self.written.and(self.stdout.flush()), self.limit) {
            // A closed pipe must not turn a verdict into success.
            (Err(error), _) if error.kind() != ErrorKind::BrokenPipe => {
                Err(Failure::of_output(error))
            }
            (_, Some(limit)) => outcome.and_then(|status| {
                let message =
                    format!("the limit on {} was reached; {}", limit.name(), advice(limit));
                Err(Failure::new(status, message))
            }),
            _ => outcome,
        }
    }
}

fn margin(arrow: char, rule: &str) -> String {
    format!("{arrow} {rule:<6} ")
}

pub fn advice(limit: Limit) -> &'static str {
    match limit {
        Limit::Steps => "--max-steps raises it",
        Limit::Memory => "--max-memory raises it",
    }
}

pub fn count_steps(steps: u64) -> String {
    format!("{steps} step{}", if steps == 1 { "" } else { "s" })
}

pub fn term_json(term: Term) -> Value {
    Style::SCHEME.print(term).into()
}

/// Each step's rule, the way from the root to its redex, and the term that it gives.
pub fn steps_json(reduction: &Reduction) -> Value {
    let steps = reduction.steps.iter().map(|step| {
        let path: Vec<_> = step.path.iter().map(|branch| branch.name()).collect();
        json!({"rule": step.rule.name(), "path": path, "term": term_json(step.after)})
    });
    steps.collect()
}
