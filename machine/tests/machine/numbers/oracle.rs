//! Exact arithmetic against the `num` crates, which share no code with ours.

use super::{call, runtime};
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Integers of many sizes, most of them near a boundary between representations.
fn integers() -> impl Strategy<Value = BigInt> {
    let bits = prop::sample::select(vec![0_u32, 31, 53, 61, 62, 63, 64, 127, 128, 192]);
    let word = prop_oneof![Just(0), Just(u32::MAX), any::<u32>()];
    let words = |most| prop::collection::vec(word.clone(), 0..most);
    let magnitudes = prop_oneof![
        3 => (0..20).prop_map(BigInt::from),
        6 => (bits, -2..3).prop_map(|(bits, offset): (_, i32)| (BigInt::from(1) << bits) + offset),
        6 => words(10).prop_map(|words| BigInt::new(Sign::Plus, words)),
        1 => words(300).prop_map(|words| BigInt::new(Sign::Plus, words)),
    ];
    (magnitudes, any::<bool>()).prop_map(|(n, negative)| if negative { -n } else { n })
}

fn ratios() -> impl Strategy<Value = BigRational> {
    // Parts that are fixnums take a path of their own, and much larger ones slow the oracle.
    let parts = |bits| {
        let part = || integers().prop_map(move |n| n % (BigInt::from(1) << bits));
        (part(), part())
    };
    prop_oneof![parts(61), parts(400)]
        .prop_map(|(n, d)| BigRational::new(n, if d.is_zero() { 1.into() } else { d }))
}

fn truth(holds: bool) -> &'static str {
    if holds { "#t" } else { "#f" }
}

/// Asserts that each call, a format string, gives the value beside it.
macro_rules! agree {
    ($rt:ident; $($call:literal => $expected:expr,)*) => {$(
        prop_assert_eq!(call($rt, &format!($call)), $expected.to_string(), "{}", $call);
    )*};
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn integer_arithmetic(a in integers(), b in integers(), count in 0..200_u32) {
        let (rt, size, exponent) = (&mut runtime(), a.abs(), count % 7);
        let root = size.sqrt();
        agree! { rt;
            "+ {a} {b}" => &a + &b,
            "- {a} {b}" => &a - &b,
            "* {a} {b}" => &a * &b,
            "< {a} {b}" => truth(a < b),
            "= {a} {b}" => truth(a == b),
            "odd? {a}" => truth(a.is_odd()),
            "gcd {a} {b}" => a.gcd(&b),
            "lcm {a} {b}" => a.lcm(&b),
            "expt {a} {exponent}" => a.pow(exponent),
            "exact-integer-sqrt {size}" => format!("{root} {}", &size - &root * &root),
            "bitwise-and {a} {b}" => &a & &b,
            "bitwise-ior {a} {b}" => &a | &b,
            "bitwise-xor {a} {b}" => &a ^ &b,
            "bitwise-not {a}" => !&a,
            "bit-count {size}" => a.magnitude().count_ones(),
            "arithmetic-shift {a} {count}" => &a << count,
            "arithmetic-shift {a} -{count}" => &a >> count,
            "number->string {a} 7" => format!("{:?}", a.to_str_radix(7)),
        }
        if !b.is_zero() {
            agree! { rt;
                "quotient {a} {b}" => &a / &b,
                "remainder {a} {b}" => &a % &b,
                "floor/ {a} {b}" => format!("{} {}", a.div_floor(&b), a.mod_floor(&b)),
            }
        }
    }

    #[test]
    fn rational_arithmetic(a in ratios(), b in ratios(), exponent in -4..5) {
        let (rt, square) = (&mut runtime(), &a * &a);
        agree! { rt;
            "+ {a} {b}" => &a + &b,
            "- {a} {b}" => &a - &b,
            "* {a} {b}" => &a * &b,
            ">= {a} {b}" => truth(a >= b),
            "floor {a}" => a.floor(),
            "ceiling {a}" => a.ceil(),
            "truncate {a}" => a.trunc(),
            "sqrt {square}" => a.abs(),
        }
        if !b.is_zero() {
            agree! { rt; "/ {a} {b}" => &a / &b, "expt {b} {exponent}" => b.pow(exponent), }
        }
    }

    #[test]
    fn floats_meet_exact_numbers_at_their_exact_values(a in ratios(), nudge in -1..2_i64) {
        let (rt, nearest) = (&mut runtime(), a.to_f64().unwrap());
        prop_assert_eq!(call(rt, &format!("inexact {a}")).parse(), Ok(nearest));
        let x = f64::from_bits(nearest.to_bits().saturating_add_signed(nudge));
        let exact = BigRational::from_float(x).unwrap();
        agree! { rt;
            "exact {x:e}" => exact,
            "= {a} {x:e}" => truth(a == exact),
            "< {a} {x:e}" => truth(a < exact),
            "< {x:e} {a}" => truth(exact < a),
        }
    }
}
