//! The frames of the metacontinuation.
//!
//! Each is an immutable object with a kind, two operands, the segment outside it and a pointer to
//! the next one out. It also records its depth and its [dynamic environment](dynamic), so that
//! neither takes a walk to find.

mod dynamic;

pub use dynamic::ALL_BINDINGS;

use super::Segment;
use crate::heap::{Fixed, Heap, Kind, Value};
use dynamic::Dynamic;

/// What a metacontinuation frame stands for, and so what its two operands are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FrameKind {
    /// A tag and a handler.
    Prompt,
    /// An *extent*, which is a pair of a before and an after thunk, and an object that identifies
    /// this entry into the extent. Each resumption of a subcontinuation is a new entry.
    Wind,
    /// A parameter's key and its value.
    Binding,
    /// An exception handler, as its entry in the list of handlers.
    Handler,
    /// The entry of a handler that is running, and that is therefore not in force.
    Mask,
    /// The continuation marks of one frame, as an association list.
    Marks,
    /// An abort or a capture that goes on when an after thunk returns.
    Leaving,
    /// A call of a subcontinuation that goes on when a before thunk returns.
    Composing,
    /// A call of a full continuation that goes on when a thunk of either sort returns.
    Jumping,
    /// A thunk that is called as soon as a value arrives, for `call-in-continuation`.
    Calling,
}

impl FrameKind {
    /// Whether a frame of this kind makes a new dynamic environment. The others share that of the
    /// frame outside them.
    #[inline(always)]
    pub(in crate::control) fn changes_dynamic_environment(self) -> bool {
        self == FrameKind::Wind || self.is_attachment()
    }

    /// Whether the body of such a frame is in tail position, as far as marks can tell.
    #[inline(always)]
    pub(in crate::control) fn is_attachment(self) -> bool {
        matches!(self, FrameKind::Binding | FrameKind::Handler | FrameKind::Mask | FrameKind::Marks)
    }

    /// Packs the kind and a count into one word.
    #[inline(always)]
    pub(in crate::control) fn pack(self, count: usize) -> Value {
        Value::count(count << 4 | self as usize)
    }

