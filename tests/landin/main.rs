//! Tests of the `landin` command and library, as users meet them.

mod programs;
mod support;
