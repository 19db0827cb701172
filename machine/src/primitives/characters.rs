//! Characters.

use super::{Outcome, Primitive, at_least, bounds, expect, fixed, pure};
use crate::fault::Fault;
use crate::heap::Value;
use landin_frontend::notation::fold_case;
use unicode_general_category::{GeneralCategory, get_general_category};

pub const ALL: &[Primitive] = &[
    pure("char?", 1, |_, a| Ok(a[0].is_char().into())),
    fixed("char->integer", 1, |_, a| map(a[0], |c| Value::count(c as usize))),
    fixed("integer->char", 1, |_, a| {
        let c = a[0].as_fixnum().and_then(|n| char::from_u32(n.try_into().ok()?));
        c.map(Value::from).ok_or_else(|| Fault::expected("a Unicode scalar value", a[0]))
    }),
    fixed("char-alphabetic?", 1, |_, a| map(a[0], char::is_alphabetic)),
    fixed("char-numeric?", 1, |_, a| map(a[0], is_digit)),
    fixed("char-whitespace?", 1, |_, a| map(a[0], char::is_whitespace)),
    fixed("char-upper-case?", 1, |_, a| map(a[0], char::is_uppercase)),
    fixed("char-lower-case?", 1, |_, a| map(a[0], char::is_lowercase)),
    fixed("char-upcase", 1, |_, a| map(a[0], |c| only(c.to_uppercase()).unwrap_or(c))),
    // The one capital with a longer lower case, İ, has its first character for a simple one.
    fixed("char-downcase", 1, |_, a| map(a[0], |c| c.to_lowercase().next().unwrap_or(c))),
    fixed("char-foldcase", 1, |_, a| map(a[0], fold)),
    fixed("digit-value", 1, |_, a| map(a[0], digit_value)),
];

/// Defines the five orderings on what `$view` makes of each argument.
macro_rules! orderings {
    ($($prefix:literal $view:expr),*) => {
        &[$(
            at_least(concat!($prefix, "=?"), 1, |_, a| bounds::chain(a, $view, |x, y| x == y)),
            at_least(concat!($prefix, "<?"), 1, |_, a| bounds::chain(a, $view, |x, y| x < y)),
            at_least(concat!($prefix, ">?"), 1, |_, a| bounds::chain(a, $view, |x, y| x > y)),
            at_least(concat!($prefix, "<=?"), 1, |_, a| bounds::chain(a, $view, |x, y| x <= y)),
            at_least(concat!($prefix, ">=?"), 1, |_, a| bounds::chain(a, $view, |x, y| x >= y)),
        )*]
    };
}
pub(super) use orderings;

pub const COMPARISONS: &[Primitive] =
    orderings!("char" expect::character, "char-ci" |value| expect::character(value).map(fold));

#[inline]
fn map<T: Into<Value>>(value: Value, function: impl Fn(char) -> T) -> Outcome {
    Ok(function(expect::character(value)?).into())
}

fn only(mut characters: impl Iterator<Item = char>) -> Option<char> {
    characters.next().filter(|_| characters.next().is_none())
}

fn fold(c: char) -> char {
    if c.is_ascii() {
        return c.to_ascii_lowercase();
    }
    only(fold_case(c.encode_utf8(&mut [0; 4])).chars())
        .or_else(|| only(c.to_lowercase()))
        .unwrap_or(c)
}

fn is_digit(c: char) -> bool {
    get_general_category(c) == GeneralCategory::DecimalNumber
}

/// Unicode keeps each set of decimal digits together, in order from zero.
fn digit_value(c: char) -> Value {
    let run = ('\0'..=c).rev().take_while(|&c| is_digit(c)).count();
    run.checked_sub(1).map_or(Value::FALSE, |index| Value::count(index % 10))
}
