//! Bitwise operations on exact integers, in two's complement, with the names of SRFI 151.

use super::{exact_integer, fixnums, reserve_for, reserve_work};
use crate::heap::Value;
use crate::number::store_integer;
use crate::primitives::{Outcome, Primitive, at_least, fixed};
use crate::runtime::Runtime;
use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

pub const ALL: &[Primitive] = &[
    at_least("bitwise-and", 0, |rt, a| fold(rt, a, -1, |a, b| a & b, |a, b| a & b)),
    at_least("bitwise-ior", 0, or),
    at_least("bitwise-or", 0, or),
    at_least("bitwise-xor", 0, |rt, a| fold(rt, a, 0, |a, b| a ^ b, |a, b| a ^ b)),
    fixed("bitwise-not", 1, |rt, a| Ok(store_integer(&mut rt.heap, &!exact_integer(a[0])?))),
    fixed("arithmetic-shift", 2, shift),
    fixed("bit-count", 1, |_, a| {
        // A negative number has endless ones, so its zeros are counted.
        let n = exact_integer(a[0])?;
        let n = if n < IBig::ZERO { !n } else { n };
        Ok(Value::count(n.unsigned_abs().count_ones()))
    }),
];

fn or(rt: &mut Runtime, operands: &[Value]) -> Outcome {
    fold(rt, operands, 0, |a, b| a | b, |a, b| a | b)
}

#[inline(always)]
fn fold(
    rt: &mut Runtime,
    operands: &[Value],
    identity: i64,
    small: impl Fn(i64, i64) -> i64,
    large: fn(IBig, IBig) -> IBig,
) -> Outcome {
    if let Some(n) = operands.iter().try_fold(identity, |n, next| Some(small(n, next.as_fixnum()?)))
    {
        return Ok(Value::fixnum(n));
    }
    reserve_for(rt, operands)?;
    let mut result = identity.into();
    for &operand in operands {
        result = large(result, exact_integer(operand)?);
    }
    Ok(store_integer(&mut rt.heap, &result))
}

/// Left for a positive count, right for a negative one.
fn shift(rt: &mut Runtime, arguments: &[Value]) -> Outcome {
    match fixnums(arguments[0], arguments[1]) {
        Some((n, count @ ..=0)) => return Ok(Value::fixnum(n >> (-count).min(63))),
        Some((n, count @ ..63)) if (n << count) >> count == n => {
            return Ok(rt.heap.integer(n << count));
        }
        _ => {}
    }
    let (n, count) = (exact_integer(arguments[0])?, exact_integer(arguments[1])?);
    let distance = usize::try_from((&count).unsigned_abs()).unwrap_or(usize::MAX);
    let shifted = if count < IBig::ZERO || n.is_zero() {
        let everything = n.bit_len() + 1;
        n >> distance.min(everything)
    } else {
        reserve_work(rt, distance / 8 + n.bit_len() / 8)?;
        n << distance
    };
    Ok(store_integer(&mut rt.heap, &shifted))
}
