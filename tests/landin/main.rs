//! Tests of the `landin` command and library, as users meet them.

mod examples;
mod export;
mod programs;
mod support;
mod translate;
