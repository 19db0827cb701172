//! The instructions, each with its transition beside it.
//!
//! Most are generic, so one declaration yields a family of handlers that decide nothing at run
//! time: [`inlined`] has one for each primitive, shape of operands and use of the result, and
//! [`calls`] one for each kind of callee and number of arguments to move.

pub mod calls;
pub mod general;
pub mod inlined;
pub mod operands;
mod operations;
mod table;

pub use general::MOST_UNPACKED;
pub use inlined::form_for;
