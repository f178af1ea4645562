//! What decodes can be shown, encodes, and decodes again to an equal value.

use std::io::{Write, sink};

use ringback_protocols::{dss1, iup, qsig, ss7};
use ringback_runtime::{Decode, Encode, rose};

/// Showing a value also decodes whatever it carries.
macro_rules! survives {
    ($ty:ty, $input:expr) => {
        <$ty>::decode($input).is_ok_and(|value| {
            write!(sink(), "{value:?}").unwrap();
            serde_json::to_writer(sink(), &value).unwrap();
            let mut again = vec![0; value.encoded_len()];
            assert_eq!(value.encode(&mut again), Ok(again.len()), "{value:?}");
            assert_eq!(<$ty>::decode(&again), Ok(value));
            true
        })
    };
}

/// A Q.931 message, a LAPD frame, or the contents of a Facility element.
pub fn q931(input: &[u8]) -> bool {
    rose::receive::<qsig::qsig_components::FacilityItem>(input).for_each(drop);
    let is_component = survives!(dss1::dss1_components::Component, input)
        | survives!(qsig::qsig_components::FacilityItem, input);
    let is_frame = survives!(dss1::q921::Frame, input);
    is_component | is_frame | survives!(dss1::q931::Message, input)
}

/// An ISUP message.
pub fn isup(input: &[u8]) -> bool {
    survives!(ss7::isup::CircuitMessage, input)
}

/// An SCCP message.
pub fn sccp(input: &[u8]) -> bool {
    survives!(ss7::sccp::Message, input)
}

/// A TCAP message.
pub fn tcap(input: &[u8]) -> bool {
    survives!(ss7::tcap_call_completion::Message, input)
        | survives!(ss7::tcap_messages::Transaction, input)
}

/// An MTP3 message, or one of the layers that carry it.
pub fn mtp3(input: &[u8]) -> bool {
    survives!(ss7::mtp3::Message, input)
        | survives!(ss7::m3ua::Message, input)
        | survives!(ss7::m2ua::Message, input)
}

/// An IUP message with its label.
pub fn iup(input: &[u8]) -> bool {
    survives!(iup::messages::Frame, input)
}

/// A DPNSS message.
pub fn dpnss(input: &[u8]) -> bool {
    survives!(iup::dpnss::Message, input)
}
