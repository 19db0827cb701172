//! Values as text. What is still to print is kept on a stack of its own, so nesting is limited by
//! memory alone. Nothing that is printed depends on the machine or on the style.

mod atoms;
pub mod labels;
mod object_set;
mod racket;

pub use racket::Racket;

use crate::fault::{Fault, Limit};
use crate::heap::{Heap, Kind, Object, Value};
use labels::{Label, Labels, Sharing};
use landin_frontend::allowance::{self, checkpoint};
use landin_frontend::span::Span;
use std::fmt::{self, Write};

/// How many bytes of a value a message shows.
const ABBREVIATED: usize = 300;
/// A string shorter than this is printed without watching memory or Ctrl-C.
const SHORT: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Strings and characters stand for themselves. Cycles get labels.
    Display,
    /// Reads back as an equal datum. Cycles get labels.
    Write,
    /// All sharing gets labels.
    WriteShared,
    /// No labels: a cycle goes on until the limit.
    WriteSimple,
    /// For a Racket file. Cycles get labels.
    Racket(Racket),
}

/// Adds the value's text to `out`. If it fails, `out` has as much as there was room or time for.
pub fn add(heap: &Heap, value: Value, mode: Mode, out: &mut String) -> Result<(), Fault> {
    let mut work = || print(heap, value, mode, out, longest(heap));
    let is_short = !value.is_pointer() || value.as_string().is_some_and(|text| text.len() < SHORT);
    let printed = if is_short { work() } else { heap.bounded(work)? };
    printed.map_err(|_| Limit::Memory.into())
}

/// Adds the value's text to `out`. Fails, with `out` full, if that would pass `limit` bytes.
pub fn print(heap: &Heap, value: Value, mode: Mode, out: &mut String, limit: usize) -> fmt::Result {
    let labels = match mode {
        Mode::Display | Mode::Write | Mode::Racket(_) => Labels::of(value, Sharing::Cycles),
        Mode::WriteShared => Labels::of(value, Sharing::All),
        Mode::WriteSimple => Labels::default(),
    };
    let out = Bounded { text: out, limit };
    Printer { heap, mode, labels, out, pending: Vec::new(), brief: false }.run(value)
}

/// The value's text, cut short with `...` if it would not fit in the program's memory.
pub fn to_string(heap: &Heap, value: Value, mode: Mode) -> String {
    let mut text = String::new();
    if add(heap, value, mode, &mut text).is_err() {
        text += "...";
    }
    text
}

/// Whether the value prints as a continuation. In CPS that is a closure to which the built-in
/// runtime has given this name.
pub fn is_continuation(heap: &Heap, value: Value) -> bool {
    matches!(value.kind(), Some(Kind::Continuation | Kind::Subcontinuation))
        || is_built_in(heap, value, "continuation")
}

/// Whether it is a procedure that the library made to stand for a continuation, as `call/ec` does.
pub fn is_proxy(heap: &Heap, value: Value) -> bool {
    is_built_in(heap, value, "%proxy")
}

fn is_built_in(heap: &Heap, procedure: Value, name: &str) -> bool {
    heap.procedure_name(procedure) == Some(name)
        && procedure.signature().is_some_and(|signature| !signature.span.is_known())
}

/// The name that a procedure is printed with.
fn printed_name(heap: &Heap, procedure: Value) -> Option<&str> {
    let is_anonymous = is_continuation(heap, procedure) || is_proxy(heap, procedure);
    heap.procedure_name(procedure).filter(|_| !is_anonymous)
}

/// The most bytes that one value may print as.
fn longest(heap: &Heap) -> usize {
    heap.max_memory() / 4
}

/// As `write`, for a message: short, and quick whatever the size or shape of the value.
pub fn abbreviated(heap: &Heap, value: Value) -> String {
    let mut text = String::new();
    let out = Bounded { text: &mut text, limit: ABBREVIATED };
    let (mode, labels) = (Mode::WriteSimple, Labels::default());
    if (Printer { heap, mode, labels, out, pending: Vec::new(), brief: true }).run(value).is_err() {
        text += "...";
    }
    text
}

struct Bounded<'t> {
    text: &'t mut String,
    limit: usize,
}

impl Write for Bounded<'_> {
    #[inline]
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        if piece.len() > self.text.capacity() - self.text.len() && self.text.len() > SHORT {
            allowance::need(2 * (self.text.len() + piece.len()));
        }
        let room = self.limit.saturating_sub(self.text.len());
        if piece.len() > room {
            self.text.push_str(&piece[..piece.floor_char_boundary(room)]);
            return Err(fmt::Error);
        }
        self.text.push_str(piece);
        Ok(())
    }
}

