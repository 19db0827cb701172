//! The continuation, and every rule that changes it other than a call or a return. Both machines
//! share this; they differ only in what a frame holds.
//!
//! A continuation is a *segment* of frames followed by a *metacontinuation*, as in Dybvig, Peyton
//! Jones and Sabry's "A monadic framework for delimited continuations". The metacontinuation is an
//! immutable list of [`MetaFrame`]s. Each stands for a prompt, a `dynamic-wind`, a parameter's
//! binding, a handler or some continuation marks, and holds the segment that lies outside it.
//!
//! ```text
//!  top segment    metacontinuation
//!  f1 f2 f3  -->  prompt t   -->  wind        -->  binding    -->  root prompt
//!                 f4 f5           (no frames)      f6
//! ```
//!
//! Frames of either sort never change, so a capture shares them and copies no ordinary frame.
//! `call/cc` keeps two pointers. A delimited continuation, or *subcontinuation*, keeps the top
//! segment and the contents of the metacontinuation frames above its prompt, and so holds on to
//! nothing outside the prompt. Calling it pushes those contents anew on top of the caller's
//! continuation. The search for a prompt walks the metacontinuation alone.
//!
//! Segments are catenable: a segment is empty, a frame (whose `next` is a segment), or a pair of
//! two segments. So composing a continuation that has no prompt of its own costs one pair, and a
//! later capture does not pay for it again. Joining an empty segment adds nothing, which keeps tail
//! calls of continuations proper.
//!
//! A jump that crosses a `dynamic-wind` must stop to run a thunk. It pushes a metacontinuation
//! frame that says what remains to be done, and goes on when the thunk returns to that frame (see
//! [`jump`]).

mod attachment;
mod call_in;
pub mod inspect;
mod jump;
mod mark_chain;
mod meta_frame;
mod recover;
mod replace;
mod segment;
mod subcontinuation;

pub use meta_frame::{ALL_BINDINGS, FrameKind, MetaFrame};
pub use segment::Segment;

use crate::fault::Fault;
use crate::heap::{Heap, Kind, Object, Signature, Value};
use crate::primitives::no_prompt;
use crate::runtime::Runtime;
use jump::{Landing, Target, full_continuation};
use landin_frontend::core::{Control, Family};
use subcontinuation::Reinstate;

/// What the machine does after a rule.
#[derive(Clone, Copy, Debug)]
pub enum Next {
    /// Return the value to the continuation.
    Return(Value),
    /// Call a procedure with no arguments.
    Force(Value),
    /// Call a procedure with one argument.
    Call(Value, Value),
    /// Call a procedure with the elements of a list.
    Apply(Value, Value),
    /// The top-level form has this value.
    Halt(Value),
}

pub type Step = Result<Next, Fault>;

/// The machine's registers for the part of the continuation that is in the heap.
#[derive(Clone, Copy)]
pub struct Continuation {
    /// The top segment is `frames` followed by `below`. With two registers, a pair of segments can
    /// be taken apart without making a new pair for every frame that is popped.
    frames: Value,
    below: Value,
    /// The number of frames in both.
    length: usize,
    meta: MetaFrame,
}

impl Continuation {
    /// The continuation of a top-level form: one prompt.
    pub fn new(rt: &mut Runtime) -> Continuation {
        let tag = if rt.options.top_level_resets { Value::DEFAULT_TAG } else { Value::UNASSIGNED };
        let meta = MetaFrame::root(&mut rt.heap, tag);
        Continuation { frames: Value::NIL, below: Value::NIL, length: 0, meta }
    }

    /// The registers as roots for a collection; give them back to [`Continuation::moved`].
    pub fn roots(&self) -> [Value; 3] {
        [self.frames, self.below, self.meta.value()]
    }

    pub fn moved(&mut self, [frames, below, meta]: [Value; 3]) {
        (self.frames, self.below, self.meta) = (frames, below, MetaFrame::of(meta));
    }

