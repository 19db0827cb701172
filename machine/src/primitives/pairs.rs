//! Pairs, boxes, booleans and other small things.

use super::{Outcome, Primitive, at_least, bounds, expect, fixed, pure};
use crate::fault::Fault;
use crate::heap::{Kind, Value};

macro_rules! paths {
    ($($name:literal)*) => { &[$(fixed($name, 1, |_, a| follow($name, a[0]))),*] };
}

pub const PATHS: &[Primitive] = paths!(
    "caar" "cadr" "cdar" "cddr"
    "caaar" "caadr" "cadar" "caddr" "cdaar" "cdadr" "cddar" "cdddr"
    "caaaar" "caaadr" "caadar" "caaddr" "cadaar" "cadadr" "caddar" "cadddr"
    "cdaaar" "cdaadr" "cdadar" "cdaddr" "cddaar" "cddadr" "cdddar" "cddddr"
);

pub const ALL: &[Primitive] = &[
    fixed("cons", 2, |rt, a| Ok(rt.heap.cons(a[0], a[1]))),
    fixed("car", 1, |_, a| Ok(expect::pair(a[0])?.car())),
    fixed("cdr", 1, |_, a| Ok(expect::pair(a[0])?.cdr())),
    fixed("set-car!", 2, |rt, a| {
        rt.heap.set_car(expect::pair(a[0])?, a[1]);
        Ok(Value::UNSPECIFIED)
    }),
    fixed("set-cdr!", 2, |rt, a| {
        rt.heap.set_cdr(expect::pair(a[0])?, a[1]);
        Ok(Value::UNSPECIFIED)
    }),
    pure("pair?", 1, |_, a| Ok(a[0].is_pair().into())),
    pure("null?", 1, |_, a| Ok((a[0] == Value::NIL).into())),
    pure("not", 1, |_, a| Ok((a[0] == Value::FALSE).into())),
    pure("boolean?", 1, |_, a| Ok(a[0].as_bool().is_some().into())),
    at_least("boolean=?", 1, |_, a| {
        let boolean = |v: Value| v.as_bool().ok_or_else(|| Fault::expected("a boolean", v));
        bounds::chain(a, boolean, |x, y| x == y)
    }),
    at_least("void", 0, |_, _| Ok(Value::UNSPECIFIED)),
    fixed("box", 1, |rt, a| Ok(rt.heap.make(Kind::Box, a))),
    pure("box?", 1, |_, a| Ok(a[0].is(Kind::Box).into())),
    fixed("unbox", 1, |_, a| Ok(expect::object(a[0], Kind::Box, "a box")?.get(0))),
    fixed("set-box!", 2, |rt, a| {
        rt.heap.set(expect::object(a[0], Kind::Box, "a box")?, 0, a[1]);
        Ok(Value::UNSPECIFIED)
    }),
];

/// Takes the steps that the letters of a name such as `cadr` spell, from right to left.
#[inline(always)]
fn follow(name: &str, start: Value) -> Outcome {
    let letters = &name[1..name.len() - 1];
    let step = |value: Value, letter| {
        value.as_pair().map(|pair| if letter == b'a' { pair.car() } else { pair.cdr() })
    };
    letters.bytes().try_rfold(start, step).ok_or_else(|| {
        Fault::expected(&format!("a pair whose c{}r is a pair", &letters[1..]), start)
    })
}
