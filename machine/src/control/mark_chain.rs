//! The *mark chain*, through which the library reads the marks and the prompts of a continuation.
//!
//! It is an ordinary list, laid out as [`Control::MarkChain`] says, and holds no frames. It is made
//! only when a program asks for it. Each metacontinuation frame then remembers its part, so the next
//! request walks only the frames that are new.
//!
//! [`Control::MarkChain`]: landin_frontend::core::Control::MarkChain

use super::jump::full_continuation;
use super::replace::shared_metacontinuation;
use super::subcontinuation::{PIECE, Reinstate, piece};
use super::{FrameKind, MetaFrame};
use crate::heap::{Heap, Kind, Value};

/// Up to this many new frames are handled by recursion, which allocates no list of them.
const FEW: usize = 8;

pub(super) fn mark_chain(heap: &mut Heap, meta: MetaFrame) -> Value {
    chain_within(heap, meta, FEW)
}

fn chain_within(heap: &mut Heap, meta: MetaFrame, depth: usize) -> Value {
    if let Some(chain) = meta.known_chain() {
        return chain;
    }
    if depth == 0 {
        let new: Vec<_> = meta.outwards().take_while(|m| m.known_chain().is_none()).collect();
        return new.into_iter().rfold(Value::NIL, |_, meta| mark_chain(heap, meta));
    }
    let outer = meta.outer().map_or(Value::NIL, |outer| chain_within(heap, outer, depth - 1));
    let chain = linked(heap, meta.kind(), meta.first(), outer);
    meta.remember_chain(heap, chain);
    chain
}

/// The chain inside a frame that has this kind and first operand.
fn linked(heap: &mut Heap, kind: FrameKind, first: Value, outer: Value) -> Value {
    let [marks, tag] = match kind {
        FrameKind::Marks => [first, Value::FALSE],
        FrameKind::Prompt => [Value::FALSE, first],
        _ => return outer,
    };
    let link = heap.make(Kind::Vector, &[marks, tag, Value::FALSE]);
    heap.cons(link, outer)
}

/// The rule for `%describe`.
pub(super) fn describe(heap: &mut Heap, k: Value) -> Value {
    let k = k.as_procedure().expect("the library has checked that it is a continuation");
    let (sort, tag, chain) = if k.kind() == Kind::Continuation {
        ("replacing", Value::DEFAULT_TAG, mark_chain(heap, full_continuation(k).1))
    } else if let Some(meta) = shared_metacontinuation(k) {
        ("replacing", k.get(1), mark_chain(heap, meta))
    } else {
        let (how, tag) = (Reinstate::of(k), k.get(1));
        let prompt = linked(heap, FrameKind::Prompt, tag, Value::NIL);
        let (sort, end) = match how {
            Reinstate::Bare => ("composable", Value::NIL),
            Reinstate::UnderReset | Reinstate::UnderReset0 => ("delimited", prompt),
            Reinstate::Replacing => ("replacing", prompt),
        };
        let pieces = (1..k.len() / PIECE).map(|index| piece(k, index));
        (sort, tag, pieces.rfold(end, |outer, (kind, first, ..)| linked(heap, kind, first, outer)))
    };
    let (sort, rest) = (heap.symbol(sort), heap.cons(tag, chain));
    heap.cons(sort, rest)
}
