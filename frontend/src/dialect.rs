//! The languages that a file's header can choose.
//!
//! A dialect is a part of the built-in library and a rule for the top level. The library defines
//! `%racket:name` for each name that Racket gives another meaning, and code in that dialect finds
//! this definition in place of `name`. Every other name keeps Landin's meaning.

use crate::library::exports::LIBRARIES;
use crate::reader::Reader;
use crate::span::Span;
use bumpalo::Bump;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Landin,
    Racket,
}

const RACKET_PREFIX: &str = "%racket:";

impl Dialect {
    /// The dialect of a text. Only comments may come before its header.
    pub fn of(text: &str) -> Dialect {
        if !text.contains("#lang") {
            return Dialect::Landin;
        }
        let arena = Bump::new();
        match Reader::new(&arena, text, Span::NONE.source).starts_with_language() {
            true => Dialect::Racket,
            false => Dialect::Landin,
        }
    }

    /// The name under which the built-in library would define this dialect's version of `name`.
    pub(crate) fn own_name(self, name: &str) -> Option<String> {
        (self == Dialect::Racket).then(|| format!("{RACKET_PREFIX}{name}"))
    }
}

/// The name by which programs know a built-in definition. Where several have one name, each but
/// Landin's own has a prefix such as `%racket:`.
pub(crate) fn public_name(name: &str) -> &str {
    let is_prefixed = |prefix: &&str| !prefix.is_empty() && name.starts_with(prefix);
    let mut prefixes = LIBRARIES.iter().map(|library| library.prefix).chain([RACKET_PREFIX]);
    match name.starts_with('%') && name.contains(':') {
        true => prefixes.find(is_prefixed).map_or(name, |prefix| &name[prefix.len()..]),
        false => name,
    }
}
