//! IUP against ND1104.

use ringback_protocols::iup::dpnss::{self, ClearingCause};
use ringback_protocols::iup::exclusions::{self, Handling};
use ringback_protocols::iup::messages::*;
use ringback_protocols::iup::{digit_plans, release_reasons};
use ringback_protocols::ss7::isup;
use ringback_runtime::Decode;
use ringback_runtime::layout::{Digits, List};

use crate::support::{both_ways, encoded, octets};

#[test]
fn worked_examples() {
    let address = InitialAddress {
        calling_party_category: CallingPartyCategory::OrdinaryResidential,
        service_handling: ServiceHandlingProtocol::NodalEndToEndData,
        call_type: CallType::PublicNetworkDpnssCall,
        call_path: CallPath::DigitalPathEssential,
        called_address: CalledAddress { digits: Digits::new("02079460002"), ..Default::default() },
        ..Default::default()
    };
    let category = CalledLineAndCategory {
        need_available: true,
        called_party_category: CalledPartyCategory::OrdinaryResidential,
        ..Default::default()
    };
    let clear: dpnss::Message =
        dpnss::Crm { clearing_cause: ClearingCause::Ack, strings: List::default() }.into();
    for (message, hex) in [
        (Message::Ifam(address), "00 01  01 00 03 03 10  0B 20 70 49 06 00 02"),
        (
            Aci { requested: InformationKind::None, contained: category.into() }.into(),
            "07 04  0A 00  00  00 81  00",
        ),
        (
            Need { qualifier: ContentQualifier::DpnssVirtualCall, data: (&clear).into() }.into(),
            "07 0B  02 00  02 08 14",
        ),
        (Cna { reason: Reason::SubscriberCallTermination }.into(), "03 04  30 00"),
    ] {
        let frame = Frame { label: Label { dpc: 1, opc: 2, cic: 33 }, message };
        both_ways(frame, octets(&format!("01 80 00 10 02 {hex}")));
    }
}

#[test]
fn formats_of_section_2() {
    let drop_back = Cdb {
        call_log: CallLogIndicators { request_cli: false, call_log: CallLog::Unconditionally },
        scp: ScpInformation {
            information: Termination { reason: Reason::FlowControlled, surplus: &[] }.into(),
        },
        calling_line: LineIdentity {
            nature_of_address: NatureOfAddress::National,
            digits: "207".into(),
            ..Default::default()
        }
        .into(),
        translated_address: TranslatedAddress { digits: "0123".into() },
    };
    let segmentation = SegmentationInformation { first: true, remaining: 5 };
    let answer = isup::Message::Anm(Default::default());
    for (message, hex) in [
        (Message::from(drop_back), "03 0a 02 01 01 35 01 32 02 07 04 10 32"),
        (
            Ocm {
                condition: OperatorCondition::OperatorRecall,
                qualifier: ConditionQualifier::PathSplit,
            }
            .into(),
            "07 05 03 01",
        ),
        (Uud { data: &[1, 2] }.into(), "07 06 00 02 01 02"),
        (Pnm { send_isup_iam: true }.into(), "08 01 01 00"),
        (Eim { message: (&answer).into() }.into(), "08 02 02 00 09 00"),
        (Eism { segmentation, segment: &[9] }.into(), "08 82 85 01 09"),
    ] {
        both_ways(message, octets(hex));
    }
}

