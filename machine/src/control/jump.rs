//! Aborting to a prompt, and jumping to a full continuation, with the `dynamic-wind` thunks that
//! lie on the way.
//!
//! Rust never calls Scheme, so a jump cannot loop over the thunks. It goes just outside one wind,
//! pushes a metacontinuation frame that says what remains to be done, and has the machine call the
//! thunk. When the thunk returns to that frame, [`Continuation::continue_jump`] takes the next step. A
//! thunk can therefore be captured and resumed like any other code, even under another prompt.
//!
//! A continuation barrier is a wind with no before thunk. So only a jump or a capture that crosses
//! some wind has to look for one.

use super::{Continuation, FrameKind, MetaFrame, Next, Segment, Step};
use crate::fault::{Class, Fault};
use crate::heap::{Heap, Kind, Object, Signature, Value};
use crate::primitives::expect;

/// What an abort does when it reaches the prompt.
#[derive(Clone, Copy)]
pub(super) enum Landing {
    /// Call a receiver with `k`, inside the prompt.
    Inside,
    /// Abort with a thunk that calls a receiver with `k`, as `shift0` and `control0` do.
    Outside,
    /// Abort with a list of values.
    Handler,
}

/// Where a jump goes, and the value that it takes there.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub segment: Segment,
    pub meta: MetaFrame,
    pub value: Value,
    /// For `call/cc` with a tag, the subcontinuation from which the other fields were built.
    pub subk: Option<Object>,
}

impl Target {
    fn store(self, heap: &mut Heap) -> Value {
        let Target { segment: Segment { frames, length }, meta, value, subk } = self;
        let subk = subk.map_or(Value::FALSE, Object::value);
        heap.make(Kind::Internal, &[frames, Value::count(length), meta.value(), value, subk])
    }

    pub fn load(stored: Value) -> Target {
        let [frames, length, meta, value, subk] = fields(stored);
        let segment = Segment { frames, length: length.to_count() };
        Target {
            segment,
            meta: MetaFrame::of(meta),
            value,
            subk: subk.as_object(Kind::Subcontinuation),
        }
    }
}

impl Continuation {
    /// Removes everything above `prompt`. `what` is the receiver, or the list of values.
    #[inline(always)]
    pub(super) fn leave(
        &mut self,
        heap: &mut Heap,
        prompt: MetaFrame,
        landing: Landing,
        what: Value,
        k: Value,
    ) -> Step {
        if self.has_winds_above(prompt) {
            return Ok(self.leave_wind(heap, prompt, landing, what, k));
        }
        self.land(heap, prompt, landing, what, k)
    }

    #[inline(always)]
    pub(super) fn has_winds_above(&self, prompt: MetaFrame) -> bool {
        self.meta != prompt && !self.meta.has_same_winds(prompt)
    }

    /// The call that raises an error, if a barrier lies above the prompt.
    #[cold]
    pub(super) fn refuse_capture(&self, prompt: MetaFrame) -> Option<Next> {
        let winds = std::iter::successors(self.meta.dynamic().wind(), |&wind| outer_wind(wind));
        let above = winds.take_while(|&wind| Some(wind) != prompt.dynamic().wind());
        refusal(above, Value::TRUE)
    }

    /// Does what [`Continuation::leave`] does, when no wind lies above the prompt.
    #[inline(always)]
    pub(super) fn land(
        &mut self,
        heap: &mut Heap,
        prompt: MetaFrame,
        landing: Landing,
        what: Value,
        k: Value,
    ) -> Step {
        let handler = prompt.second();
        if handler == Value::FALSE || matches!(landing, Landing::Inside) {
            self.set(Segment::EMPTY, prompt);
        } else {
            self.go_outside(prompt);
        }
        Ok(match (landing, handler.as_bool()) {
            (Landing::Inside, _) | (Landing::Outside, Some(_)) => Next::Call(what, k),
            (Landing::Outside, None) => {
                Next::Call(handler, heap.make(Kind::Suspension, &[Signature::no_code(), what, k]))
            }
            (Landing::Handler, None) => Next::Apply(handler, what),
            (Landing::Handler, Some(_)) => Next::Force(only_thunk(what)?),
        })
    }

