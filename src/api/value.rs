//! Scheme data, owned by Rust.

use std::fmt::{self, Write};

use landin_frontend::{deep, notation, number};

use super::error::{Error, ErrorKind};

/// A copy of a Scheme value. It displays as `write` would print it.
///
/// `From` and `TryFrom` convert it from and to the usual Rust types.
///
/// ```
/// use landin::{Interpreter, Value};
///
/// let mut scheme = Interpreter::new();
/// let squares = scheme.eval("(map (lambda (n) (* n n)) '(1 2 3))")?;
/// assert_eq!(squares.to_string(), "(1 4 9)");
/// assert_eq!(Vec::<i64>::try_from(squares)?, [1, 4, 9]);
/// assert_eq!(scheme.eval("(/ 2 6)")?, Value::Number("1/3".into()));
/// # Ok::<(), landin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// The value of forms such as `define` and `set!`.
    Unspecified,
    /// `#t` or `#f`.
    Bool(bool),
    /// An exact integer that fits.
    Integer(i64),
    /// An inexact real number.
    Float(f64),
    /// Any other number, as it is written: a large integer, a ratio or a complex number.
    Number(String),
    /// A character.
    Char(char),
    /// A string.
    String(String),
    /// A symbol, by its name.
    Symbol(String),
    /// A proper list, which may be empty.
    List(Vec<Value>),
    /// The items before the dot of an improper list, and the value after it.
    Dotted(Vec<Value>, Box<Value>),
    /// A vector.
    Vector(Vec<Value>),
    /// A bytevector.
    Bytes(Vec<u8>),
    /// None, or two or more, results of `values`.
    Values(Vec<Value>),
    /// A short description of what cannot be copied: a procedure, a record, a port, or data that
    /// is circular or nested more than 200 deep. It cannot go back into Scheme.
    Opaque(String),
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Unspecified => out.write_str("#<unspecified>"),
            Value::Bool(truth) => out.write_str(if *truth { "#t" } else { "#f" }),
            Value::Integer(n) => write!(out, "{n}"),
            Value::Float(x) => number::write_float(out, *x),
            Value::Number(text) | Value::Opaque(text) => out.write_str(text),
            Value::Char(c) => notation::write_char(out, *c),
            Value::String(text) => notation::write_string(out, text.chars()),
            Value::Symbol(name) => notation::write_symbol(out, name),
            Value::List(items) => write!(out, "({})", Spaced(items)),
            Value::Dotted(items, tail) => write!(out, "({} . {tail})", Spaced(items)),
            Value::Vector(items) => write!(out, "#({})", Spaced(items)),
            Value::Bytes(bytes) => write!(out, "#u8({})", Spaced(bytes)),
            Value::Values(items) => write!(out, "{}", Spaced(items)),
        }
    }
}

struct Spaced<'a, T>(&'a [T]);

impl<T: fmt::Display> fmt::Display for Spaced<'_, T> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for (index, item) in self.0.iter().enumerate() {
            if index > 0 {
                out.write_char(' ')?;
            }
            deep(|| item.fmt(out))?;
        }
        Ok(())
    }
}

fn expected(what: &str, given: &Value) -> Error {
    Error::new(ErrorKind::Conversion, format!("expected {what}, given {given}"))
}

macro_rules! conversions {
    ($($rust:ty, $variant:ident, $what:literal;)*) => {$(
        impl From<$rust> for Value {
            fn from(item: $rust) -> Value {
                Value::$variant(item)
            }
        }

        impl TryFrom<Value> for $rust {
            type Error = Error;

            fn try_from(value: Value) -> Result<$rust, Error> {
                match value {
                    Value::$variant(item) => Ok(item),
                    other => Err(expected($what, &other)),
                }
            }
        }
    )*};
}

conversions! {
    bool, Bool, "a boolean";
    i64, Integer, "an exact integer of 64 bits";
    f64, Float, "an inexact real number";
    char, Char, "a character";
    String, String, "a string";
}

impl From<()> for Value {
    fn from((): ()) -> Value {
        Value::Unspecified
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        Value::String(text.into())
    }
}

/// Gives a list.
impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Value {
        Value::List(items.into_iter().map(T::into).collect())
    }
}

/// Takes a list or a vector.
impl<T: TryFrom<Value, Error = Error>> TryFrom<Value> for Vec<T> {
    type Error = Error;

    fn try_from(value: Value) -> Result<Vec<T>, Error> {
        match value {
            Value::List(items) | Value::Vector(items) => {
                items.into_iter().map(T::try_from).collect()
            }
            other => Err(expected("a list or a vector", &other)),
        }
    }
}
