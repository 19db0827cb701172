//! From reals to whole numbers and simple fractions, and division with a remainder.

use super::Real;
use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest, DivRem};
use dashu_ratio::RBig;

#[derive(Clone, Copy, PartialEq)]
pub enum Rounding {
    Floor,
    Ceiling,
    Truncate,
    /// A tie goes to the even neighbour.
    Nearest,
}

impl Rounding {
    #[inline]
    pub fn float(self, x: f64) -> f64 {
        match self {
            Rounding::Floor => x.floor(),
            Rounding::Ceiling => x.ceil(),
            Rounding::Truncate => x.trunc(),
            Rounding::Nearest => x.round_ties_even(),
        }
    }

    pub fn real(self, x: Real) -> Real {
        match x {
            Real::Integer(_) => x,
            Real::Float(x) => Real::Float(self.float(x)),
            Real::Ratio(r) => Real::Integer(match self {
                Rounding::Floor => r.floor(),
                Rounding::Ceiling => r.ceil(),
                Rounding::Truncate => r.trunc(),
                Rounding::Nearest if *r.denominator() != 2_u8.into() => r.round(),
                Rounding::Nearest if r.floor().bit(0) => r.ceil(),
                Rounding::Nearest => r.floor(),
            }),
        }
    }
}

/// The quotient, rounded down or towards zero, and the remainder. The divisor must not be zero.
pub fn divide_integers(n: IBig, divisor: IBig, floor: bool) -> (IBig, IBig) {
    let (quotient, remainder) = n.div_rem(&divisor);
    if floor && !remainder.is_zero() && remainder.sign() != divisor.sign() {
        (quotient - IBig::ONE, remainder + divisor)
    } else {
        (quotient, remainder)
    }
}

/// The simplest rational that differs from `x` by no more than `tolerance`.
pub fn rationalize(x: Real, tolerance: Real) -> Real {
    let exact = x.is_exact() && tolerance.is_exact();
    let floats = (x.to_f64(), tolerance.to_f64());
    match (x.into_ratio(), tolerance.into_ratio()) {
        (Some(x), Some(tolerance)) => {
            let tolerance = tolerance.abs();
            let (low, high) = (&x - &tolerance, x + tolerance);
            // The library searches the open interval; the ends count too.
            let inside = RBig::simplest_in(low.clone(), high.clone());
            let cost = |r: &RBig| (r.denominator().clone(), r.numerator().abs());
            let simplest = Real::from(
                [low, high]
                    .into_iter()
                    .fold(inside, |best, end| if cost(&end) < cost(&best) { end } else { best }),
            );
            if exact { simplest } else { Real::Float(simplest.to_f64()) }
        }
        (None, Some(_)) => Real::Float(floats.0),
        (Some(_), None) if floats.1.is_infinite() => Real::Float(0.0),
        _ => Real::Float(f64::NAN),
    }
}
