//! Frames whose body is in tail position: continuation marks, bindings and handlers.
//!
//! The marks of a frame are one metacontinuation frame. If the top segment is empty and that frame
//! comes next, the running code is in tail position of the marks, and a new mark joins them in place
//! of any with the same key. So a loop that sets a mark runs in constant space.
//!
//! The body of a `parameterize` or a handler is in tail position too. Its frame is slipped in under
//! the marks, which thus stay on top:
//!
//! ```text
//! (with-continuation-mark k 1 □)                    marks k=1
//! (parameterize ((p 2)) □)                          marks k=1  -->  binding p
//! (with-continuation-mark k 3 □)                    marks k=3  -->  binding p
//! ```
//!
//! A composable continuation pushes its frames by the same rules. If it is called in tail position
//! of some marks, its own outermost marks join those.

use super::{Continuation, FrameKind, Next};
use crate::heap::{Heap, Value};

/// A binding in tail position replaces one of the same parameter among this many. The bound keeps a
/// deep nest of different parameters from taking quadratic time.
const MOST_BINDINGS_SEARCHED: usize = 8;

impl Continuation {
    pub(super) fn mark(&mut self, heap: &mut Heap, key: Value, value: Value, thunk: Value) -> Next {
        let mark = heap.cons(key, value);
        let marks = heap.cons(mark, Value::NIL);
        self.enter(heap, FrameKind::Marks, marks, Value::FALSE, thunk)
    }

    pub(super) fn bind(&mut self, heap: &mut Heap, key: Value, value: Value, thunk: Value) -> Next {
        if self.length == 0 && (self.is_at_marks() || self.bindings_above(key).is_some()) {
            self.rebind(heap, key, value);
        } else {
            self.push_meta_frame(heap, FrameKind::Binding, key, value);
        }
        Next::Force(thunk)
    }

    /// Pushes a frame of any kind, with regard for the marks of the current frame.
    #[inline(always)]
    pub(super) fn attach(&mut self, heap: &mut Heap, kind: FrameKind, first: Value, second: Value) {
        if kind.is_attachment() && self.is_at_marks() {
            self.attach_at_marks(heap, kind, first, second)
        } else {
            self.push_meta_frame(heap, kind, first, second)
        }
    }

    #[inline(never)]
    fn attach_at_marks(&mut self, heap: &mut Heap, kind: FrameKind, first: Value, second: Value) {
        let mut marks = self.take_marks();
        if kind == FrameKind::Marks {
            marks = marks.map(|old| joined(heap, first, old));
        } else {
            self.push_meta_frame(heap, kind, first, second);
        }
        self.restore_marks(heap, marks);
    }

    #[inline(always)]
    fn is_at_marks(&self) -> bool {
        self.length == 0 && self.meta.kind() == FrameKind::Marks
    }

    /// Pops the marks of the current frame, if it has any.
    #[inline(always)]
    fn take_marks(&mut self) -> Option<Value> {
        let frame = Some(self.meta).filter(|_| self.is_at_marks())?;
        self.go_outside(frame);
        Some(frame.first())
    }

    #[inline(always)]
    fn restore_marks(&mut self, heap: &mut Heap, marks: Option<Value>) {
        if let Some(marks) = marks {
            self.push_meta_frame(heap, FrameKind::Marks, marks, Value::FALSE);
        }
    }

    /// If a binding of `key` is among those on top, each in tail position of the next, this is the
    /// number of them that are inside it.
    #[inline(always)]
    fn bindings_above(&self, key: Value) -> Option<usize> {
        let mut meta = self.meta;
        for count in 0..MOST_BINDINGS_SEARCHED {
            if meta.kind() == FrameKind::Binding && meta.first() == key {
                return Some(count);
            }
            meta = meta
                .outer()
                .filter(|_| meta.kind() == FrameKind::Binding && meta.segment().length == 0)?;
        }
        None
    }

    /// Pushes a binding in tail position: under any marks, and in place of one with the same key.
    #[inline(never)]
    fn rebind(&mut self, heap: &mut Heap, key: Value, value: Value) {
        let marks = self.take_marks();
        if let Some(count) = self.bindings_above(key).filter(|_| self.length == 0) {
            let mut inner = [self.meta; MOST_BINDINGS_SEARCHED];
            inner
                .iter_mut()
                .zip(self.meta.outwards())
                .take(count + 1)
                .for_each(|(slot, meta)| *slot = meta);
            self.go_outside(inner[count]);
            for kept in inner[..count].iter().rev() {
                self.push_meta_frame(heap, FrameKind::Binding, kept.first(), kept.second());
            }
        }
        self.push_meta_frame(heap, FrameKind::Binding, key, value);
        self.restore_marks(heap, marks);
    }
}

/// The new marks, and those of the old ones that have other keys. Their order means nothing.
fn joined(heap: &mut Heap, new: Value, old: Value) -> Value {
    let key = |mark: Value| mark.as_pair().map(|pair| pair.car());
    let kept = old.items().filter(|&mark| new.items().all(|other| key(other) != key(mark)));
    kept.fold(new, |marks, mark| heap.cons(mark, marks))
}
