//! Random numbers.

use super::exact_integer;
use crate::fault::Fault;
use crate::heap::Value;
use crate::number::random::Random;
use crate::number::{load_integer, store_integer};
use crate::primitives::{Outcome, Primitive, between, fixed};
use crate::runtime::Runtime;
use dashu_int::UBig;

pub const ALL: &[Primitive] = &[between("random", 0, 2, random), fixed("random-seed", 1, seed)];

/// `(random)` and `(random x)` give a float below 1 or `x`; `(random n)` and `(random low n)` give
/// an integer from 0 or `low` up to, but not including, `n`.
fn random(rt: &mut Runtime, arguments: &[Value]) -> Outcome {
    let positive = |n| UBig::try_from(n).ok().filter(|n| !n.is_zero());
    let n = match *arguments {
        [bound] if let Some(x @ f64::MIN_POSITIVE..=f64::MAX) = bound.as_float() => {
            return Ok(rt.heap.float((rt.random.fraction() * x).min(x.next_down())));
        }
        [bound] => {
            let expected = || Fault::expected("a positive exact integer or float", bound);
            rt.random.below(&load_integer(bound).and_then(positive).ok_or_else(expected)?).into()
        }
        [low, high] => {
            let start = exact_integer(low)?;
            let range = positive(exact_integer(high)? - &start);
            let range = range.ok_or_else(|| Fault::error("the range is empty:", arguments))?;
            start + rt.random.below(&range)
        }
        _ => return Ok(rt.heap.float(rt.random.fraction())),
    };
    Ok(store_integer(&mut rt.heap, &n))
}

/// Only the low 64 bits of the seed count.
fn seed(rt: &mut Runtime, arguments: &[Value]) -> Outcome {
    rt.random = Random::new(exact_integer(arguments[0])? & u64::MAX);
    Ok(Value::UNSPECIFIED)
}
