//! Compiles the shim that `tests/libpri` reaches libpri's structures through.

fn main() {
    println!("cargo::rerun-if-changed=tests/libpri/shim.c");
    // Only that test links it, because it replaces the clock.
    cc::Build::new().file("tests/libpri/shim.c").cargo_metadata(false).compile("shim");
    println!("cargo::rustc-link-search={}", std::env::var("OUT_DIR").unwrap());
}
