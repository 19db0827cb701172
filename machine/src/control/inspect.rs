//! Continuations as plain sequences of layers, for those who only look at them.
//!
//! The continuation in the registers, a full one that `call/cc` captured and a delimited one are
//! all stored differently. Here each reads as the same thing: its frames and its metacontinuation
//! frames in one sequence, innermost first.

use super::jump::{Landing, Target, fields, full_continuation};
use super::replace::shared_metacontinuation;
use super::subcontinuation::{PIECE, Reinstate, piece, top_segment};
use super::{ALL_BINDINGS, Continuation, FrameKind, MetaFrame, Segment};
use crate::heap::{Kind, Object, Value};
use std::hash::{Hash, Hasher};

/// One part of a continuation. Two frames are equal if they are the same object, and two
/// metacontinuation frames if they have the same kind and operands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Layer {
    Frame(FrameHandle),
    MetaFrame(MetaFrameView),
}

/// The layers of a continuation, innermost first, without the prompt of the top level.
pub type Layers = Box<dyn Iterator<Item = Layer>>;

/// A frame in the heap. What it holds depends on the machine, whose view can open it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct FrameHandle(Value);

/// A metacontinuation frame, apart from all that lies outside it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct MetaFrameView {
    kind: FrameKind,
    first: Value,
    second: Value,
}

/// What a metacontinuation frame puts in force.
pub enum Operands {
    /// The handler is `#f` for a `reset`, `#t` for a `reset0`, and otherwise a procedure.
    Prompt {
        tag: Value,
        handler: Value,
    },
    Wind {
        before: Value,
        after: Value,
    },
    Barrier,
    /// An association list.
    Marks(Value),
    /// A thunk that takes the place of the value that arrives.
    Thunk(Value),
    /// The value of the parameter object that has this key.
    Binding {
        key: Value,
        value: Value,
    },
    /// The values of all parameter objects at once, as Racket's `parameterize` binds them.
    AllBindings,
    /// The handler of a `guard` comes with a procedure that aborts to the guard's clauses.
    Handler {
        handler: Value,
        to_clauses: Option<Value>,
    },
    Jump(PendingJump),
}

/// A jump that has paused to run a thunk of `dynamic-wind`, and what it will do afterwards.
pub enum PendingJump {
    Capture { tag: Value, keeps_prompt: bool, receiver: Value, k: Value },
    Abort { tag: Value, values: Value },
    Resume { k: Captured, value: Value },
}

/// A continuation that the program holds as a value.
pub struct Captured {
    pub base: Base,
    pub layers: Layers,
}

/// What a captured continuation puts its layers on when it is called.
#[derive(Clone, Copy)]
pub enum Base {
    /// The continuation of the caller.
    Caller,
    /// A new prompt, on top of the continuation of the caller.
    NewPrompt { tag: Value, handler: Value },
    /// The nearest prompt with this tag. All that is inside that prompt is dropped.
    NearestPrompt { tag: Value },
    /// The prompt of the top level. The whole continuation of the caller is dropped.
    Root,
}

impl Layer {
    pub fn prompt(tag: Value, handler: Value) -> Layer {
        Layer::meta_frame(FrameKind::Prompt, tag, handler)
    }

    pub(crate) fn meta_frame(kind: FrameKind, first: Value, second: Value) -> Layer {
        Layer::MetaFrame(MetaFrameView { kind, first, second })
    }

    fn frame(frame: Object) -> Layer {
        Layer::Frame(FrameHandle(frame.value()))
    }

    /// The kind of a metacontinuation frame. An ordinary frame has none.
    pub fn kind(self) -> Option<FrameKind> {
        if let Layer::MetaFrame(frame) = self { Some(frame.kind) } else { None }
    }

    pub fn is_prompt(self, tag: Value) -> bool {
        matches!(self, Layer::MetaFrame(frame) if frame.kind == FrameKind::Prompt && frame.first == tag)
    }
}

impl FrameHandle {
    pub(crate) fn object(self) -> Object {
        self.0.as_object(Kind::Frame).expect("only a frame is given a handle")
    }
}

impl MetaFrameView {
    pub fn kind(self) -> FrameKind {
        self.kind
    }

