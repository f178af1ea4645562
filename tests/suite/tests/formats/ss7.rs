//! ISUP, SCCP, TCAP and M3UA frames that were put together by hand and checked with tshark.

use ringback_protocols::dss1::q931;
use ringback_protocols::ss7::tcap_call_completion as tcap;
use ringback_protocols::ss7::{
    ccbs_protocol, ccnr_protocol, isup, m3ua, mtp3, sccp, tcap_messages,
};
use ringback_runtime::Decode;
use ringback_runtime::layout::List;

use crate::support::{both_ways, encoded, octets};

const LABEL: mtp3::Label = mtp3::Label { opc: 1, dpc: 2, sls: 5 };

const SPEECH: q931::BearerCapability = q931::BearerCapability {
    coding_standard: q931::CodingStandard::Itu,
    transfer_capability: q931::TransferCapability::Speech,
    transfer_mode: q931::TransferMode::Circuit,
    transfer_rate: q931::TransferRate::Kbit64,
    structure: None,
    rate_multiplier: None,
    layer_1: Some(q931::Layer1 { protocol: q931::Layer1Protocol::ALaw, rate_adaption: None }),
    higher_layers: &[],
};

fn called() -> isup::CalledPartyNumber<'static> {
    isup::CalledPartyNumber {
        nature_of_address: isup::NatureOfAddress::National,
        internal_number_barred: false,
        numbering_plan: isup::NumberingPlan::E164,
        digits: "2001".into(),
    }
}

fn calling() -> isup::CallingPartyNumber<'static> {
    isup::CallingPartyNumber {
        nature_of_address: isup::NatureOfAddress::National,
        incomplete: false,
        numbering_plan: isup::NumberingPlan::E164,
        presentation: q931::Presentation::Allowed,
        screening: q931::Screening::NetworkProvided,
        digits: "1001".into(),
    }
}

fn release() -> isup::Message<'static> {
    let cause_indicators = q931::Cause {
        coding_standard: q931::CodingStandard::Itu,
        location: q931::Location::RemotePublicNetwork,
        recommendation: None,
        value: q931::CauseValue::UserBusy,
        ccbs_indicator: Some(q931::CcbsIndicator::CcbsPossible),
        diagnostics: &[],
    };
    isup::Message::Rel(isup::WithCause { cause_indicators, parameters: List::default() })
}

fn list<T>(items: Vec<T>) -> List<'static, T> {
    List::new(items.leak())
}

fn unit(user_part: mtp3::UserPart, hex: &str) -> Vec<u8> {
    let message = mtp3::Message { network: mtp3::Network::International, priority: 0, user_part };
    both_ways(message, octets(hex))
}

#[test]
fn examples_decode_and_encode() {
    assert_eq!((isup_examples().len(), sccp_examples().len(), m3ua_example().len()), (9, 6, 44));
}