    /// The number of frames, with those of the metacontinuation.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.length + self.meta.depth()
    }

    /// The innermost frame of the metacontinuation.
    pub fn meta_frame(&self) -> MetaFrame {
        self.meta
    }

    /// The ordinary frames, innermost first, as far out as `count` frames of the metacontinuation.
    pub fn frames_within(&self, count: usize) -> impl Iterator<Item = Object> + use<> {
        let outer = self.meta.outwards().take(count).map(MetaFrame::segment);
        self.top_frames().chain(outer.flat_map(Segment::iter))
    }

    /// Carries out a control operator. The machine's frames must all be in the heap.
    #[inline(always)]
    pub fn perform(&mut self, heap: &mut Heap, operator: Control, operands: &[Value]) -> Step {
        let o = operands;
        Ok(match operator {
            Control::Prompt => {
                self.push_prompt(heap, o[0], o[1]);
                Next::Force(o[2])
            }

            Control::Composable => {
                let prompt = self.prompt(o[0])?;
                if self.has_winds_above(prompt)
                    && let Some(refusal) = self.refuse_capture(prompt)
                {
                    return Ok(refusal);
                }
                Next::Call(o[1], self.capture_above(heap, prompt, Reinstate::Bare))
            }
            Control::CallCCAt => Next::Call(o[1], self.capture_to(heap, o[0])?),
            Control::Abort => {
                let prompt = self.prompt(o[0])?;
                return self.leave(heap, prompt, Landing::Handler, o[1], Value::FALSE);
            }
            Control::CallCC => Next::Call(o[0], self.capture_all(heap)),
            Control::Wind => self.enter(heap, FrameKind::Wind, o[0], o[0], o[1]),
            Control::CallIn => return self.call_in(heap, o[0], o[1]),
            Control::Mark => self.mark(heap, o[0], o[1], o[2]),
            Control::Bind => self.bind(heap, o[0], o[1], o[2]),
            Control::Handle => self.enter(heap, FrameKind::Handler, o[0], Value::FALSE, o[1]),
            Control::Mask => self.enter(heap, FrameKind::Mask, o[0], Value::FALSE, o[1]),
            Control::LeaveWind => Next::Call(o[0], self.abandon_wind()),
            _ => match operator.family() {
                Some(family) => return self.capture_and_leave(heap, family, o[0], o[1], true),
                None => Next::Return(self.query(heap, operator, operands)),
            },
        })
    }

    /// Answers an operator that looks at the metacontinuation alone, so that the machine need not
    /// move its frames to the heap first.
    #[inline]
    pub fn query(&self, heap: &mut Heap, operator: Control, operands: &[Value]) -> Value {
        match operator {
            Control::HasPrompt => self.has_prompt(operands[0]).into(),
            Control::MarkChain => mark_chain::mark_chain(heap, self.meta),
            Control::Describe => mark_chain::describe(heap, operands[0]),
            Control::WindDepth => Value::count(self.meta.dynamic().wind_count()),
            Control::Bound => self.meta.dynamic().bound(operands[0]).unwrap_or(operands[1]),
            Control::Handlers => self.meta.dynamic().handlers(),
            _ => unreachable!("{} has no rule", operator.name()),
        }
    }

    #[inline(always)]
    pub fn has_prompt(&self, tag: Value) -> bool {
        self.meta.find_prompt(tag).is_some()
    }

    /// The one rule behind `shift`, `control`, `shift0` and `control0`. If the receiver ignores its
    /// argument, `captures` may be false, and then the top segment need not be complete.
    #[inline(always)]
    pub fn capture_and_leave(
        &mut self,
        heap: &mut Heap,
        family: Family,
        tag: Value,
        receiver: Value,
        captures: bool,
    ) -> Step {
        let landing = if family.keeps_prompt { Landing::Inside } else { Landing::Outside };
        let how = match (family.reinstates_prompt, family.keeps_prompt) {
            (false, _) => Reinstate::Bare,
            (true, true) => Reinstate::UnderReset,
            (true, false) => Reinstate::UnderReset0,
        };
        let prompt = self.prompt(tag)?;
        let k = if captures { self.capture_above(heap, prompt, how) } else { Value::FALSE };
        if self.has_winds_above(prompt) {
            let refusal = self.refuse_capture(prompt);
            return Ok(
                refusal.unwrap_or_else(|| self.leave_wind(heap, prompt, landing, receiver, k))
            );
        }
        self.land(heap, prompt, landing, receiver, k)
    }

    /// Calls a procedure of kind [`Kind::Continuation`] or [`Kind::Subcontinuation`]. Several
    /// arguments are packed as `values` would.
    #[inline(always)]
    pub fn resume(&mut self, heap: &mut Heap, k: Object, value: Value) -> Step {
        match k.kind() {
            Kind::Subcontinuation => self.compose(heap, k, value),
            _ => Ok(self.throw(heap, k, value)),
        }
    }

    /// Calls what `call/cc` captured.
    #[inline(always)]
    pub fn throw(&mut self, heap: &mut Heap, k: Object, value: Value) -> Next {
        let (segment, meta) = full_continuation(k);
        self.jump(heap, Target { segment, meta, value, subk: None })
    }

    /// Returns a value when [`Continuation::pop`] has found the top segment empty.
    #[inline(always)]
    pub fn return_to_meta_frame(&mut self, heap: &mut Heap, value: Value) -> Step {
        let meta = self.meta;
        if meta.outer().is_none() {
            return Ok(Next::Halt(value));
        }
        self.go_outside(meta);
        match meta.kind() {
            FrameKind::Leaving | FrameKind::Composing | FrameKind::Jumping | FrameKind::Calling => {
                self.continue_jump(heap, meta)
            }
            _ => Ok(Next::Return(value)),
        }
    }

    #[inline(always)]
    fn prompt(&self, tag: Value) -> Result<MetaFrame, Fault> {
        self.meta.find_prompt(tag).ok_or_else(|| no_prompt(tag))
    }

    #[inline(always)]
    fn capture_all(&mut self, heap: &mut Heap) -> Value {
        let Segment { frames, length } = self.segment(heap);
        heap.make(
            Kind::Continuation,
            &[Signature::no_code(), frames, Value::count(length), self.meta.value()],
        )
    }

    /// Calls `thunk` inside a new frame of the metacontinuation.
    fn enter(
        &mut self,
        heap: &mut Heap,
        kind: FrameKind,
        a: Value,
        b: Value,
        thunk: Value,
    ) -> Next {
        self.attach(heap, kind, a, b);
        Next::Force(thunk)
    }

    #[inline(always)]
    fn push_prompt(&mut self, heap: &mut Heap, tag: Value, handler: Value) {
        // Nothing removes a `reset`, so a second one directly inside it could never be observed.
        let is_reset = |meta: MetaFrame| meta.is_prompt(tag) && meta.second() == Value::FALSE;
        if !(handler == Value::FALSE && self.length == 0 && is_reset(self.meta)) {
            self.push_meta_frame(heap, FrameKind::Prompt, tag, handler);
        }
    }

    #[inline(always)]
    fn push_meta_frame(&mut self, heap: &mut Heap, kind: FrameKind, first: Value, second: Value) {
        let segment = self.segment(heap);
        let meta = MetaFrame::new(heap, kind, first, second, segment, self.meta);
        self.set(Segment::EMPTY, meta);
    }

    /// Pops everything up to and including `meta`, which is not the root.
    #[inline(always)]
    fn go_outside(&mut self, meta: MetaFrame) {
        self.set(meta.segment(), meta.outer().unwrap_or(meta));
    }

    #[inline(always)]
    fn set(&mut self, Segment { frames, length }: Segment, meta: MetaFrame) {
        *self = Continuation { frames, below: Value::NIL, length, meta };
    }
}
