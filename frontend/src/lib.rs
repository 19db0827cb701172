//! Landin's frontend. Internal: only the `landin` crate has a stable API.