    /// This is `None` for a mask, which puts nothing in force but only hides a handler.
    pub fn operands(self) -> Option<Operands> {
        let MetaFrameView { kind, first, second } = self;
        Some(match kind {
            FrameKind::Prompt => Operands::Prompt { tag: first, handler: second },
            FrameKind::Wind => {
                let extent = first.as_pair()?;
                match extent.car() {
                    Value::FALSE => Operands::Barrier,
                    before => Operands::Wind { before, after: extent.cdr() },
                }
            }
            FrameKind::Binding if first == ALL_BINDINGS => Operands::AllBindings,
            FrameKind::Binding => Operands::Binding { key: first, value: second.as_pair()?.cdr() },
            FrameKind::Marks => Operands::Marks(first),
            FrameKind::Calling => Operands::Thunk(first),
            FrameKind::Handler => {
                let mut entry = first.items();
                Operands::Handler { handler: entry.next()?, to_clauses: entry.next() }
            }
            FrameKind::Mask => return None,
            FrameKind::Leaving => Operands::Jump(leaving(first, second)),
            FrameKind::Composing => Operands::Jump(composing(first, second)?),
            FrameKind::Jumping => Operands::Jump(jumping(Target::load(second))?),
        })
    }
}

impl Hash for MetaFrameView {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.kind as u8, self.first, self.second).hash(state)
    }
}

fn leaving(stored: Value, tag: Value) -> PendingJump {
    match fields(stored) {
        [landing, values, _] if landing.to_count() == Landing::Handler as usize => {
            PendingJump::Abort { tag, values }
        }
        [landing, receiver, k] => {
            let keeps_prompt = landing.to_count() == Landing::Inside as usize;
            PendingJump::Capture { tag, keeps_prompt, receiver, k }
        }
    }
}

/// What is still to be pushed is the wind whose before thunk is running, and all inside it.
fn composing(remaining: Value, value: Value) -> Option<PendingJump> {
    let remaining = remaining.as_pair()?;
    let (k, index) = (remaining.car().as_procedure()?, remaining.cdr().to_count());
    let (kind, extent, entry, _) = piece(k, index);
    let layers = delimited_layers(k, index - 1).chain([Layer::meta_frame(kind, extent, entry)]);
    Some(PendingJump::Resume {
        k: Captured { base: Base::Caller, layers: Box::new(layers) },
        value,
    })
}

fn jumping(target: Target) -> Option<PendingJump> {
    let k = match target.subk {
        Some(delimited) => Captured::of(delimited.value())?,
        None => Captured { base: Base::Root, layers: layers(target.segment.iter(), target.meta) },
    };
    Some(PendingJump::Resume { k, value: target.value })
}

impl Continuation {
    pub fn layers(&self) -> Layers {
        layers(self.top_frames(), self.meta_frame())
    }
}

/// The frames of a top segment, and then a metacontinuation.
fn layers(frames: impl Iterator<Item = Object> + 'static, innermost: MetaFrame) -> Layers {
    let meta_frames = innermost.outwards().filter(|frame| frame.outer().is_some());
    let outer =
        meta_frames.flat_map(|m| with_segment((m.kind(), m.first(), m.second(), m.segment())));
    Box::new(frames.map(Layer::frame).chain(outer))
}

/// A metacontinuation frame, and then the segment outside it.
fn with_segment(
    (kind, first, second, segment): (FrameKind, Value, Value, Segment),
) -> impl Iterator<Item = Layer> {
    std::iter::once(Layer::meta_frame(kind, first, second)).chain(segment.iter().map(Layer::frame))
}

/// The top segment of a subcontinuation, and then `count` of its metacontinuation frames.
fn delimited_layers(k: Object, count: usize) -> impl Iterator<Item = Layer> {
    let outer = (1..=count).flat_map(move |index| with_segment(piece(k, index)));
    top_segment(k).iter().map(Layer::frame).chain(outer)
}

impl Captured {
    /// The contents of the value, if it is a continuation that was captured in direct style.
    pub fn of(value: Value) -> Option<Captured> {
        if let Some(full) = value.as_object(Kind::Continuation) {
            let (segment, meta) = full_continuation(full);
            let layers = layers(segment.iter(), meta);
            return Some(Captured { base: Base::Root, layers });
        }
        let k = value.as_object(Kind::Subcontinuation)?;
        let tag = k.get(1);
        let base = match Reinstate::of(k) {
            Reinstate::Bare => Base::Caller,
            Reinstate::Replacing => Base::NearestPrompt { tag },
            how => Base::NewPrompt { tag, handler: (how == Reinstate::UnderReset0).into() },
        };
        let layers = match shared_metacontinuation(k) {
            Some(innermost) => layers(top_segment(k).iter(), innermost),
            None => Box::new(delimited_layers(k, k.len() / PIECE - 1)),
        };
        Some(Captured { base, layers })
    }
}
