//! Tests of the run time, a module to a topic.

mod numbers;
