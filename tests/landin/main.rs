//! Tests of the `landin` command and library, as users meet them.

mod examples;
mod programs;
mod support;
