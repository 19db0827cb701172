//! The dynamic environment: the handlers, parameter bindings and winds that are in force. Each
//! frame of the metacontinuation has one that sums up all the frames outside it, so that no look-up
//! walks the metacontinuation.

use super::{FrameKind, MetaFrame};
use crate::heap::{Heap, Kind, Object, Value};

#[derive(Clone, Copy)]
pub(in crate::control) struct Dynamic(Object);

const HANDLERS: usize = 0;
const BINDINGS: usize = 1;
const WIND: usize = 2;
const WIND_COUNT: usize = 3;
const PROMPT: usize = 4;
/// Only [`Dynamic::with_chain`] adds these two, so a program that reads no marks has no use for them.
const OWNER: usize = 5;
const CHAIN: usize = 6;

/// The key under which all the bindings are read or replaced as one value.
pub const ALL_BINDINGS: Value = Value::ZERO;

impl Dynamic {
    pub fn empty(heap: &mut Heap) -> Dynamic {
        Dynamic::of(heap.make(
            Kind::Internal,
            &[Value::NIL, Value::FALSE, Value::FALSE, Value::ZERO, Value::FALSE],
        ))
    }

    #[inline(always)]
    pub fn of(value: Value) -> Dynamic {
        Dynamic(value.as_object(Kind::Internal).expect("every frame has a dynamic environment"))
    }

    pub fn value(self) -> Value {
        self.0.value()
    }

    pub fn handlers(self) -> Value {
        self.0.get(HANDLERS)
    }

    /// The frame of the innermost `dynamic-wind`.
    #[inline(always)]
    pub fn wind(self) -> Option<MetaFrame> {
        MetaFrame::try_of(self.0.get(WIND))
    }

    pub fn wind_count(self) -> usize {
        self.0.get(WIND_COUNT).to_count()
    }

    /// The innermost prompt around the frame that made this environment.
    #[inline(always)]
    pub fn prompt(self) -> MetaFrame {
        MetaFrame::of(self.0.get(PROMPT))
    }

    /// The environment inside a new frame, given this one, which holds outside it.
    #[inline(always)]
    pub fn inside(self, heap: &mut Heap, kind: FrameKind, meta: MetaFrame) -> Dynamic {
        let mut fields = self.fields();
        fields[PROMPT] = meta.outer().map_or(Value::FALSE, |outer| outer.nearest_prompt().value());
        match kind {
            FrameKind::Wind => {
                fields[WIND] = meta.value();
                fields[WIND_COUNT] = Value::count(self.wind_count() + 1);
            }
            FrameKind::Binding if meta.first() == ALL_BINDINGS => fields[BINDINGS] = meta.second(),
            FrameKind::Binding => {
                let key = meta.first();
                fields[BINDINGS] = bind(heap, fields[BINDINGS], key, key.to_count(), meta.second());
            }
            FrameKind::Handler => fields[HANDLERS] = heap.cons(meta.first(), self.handlers()),
            FrameKind::Mask => match self.handlers().as_pair() {
                Some(pair) if pair.car() == meta.first() => fields[HANDLERS] = pair.cdr(),
                _ => {}
            },
            _ => {}
        }
        Dynamic(heap.fixed(Kind::Internal, fields).object())
    }

    #[inline(always)]
    fn fields(self) -> [Value; 5] {
        // With the last one read first, one check of the length serves them all.
        let prompt = self.0.get(PROMPT);
        let [handlers, bindings, wind, count] = std::array::from_fn(|index| self.0.get(index));
        [handlers, bindings, wind, count, prompt]
    }

    /// A copy that also has the mark chain of `owner`. A prompt that is pushed later shares the
    /// copy, but has another chain.
    pub fn with_chain(self, heap: &mut Heap, owner: MetaFrame, chain: Value) -> Dynamic {
        let [a, b, c, d, e] = self.fields();
        Dynamic::of(heap.make(Kind::Internal, &[a, b, c, d, e, owner.value(), chain]))
    }

    pub fn chain_of(self, meta: MetaFrame) -> Option<Value> {
        (self.0.try_get(OWNER)? == meta.value()).then(|| self.0.get(CHAIN))
    }

    /// The value of the parameter with this key, if it is bound.
    pub fn bound(self, key: Value) -> Option<Value> {
        let (mut tree, mut path) = (self.0.get(BINDINGS), key.to_count());
        if key == ALL_BINDINGS {
            return Some(tree);
        }
        loop {
            let node = tree.as_object(Kind::Internal)?;
            if node.get(0) == key {
                return Some(node.get(1));
            }
            (tree, path) = (node.get(2 + (path & 1)), path >> 1);
        }
    }
}

/// Bindings are a persistent tree of `[key, value, left, right]`, in which the bits of a key give
/// the path. So this recursion is no deeper than a key has bits.
fn bind(heap: &mut Heap, tree: Value, key: Value, path: usize, value: Value) -> Value {
    let mut fields = [key, value, Value::FALSE, Value::FALSE];
    if let Some(node) = tree.as_object(Kind::Internal) {
        fields = std::array::from_fn(|index| node.get(index));
        let branch = 2 + (path & 1);
        match fields[0] == key {
            true => fields[1] = value,
            false => fields[branch] = bind(heap, fields[branch], key, path >> 1, value),
        }
    }
    heap.make(Kind::Internal, &fields)
}
