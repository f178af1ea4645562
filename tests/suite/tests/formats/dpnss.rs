//! DPNSS messages of Ring Back When Free and voice messaging.

use ringback_protocols::iup::dpnss::{
    self, ClearingCause, GeneralString, Identifier, InformationString,
};
use ringback_runtime::Decode;
use ringback_runtime::layout::{Digits, List};

use crate::support::{both_ways, octets};

fn string(identifier: Identifier, parameter: Option<&'static str>) -> InformationString<'static> {
    let parameters = parameter.into_iter().map(|value| dpnss::Parameter { value });
    GeneralString {
        identifier,
        suffix: "",
        parameters: List::new(parameters.collect::<Vec<_>>().leak()),
    }
    .into()
}

#[test]
fn examples_decode_and_encode() {
    assert_eq!(examples().len(), 9);
}

/// Checks each example in both directions, and gives our encodings.
pub(crate) fn examples() -> Vec<Vec<u8>> {
    use Identifier::*;
    use dpnss::Message::*;

    let list = |strings: &[InformationString<'static>]| List::new(strings.to_vec().leak());
    let request = |strings, address| {
        IsrmC(dpnss::ServiceRequest {
            service_indicator: dpnss::ServiceIndicator {
                service: dpnss::Service::Speech,
                detail: 0,
                data_format: None,
            },
            selection: dpnss::Selection { strings, destination_address: Digits::new(address) },
        })
    };
    let indication = |strings| dpnss::Indication { strings };
    let (a, b) = (string(OliCli, Some("2079460001")), string(OliCli, Some("2079460002")));
    let (ordinary, network) = (string(ClcOrd, None), string(ClcNet, None));
    let tone = dpnss::VoiceMessagingString { control: dpnss::DialTone::Variant.into() };
    let timeout = dpnss::VoiceMessagingString { control: dpnss::NoReplyTimeout::Seconds0.into() };
    let busy =
        dpnss::Crm { clearing_cause: ClearingCause::Ack, strings: list(&[string(SodB, None), b]) };
    [
        (
            request(list(&[ordinary, string(CbwfR, None), a]), "2079460002"),
            "00 10",
            "*1#*10#*50*2079460001#2079460002",
        ),
        (request(list(&[network, string(CbwfFn, None), b]), ""), "00 10", "*7#*11#*50*2079460002#"),
        (Crm(busy), "08 14", "*65#*50*2079460002#"),
        (Nam(indication(list(&[ordinary, b]))), "09", "*1#*50*2079460002#"),
        (Nam(indication(list(&[]))), "09", ""),
        (EemC(indication(list(&[string(Ro, None)]))), "22", "*14#"),
        (EemC(indication(list(&[string(Cbc, None)]))), "22", "*15#"),
        (request(list(&[network, tone.into()]), ""), "00 10", "*7#*58B*LA*1*2#"),
        (request(list(&[timeout.into()]), ""), "00 10", "*58B*LA*2*00#"),
    ]
    .map(|(message, head, text)| {
        both_ways(message, [octets(head), text.as_bytes()].concat().leak())
    })
    .to_vec()
}

#[test]
fn a_voice_messaging_string_with_other_parameters_is_kept() {
    let string = InformationString::decode(b"*58B*LA*2*13#").unwrap().as_general().unwrap();
    assert_eq!((string.identifier, string.suffix), (Identifier::Nsi, "B"));
    assert_eq!(string.parameters.iter().map(|it| it.value).collect::<Vec<_>>(), ["LA", "2", "13"]);
}
