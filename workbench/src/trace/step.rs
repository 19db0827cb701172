//! A step as it is shown, whichever machine took it.

use landin_frontend::core::{Control, ControlEffect};
use landin_frontend::source::SourceMap;
use landin_frontend::span::Span;
use landin_machine::fault::{Cause, Fault};
use landin_machine::inspect::FrameKind;
use landin_machine::runtime::Runtime;

use super::readback::Reading;

/// What `--only control` keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Prompt,
    /// A value returns through a prompt.
    Leave,
    Capture,
    Abort,
    Resume,
    Wind,
    Unwind,
}

impl Event {
    pub fn name(self) -> &'static str {
        match self {
            Event::Prompt => "prompt",
            Event::Leave => "leave",
            Event::Capture => "capture",
            Event::Abort => "abort",
            Event::Resume => "resume",
            Event::Wind => "wind",
            Event::Unwind => "unwind",
        }
    }

    pub fn of_operator(operator: Control) -> Option<Event> {
        match (operator, operator.effect()) {
            (Control::Prompt, _) => Some(Event::Prompt),
            (Control::Wind, _) => Some(Event::Wind),
            (_, ControlEffect::Capture | ControlEffect::CaptureAndAbort) => Some(Event::Capture),
            (_, ControlEffect::Abort) => Some(Event::Abort),
            (_, ControlEffect::Resume) => Some(Event::Resume),
            _ => None,
        }
    }

    /// The event when a value returns to a metacontinuation frame of this kind.
    pub fn of_return(kind: FrameKind) -> Option<Event> {
        match kind {
            FrameKind::Prompt => Some(Event::Leave),
            FrameKind::Wind | FrameKind::Leaving => Some(Event::Unwind),
            FrameKind::Composing | FrameKind::Jumping => Some(Event::Wind),
            FrameKind::Binding
            | FrameKind::Handler
            | FrameKind::Mask
            | FrameKind::Marks
            | FrameKind::Calling => None,
        }
    }
}

pub struct Step<'s> {
    pub(super) heading: Heading,
    pub(super) body: Body,
    /// It is the first step that is shown of a top-level form, and an earlier form was shown too.
    pub(super) starts_form: bool,
    pub(super) sources: &'s SourceMap,
}

impl Step<'_> {
    pub fn number(&self) -> u64 {
        self.heading.number
    }

    pub fn rule(&self) -> &str {
        &self.heading.rule
    }

    /// The state as a term on one line, in the view that has terms.
    pub fn term(&self) -> Option<String> {
        if let Body::Term(reading) = &self.body { Some(reading.term.to_string()) } else { None }
    }
}

/// What every view says of a step.
pub struct Heading {
    /// The machine's own count, from 1.
    pub number: u64,
    pub rule: String,
    pub event: Option<Event>,
    /// The user's code that is running, or that called the library.
    pub span: Span,
    pub depth: usize,
}

pub enum Body {
    Term(Reading),
    Registers(Vec<Register>),
}

pub struct Register {
    /// Its key in JSON. The text has the first letter.
    pub name: &'static str,
    pub letter: char,
    pub contents: Contents,
}

pub enum Contents {
    Code(String),
    /// Names and values.
    Slots(Vec<(String, String)>),
    /// The innermost layers of a continuation.
    Layers(Vec<String>),
}

/// The most slots and layers that a register shows, and the most characters of each.
pub const MOST_SLOTS: usize = 16;
pub const MOST_LAYERS: usize = 8;
pub const WIDEST: usize = 76;

impl Contents {
    pub fn slots(mut all: impl Iterator<Item = (String, String)>) -> Contents {
        let mut slots: Vec<_> = all.by_ref().take(MOST_SLOTS).collect();
        slots.extend(all.next().map(|_| ("…".into(), "…".into())));
        Contents::Slots(slots)
    }

    pub fn layers(all: impl Iterator<Item = String>, depth: usize) -> Contents {
        let mut layers: Vec<_> = all.take(MOST_LAYERS).collect();
        layers.extend((depth > MOST_LAYERS).then(|| format!("… {} more", depth - MOST_LAYERS)));
        Contents::Layers(layers)
    }
}

/// Which steps are wanted.
#[derive(Clone, Copy)]
pub struct Selection {
    pub from: u64,
    pub to: u64,
    pub only_control: bool,
    pub unfold: bool,
}

impl Selection {
    pub const ALL: Selection =
        Selection { from: 1, to: u64::MAX, only_control: false, unfold: false };

    /// Whether the step that is about to be taken is in the range. After the range, ends the run.
    pub(super) fn includes(&self, rt: &Runtime) -> Result<bool, Fault> {
        match rt.counters.steps {
            _ if rt.in_prelude => Ok(false),
            number if number > self.to => Err(stop()),
            number => Ok(number >= self.from),
        }
    }
}

/// Ends a run without complaint, and without running any more of the program.
pub fn stop() -> Fault {
    Cause::Exit(0).into()
}