    #[inline(always)]
    pub(in crate::control) fn unpack(word: Value) -> (FrameKind, usize) {
        let kind = match word.to_count() & 15 {
            0 => FrameKind::Prompt,
            1 => FrameKind::Wind,
            2 => FrameKind::Binding,
            3 => FrameKind::Handler,
            4 => FrameKind::Mask,
            5 => FrameKind::Marks,
            6 => FrameKind::Leaving,
            7 => FrameKind::Composing,
            8 => FrameKind::Jumping,
            _ => FrameKind::Calling,
        };
        (kind, word.to_count() >> 4)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct MetaFrame(Fixed<7>);

const KIND_AND_LENGTH: usize = 0;
const FIRST: usize = 1;
const SECOND: usize = 2;
const FRAMES: usize = 3;
const OUTER: usize = 4;
const DEPTH: usize = 5;
const DYNAMIC: usize = 6;

impl MetaFrame {
    /// The prompt around a top-level form.
    pub(in crate::control) fn root(heap: &mut Heap, tag: Value) -> MetaFrame {
        let dynamic = Dynamic::empty(heap).value();
        let none = Value::FALSE;
        MetaFrame::make(
            heap,
            [FrameKind::Prompt.pack(0), tag, none, Value::NIL, none, Value::ZERO, dynamic],
        )
    }

    #[inline(always)]
    pub(in crate::control) fn new(
        heap: &mut Heap,
        kind: FrameKind,
        first: Value,
        second: Value,
        segment: Segment,
        outer: MetaFrame,
    ) -> MetaFrame {
        let depth =
            Value::count((outer.depth() + segment.length + 1).min(Value::FIXNUM_MAX as usize));
        let (head, dynamic) = (kind.pack(segment.length), outer.field(DYNAMIC));
        let meta = MetaFrame::make(
            heap,
            [head, first, second, segment.frames, outer.value(), depth, dynamic],
        );
        if kind.changes_dynamic_environment() {
            let inside = outer.dynamic().inside(heap, kind, meta);
            heap.set(meta.0.object(), DYNAMIC, inside.value());
        }
        meta
    }

    #[inline(always)]
    fn make(heap: &mut Heap, fields: [Value; 7]) -> MetaFrame {
        MetaFrame(heap.fixed(Kind::MetaFrame, fields))
    }

    #[inline(always)]
    pub(in crate::control) fn of(value: Value) -> MetaFrame {
        MetaFrame::try_of(value).expect("the field holds a metacontinuation frame")
    }

    #[inline(always)]
    pub(in crate::control) fn try_of(value: Value) -> Option<MetaFrame> {
        value.as_fixed(Kind::MetaFrame).map(MetaFrame)
    }

    #[inline(always)]
    fn field(self, index: usize) -> Value {
        self.0.get(index)
    }

    #[inline(always)]
    pub fn value(self) -> Value {
        self.0.object().value_of(Kind::MetaFrame)
    }

    #[inline(always)]
    pub fn kind(self) -> FrameKind {
        FrameKind::unpack(self.field(KIND_AND_LENGTH)).0
    }

    #[inline(always)]
    pub fn first(self) -> Value {
        self.field(FIRST)
    }

    #[inline(always)]
    pub fn second(self) -> Value {
        self.field(SECOND)
    }

    /// The ordinary frames between this one and the next frame of the metacontinuation.
    #[inline(always)]
    pub fn segment(self) -> Segment {
        Segment {
            frames: self.field(FRAMES),
            length: FrameKind::unpack(self.field(KIND_AND_LENGTH)).1,
        }
    }

    /// Its kind with the length of its segment, its operands and its segment's frames.
    #[inline(always)]
    pub(in crate::control) fn contents(self) -> [Value; 4] {
        [KIND_AND_LENGTH, FIRST, SECOND, FRAMES].map(|index| self.field(index))
    }

    /// `None` for the root.
    #[inline(always)]
    pub fn outer(self) -> Option<MetaFrame> {
        MetaFrame::try_of(self.field(OUTER))
    }

    /// This frame and all those outside it.
    #[inline(always)]
    pub fn outwards(self) -> impl Iterator<Item = MetaFrame> {
        std::iter::successors(Some(self), |meta| meta.outer())
    }

    /// The number of frames of both sorts from here outwards, without the root.
    #[inline(always)]
    pub fn depth(self) -> usize {
        self.field(DEPTH).to_count()
    }

    /// The dynamic environment inside this frame.
    #[inline(always)]
    pub(in crate::control) fn dynamic(self) -> Dynamic {
        Dynamic::of(self.field(DYNAMIC))
    }

    /// The mark chain from this frame outwards, if it has been asked for before.
    pub(in crate::control) fn known_chain(self) -> Option<Value> {
        self.dynamic().chain_of(self)
    }

    pub(in crate::control) fn remember_chain(self, heap: &mut Heap, chain: Value) {
        let dynamic = self.dynamic().with_chain(heap, self, chain);
        heap.set(self.0.object(), DYNAMIC, dynamic.value());
    }

    /// Whether no `dynamic-wind` was entered or left between the two frames.
    #[inline(always)]
    pub(in crate::control) fn has_same_winds(self, other: MetaFrame) -> bool {
        self.field(DYNAMIC) == other.field(DYNAMIC)
            || self.dynamic().wind() == other.dynamic().wind()
    }

    #[inline(always)]
    pub(in crate::control) fn is_prompt(self, tag: Value) -> bool {
        self.first() == tag && self.kind() == FrameKind::Prompt
    }

    /// The innermost prompt, whatever its tag.
    pub(in crate::control) fn nearest_prompt(mut self) -> MetaFrame {
        while self.kind() != FrameKind::Prompt && !self.kind().changes_dynamic_environment() {
            self = self.outer().expect("the root is a prompt");
        }
        if self.kind() == FrameKind::Prompt { self } else { self.dynamic().prompt() }
    }

    /// The innermost prompt with the tag. A dynamic environment knows the prompt around it, so a
    /// run of winds, bindings, handlers and marks is skipped in one step.
    #[inline(always)]
    pub(in crate::control) fn find_prompt(self, tag: Value) -> Option<MetaFrame> {
        let mut meta = self;
        while !meta.is_prompt(tag) {
            meta = if meta.kind().changes_dynamic_environment() {
                meta.dynamic().prompt()
            } else {
                meta.outer()?
            };
        }
        Some(meta)
    }
}
