//! Both macros give the generated modules, or a compile error with the spec's line.

use ringback_runtime::{Decode, Encode};

mod from_file {
    ringback_macros::include_spec!("tests/specs");
}

mod from_text {
    ringback_macros::spec!(
        "Calls DEFINITIONS ::= BEGIN
         IMPORTS PartyNumber FROM Addressing-Data-Elements;
         -- Who is called; `*/` and \"quotes\" stay text.
         Call ::= SEQUENCE { to PartyNumber }
         END"
    );
}

#[test]
fn a_folder_gives_its_modules() {
    assert_eq!(from_file::lamp::Seconds::decode(&[2, 1, 9]), Ok(from_file::lamp::Seconds(9)));
}

#[test]
fn text_may_import_from_the_bundled_specs() {
    use from_text::dss1::addressing_data_elements::{NumberDigits, PartyNumber};

    let call =
        from_text::calls::Call { to: PartyNumber::UnknownPartyNumber(NumberDigits("12".into())) };
    let mut buffer = [0; 6];
    assert_eq!((call.encode(&mut buffer), buffer), (Ok(6), [0x30, 4, 0x80, 2, b'1', b'2']));
}

#[test]
fn faults_are_compile_errors() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
