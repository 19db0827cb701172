//! Tests of the run time, a module to a topic.

mod any_value;
mod numbers;
mod stress;
