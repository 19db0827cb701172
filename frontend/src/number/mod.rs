//! The syntax of numbers, shared by the reader, `string->number`, `number->string` and `write`.

mod format;
mod parse;

pub use format::write_float;
pub use parse::{MAX_EXACT_EXPONENT, NumberError, parse, try_parse};

use crate::datum::Datum;
use bumpalo::Bump;
use dashu_int::IBig;
use dashu_ratio::RBig;

#[derive(Clone, Debug, PartialEq)]
pub enum Real {
    Integer(IBig),
    /// Never a whole number.
    Ratio(RBig),
    Float(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Real(Real),
    /// Both parts are floats, or both are exact and the second is not zero.
    Complex(Real, Real),
}

impl Real {
    pub const ZERO: Real = Real::Integer(IBig::ZERO);
    pub const ONE: Real = Real::Integer(IBig::ONE);

    pub fn is_exact(&self) -> bool {
        !matches!(self, Real::Float(_))
    }

    /// The nearest float.
    pub fn to_f64(&self) -> f64 {
        match self {
            Real::Integer(n) => n.to_f64().value(),
            Real::Ratio(r) => r.to_f64().value(),
            Real::Float(x) => *x,
        }
    }

    /// The exact value; infinities and NaN have none.
    pub fn into_ratio(self) -> Option<RBig> {
        match self {
            Real::Integer(n) => Some(n.into()),
            Real::Ratio(r) => Some(r),
            Real::Float(x) => RBig::try_from(x).ok(),
        }
    }
}

impl From<RBig> for Real {
    fn from(ratio: RBig) -> Real {
        if ratio.is_int() { Real::Integer(ratio.into_parts().0) } else { Real::Ratio(ratio) }
    }
}

impl std::ops::Neg for Real {
    type Output = Real;

    fn neg(self) -> Real {
        match self {
            Real::Integer(n) => Real::Integer(-n),
            Real::Ratio(r) => Real::Ratio(-r),
            Real::Float(x) => Real::Float(-x),
        }
    }
}

impl Number {
    pub fn rectangular(re: Real, im: Real) -> Number {
        if im == Real::ZERO {
            Number::Real(re)
        } else if re.is_exact() && im.is_exact() {
            Number::Complex(re, im)
        } else {
            Number::Complex(Real::Float(re.to_f64()), Real::Float(im.to_f64()))
        }
    }

    pub fn polar(magnitude: Real, angle: Real) -> Number {
        if angle == Real::ZERO || magnitude == Real::ZERO {
            return Number::Real(magnitude);
        }
        let (magnitude, (sin, cos)) = (magnitude.to_f64(), angle.to_f64().sin_cos());
        Number::Complex(Real::Float(magnitude * cos), Real::Float(magnitude * sin))
    }

    /// The real and imaginary parts.
    pub fn into_parts(self) -> (Real, Real) {
        match self {
            Number::Real(re) => (re, Real::ZERO),
            Number::Complex(re, im) => (re, im),
        }
    }

    pub fn is_exact(&self) -> bool {
        let (Number::Real(re) | Number::Complex(re, _)) = self;
        re.is_exact()
    }

    /// The exact number of the same value, if every part is finite.
    pub fn into_exact(self) -> Option<Number> {
        let (re, im) = self.into_parts();
        Some(Number::rectangular(re.into_ratio()?.into(), im.into_ratio()?.into()))
    }

    pub fn to_datum<'a>(&self, arena: &'a Bump) -> Datum<'a> {
        match self {
            Number::Real(Real::Float(x)) => Datum::Float(*x),
            Number::Real(Real::Integer(n)) if let Ok(n) = i64::try_from(n) => Datum::Integer(n),
            _ => Datum::Number(arena.alloc_str(&self.to_string())),
        }
    }
}
