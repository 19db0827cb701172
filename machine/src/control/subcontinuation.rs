//! Delimited continuations: capturing a subcontinuation (`subk`), and composing it with the current
//! continuation.
//!
//! A subcontinuation is one object, made of *pieces* of four words. The first holds the top
//! segment. Each of the others is a copy of one metacontinuation frame, innermost first, without
//! its pointer to the next.
//!
//! ```text
//! piece 0                                    piece 1, 2, …
//! signature  tag  reinstate+length  frames | kind+length  first  second  frames | …
//! ```

use super::{Continuation, FrameKind, MetaFrame, Next, Segment, Step};
use crate::heap::{Heap, Kind, Object, Signature, Value};

/// What a call of a subcontinuation does before it pushes the contents.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reinstate {
    /// Nothing: `control`, `control0` and composable continuations.
    Bare,
    /// It pushes a prompt that no capture removes: `shift`.
    UnderReset,
    /// It pushes a prompt that a capture can remove: `shift0`.
    UnderReset0,
    /// It removes everything above the prompt: `call/cc` with a tag. See [`replace`](super::replace).
    Replacing,
}

impl Reinstate {
    pub fn of(subk: Object) -> Reinstate {
        use Reinstate::*;
        [Bare, UnderReset, UnderReset0, Replacing][subk.get(2).to_count() & 3]
    }
}

/// The words in a piece.
pub(super) const PIECE: usize = 4;

/// The kind, operands and segment of the metacontinuation frame that a piece holds.
#[inline(always)]
pub(super) fn piece(subk: Object, index: usize) -> (FrameKind, Value, Value, Segment) {
    let at = index * PIECE;
    let (kind, length) = FrameKind::unpack(subk.get(at));
    (kind, subk.get(at + 1), subk.get(at + 2), Segment { frames: subk.get(at + 3), length })
}

#[inline(always)]
pub(super) fn top_segment(subk: Object) -> Segment {
    Segment { frames: subk.get(3), length: subk.get(2).to_count() >> 2 }
}

#[inline(always)]
pub(super) fn head(tag: Value, how: Reinstate, top: Segment) -> [Value; PIECE] {
    [Signature::no_code(), tag, Value::count(top.length << 2 | how as usize), top.frames]
}

/// A jump with a tag recognises a wind by its extent. A wind is the same only while it has the same
/// continuation up to the prompt, so a subcontinuation that is pushed anywhere else gets new
/// extents.
fn with_new_extents(heap: &mut Heap, subk: Object) -> Object {
    let mut winds =
        (1..subk.len() / PIECE).filter(|&at| piece(subk, at).0 == FrameKind::Wind).peekable();
    if winds.peek().is_none() {
        return subk;
    }
    let copy = heap.make_with(Kind::Subcontinuation, subk.len(), |index| subk.get(index));
    let copy = copy.as_object(Kind::Subcontinuation).expect("it was just made");
    for at in winds {
        let extent = piece(subk, at).1.as_pair().expect("`dynamic-wind` makes the extent");
        let extent = heap.cons(extent.car(), extent.cdr());
        heap.set(copy, at * PIECE + 1, extent);
    }
    copy
}

impl Continuation {
    /// Captures everything above `prompt`.
    #[inline(always)]
    pub(super) fn capture_above(
        &self,
        heap: &mut Heap,
        prompt: MetaFrame,
        how: Reinstate,
    ) -> Value {
        let head = head(prompt.first(), how, self.segment(heap));
        if self.meta == prompt {
            heap.make(Kind::Subcontinuation, &head)
        } else {
            self.capture_with_pieces(heap, prompt, head)
        }
    }

    fn capture_with_pieces(
        &self,
        heap: &mut Heap,
        prompt: MetaFrame,
        head: [Value; PIECE],
    ) -> Value {
        let count = self.meta.outwards().take_while(|meta| *meta != prompt).count();
        let (mut fields, mut meta) = (head, self.meta);
        heap.make_with(Kind::Subcontinuation, (1 + count) * PIECE, |index| {
            if index > 0 && index % PIECE == 0 {
                fields = meta.contents();
                meta = meta.outer().unwrap_or(meta);
            }
            fields[index % PIECE]
        })
    }

    /// Calls a subcontinuation.
    #[inline(always)]
    pub fn compose(&mut self, heap: &mut Heap, subk: Object, value: Value) -> Step {
        let (tag, how) = (subk.get(1), subk.get(2).to_count() & 3);
        if how == Reinstate::Replacing as usize {
            return self.replace(heap, subk, value);
        } else if how != Reinstate::Bare as usize {
            self.push_prompt(heap, tag, (how == Reinstate::UnderReset0 as usize).into());
        }
        if subk.len() == PIECE {
            self.push_segment(heap, top_segment(subk));
            return Ok(Next::Return(value));
        }
        let is_on_prompt = self.length == 0 && self.meta.is_prompt(tag);
        let subk = if is_on_prompt { subk } else { with_new_extents(heap, subk) };
        Ok(self.push_pieces(heap, subk, subk.len() / PIECE - 1, value))
    }

    /// Pushes the pieces from `outermost` inwards, and then returns `value` to them. At a wind it
    /// stops to run the before thunk.
    fn push_pieces(
        &mut self,
        heap: &mut Heap,
        subk: Object,
        outermost: usize,
        value: Value,
    ) -> Next {
        for index in (1..=outermost).rev() {
            let (kind, first, second, segment) = piece(subk, index);
            self.push_segment(heap, segment);
            if let Some(extent) = first.as_pair().filter(|_| kind == FrameKind::Wind) {
                let remaining = heap.cons(subk.value(), Value::count(index));
                return self.enter(heap, FrameKind::Composing, remaining, value, extent.car());
            }
            self.attach(heap, kind, first, second);
        }
        self.push_segment(heap, top_segment(subk));
        Next::Return(value)
    }

    /// Goes on after the before thunk of piece `index` has returned.
    pub(super) fn continue_composing(
        &mut self,
        heap: &mut Heap,
        subk: Object,
        index: usize,
        value: Value,
    ) -> Next {
        let (_, extent, ..) = piece(subk, index);
        self.enter_extent(heap, extent);
        self.push_pieces(heap, subk, index - 1, value)
    }

    /// Pushes a wind whose before thunk has run, as a new entry into its extent.
    pub(super) fn enter_extent(&mut self, heap: &mut Heap, extent: Value) {
        let entry = heap.cons(Value::FALSE, Value::FALSE);
        self.push_meta_frame(heap, FrameKind::Wind, extent, entry);
    }
}
