//! Leaving for a prompt, and jumping to a full continuation, with the `dynamic-wind` thunks that
//! lie on the way. Each thunk runs just outside its own link.

use super::{Continuation, Link, Mark, Next, Segment, Step};
use crate::fault::Fault;
use crate::heap::{Heap, Kind, Signature, Value};
use crate::primitives::expect;

/// What happens on reaching the prompt.
#[derive(Clone, Copy)]
pub(super) enum Landing {
    /// Call a receiver with `k`, inside the prompt.
    Inside,
    /// Abort with a thunk that calls a receiver with `k`.
    Outside,
    /// Abort with a list of values.
    Handler,
}

impl Continuation {
    /// Removes everything above `prompt`. `what` is the receiver, or the list of values.
    #[inline(always)]
    pub(super) fn leave(
        &mut self,
        heap: &mut Heap,
        prompt: Link,
        landing: Landing,
        what: Value,
        k: Value,
    ) -> Step {
        if self.link != prompt && !self.link.has_same_winds(prompt) {
            return Ok(self.leave_wind(heap, prompt.first(), landing, what, k));
        }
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

    /// Leaves the innermost wind. The prompt is looked up again after its thunk, which may have
    /// been captured and resumed elsewhere.
    #[cold]
    fn leave_wind(
        &mut self,
        heap: &mut Heap,
        tag: Value,
        landing: Landing,
        what: Value,
        k: Value,
    ) -> Next {
        let wind = self.link.dynamic().wind().expect("a wind lies above the prompt");
        let remaining = heap.make(Kind::Internal, &[Value::count(landing as usize), what, k]);
        self.go_outside(wind);
        self.enter(heap, Mark::Leaving, remaining, tag, thunks(wind).1)
    }

    /// Goes outside the innermost wind, and gives its after thunk; `#f` if there is none.
    #[cold]
    pub(super) fn abandon_wind(&mut self) -> Value {
        let Some(wind) = self.link.dynamic().wind() else { return Value::FALSE };
        self.go_outside(wind);
        thunks(wind).1
    }

    /// Makes `segment` and `link` the continuation, and returns `value` to it.
    #[inline(always)]
    pub(super) fn jump(
        &mut self,
        heap: &mut Heap,
        segment: Segment,
        link: Link,
        value: Value,
    ) -> Next {
        if self.link == link || self.link.has_same_winds(link) {
            self.set(segment, link);
            return Next::Return(value);
        }
        let target = heap.make(
            Kind::Internal,
            &[segment.frames, Value::count(segment.length), link.value(), value],
        );
        let route = route(heap, self.link, link);
        self.follow(heap, route, target)
    }

    /// Runs the next thunk of a route, or arrives.
    fn follow(&mut self, heap: &mut Heap, route: Value, target: Value) -> Next {
        let Some((stop, rest)) = route.as_pair().and_then(|p| Some((p.car().as_pair()?, p.cdr())))
        else {
            let [frames, length, link, value] = fields(target);
            self.set(Segment { frames, length: length.to_count() }, Link::of(link));
            return Next::Return(value);
        };
        self.go_outside(Link::of(stop.car()));
        self.enter(heap, Mark::Jumping, rest, target, stop.cdr())
    }

    /// Goes on with what `link` was waiting to do, now that its thunk has returned.
    #[cold]
    pub(super) fn go_on(&mut self, heap: &mut Heap, link: Link) -> Step {
        match link.mark() {
            Mark::Leaving => {
                let [landing, what, k] = fields(link.first());
                let landing =
                    [Landing::Inside, Landing::Outside, Landing::Handler][landing.to_count()];
                self.leave(heap, self.prompt(link.second())?, landing, what, k)
            }
            Mark::Composing => {
                let remaining = expect::pair(link.first())?;
                let slice = expect::object(remaining.car(), Kind::Slice, "a slice")?;
                Ok(self.go_on_composing(heap, slice, remaining.cdr().to_count(), link.second()))
            }
            _ => Ok(self.follow(heap, link.first(), link.second())),
        }
    }
}

pub(super) fn fields<const N: usize>(value: Value) -> [Value; N] {
    let object = value.as_object(Kind::Internal).expect("the link was made with this operand");
    std::array::from_fn(|index| object.get(index))
}

/// The before and the after thunk.
fn thunks(wind: Link) -> (Value, Value) {
    let extent = wind.first().as_pair().expect("`dynamic-wind` makes the extent");
    (extent.car(), extent.cdr())
}

fn only_thunk(values: Value) -> Result<Value, Fault> {
    let only = values.as_pair().filter(|pair| pair.cdr() == Value::NIL).map(|pair| pair.car());
    only.ok_or_else(|| {
        Fault::error("the default prompt handler takes one thunk, but was given", &[values])
    })
}

/// The list of `(link . thunk)` to run on the way from one metacontinuation to another.
#[cold]
fn route(heap: &mut Heap, from: Link, to: Link) -> Value {
    let count = |wind: Option<Link>| wind.map_or(0, |wind| wind.dynamic().wind_count());
    let (mut left, mut entered) = (Vec::new(), Vec::new());
    let (mut here, mut there) = (from.dynamic().wind(), to.dynamic().wind());
    while here != there {
        let deeper = count(here) >= count(there);
        let (wind, passed) =
            if deeper { (&mut here, &mut left) } else { (&mut there, &mut entered) };
        passed.extend(*wind);
        *wind = wind.and_then(Link::outer).and_then(|outer| outer.dynamic().wind());
    }
    // Composing a slice copies its links, so different links may stand for one extent.
    while left.last().zip(entered.last()).is_some_and(|(a, b)| a.first() == b.first()) {
        left.pop();
        entered.pop();
    }
    let afters = left.iter().map(|&wind| (wind, thunks(wind).1));
    let befores = entered.iter().rev().map(|&wind| (wind, thunks(wind).0));
    afters.chain(befores).rfold(Value::NIL, |rest, (wind, thunk)| {
        let stop = heap.cons(wind.value(), thunk);
        heap.cons(stop, rest)
    })
}
