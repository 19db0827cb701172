//! Tests of the `landin` command and library, as users meet them.

mod examples;
mod export;
mod library;
mod programs;
mod saved_files;
mod support;
mod trace;
mod trace_page;
mod trace_terms;
mod translate;
