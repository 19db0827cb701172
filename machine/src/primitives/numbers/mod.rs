//! The procedures on numbers. Each tries fixnums and floats first, then the tower in
//! [`crate::number`].

pub mod arithmetic;
pub mod bits;
pub mod comparison;
pub mod conversion;
pub mod division;
pub mod functions;
pub mod random;

use crate::fault::{Class, Fault, Limit};
use crate::heap::{Kind, Value};
use crate::number::apart::{before_divisor, before_product};
use crate::number::fraction::Fraction;
use crate::number::{self, Number, Real, SCRATCH, digit_bytes};
use crate::runtime::Runtime;
use dashu_int::IBig;

/// Refuses a computation on `digit_bytes` bytes of digits if it would not fit in memory.
fn reserve_work(rt: &Runtime, digit_bytes: usize) -> Result<(), Fault> {
    Ok(rt.heap.reserve(digit_bytes.saturating_mul(SCRATCH))?)
}

fn reserve_for(rt: &Runtime, operands: &[Value]) -> Result<(), Fault> {
    reserve_work(rt, operands.iter().copied().map(digit_bytes).sum())
}

/// As [`reserve_for`], before work that takes at least as long as squaring the operands.
fn prepare_for(rt: &Runtime, operands: &[Value]) -> Result<(), Fault> {
    prepare_work(rt, operands.iter().copied().map(digit_bytes).sum())
}

fn prepare_work(rt: &Runtime, bytes: usize) -> Result<(), Fault> {
    reserve_work(rt, bytes)?;
    before_product(bytes.saturating_mul(2), bytes.saturating_mul(2))
}

/// Even loading a ratio reduces it.
#[inline]
fn before_loading(value: Value) -> Result<(), Fault> {
    let has_parts = matches!(value.kind(), Some(Kind::Ratio | Kind::Complex));
    if has_parts { before_divisor(digit_bytes(value), digit_bytes(value)) } else { Ok(()) }
}

/// Between the steps of a primitive that may have a great many operands.
fn heed_interrupt(rt: &Runtime) -> Result<(), Fault> {
    if rt.heap.alarm.take_interrupt() { Err(Limit::Interrupt.into()) } else { Ok(()) }
}

#[inline]
fn complex(value: Value) -> Result<Number, Fault> {
    before_loading(value)?;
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
    before_loading(value)?;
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
    Fault::of_class(Class::DivideByZero, "division by zero", &[])
}
