//! `call-in-continuation`. The continuation is copied with one more frame on top, which calls the
//! thunk, and the copy is resumed like any other. So resuming needs no test for a thunk.

use super::jump::{Target, full_continuation};
use super::replace::shared_metacontinuation;
use super::subcontinuation::{PIECE, Reinstate, head, top_segment};
use super::{Continuation, FrameKind, MetaFrame, Segment, Step};
use crate::heap::{Heap, Kind, Value};

impl Continuation {
    #[inline(never)]
    pub(super) fn call_in(&mut self, heap: &mut Heap, k: Value, thunk: Value) -> Step {
        let k = k.as_procedure().expect("the library has checked that it is a continuation");
        let (kind, value) = (FrameKind::Calling, Value::UNSPECIFIED);
        if k.kind() == Kind::Continuation {
            let (segment, outer) = full_continuation(k);
            let meta = MetaFrame::new(heap, kind, thunk, value, segment, outer);
            return Ok(self.jump(heap, Target { segment: Segment::EMPTY, meta, value, subk: None }));
        }
        let top = top_segment(k);
        let mut fields = head(k.get(1), Reinstate::of(k), Segment::EMPTY).to_vec();
        match shared_metacontinuation(k) {
            Some(outer) => {
                fields.push(MetaFrame::new(heap, kind, thunk, value, top, outer).value())
            }
            None => {
                fields.extend([kind.pack(top.length), thunk, value, top.frames]);
                fields.extend(k.iter().skip(PIECE));
            }
        }
        let copy = heap.make(Kind::Subcontinuation, &fields);
        self.compose(heap, copy.as_procedure().expect("it was just made"), value)
    }
}
