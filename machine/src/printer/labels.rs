//! Finds the parts of a value that need a datum label.

use crate::heap::{Kind, Value};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// A walk that ends within so many steps has met no cycle, and needs no table to prove it.
const QUICK_STEPS: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    Cycles,
    All,
}

pub enum Label {
    First(u32),
    Again(u32),
}

#[derive(Default)]
pub struct Labels {
    /// A part gets its number on its first visit.
    parts: FxHashMap<Value, Option<u32>>,
    next: u32,
}

impl Labels {
    pub fn of(value: Value, sharing: Sharing) -> Labels {
        let mut labels = Labels::default();
        if !has_parts(value) || (sharing == Sharing::Cycles && is_small_tree(value)) {
            return labels;
        }
        // For each part seen, whether the walk is still inside it.
        let mut inside = FxHashMap::default();
        let mut pending = vec![(value, true)];
        while let Some((value, entering)) = pending.pop() {
            match inside.entry(value) {
                Entry::Occupied(mut seen) if !entering => *seen.get_mut() = false,
                Entry::Occupied(seen) if *seen.get() => drop(labels.parts.insert(value, None)),
                Entry::Occupied(_) => {}
                Entry::Vacant(unseen) => {
                    unseen.insert(true);
                    if sharing == Sharing::Cycles {
                        pending.push((value, false));
                    }
                    parts_backwards(value, |part| pending.push((part, true)));
                }
            }
        }
        labels
    }

    pub fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    pub fn has(&self, value: Value) -> bool {
        !self.is_empty() && self.parts.contains_key(&value)
    }

    pub fn visit(&mut self, value: Value) -> Option<Label> {
        let number = self.parts.get_mut(&value)?;
        if let Some(number) = *number {
            return Some(Label::Again(number));
        }
        *number = Some(self.next);
        self.next += 1;
        Some(Label::First(self.next - 1))
    }

    /// Labels one part by itself, with fresh numbers, until [`Labels::leave`].
    pub fn enter(&mut self, part: Value, sharing: Sharing) -> Labels {
        std::mem::replace(self, Labels { next: self.next, ..Labels::of(part, sharing) })
    }

    pub fn leave(&mut self, outer: Labels) {
        self.parts = outer.parts;
    }
}

/// Whether printing the value prints others.
fn has_parts(value: Value) -> bool {
    use Kind::{Box, Error, Record, Values, Vector};
    value.is_pair() || matches!(value.kind(), Some(Vector | Record | Box | Values | Error))
}

/// Visits those parts that have parts themselves.
fn parts_backwards(value: Value, visit: impl FnMut(Value)) {
    if let Some(pair) = value.as_pair() {
        [pair.cdr(), pair.car()].into_iter().filter(|&part| has_parts(part)).for_each(visit);
    } else if let Some(object) = value.kind().and_then(|kind| value.as_object(kind)) {
        object.iter().rev().filter(|&part| has_parts(part)).for_each(visit);
    }
}

fn is_small_tree(value: Value) -> bool {
    let (mut pending, mut steps) = (vec![value], 0);
    while let Some(value) = pending.pop() {
        let fields = value.kind().and_then(|kind| value.as_object(kind));
        steps += 1 + fields.map_or(0, |fields| fields.len());
        if steps > QUICK_STEPS {
            return false;
        }
        parts_backwards(value, |part| pending.push(part));
    }
    true
}
