//! The public API. No type of the internal crates appears in it.

pub mod builder;
mod convert;
pub mod error;
pub mod interpreter;
pub mod value;