    /// Leaves the innermost wind. Its after thunk may be captured and resumed elsewhere, and then
    /// the prompt must be looked for again. So this records the frame from which it was found.
    #[cold]
    pub(super) fn leave_wind(
        &mut self,
        heap: &mut Heap,
        prompt: MetaFrame,
        landing: Landing,
        what: Value,
        k: Value,
    ) -> Next {
        let wind = self.meta.dynamic().wind().expect("a wind lies above the prompt");
        self.go_outside(wind);
        let remaining =
            [Value::count(landing as usize), what, k, self.meta.value(), prompt.value()];
        let remaining = heap.make(Kind::Internal, &remaining);
        self.enter(heap, FrameKind::Leaving, remaining, prompt.first(), thunks(wind).1)
    }

    /// Goes outside the innermost wind, and gives its after thunk; `#f` if there is none.
    #[cold]
    pub(super) fn abandon_wind(&mut self) -> Value {
        let Some(wind) = self.meta.dynamic().wind() else { return Value::FALSE };
        self.go_outside(wind);
        thunks(wind).1
    }

    /// Replaces the continuation with the target.
    #[inline(always)]
    pub(super) fn jump(&mut self, heap: &mut Heap, target: Target) -> Next {
        if self.meta == target.meta || self.meta.has_same_winds(target.meta) {
            self.set(target.segment, target.meta);
            return Next::Return(target.value);
        }
        self.jump_across_winds(heap, target)
    }

    #[cold]
    fn jump_across_winds(&mut self, heap: &mut Heap, target: Target) -> Next {
        let (left, entered) = crossed(self.meta, target.meta, target.subk.is_some());
        refusal(entered.iter().copied(), Value::FALSE).unwrap_or_else(|| {
            let (route, target) = (route(heap, &left, &entered), target.store(heap));
            self.follow(heap, route, target)
        })
    }

    /// Runs the first thunk of a [`route`], or arrives at the target if none is left.
    fn follow(&mut self, heap: &mut Heap, route: Value, target: Value) -> Next {
        let Some((wind, is_entered, _)) = first_stop(route) else {
            let Target { segment, meta, value, .. } = Target::load(target);
            self.set(segment, meta);
            return Next::Return(value);
        };
        self.go_outside(wind);
        let (before, after) = thunks(wind);
        self.enter(heap, FrameKind::Jumping, route, target, if is_entered { before } else { after })
    }

    /// Goes on when the first thunk of the route has returned. If the thunk was captured and
    /// resumed elsewhere, the jump starts afresh from there, so that a jump with a tag finds the
    /// prompt that is nearest now. If it was a before thunk, its extent has been entered at the new
    /// place.
    fn continue_route(&mut self, heap: &mut Heap, route: Value, stored: Value) -> Step {
        let (wind, is_entered, rest) = first_stop(route).expect("a thunk has run");
        let (target, outside) = (Target::load(stored), wind.outer().expect("no wind is the root"));
        if self.meta == outside || (target.subk.is_none() && self.meta.has_same_winds(outside)) {
            return Ok(self.follow(heap, rest, stored));
        }
        if is_entered {
            self.push_meta_frame(heap, FrameKind::Wind, wind.first(), wind.second());
        }
        match target.subk {
            Some(subk) => self.replace(heap, subk, target.value),
            None => Ok(self.jump(heap, target)),
        }
    }

    /// Goes on with the jump that `meta` describes, now that its thunk has returned.
    #[cold]
    pub(super) fn continue_jump(&mut self, heap: &mut Heap, meta: MetaFrame) -> Step {
        match meta.kind() {
            FrameKind::Leaving => {
                let [landing, what, k, from, prompt] = fields(meta.first());
                let landing =
                    [Landing::Inside, Landing::Outside, Landing::Handler][landing.to_count()];
                let has_moved = self.meta.value() != from;
                let prompt =
                    if has_moved { self.prompt(meta.second())? } else { MetaFrame::of(prompt) };
                self.leave(heap, prompt, landing, what, k)
            }
            FrameKind::Composing => {
                let remaining = expect::pair(meta.first())?;
                let subk =
                    expect::object(remaining.car(), Kind::Subcontinuation, "a subcontinuation")?;
                Ok(self.continue_composing(heap, subk, remaining.cdr().to_count(), meta.second()))
            }
            FrameKind::Calling => Ok(Next::Force(meta.first())),
            _ => self.continue_route(heap, meta.first(), meta.second()),
        }
    }
}

