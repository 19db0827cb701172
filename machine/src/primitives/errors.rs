//! Raising, and error objects: `[message, irritants, class, context]`. The class is the number of a
//! [`Class`], or a symbol if the library made the object. The context is for the library to fill in.
//!
//! `raise` and `error` never return, so they can be primitives that fail. The machine passes the
//! object to the procedure given to `%on-error!`, which calls the handler.

use super::{Outcome, Primitive, at_least, expect, fixed, pure};
use crate::fault::{Cause, Class, Fault};
use crate::heap::{Heap, Kind, Value};
use crate::runtime::Runtime;

pub const ALL: &[Primitive] = &[
    fixed("raise", 1, |_, a| Err(Cause::Raise(a[0]).into())),
    at_least("error", 1, error),
    fixed("%uncaught", 1, |_, a| Err(Cause::Uncaught(a[0]).into())),
    fixed("%on-error!", 1, |rt, a| {
        rt.heap.store(rt.error_hook, a[0]);
        Ok(Value::UNSPECIFIED)
    }),
    fixed("%expected", 3, expected),
    fixed("%initialised", 2, |rt, a| match a[0] {
        Value::UNASSIGNED => {
            let name = rt.heap.name_of(a[1]).unwrap_or_default();
            Err(Fault::of_class(
                Class::Variable,
                format!("{name} is used before it has a value"),
                &[],
            ))
        }
        value => Ok(value),
    }),
    pure("error-object?", 1, |_, a| Ok(a[0].is(Kind::Error).into())),
    pure("error?", 1, |_, a| Ok(a[0].is(Kind::Error).into())),
    pure("file-error?", 1, |_, a| Ok(has_class(a[0], Class::File))),
    pure("read-error?", 1, |_, a| Ok(has_class(a[0], Class::Read))),
    fixed("%make-error", 3, |rt, a| {
        expect::symbol(a[0])?;
        Ok(rt.heap.make(Kind::Error, &[a[1], a[2], a[0], Value::FALSE]))
    }),
    fixed("%error-class", 1, |rt, a| {
        let class = field(a[0], 2)?;
        Ok(class.as_fixnum().map_or(class, |number| rt.heap.symbol(Class::NAMES[number as usize])))
    }),
    fixed("%error-context", 1, |_, a| field(a[0], 3)),
    fixed("%set-error-context!", 2, |rt, a| {
        rt.heap.set(expect::object(a[0], Kind::Error, "an error object")?, 3, a[1]);
        Ok(Value::UNSPECIFIED)
    }),
    fixed("error-object-message", 1, |_, a| field(a[0], 0)),
    fixed("error-object-irritants", 1, |_, a| field(a[0], 1)),
];

pub fn make_error(heap: &mut Heap, class: Class, message: Value, irritants: &[Value]) -> Value {
    let (irritants, class) = (heap.list(irritants), Value::count(class as usize));
    heap.make(Kind::Error, &[message, irritants, class, Value::FALSE])
}

/// Also takes the `(error 'who "message" irritant…)` of Racket and R6RS.
fn error(rt: &mut Runtime, arguments: &[Value]) -> Outcome {
    let text = arguments.get(1).and_then(|message| message.to_text());
    let (message, irritants) = match rt.heap.name_of(arguments[0]).zip(text) {
        Some((who, text)) => (rt.heap.string(&format!("{who}: {text}")), &arguments[2..]),
        None => (arguments[0], &arguments[1..]),
    };
    Err(Cause::Raise(make_error(&mut rt.heap, Class::General, message, irritants)).into())
}

/// `(%expected 'who "what" given)`: the library's way to refuse an argument.
fn expected(rt: &mut Runtime, arguments: &[Value]) -> Outcome {
    let who = rt.heap.symbol_name(expect::symbol(arguments[0])?);
    Err(Fault::expected(&arguments[1].to_text().unwrap_or_default(), arguments[2]).within(who))
}

fn has_class(value: Value, class: Class) -> Value {
    let error = value.as_object(Kind::Error);
    error.is_some_and(|error| error.get(2) == Value::count(class as usize)).into()
}

fn field(error: Value, index: usize) -> Outcome {
    Ok(expect::object(error, Kind::Error, "an error object")?.get(index))
}
