//! What the primitives on vectors, strings and bytevectors have in common: indices, ranges, sizes
//! and chains of comparisons.

use super::{Outcome, expect};
use crate::fault::{Class, Fault, Limit};
use crate::heap::{Heap, Value};
use std::ops::Range;

pub const PAIR_BYTES: usize = 16;

/// `arguments[1]` as an index into `arguments[0]`, which has `length` elements.
#[inline]
pub fn index(arguments: &[Value], length: usize) -> Result<usize, Fault> {
    match arguments[1].as_fixnum() {
        Some(index) if (index as usize) < length => Ok(index as usize),
        _ => Err(out_of_range(arguments[1], arguments[0])),
    }
}

#[cold]
pub fn out_of_range(index: Value, sequence: Value) -> Fault {
    match index.as_fixnum() {
        Some(index) => {
            Fault::of_class(Class::Range, format!("index {index} is out of range for"), &[sequence])
        }
        None => Fault::expected("a small exact integer as an index", index),
    }
}

/// The part of a sequence between an optional start and end.
#[inline]
pub fn range(sequence: Value, length: usize, limits: &[Value]) -> Result<Range<usize>, Fault> {
    let limit = |position: usize, least: usize, default: usize| {
        let Some(&limit) = limits.get(position) else { return Ok(default) };
        let index = limit.as_fixnum().map(|n| n as usize).filter(|n| (least..=length).contains(n));
        index.ok_or_else(|| out_of_range(limit, sequence))
    };
    let start = limit(0, 0, 0)?;
    Ok(start..limit(1, start, length)?)
}

/// The same part of a string's or bytevector's elements.
#[inline]
pub fn part<'h, T>(sequence: Value, all: &'h [T], limits: &[Value]) -> Result<&'h [T], Fault> {
    Ok(&all[range(sequence, all.len(), limits)?])
}

/// For `(copy! to at from [start [end]])`: calls `copy(target, source)` with each pair of indices,
/// in an order that is right even if the two are the same sequence.
#[inline]
pub fn copy_within(
    arguments: &[Value],
    to_length: usize,
    from_length: usize,
    mut copy: impl FnMut(usize, usize),
) -> Outcome {
    let at = range(arguments[0], to_length, &arguments[1..2])?.start;
    let source = range(arguments[2], from_length, &arguments[3..])?;
    if source.len() > to_length - at {
        let message = format!("{} elements do not fit at index {at} of", source.len());
        return Err(Fault::error(message, &arguments[..1]));
    }
    let step = |offset| copy(at + offset, source.start + offset);
    let offsets = 0..source.len();
    if at <= source.start {
        offsets.for_each(step)
    } else {
        offsets.rev().for_each(step)
    }
    Ok(Value::UNSPECIFIED)
}

/// Asks for room for `count` elements of `size` bytes.
#[inline]
pub fn reserve(heap: &Heap, count: usize, size: usize) -> Result<usize, Fault> {
    let bytes = count.saturating_mul(size);
    if size == PAIR_BYTES { heap.reserve_small(bytes) } else { heap.reserve(bytes) }?;
    Ok(count)
}

/// A length that the program chose, for elements of `size` bytes.
#[inline]
pub fn length(heap: &Heap, length: Value, size: usize) -> Result<usize, Fault> {
    if let Some((false, _)) = length.as_bignum() {
        return Err(Limit::Memory.into());
    }
    reserve(heap, expect::count(length)?, size)
}

/// Whether each argument is related to the next. All are checked, whatever the answer.
#[inline]
pub fn chain<T>(
    arguments: &[Value],
    view: impl Fn(Value) -> Result<T, Fault>,
    related: impl Fn(&T, &T) -> bool,
) -> Outcome {
    let (mut previous, mut holds) = (view(arguments[0])?, true);
    for &argument in &arguments[1..] {
        let next = view(argument)?;
        holds &= related(&previous, &next);
        previous = next;
    }
    Ok(holds.into())
}
