//! Landin's machine. Internal: only the `landin` crate has a stable API.
