//! The continuation of a program in CPS. The machine knows nothing of it: it is made of ordinary
//! closures, and of the data that `cps-runtime.scm` keeps.
//!
//! A closure that the transform made as a continuation stands for one frame, and has captured the
//! next one. Such a chain is a segment. The runtime keeps all segments but the innermost in a list
//! of metacontinuation frames.

use super::{FrameKind, Layer, Value};
use crate::heap::{Kind, Location};
use crate::runtime::Runtime;

pub use crate::runtime::{is_continuation, next_continuation};

/// A metacontinuation frame, with the segment outside it.
pub struct Entry {
    /// This is `None` where one segment has been composed with another, with nothing between them.
    pub meta_frame: Option<Layer>,
    /// The innermost continuation of the segment.
    pub k: Value,
}

/// Reads the runtime's metacontinuation in one run, and remembers where it is kept.
#[derive(Default)]
pub struct Metacontinuation(Option<Location>);

impl Metacontinuation {
    /// The entries, innermost first, without the prompt of the top level.
    pub fn entries<'r>(&mut self, rt: &'r Runtime) -> impl Iterator<Item = Entry> + use<'r> {
        let find = || rt.globals().find(|&(id, _)| rt.frontend.global_name(id) == "%meta-register");
        self.0 = self.0.or_else(|| Some(find()?.1));
        let first = self.0.and_then(|register| register.get().as_pair()?.car().as_pair());
        let pairs = std::iter::successors(first, |pair| pair.cdr().as_pair());
        let entries = pairs.filter(|pair| pair.cdr().is_pair());
        let entries = entries.filter_map(|pair| entry(rt, pair.car().as_pair()?.car()));
        // Segments that were composed one on another are kept as a tree of continuations.
        entries.flat_map(|entry| leaves(entry.k).map(move |k| Entry { k, ..entry }))
    }
}

/// Decodes the runtime's `#(kind key value k)`.
fn entry(rt: &Runtime, vector: Value) -> Option<Entry> {
    let vector = vector.as_object(Kind::Vector)?;
    let [kind, key, value, k] = [0, 1, 2, 3].map(|index| vector.try_get(index));
    let kind = match rt.heap.name_of(kind?)? {
        "prompt" => FrameKind::Prompt,
        "wind" => FrameKind::Wind,
        "bind" => FrameKind::Binding,
        "handle" => FrameKind::Handler,
        "mask" => FrameKind::Mask,
        "marks" => FrameKind::Marks,
        _ => return Some(Entry { meta_frame: None, k: k? }),
    };
    Some(Entry { meta_frame: Some(Layer::meta_frame(kind, key?, value?)), k: k? })
}

/// The leaves of a tree of pairs, from left to right.
fn leaves(tree: Value) -> impl Iterator<Item = Value> {
    let mut pending = vec![tree];
    std::iter::from_fn(move || {
        while let Some(pair) = pending.last()?.as_pair() {
            pending.pop();
            pending.extend([pair.cdr(), pair.car()]);
        }
        pending.pop()
    })
}