pub(super) fn fields<const N: usize>(value: Value) -> [Value; N] {
    let object = value.as_object(Kind::Internal).expect("the frame was made with this operand");
    std::array::from_fn(|index| object.get(index))
}

/// The top segment and the metacontinuation that `call/cc` captured.
#[inline(always)]
pub(super) fn full_continuation(k: Object) -> (Segment, MetaFrame) {
    (Segment { frames: k.get(1), length: k.get(2).to_count() }, MetaFrame::of(k.get(3)))
}

/// A route's first wind, whether it is entered, and the rest of the route.
fn first_stop(route: Value) -> Option<(MetaFrame, bool, Value)> {
    let route = route.as_pair()?;
    let stop = route.car().as_pair()?;
    Some((MetaFrame::of(stop.car()), stop.cdr().is_true(), route.cdr()))
}

/// The before and the after thunk.
fn thunks(wind: MetaFrame) -> (Value, Value) {
    let extent = wind.first().as_pair().expect("`dynamic-wind` makes the extent");
    (extent.car(), extent.cdr())
}

fn outer_wind(wind: MetaFrame) -> Option<MetaFrame> {
    wind.outer()?.dynamic().wind()
}

/// The call with which the first barrier among the winds refuses to be crossed.
fn refusal(winds: impl Iterator<Item = MetaFrame>, is_capture: Value) -> Option<Next> {
    let (_, refuse) = winds.map(thunks).find(|&(before, _)| before == Value::FALSE)?;
    Some(Next::Call(refuse, is_capture))
}

fn only_thunk(values: Value) -> Result<Value, Fault> {
    let only = values.as_pair().filter(|pair| pair.cdr() == Value::NIL).map(|pair| pair.car());
    only.ok_or_else(|| {
        let message = "the default prompt handler takes one thunk, but was given";
        Fault::of_class(Class::Arity, message, &[values])
    })
}

/// The winds that are left, and those that are entered, on the way from one metacontinuation to
/// another. Each list has the innermost first.
fn crossed(from: MetaFrame, to: MetaFrame, has_tag: bool) -> (Vec<MetaFrame>, Vec<MetaFrame>) {
    let count = |wind: Option<MetaFrame>| wind.map_or(0, |wind| wind.dynamic().wind_count());
    let (mut left, mut entered) = (Vec::new(), Vec::new());
    let (mut here, mut there) = (from.dynamic().wind(), to.dynamic().wind());
    while here != there {
        let deeper = count(here) >= count(there);
        let (wind, passed) =
            if deeper { (&mut here, &mut left) } else { (&mut there, &mut entered) };
        passed.extend(*wind);
        *wind = wind.and_then(outer_wind);
    }
    // Two frames may stand for one entry into an extent. A jump with a tag looks no further out
    // than its prompt, so for it the same extent is enough.
    let are_one = |(a, b): (&MetaFrame, &MetaFrame)| {
        a.second() == b.second() || (has_tag && a.first() == b.first())
    };
    while left.last().zip(entered.last()).is_some_and(are_one) {
        left.pop();
        entered.pop();
    }
    (left, entered)
}

/// The winds in the order in which their thunks run, as a list of `(wind . is-entered)`.
fn route(heap: &mut Heap, left: &[MetaFrame], entered: &[MetaFrame]) -> Value {
    let left = left.iter().map(|&wind| (wind, false));
    let entered = entered.iter().rev().map(|&wind| (wind, true));
    left.chain(entered).rfold(Value::NIL, |rest, (wind, is_entered)| {
        let stop = heap.cons(wind.value(), is_entered.into());
        heap.cons(stop, rest)
    })
}
