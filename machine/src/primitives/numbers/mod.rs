//! The procedures on numbers. Each tries fixnums and floats first, then the tower in
//! [`crate::number`].

pub mod arithmetic;
pub mod bits;
pub mod comparison;
pub mod conversion;
pub mod division;
pub mod functions;
pub mod random;

use crate::fault::Fault;
use crate::heap::{Kind, Value};
use crate::number::fraction::Fraction;
use crate::number::{self, Number, Real};
use crate::runtime::Runtime;
use dashu_int::IBig;

/// Multiplying, dividing and printing bignums take up to this many times their size in scratch.
const SCRATCH: usize = 16;

/// Refuses a computation on so many bytes of digits if it would not fit in memory.
fn reserve_work(rt: &Runtime, digit_bytes: usize) -> Result<(), Fault> {
    Ok(rt.heap.reserve(digit_bytes.saturating_mul(SCRATCH))?)
}

fn reserve_for(rt: &Runtime, operands: &[Value]) -> Result<(), Fault> {
    reserve_work(rt, operands.iter().copied().map(number::digit_bytes).sum())
}

#[inline]
fn complex(value: Value) -> Result<Number, Fault> {
    number::load(value).ok_or_else(|| Fault::expected("a number", value))
}

/// The real and imaginary parts of a number, as they lie in the heap.
#[inline]
fn complex_parts(value: Value) -> Result<(Value, Value), Fault> {
    let real = || number::is_real(value).then_some((value, Value::ZERO));
    let parts = number::parts(value, Kind::Complex).or_else(real);
    parts.ok_or_else(|| Fault::expected("a number", value))
}

#[inline]
fn real(value: Value) -> Result<Real, Fault> {
    number::load_real(value).ok_or_else(|| Fault::expected("a real number", value))
}

#[inline]
fn exact_integer(value: Value) -> Result<IBig, Fault> {
    number::load_integer(value).ok_or_else(|| Fault::expected("an exact integer", value))
}

/// The value of an integer, exact or not.
fn integer(value: Value) -> Result<IBig, Fault> {
    let whole = || IBig::try_from(value.as_float().filter(|x| x.fract() == 0.0)?).ok();
    number::load_integer(value).or_else(whole).ok_or_else(|| Fault::expected("an integer", value))
}

/// Stores an integer result, as a float if any operand was one.
fn integer_like(rt: &mut Runtime, n: &IBig, operands: &[Value]) -> Value {
    match operands.iter().any(|operand| operand.as_float().is_some()) {
        true => rt.heap.float(n.to_f64().value()),
        false => number::store_integer(&mut rt.heap, n),
    }
}

#[inline(always)]
fn fixnums(a: Value, b: Value) -> Option<(i64, i64)> {
    a.as_fixnum().zip(b.as_fixnum())
}

#[inline]
fn fractions(a: Value, b: Value) -> Option<(Fraction, Fraction)> {
    Some((Fraction::of(a)?, Fraction::of(b)?))
}

/// A float, or a fixnum that a float holds exactly.
#[inline(always)]
fn as_f64(value: Value) -> Option<f64> {
    value.to_float().or_else(|| value.as_float())
}

#[cold]
fn division_by_zero() -> Fault {
    Fault::error("division by zero", &[])
}
