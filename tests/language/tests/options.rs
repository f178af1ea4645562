//! The builder's options give code that compiles and does as they say.

use ringback_runtime::{Code, Decode};

macro_rules! generated {
    ($($name:ident),*) => {$(
        #[allow(unreachable_pub)]
        mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "/mod.rs"));
        }
    )*};
}

generated!(narrowed, ordered, shared);

const FORWARD: &[u8] = b"\xa1\x0b\x02\x01\x01\x02\x01\x01\x30\x03\x80\x017";
const QUERY: &[u8] = b"\xa1\x09\x02\x01\x01\x02\x01\x02\x01\x01\xff";

#[test]
fn only_leaves_out_what_is_not_needed() {
    use narrowed::forwarding::{Component, Invoke, Own};

    assert!(matches!(
        Component::decode(FORWARD),
        Ok(Component::Invoke(Invoke { operation: Own::Forward(_), .. }))
    ));
    let query = Component::decode(QUERY);
    assert!(matches!(
        query,
        Ok(Component::Invoke(Invoke { operation: Own::Unknown(Code::Local(2), Some(_)), .. }))
    ));
    let text = include_str!(concat!(env!("OUT_DIR"), "/narrowed/forwarding.rs"));
    assert!(
        text.contains("struct Loop") && !text.contains("Unneeded") && !text.contains("Serialize")
    );
}

#[test]
fn derives_are_added() {
    use ordered::forwarding::{Reason, Rule};

    let rule =
        |reason, name: &'static str| Rule { reason, name: name.into(), keys: <_>::default() };
    assert!(rule(Reason::Busy, "b") < rule(Reason::Unanswered, "a"));
    assert!(rule(Reason::Busy, "a") < rule(Reason::Busy, "b"));
}

#[test]
fn bundled_types_can_be_those_of_the_protocols_crate() {
    use ringback_protocols::dss1::addressing_data_elements::{Address, NumberDigits, PartyNumber};
    use shared::forwarding::{Component, Own};

    let Ok(Component::Invoke(invoke)) = Component::decode(FORWARD) else { panic!() };
    let party_number = PartyNumber::UnknownPartyNumber(NumberDigits("7".into()));
    assert_eq!(invoke.operation, Own::Forward(Address { party_number, party_subaddress: None }));
    assert!(!include_str!(concat!(env!("OUT_DIR"), "/shared/mod.rs")).contains("dss1"));
}
