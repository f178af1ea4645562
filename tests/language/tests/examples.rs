//! The build script works out this crate's name, so the examples in `specs/` are doctests.

#[test]
fn examples_are_doctests() {
    let code = include_str!(concat!(env!("OUT_DIR"), "/ringback/examples.rs"));
    assert!(code.contains("/// use ringback_language_tests::examples::Count;"), "{code}");
}
