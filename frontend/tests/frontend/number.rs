//! Number syntax in both directions.

use landin_frontend::number::{Number, Real, parse};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

#[test]
fn every_notation_has_one_written_form() {
    for (text, expected) in [
        ("+12", "12"),
        ("-123456789012345678901234567890", "-123456789012345678901234567890"),
        ("#xFF", "255"),
        ("#b-101/10", "-5/2"),
        ("#x1e2", "482"),
        ("#o#i17", "15.0"),
        ("#i#b0.1", "0.5"),
        ("6/3", "2"),
        ("5.", "5.0"),
        ("-.5E1", "-5.0"),
        ("1d2", "100.0"),
        ("#i-0", "-0.0"),
        ("#e1.25", "5/4"),
        ("#e12e20", "1200000000000000000000"),
        ("#e1e-3", "1/1000"),
        ("1e20", "100000000000000000000.0"),
        ("1e21", "1.0e+21"),
        ("15e-9", "1.5e-8"),
        ("-INF.0", "-inf.0"),
        ("-nan.0", "+nan.0"),
        ("0+1i", "+i"),
        ("1/2-i", "1/2-i"),
        ("3+0i", "3"),
        ("1+2.5i", "1.0+2.5i"),
        ("1e1-1e-1i", "10.0-0.1i"),
        ("+inf.0i", "0.0+inf.0i"),
        ("2@0", "2"),
        ("2@0.0", "2.0+0.0i"),
    ] {
        assert_eq!(parse(text, 10).map(|n| n.to_string()).as_deref(), Some(expected), "{text}");
    }
}

#[test]
fn near_misses_are_not_numbers() {
    let texts = "+ . -. e1 1e 1e+ 1/ /2 1/-2 1.5/2 1/2e1 1/0 i 2i 1+ 1+2 1@ 1@+i inf.0 +inf 1_000";
    for text in texts.split(' ').chain(["", "#", "#x", "#x#x1", "#e#i1", "#b2", "--1", "1 ", "１"])
    {
        assert_eq!(parse(text, 10), None, "{text}");
    }
}

proptest! {
    #![proptest_config(crate::seeded(300))]

    #[test]
    fn floats_read_back_in_any_radix(bits: u64, radix in prop_oneof![Just(10), 2..=36_u8]) {
        let x = f64::from_bits(bits);
        prop_assume!(x.is_finite());
        let text = Number::Real(Real::Float(x)).in_radix(radix).to_string();
        prop_assert_eq!(parse(&text, radix.into()), Some(Number::Real(Real::Float(x))));
    }

    #[test]
    fn exact_decimals_round_as_the_float_parser_does(
        text in "[0-9]{1,25}\\.[0-9]{0,5}e-?[0-3]?[0-9]{1,2}"
    ) {
        let (exact, _) = parse(&format!("#e{text}"), 10).unwrap().into_parts();
        prop_assert_eq!(exact.to_f64(), text.parse::<f64>().unwrap());
    }
}
