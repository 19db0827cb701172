//! The four operations and comparison, on numbers of any kind.

use super::{Number, Real};
use dashu_int::Sign;
use dashu_ratio::RBig;
use std::cmp::Ordering;

/// Defines an operation on reals that works in the simplest kind that holds both operands.
macro_rules! real_operation {
    ($name:ident, $op:tt) => {
        pub fn $name(a: Real, b: Real) -> Real {
            match (a, b) {
                (Real::Integer(a), Real::Integer(b)) => Real::Integer(a $op b),
                (Real::Integer(a), Real::Ratio(b)) => (a $op b).into(),
                (Real::Ratio(a), Real::Integer(b)) => (a $op b).into(),
                (Real::Ratio(a), Real::Ratio(b)) => (a $op b).into(),
                (a, b) => Real::Float(a.to_f64() $op b.to_f64()),
            }
        }
    };
}

real_operation!(sum, +);
real_operation!(difference, -);
real_operation!(product, *);

/// `None` if `b` is an exact zero.
pub fn quotient(a: Real, b: Real) -> Option<Real> {
    Some(match (a, b) {
        (_, b) if b == Real::ZERO => return None,
        (Real::Integer(a), Real::Integer(b)) => RBig::from_parts_signed(a, b).into(),
        (a, b) if a.is_exact() && b.is_exact() => (a.into_ratio()? / b.into_ratio()?).into(),
        (a, b) => Real::Float(a.to_f64() / b.to_f64()),
    })
}

pub fn add(a: Number, b: Number) -> Number {
    match (a, b) {
        (Number::Real(a), Number::Real(b)) => Number::Real(sum(a, b)),
        (Number::Real(x), Number::Complex(re, im)) | (Number::Complex(re, im), Number::Real(x)) => {
            Number::rectangular(sum(x, re), im)
        }
        (Number::Complex(a, b), Number::Complex(c, d)) => Number::rectangular(sum(a, c), sum(b, d)),
    }
}

pub fn negate(z: Number) -> Number {
    match z {
        Number::Real(x) => Number::Real(-x),
        Number::Complex(re, im) => Number::Complex(-re, -im),
    }
}

pub fn subtract(a: Number, b: Number) -> Number {
    match (a, b) {
        (Number::Real(a), Number::Real(b)) => Number::Real(difference(a, b)),
        (a, b) => add(a, negate(b)),
    }
}

pub fn multiply(a: Number, b: Number) -> Number {
    match (a, b) {
        (Number::Real(a), Number::Real(b)) => Number::Real(product(a, b)),
        (Number::Real(x), Number::Complex(re, im)) | (Number::Complex(re, im), Number::Real(x)) => {
            Number::rectangular(product(x.clone(), re), product(x, im))
        }
        (Number::Complex(a, b), Number::Complex(c, d)) => {
            let re = difference(product(a.clone(), c.clone()), product(b.clone(), d.clone()));
            Number::rectangular(re, sum(product(a, d), product(b, c)))
        }
    }
}

/// `None` if `b` is an exact zero.
pub fn divide(a: Number, b: Number) -> Option<Number> {
    match (a, b) {
        (Number::Real(a), Number::Real(b)) => quotient(a, b).map(Number::Real),
        (Number::Complex(re, im), Number::Real(x)) => {
            Some(Number::rectangular(quotient(re, x.clone())?, quotient(im, x)?))
        }
        (a, Number::Complex(c, d)) => {
            // Scaling by the larger part first keeps c² + d² from overflowing.
            let scale = Real::Float(c.to_f64().abs().max(d.to_f64().abs()));
            let scale = if c.is_exact() { Real::ONE } else { scale };
            let (c, d) = (quotient(c, scale.clone())?, quotient(d, scale.clone())?);
            let numerator = multiply(a, Number::Complex(c.clone(), -d.clone()));
            divide(divide(numerator, Number::Real(norm(c, d)))?, Number::Real(scale))
        }
    }
}

/// The square of a complex number's magnitude.
pub fn norm(re: Real, im: Real) -> Real {
    sum(product(re.clone(), re), product(im.clone(), im))
}

/// Compares exact values, so that it is transitive across kinds. `None` if either is NaN.
pub fn compare(a: &Real, b: &Real) -> Option<Ordering> {
    match (a, b) {
        (Real::Integer(a), Real::Integer(b)) => Some(a.cmp(b)),
        (Real::Ratio(a), Real::Ratio(b)) => Some(a.cmp(b)),
        (Real::Float(a), Real::Float(b)) => a.partial_cmp(b),
        (Real::Float(a), _) if !a.is_finite() => a.partial_cmp(&0.0),
        (_, Real::Float(b)) if !b.is_finite() => 0.0.partial_cmp(b),
        _ => Some(a.clone().into_ratio()?.cmp(&b.clone().into_ratio()?)),
    }
}

pub fn equal(a: Number, b: Number) -> bool {
    let ((a, b), (c, d)) = (a.into_parts(), b.into_parts());
    compare(&a, &c) == Some(Ordering::Equal) && compare(&b, &d) == Some(Ordering::Equal)
}

pub fn is_negative(x: &Real) -> bool {
    match x {
        Real::Integer(n) => n.sign() == Sign::Negative,
        Real::Ratio(r) => r.sign() == Sign::Negative,
        Real::Float(x) => *x < 0.0,
    }
}

pub fn absolute(x: Real) -> Real {
    match x {
        Real::Float(x) => Real::Float(x.abs()),
        _ if is_negative(&x) => -x,
        _ => x,
    }
}