/// Checks each example in both directions, and gives our encodings.
pub(crate) fn isup_examples() -> Vec<Vec<u8>> {
    use isup::*;

    // EN 300 356-20, annex A.
    let compatibility = |parameter| {
        Parameter::ParameterCompatibilityInformation(list(vec![CompatibilityInstruction {
            parameter,
            pass_on_not_possible: PassOnNotPossible::DiscardParameter,
            discard_parameter: false,
            discard_message: false,
            send_notification: false,
            release_call: false,
            end_node_interpretation: false,
            broadband: Some(BroadbandInstruction {
                interworking: BroadbandInterworking::DiscardParameter,
                further: None,
            }),
        }]))
    };
    let telephony = q931::HighLayerCompatibility {
        coding_standard: q931::CodingStandard::Itu,
        interpretation: q931::Interpretation::FirstToBeUsed,
        presentation: q931::ProfilePresentation::ProtocolProfile,
        characteristics: q931::HighLayerCharacteristics::Telephony,
        extended_characteristics: None,
    };
    let transport = Parameter::AccessTransport(list(vec![telephony.into()]));
    let ccnr = Parameter::from(CcnrPossibleIndicator { ccnr_possible: true });
    let iam = Iam {
        nature_of_connection: NatureOfConnection::default(),
        forward_call_indicators: ForwardCallIndicators {
            isup_preference: IsupPreference::Required,
            isup_all_the_way: true,
            isdn_access: true,
            ..Default::default()
        },
        calling_party_category: CallingPartyCategory::OrdinarySubscriber,
        transmission_medium_requirement: TransmissionMedium::Speech,
        called_party_number: called(),
        parameters: list(vec![
            calling().into(),
            Parameter::UserServiceInformation(SPEECH),
            transport,
            Ccss { ccss_call: true }.into(),
            compatibility(ParameterKind::Ccss),
        ]),
    };
    let acm = BackwardCall {
        backward_call_indicators: BackwardCallIndicators {
            charge: Charge::Charge,
            called_party_status: CalledPartyStatus::SubscriberFree,
            called_party_category: CalledPartyCategory::OrdinarySubscriber,
            isup_all_the_way: true,
            isdn_access: true,
            ..Default::default()
        },
        parameters: list(vec![ccnr, compatibility(ParameterKind::CcnrPossibleIndicator)]),
    };
    let event_information =
        EventInformation { event: Event::Alerting, presentation_restricted: false };
    let suspend_resume_indicators = SuspendResumeIndicators { network_initiated: true };
    let information_request_indicators = InformationRequestIndicators {
        calling_party_address: true,
        calling_party_category: true,
        ..Default::default()
    };
    let inf = Inf {
        information_indicators: InformationIndicators {
            calling_party_address: AddressResponse::Included,
            calling_party_category: true,
            ..Default::default()
        },
        parameters: list(vec![CallingPartyCategory::OrdinarySubscriber.into(), calling().into()]),
    };
    let examples = [
        (
            iam.into(),
            "05 02 40 00 50 01 00 01 00 a0 01 0a 00 02 06 04 03 10 02 10 0a 04 03 13 01 10
             1d 03 80 90 a3 03 04 7d 02 91 81 4b 01 01 39 03 4b 40 83 00",
        ),
        (Message::Acm(acm), "05 02 40 00 50 01 00 06 16 14 01 7a 01 01 39 03 7a 40 83 00"),
        (
            Cpg { event_information, parameters: list(vec![ccnr]) }.into(),
            "05 02 40 00 50 01 00 2c 01 01 7a 01 01 00",
        ),
        (release(), "05 02 40 00 50 01 00 0c 02 00 03 84 91 01"),
        (Message::Rlc(OptionalPart::default()), "05 02 40 00 50 01 00 10 00"),
        (
            Message::Sus(SuspendResume { suspend_resume_indicators, ..Default::default() }),
            "05 02 40 00 50 01 00 0d 01 00",
        ),
        (
            Inr { information_request_indicators, ..Default::default() }.into(),
            "05 02 40 00 50 01 00 03 09 00 00",
        ),
        (inf.into(), "05 02 40 00 50 01 00 04 23 00 01 09 01 0a 0a 04 03 13 01 10 00"),
        (
            Message::Sgm(OptionalPart { parameters: list(vec![transport]) }),
            "05 02 40 00 50 01 00 38 01 03 04 7d 02 91 81 00",
        ),
    ];
    let check = |(message, hex)| {
        let message = CircuitMessage { circuit: Circuit { cic: 1 }, message };
        unit(mtp3::IsupPart { label: LABEL, message: (&message).into() }.into(), hex)
    };
    examples.map(check).to_vec()
}