/// Each row has a value that is refused and its nearest neighbour that is not.
#[test]
fn reserved_values_have_the_treatments_of_3_2_6() {
    use Treatment::*;

    let filled = |head: &str, count: usize| format!("{head}{}", "00".repeat(count));
    for (clause, refused, accepted, treatment) in [
        (3, filled("070b 02 00 00", 0), filled("070b 02 00 01", 1), ReturnConfusion),
        (3, filled("070b 02 00 2e", 46), filled("070b 02 00 2d", 45), ReturnConfusion),
        (4, filled("0705 06", 1), filled("0705 05", 1), ReturnConfusion),
        (4, filled("0705 00 03", 0), filled("0705 00 02", 0), ReturnConfusion),
        (6, filled("0706 00 00", 0), filled("0706 00 01", 1), ReturnConfusion),
        (6, filled("0706 00 2e", 46), filled("0706 00 2d", 45), ReturnConfusion),
        (7, filled("030a 00 0000 03", 10), filled("030a 00 0000 02", 10), FailCall),
        (8, filled("030a 00 0201", 3), filled("030a 00 0101", 3), FailCall),
        (8, filled("030a 00 8100", 2), filled("030a 00 8000", 2), FailCall),
        (8, filled("030a 00 010a", 12), filled("030a 00 0109", 11), FailCall),
        (9, filled("030a 00 0000 00 15", 11), filled("030a 00 0000 00 14", 10), FailCall),
        (9, filled("030a 00 0000 00 02 a1", 0), filled("030a 00 0000 00 02 91", 0), FailCall),
        (10, filled("0802 0000", 0), filled("0802 0100", 1), DiscardMessage),
        (10, filled("0802 0801", 264), filled("0802 0701", 263), DiscardMessage),
        (11, filled("0882 06 01", 1), filled("0882 05 01", 1), DiscardSequence),
        (12, filled("0882 00 00", 0), filled("0882 00 01", 1), DiscardSequence),
        (12, filled("0882 00 35", 53), filled("0882 00 34", 52), DiscardSequence),
    ] {
        let error = Message::decode(octets(&refused)).unwrap_err();
        assert_eq!(Treatment::of(&error), Some(treatment), "3.2.6.2.{clause}: {refused}");
        assert!(Message::decode(octets(&accepted)).is_ok(), "3.2.6.2.{clause}: {accepted}");
    }
}

#[test]
fn other_reserved_values_and_fields_read_as_zero() {
    for (received, meant) in [
        ("070b ff ff c1 09", "070b 00 00 01 09"),
        ("0704 0a 00 ff 0f 11 00", "0704 0a 00 00 00 00 00"),
        ("0801 feff", "0801 0000"),
        ("030a 0f 0000 00 00", "030a 00 0000 00 00"),
        ("0001 0000000000 a0", "0001 0000000000 00"),
    ] {
        assert_eq!(encoded(&Message::decode(octets(received)).unwrap()), octets(meant));
    }
}

#[test]
fn a_protocol_request_is_handled_by_the_role_of_the_node() {
    use RequestHandling::{EnvelopedIsupPreferred as Yes, FailCall as Fail, NotRequested as No};

    let requests = [0, 1, 2, 3, 4, 5, 6, 7].map(|code| ProtocolRequest::from_code(code).unwrap());
    assert_eq!(requests.map(request_at_intermediate_node), [No, Yes, Fail, No, Fail, No, No, No]);
    assert_eq!(requests.map(request_at_terminating_node), [No, Yes, Yes, No, No, No, No, No]);
}

#[test]
fn each_service_has_its_release_reasons() {
    use ClearingCause::*;

    let reasons =
        [Ack, Su, Stu, Ct, Fnr, Con, By, Rej, Nu].map(release_reasons::ring_back_when_free);
    assert_eq!(reasons.map(Reason::code), [48, 3, 2, 48, 2, 7, 8, 2, 2]);
    let reasons = [Ack, Fnr, Su, Nu, Stu].map(release_reasons::voice_messaging);
    assert_eq!(reasons.map(Reason::code), [48, 0, 3, 0, 0]);
}

#[test]
fn enveloped_isup_excludes_fifteen_messages_and_five_parameters() {
    let messages = |wanted| {
        let handling =
            |code| exclusions::message_handling(isup::MessageKind::from_code(code).unwrap());
        (0..=255).filter(|code| handling(*code) == wanted).collect::<Vec<u8>>()
    };
    assert_eq!(messages(Handling::Discard), octets("02 12 13 14 15 16 17 18 19 1a 1b 29 34 35"));
    assert_eq!(messages(Handling::ReleaseCall), [0x10]);
    let handling =
        |code| exclusions::parameter_handling(isup::ParameterKind::from_code(code).unwrap());
    let parameters: Vec<u8> = (0..=255).filter(|code| handling(*code) != Handling::Used).collect();
    assert_eq!(parameters, [0x05, 0x15, 0x16, 0x27, 0xF4]);
}

#[test]
fn platform_addresses_follow_the_digit_plans() {
    use digit_plans::{PlatformAddress, Purpose};

    let address = |purpose| PlatformAddress { platform: "123".into(), purpose };
    both_ways(address(Purpose::LocalRetrieval), b"94412303");
    both_ways(address(Purpose::DepositOnBusy("0000000000".into())), b"944123010000000000");
    both_ways(
        address(Purpose::DepositForNumberOnNoReply("2079460001".into())),
        b"944123122079460001",
    );
    for other in ["94512303", "94412304", "94412301", "94412311"] {
        assert!(PlatformAddress::decode(other.as_bytes()).is_err(), "{other}");
    }
}
