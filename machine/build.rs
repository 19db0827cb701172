//! Decides whether SECD's instructions may jump straight to each other. See `secd/dispatch.rs`.

fn main() {
    let setting = |name| std::env::var(name).unwrap_or_default();
    let is_optimised = matches!(setting("OPT_LEVEL").as_str(), "2" | "3");
    let has_assertions = std::env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_some();
    let has_sibling_calls =
        matches!(setting("CARGO_CFG_TARGET_ARCH").as_str(), "x86_64" | "aarch64");
    let flags = setting("CARGO_ENCODED_RUSTFLAGS");
    let is_altered =
        ["instrument-coverage", "sanitize", "opt-level"].iter().any(|f| flags.contains(f));
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(threaded)");
    if is_optimised && has_sibling_calls && !has_assertions && !is_altered {
        println!("cargo::rustc-cfg=threaded");
    }
}