pub(crate) fn sccp_examples() -> Vec<Vec<u8>> {
    use tcap::*;
    use tcap_messages::{
        Abort, AbortReason, DestTransactionId, InvokeIdType, OrigTransactionId, PAbortCause,
    };

    let (called, calling, speech) = (encoded(&called()), encoded(&calling()), encoded(&SPEECH));
    let argument = ccnr_protocol::CcnrRequestArgument {
        called_party_number: ccnr_protocol::CalledPartyNumber(called[..].into()),
        retain_supported: true,
        user_service_inf: Some(ccbs_protocol::UsiCode(speech[..].into())),
        calling_party_number: Some(ccnr_protocol::CallingPartyNumber(calling[..].into())),
        user_service_inf_prime: None,
        access_transport_parameter: None,
        additional_called_number: None,
    };
    let invoke = |id, operation| {
        [Component::Invoke(Invoke { invoke_id: InvokeIdType(id), linked_id: None, operation })]
    };
    let request = invoke(1, Operation::CcnrRequest(argument));
    let cancel = invoke(2, Operation::CcbsCancel(Some(ccbs_protocol::CauseCode::CcbsT3Timeout)));
    let invoke_id = InvokeIdType(1);
    let result = Some(OperationResult::CcnrRequest(ccnr_protocol::CcnrRequestResult {
        retain_supported: true,
    }));
    let result = [Component::ReturnResult(ReturnResult { invoke_id, result })];
    let denial =
        [Component::ReturnError(ReturnError { invoke_id, error: OperationError::ShortTermDenial })];
    let [request, cancel, result, denial] =
        [&request, &cancel, &result, &denial].map(|it| Some(ComponentPortion(it.into())));
    let [one, two] = [&[0, 0, 0, 1], &[0, 0, 0, 2]].map(ringback_runtime::Octets::from);
    let end = |id, components| {
        Message::End(End { dtid: DestTransactionId(id), dialogue_portion: None, components })
    };
    let begin = Message::Begin(Begin {
        otid: OrigTransactionId(one),
        dialogue_portion: None,
        components: request,
    });
    let (otid, dtid) = (OrigTransactionId(two), DestTransactionId(one));
    let examples = [
        (
            begin,
            "03 02 40 00 50 09 81 03 0a 11 07 12 0b 11 12 04 21 43 07 12 0b 11 12 04 65 87
             2e 62 2c 48 04 00 00 00 01 6c 24 a1 22 02 01 01 06 07 00 11 85 5d 05 01 01 30
             14 04 04 03 10 02 10 01 01 ff 81 03 80 90 a3 82 04 03 13 01 10",
        ),
        (
            Message::Continue(Continue { otid, dtid, dialogue_portion: None, components: result }),
            "03 02 40 00 50 09 81 03 0a 11 07 12 0b 11 12 04 21 43 07 12 0b 11 12 04 65 87
             25 65 23 48 04 00 00 00 02 49 04 00 00 00 01 6c 15 a2 13 02 01 01 30 0e 06 07
             00 11 85 5d 05 01 01 30 03 01 01 ff",
        ),
        (
            end(two, cancel),
            "03 02 40 00 50 09 81 03 0a 11 07 12 0b 11 12 04 21 43 07 12 0b 11 12 04 65 87
             1b 64 19 49 04 00 00 00 02 6c 11 a1 0f 02 01 02 06 07 00 11 85 5d 03 01 02 0a
             01 01",
        ),
        (
            end(one, denial),
            "03 02 40 00 50 09 81 03 0a 11 07 12 0b 11 12 04 21 43 07 12 0b 11 12 04 65 87
             18 64 16 49 04 00 00 00 01 6c 0e a3 0c 02 01 01 06 07 00 11 85 5d 03 01 06",
        ),
        (
            Message::Abort(Abort { dtid, reason: Some(AbortReason::PAbortCause(PAbortCause(1))) }),
            "03 02 40 00 50 09 81 03 0a 11 07 12 0b 11 12 04 21 43 07 12 0b 11 12 04 65 87
             0b 67 09 49 04 00 00 00 01 4a 01 01",
        ),
    ];

    // EN 300 356-20, clause 7.4.1.
    let address = |digits: &'static str| sccp::Address {
        national_use: false,
        route_on_subsystem: false,
        point_code: None,
        subsystem: Some(sccp::Subsystem::IsdnSupplementaryServices),
        global_title: sccp::GlobalTitle::Full(sccp::FullTitle {
            translation_type: sccp::TranslationType::IsdnSupplementaryServices,
            numbering_plan: sccp::NumberingPlan::E164,
            nature_of_address: sccp::NatureOfAddress::International,
            digits: digits.into(),
        }),
    };
    let (called_party_address, calling_party_address) = (address("1234"), address("5678"));
    let protocol_class = sccp::ProtocolClass { return_on_error: true, class: 1 };
    let check = |message: sccp::Message, hex| {
        unit(mtp3::SccpPart { label: LABEL, message: (&message).into() }.into(), hex)
    };
    let unitdata = examples.iter().map(|(data, hex)| {
        check(
            sccp::Udt {
                protocol_class,
                called_party_address,
                calling_party_address,
                data: data.into(),
            }
            .into(),
            hex,
        )
    });
    let only = sccp::Segmentation {
        first: true,
        in_sequence: true,
        remaining: 0,
        local_reference: [1, 2, 3],
    };
    let extended = sccp::Xudt {
        protocol_class,
        hop_counter: 15,
        called_party_address,
        calling_party_address,
        data: (&begin).into(),
        parameters: list(vec![only.into()]),
    };
    let hex = "03 02 40 00 50 11 81 0f 04 0b 12 40 07 12 0b 11 12 04 21 43 07 12 0b 11 12 04
             65 87 2e 62 2c 48 04 00 00 00 01 6c 24 a1 22 02 01 01 06 07 00 11 85 5d 05 01
             01 30 14 04 04 03 10 02 10 01 01 ff 81 03 80 90 a3 82 04 03 13 01 10 10 04 c0
             01 02 03 00";
    unitdata.chain([check(extended.into(), hex)]).collect()
}

pub(crate) fn m3ua_example() -> Vec<u8> {
    let release = isup::CircuitMessage { circuit: isup::Circuit { cic: 1 }, message: release() };
    let data = m3ua::ProtocolData {
        opc: 1,
        dpc: 2,
        network: mtp3::Network::International,
        priority: 0,
        sls: 5,
        user_part: m3ua::UserPart::Isup((&release).into()),
    };
    let context =
        m3ua::Parameter::RoutingContext(List::new(&[m3ua::RoutingContext { context: 1 }]));
    let parameters = [context, data.into()];
    let message =
        m3ua::Message { message_type: m3ua::MessageType::Data, parameters: (&parameters).into() };
    let hex = "01 00 01 01 00 00 00 2c 00 06 00 08 00 00 00 01 02 10 00 19 00 00 00 01 00 00
             00 02 05 00 00 05 01 00 0c 02 00 03 84 91 01 00 00 00";
    both_ways(message, octets(hex))
}

#[test]
fn a_transit_exchange_passes_on_what_it_does_not_know() {
    let wire = octets("09 01 f4 02 01 02 0a 01 03 7a 01 01 00");
    let body = isup::Message::decode(wire).unwrap().as_anm().unwrap();
    let parameters: Vec<_> = body.parameters.iter().collect();
    assert_eq!(parameters[0], isup::Parameter::Unknown { code: 0xF4, contents: &[1, 2] });
    assert!(matches!(
        parameters[1],
        isup::Parameter::Malformed { kind: isup::ParameterKind::CallingPartyNumber, .. }
    ));
    assert_eq!(
        encoded(&isup::Message::Anm(isup::OptionalPart { parameters: list(parameters) })),
        wire
    );
}
