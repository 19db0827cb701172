//! Arithmetic on rationals whose parts are fixnums. Two of those multiply within an `i128`.

use super::{parts, store_integer};
use crate::heap::{Heap, Kind, Value};
use dashu_int::ops::Gcd;
use std::cmp::Ordering;

/// A numerator and a positive denominator.
#[derive(Clone, Copy)]
pub struct Fraction(i128, i128);

impl Fraction {
    #[inline]
    pub fn of(value: Value) -> Option<Fraction> {
        let (n, d) = parts(value, Kind::Ratio).unwrap_or((value, Value::fixnum(1)));
        Some(Fraction(n.as_fixnum()?.into(), d.as_fixnum()?.into()))
    }

    // The operands of these come from `of`.

    pub fn sum(Fraction(a, b): Fraction, Fraction(c, d): Fraction) -> Fraction {
        Fraction(a * d + c * b, b * d)
    }

    pub fn difference(Fraction(a, b): Fraction, Fraction(c, d): Fraction) -> Fraction {
        Fraction(a * d - c * b, b * d)
    }

    pub fn product(Fraction(a, b): Fraction, Fraction(c, d): Fraction) -> Fraction {
        Fraction(a * c, b * d)
    }

    pub fn quotient(Fraction(a, b): Fraction, Fraction(c, d): Fraction) -> Option<Fraction> {
        (c != 0).then(|| Fraction(a * d * c.signum(), b * c.abs()))
    }

    pub fn compare(Fraction(a, b): Fraction, Fraction(c, d): Fraction) -> Ordering {
        (a * d).cmp(&(c * b))
    }

    /// In lowest terms.
    pub fn store(self, heap: &mut Heap) -> Value {
        let (n, d) = match (i64::try_from(self.0), i64::try_from(self.1)) {
            (Ok(n), Ok(d)) => {
                let common = n.unsigned_abs().gcd(d.unsigned_abs()) as i64;
                (heap.integer(n / common), heap.integer(d / common))
            }
            _ => {
                let common = self.0.unsigned_abs().gcd(self.1.unsigned_abs()) as i128;
                let mut reduced = |part: i128| store_integer(heap, &(part / common).into());
                (reduced(self.0), reduced(self.1))
            }
        };
        if d == Value::fixnum(1) { n } else { heap.make(Kind::Ratio, &[n, d]) }
    }
}
