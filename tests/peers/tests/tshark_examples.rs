//! tshark reads messages that are built with the types of `examples/protocols`, with numbers and
//! texts of every length in a range.

use example_protocols::{diameter, gtpv2, nas, smpp, sms};
use fastrand::Rng;
use ringback_peers::tshark::{self, Layer};
use ringback_runtime::Encode;
use ringback_runtime::layout::List;

/// A message, and the value that tshark must show for each of some fields.
type Case = (Vec<u8>, Vec<(&'static str, String)>);

fn encoded(message: &impl Encode) -> Vec<u8> {
    let mut octets = vec![0; message.encoded_len()];
    message.encode(&mut octets).unwrap();
    octets
}

fn text(rng: &mut Rng, alphabet: &str, length: usize) -> String {
    let alphabet: Vec<_> = alphabet.chars().collect();
    (0..length).map(|_| alphabet[rng.usize(..alphabet.len())]).collect()
}

fn digits(rng: &mut Rng, length: usize) -> String {
    text(rng, "0123456789", length)
}

#[track_caller]
fn check(
    dissector: &'static str,
    lengths: std::ops::RangeInclusive<usize>,
    case: fn(&mut Rng, usize) -> Case,
) {
    let mut rng = Rng::with_seed(17);
    let (messages, expected): (Vec<_>, Vec<_>) =
        lengths.map(|length| case(&mut rng, length)).unzip();
    let fields: Vec<_> = expected.iter().flatten().map(|(field, _)| *field).collect();
    let readings = tshark::read(Layer::Dissector(dissector), &messages, &fields, &[]);
    for ((reading, expected), message) in readings.iter().zip(&expected).zip(&messages) {
        let message = hex::encode(message);
        assert!(!reading.contains_key("_ws.malformed"), "{message}");
        for (field, value) in expected {
            assert_eq!(
                reading.get(*field).map_or("", String::as_str),
                value,
                "{field} of {message}"
            );
        }
    }
    println!("{dissector}: {} messages, {} values", messages.len(), fields.len());
}

#[test]
fn nas_setup() {
    use nas::*;
    check("gsm_a_dtap", 1..=40, |rng, length| {
        let (called, calling) =
            (text(rng, "0123456789*#abc", length), digits(rng, length.div_ceil(2)));
        let (r#type, signal) = (NumberType::default(), rng.u8(..9));
        let presentation = rng.bool().then(Presentation::default);
        let elements = [
            RepeatIndication::Fallback.into(),
            BearerCapability { radio_channel: 1, ..Default::default() }.into(),
            SetupElement::Signal(signal),
            CallingPartyNumber { r#type, presentation, digits: calling.as_str().into() }.into(),
            CalledPartyNumber { r#type, digits: called.as_str().into() }.into(),
        ];
        let setup =
            NumberedCallControl { sequence: 0, message: CallControl::Setup(List::new(&elements)) };
        let octets =
            encoded(&Message { transaction: Transaction::default(), protocol: setup.into() });
        let expected = vec![
            ("gsm_a.dtap.repeat_indicator", "2".to_owned()),
            ("gsm_a.dtap.signal_value", format!("{signal:#04x}")),
            ("gsm_a.dtap.clg_party_bcd_num", calling),
            ("gsm_a.dtap.cld_party_bcd_num", called),
        ];
        (octets, expected)
    });
}

#[test]
fn nas_location_update() {
    use nas::*;
    check("gsm_a_dtap", 6..=16, |rng, length| {
        let (imsi, tmsi, lac) = (digits(rng, length), rng.u32(..), rng.u16(..));
        let (mcc, mnc) = (
            rng.u16(200..800).to_string(),
            rng.u16(if length % 2 == 0 { 10..100 } else { 100..1000 }).to_string(),
        );
        let (value, identity) = match length {
            16 => (Tmsi { tmsi }.into(), ("3gpp.tmsi", tmsi.to_string())),
            _ => {
                let number =
                    IdentityNumber { r#type: IdentityType::Imsi, digits: imsi.as_str().into() };
                (number.into(), ("e212.imsi", imsi.clone()))
            }
        };
        let request = LocationUpdatingRequest {
            key_sequence: KeySequence { key: 7 },
            updating_type: UpdatingType::default(),
            location_area: LocationArea { mcc: mcc.as_str().into(), mnc: mnc.as_str().into(), lac },
            classmark: Classmark1::default(),
            identity: LvMobileIdentity { value },
            elements: List::default(),
        };
        let protocol = NumberedMobilityManagement { sequence: 0, message: request.into() }.into();
        let octets = encoded(&Message { transaction: Transaction::default(), protocol });
        (
            octets,
            vec![
                identity,
                ("e212.lai.mcc", mcc),
                ("e212.lai.mnc", mnc),
                ("gsm_a.lac", format!("{lac:#06x}")),
            ],
        )
    });
}

#[test]
fn gtpv2_create_session() {
    use gtpv2::*;
    check("gtpv2", 6..=15, |rng, length| {
        let (imsi, msisdn) = (digits(rng, length), format!("44{}", digits(rng, length - 2)));
        let (teid, sequence, id, instance) =
            (rng.u32(..), rng.u32(..1 << 24), rng.u8(5..16), rng.u8(..4));
        let endpoint =
            TunnelEndpoint { interface_type: 4, teid, ipv4: Some([192, 0, 2, id]), ipv6: None };
        let element = |value| Element { instance: 0, value };
        let bearer =
            [element(BearerId { id }.into()), Element { instance, value: endpoint.into() }];
        let elements = [
            element(Value::Imsi(imsi.as_str().into())),
            element(Value::BearerContext(List::new(&bearer))),
            element(Value::Msisdn(msisdn.as_str().into())),
        ];
        let body = Body::CreateSessionRequest(List::new(&elements));
        let octets = encoded(&Message {
            piggybacking: false,
            has_priority: false,
            teid: Some(0),
            sequence,
            priority: 0,
            body,
        });
        let expected = vec![
            ("gtpv2.seq", format!("{sequence:#08x}")),
            ("gtpv2.instance", format!("0,0,0,{instance},0")),
            ("gtpv2.ebi", id.to_string()),
            ("gtpv2.f_teid_gre_key", format!("{teid:#010x}")),
            ("gtpv2.f_teid_ipv4", format!("192.0.2.{id}")),
            ("e212.imsi", imsi),
            ("e164.msisdn", msisdn),
        ];
        (octets, expected)
    });
}

#[test]
fn diameter_nested_attributes() {
    use diameter::*;
    check("diameter", 1..=24, |rng, length| {
        let (name, host, imsi) =
            (text(rng, "abcü€", length), text(rng, "xyz", length), digits(rng, 6 + length % 10));
        let (vendor, exponent) = (rng.u32(..), rng.i32(..));
        let avp = |data| Avp { mandatory: true, protected: false, data };
        let innermost = [avp(Data::OriginHost(&host)), avp(Data::VendorId(vendor))];
        let inner = [avp(Data::FailedAvp(List::new(&innermost))), avp(Data::N3gppImsi(&imsi))];
        let avps = [
            avp(Data::UserName(&name)),
            avp(Data::FailedAvp(List::new(&inner))),
            avp(Data::Exponent(exponent)),
        ];
        let octets = encoded(&Message {
            request: true,
            proxiable: false,
            error: false,
            retransmitted: false,
            command: Command::Accounting,
            application: 0,
            hop_by_hop: 1,
            end_to_end: 2,
            avps: List::new(&avps),
        });
        let expected = vec![
            ("diameter.User-Name", name),
            ("diameter.Origin-Host", host),
            ("diameter.Vendor-Id", vendor.to_string()),
            ("diameter.3GPP-IMSI", imsi),
            ("diameter.Exponent", exponent.to_string()),
        ];
        (octets, expected)
    });
}

#[test]
fn smpp_bind_and_response() {
    use smpp::*;
    check("smpp", 0..=15, |rng, length| {
        let (system, password, range) =
            (text(rng, "esm0", length), text(rng, "pw0", length / 2), digits(rng, 2 * length));
        let (sequence, parameters) = (rng.u32(1..1 << 31), [Parameter::ScInterfaceVersion(0x34)]);
        let (body, mut expected) = if length % 3 == 0 {
            let accepted =
                Some(Acceptance { system_id: &system, parameters: List::new(&parameters) });
            (
                Body::BindTransceiverResp(BindResponse { accepted }),
                vec![("smpp.SC_interface_version", "52".to_owned())],
            )
        } else {
            let bind = Bind {
                system_id: &system,
                password: &password,
                address_range: &range,
                ..Bind::default()
            };
            (
                Body::BindTransceiver(bind),
                vec![("smpp.password", password.clone()), ("smpp.address_range", range.clone())],
            )
        };
        expected.extend([
            ("smpp.system_id", system.clone()),
            ("smpp.sequence_number", sequence.to_string()),
        ]);
        (encoded(&Message { status: 0, sequence, body }), expected)
    });
}

/// Every printable character of the default alphabet and of its extension table, but the backslash,
/// which tshark escapes.
const GSM: &str = "@£$¥èéùìòÇØøÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?¡ABCDEFGHIJKLMNOPQRSTUVWXYZ\
                   ÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà^{}[~]|€";

#[test]
fn sms_deliver() {
    use sms::*;
    check("gsm_a_rp", 1..=140, |rng, length| {
        // In turn, so that each character is sent.
        let body: String = GSM.chars().cycle().skip(length * 7).take(length).collect();
        let (name, number) =
            (text(rng, "Ringback@", 1 + length / 2 % 11), digits(rng, 1 + length / 2 % 20));
        let (originator, sender) = match length % 2 {
            0 => (Name { name: name.as_str().into() }.into(), name.clone()),
            _ => {
                let address = Number {
                    numbering_plan: 1,
                    digits: number.as_str().into(),
                    ..Number::default()
                };
                (address.into(), number.clone())
            }
        };
        let (minute, two) = (rng.u8(10..60).to_string(), "12".into());
        let timestamp = Timestamp {
            year: two,
            month: two,
            day: two,
            hour: two,
            minute: minute.as_str().into(),
            second: two,
            ..Timestamp::default()
        };
        let message = encoded(&Message {
            reply_path: false,
            has_header: false,
            status_report: false,
            loop_prevention: false,
            no_more_messages: true,
            originator,
            protocol: 0,
            coding: 0,
            timestamp,
            text: Some(Text { text: body.as_str().into() }),
            other_data: None,
        });
        // RP-DATA to the mobile, which tells tshark the direction (3GPP TS 24.011, 7.3.1.1).
        let octets = [&[1, 1, 3, 0x91, 0x21, 0x43, 0, message.len() as u8], &message[..]].concat();
        (
            octets,
            vec![
                ("gsm_sms.tp-oa", sender),
                ("gsm_sms.scts.minutes", minute),
                ("gsm_sms.sms_text", body),
            ],
        )
    });
}