enum Task {
    Value(Value),
    /// What follows an element of a list.
    Rest(Value),
    /// The fields from this index on, each after a space.
    Fields(Object, usize),
    /// The same, each after its name, which is taken from the list.
    NamedFields(Object, usize, Value),
    Text(&'static str),
}

struct Printer<'h, 't> {
    heap: &'h Heap,
    mode: Mode,
    labels: Labels,
    out: Bounded<'t>,
    pending: Vec<Task>,
    /// Huge numbers are described, not spelt out.
    brief: bool,
}

impl Printer<'_, '_> {
    fn run(mut self, value: Value) -> fmt::Result {
        let is_quoted = self.mode == Mode::Racket(Racket::Print) && racket::needs_quote(value);
        self.labelled(value, if is_quoted { "'" } else { "" })?;
        while let Some(task) = self.pending.pop() {
            checkpoint(Span::NONE, || 2 * (size_of_val(&*self.pending) + self.out.text.len()));
            match task {
                Task::Value(value) => self.labelled(value, "")?,
                Task::Text(text) => self.out.write_str(text)?,
                Task::Rest(Value::NIL) => self.out.write_str(")")?,
                Task::Rest(rest) => match rest.as_pair().filter(|_| !self.stands_apart(rest)) {
                    Some(pair) => {
                        self.then(" ", [Task::Rest(pair.cdr()), Task::Value(pair.car())])?
                    }
                    None => self.then(" . ", [Task::Text(")"), Task::Value(rest)])?,
                },
                Task::Fields(object, index) => {
                    if let Some(field) = object.try_get(index) {
                        self.then(" ", [Task::Fields(object, index + 1), Task::Value(field)])?;
                    }
                }
                Task::NamedFields(object, index, names) => {
                    if let Some((field, names)) = object.try_get(index).zip(names.as_pair()) {
                        write!(self.out, " {}:", self.heap.name_of(names.car()).unwrap_or("?"))?;
                        let rest = Task::NamedFields(object, index + 1, names.cdr());
                        self.then(" ", [rest, Task::Value(field)])?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Writes the text now, and then does the tasks, last first.
    fn then<const N: usize>(&mut self, text: &str, tasks: [Task; N]) -> fmt::Result {
        self.pending.extend(tasks);
        self.out.write_str(text)
    }

    /// Whether the rest of a list must be written after a dot.
    fn stands_apart(&self, rest: Value) -> bool {
        self.labels.has(rest) || self.abbreviation(rest).is_some()
    }

    fn labelled(&mut self, value: Value, quote: &str) -> fmt::Result {
        match self.labels.visit(value) {
            Some(Label::Again(label)) => return write!(self.out, "#{label}#"),
            Some(Label::First(label)) => write!(self.out, "#{label}=")?,
            None => {}
        }
        self.out.write_str(quote)?;
        if let Mode::Racket(how) = self.mode
            && let Some(outcome) = self.as_racket(value, how)
        {
            return outcome;
        }
        if let Some(pair) = value.as_pair() {
            return self.then("(", [Task::Rest(pair.cdr()), Task::Value(pair.car())]);
        }
        let Some(object) = value.kind().and_then(|kind| value.as_object(kind)) else {
            return self.atom(value);
        };
        match object.kind() {
            Kind::Vector if object.is_empty() => self.out.write_str("#()"),
            Kind::Vector => self
                .then("#(", [Task::Text(")"), Task::Fields(object, 1), Task::Value(object.get(0))]),
            Kind::Box => self.then("#&", [Task::Value(object.get(0))]),
            Kind::Values => self.then("#<values", [Task::Text(">"), Task::Fields(object, 0)]),
            Kind::Error if object.get(1) == Value::NIL => {
                self.then("#<error ", [Task::Text(">"), Task::Value(object.get(0))])
            }
            Kind::Error => {
                let [message, irritants] = [0, 1].map(|index| Task::Value(object.get(index)));
                self.then("#<error ", [Task::Text(">"), irritants, Task::Text(" "), message])
            }
            Kind::Record if let Some(of_type) = object.get(0).as_object(Kind::RecordType) => {
                let name = atoms::type_name(self.heap, of_type);
                // The library marks a type whose fields are private.
                if let Some(name) = name.strip_prefix("%opaque-") {
                    return write!(self.out, "#<{name}>");
                }
                write!(self.out, "#<{name}")?;
                self.then("", [Task::Text(">"), Task::NamedFields(object, 1, of_type.get(1))])
            }
            _ => self.atom(value),
        }
    }
}
