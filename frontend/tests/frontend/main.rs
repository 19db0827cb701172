//! Tests of the front end, a module to a topic.

mod any_form;
mod cps;
mod expansion_limits;
mod layout;
mod libraries;
mod number;
mod reader;
mod source;
mod syntax;
mod top_level;
mod toy;

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
