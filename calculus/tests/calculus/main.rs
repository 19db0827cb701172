//! The papers' theorems as seeded properties of random terms, and the crate's own guarantees.

mod checker;
mod correspondence;
mod evaluation;
mod plotkin;
mod prover;
mod random;
mod sabry_felleisen;
mod scale;
mod support;
mod syntax;
mod talk;
mod thesis;
