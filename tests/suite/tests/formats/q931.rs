//! QSIG and DSS1 messages that were put together by hand and checked with tshark and libpri.

use ringback_protocols::dss1::facility_information_element_components::InvokeId;
use ringback_protocols::dss1::q931::*;
use ringback_protocols::dss1::{
    addressing_data_elements, ccbs_operations_and_errors, dss1_components,
};
use ringback_protocols::qsig;

use crate::support::{both_ways, encoded, octets};

fn speech() -> Element<'static> {
    Element::BearerCapability(BearerCapability {
        transfer_rate: TransferRate::Kbit64,
        layer_1: Some(Layer1 { protocol: Layer1Protocol::ALaw, rate_adaption: None }),
        ..Default::default()
    })
}

#[test]
fn qsig_examples_decode_and_encode() {
    assert_eq!(qsig_examples().len(), 6);
}

/// Checks each example in both directions, and gives our encodings.
pub(crate) fn qsig_examples() -> Vec<Vec<u8>> {
    use addressing_data_elements::{NsapSubaddress, NumberDigits, PartySubaddress};
    use qsig::addressing_data_elements_asn1_97::{PartyNumber, PresentedNumberUnscreened};
    use qsig::pss1_generic_parameters_definition_asn1_97::Pss1InformationElement;
    use qsig::qsig_components::*;
    use qsig::ss_cc_operations_asn1_97::{
        CcExtension, CcOptionalArg, CcOptionalArgFullArg, CcRequestArg, CcRequestRes,
    };

    let end_to_end = FacilityItem::NetworkFacilityExtension(NetworkFacilityExtension {
        source_entity: EntityType::EndPinx,
        source_entity_address: None,
        destination_entity: EntityType::EndPinx,
        destination_entity_address: None,
    });
    let facility = |clear_if_unknown: bool, component| {
        let clear =
            FacilityItem::Interpretation(InterpretationApdu::ClearCallIfAnyInvokePduNotRecognised);
        let items = [
            Some(end_to_end),
            clear_if_unknown.then_some(clear),
            Some(FacilityItem::Component(component)),
        ];
        let items: &[_] = items.into_iter().flatten().collect::<Vec<_>>().leak();
        Element::Facility(Facility::NetworkingExtensions(items.into()))
    };
    let invoke = |id, operation| {
        Component::Invoke(Invoke { invoke_id: InvokeId(id), linked_id: None, operation })
    };
    let [number_a, number_b] =
        ["1001", "2001"].map(|it| PartyNumber::UnknownPartyNumber(NumberDigits(it.into())));
    let service = Pss1InformationElement((&*encoded(&speech()).leak()).into());
    let request = Operation::CcbsRequest(CcRequestArg {
        number_a: PresentedNumberUnscreened::PresentationAllowedAddressNu(number_a),
        number_b,
        service,
        subaddr_a: None,
        subaddr_b: None,
        can_retain_service: true,
        retain_sig_connection: Some(true),
        extension: None,
    });
    let result = CcRequestRes { no_path_reservation: true, retain_service: true, extension: None };
    let result =
        ReturnResult { invoke_id: InvokeId(1), result: Some(OperationResult::CcbsRequest(result)) };
    let possible = Operation::CcExecPossible(CcOptionalArg::ExtArg(CcExtension::None));
    let cancel = Operation::CcCancel(CcOptionalArg::FullArg(CcOptionalArgFullArg {
        number_a,
        number_b,
        service,
        subaddr_a: Some(PartySubaddress::NsapSubaddress(NsapSubaddress(b"P1".into()))),
        subaddr_b: None,
        extension: None,
    }));
    let rejection =
        ReturnError { invoke_id: InvokeId(1), error: OperationError::ShortTermRejection };

    let no_bearer = BearerCapability {
        coding_standard: CodingStandard::IsoIec,
        transfer_capability: TransferCapability::UnrestrictedDigital,
        ..Default::default()
    };
    let primary =
        ChannelIdentification { primary_rate: true, exclusive: true, ..Default::default() };
    let d_channel = ChannelIdentification { d_channel: true, ..primary };
    let channels = Some(Channels {
        coding_standard: CodingStandard::Itu,
        channel_type: ChannelType::BChannel,
        designation: ChannelNumber { channel: 1, further_channels: None }.into(),
    });
    let b_channel = ChannelIdentification { selection: ChannelSelection::B1, channels, ..primary };
    let called = Element::from(CalledPartyNumber { digits: "2001".into(), ..Default::default() });
    let normal = Cause {
        coding_standard: CodingStandard::Itu,
        location: Location::LocalPrivateNetwork,
        recommendation: None,
        value: CauseValue::NormalCallClearing,
        ccbs_indicator: None,
        diagnostics: &[],
    };
    let check = |value, message_type, elements: &[Element<'static>], hex| {
        let reference = LongReference { to_originator: message_type != MessageType::Setup, value };
        let message =
            Message { call_reference: reference.into(), message_type, elements: elements.into() };
        both_ways(message, octets(hex))
    };
    vec![
        check(
            1,
            MessageType::Setup,
            &[no_bearer.into(), d_channel.into(), facility(true, invoke(1, request)), called],
            "08 02 00 01 05 04 02 a8 80 18 01 ac 1c 31 9f aa 06 80 01 00 82 01 00 8b 01 01
             a1 23 02 01 01 02 01 28 30 1b a0 06 80 04 31 30 30 31 80 04 32 30 30 31 40 05
             04 03 80 90 a3 8c 01 ff 8d 01 ff 70 05 80 32 30 30 31",
        ),
        check(
            1,
            MessageType::Connect,
            &[facility(false, Component::ReturnResult(result))],
            "08 02 80 01 07 1c 1b 9f aa 06 80 01 00 82 01 00 a2 10 02 01 01 30 0b 02 01 28
             30 06 80 01 ff 81 01 ff",
        ),
        check(
            1,
            MessageType::Facility,
            &[facility(true, invoke(2, possible))],
            "08 02 80 01 62 1c 16 9f aa 06 80 01 00 82 01 00 8b 01 01 a1 08 02 01 02 02 01
             1d 05 00",
        ),
        check(
            2,
            MessageType::Setup,
            &[no_bearer.into(), d_channel.into(), facility(true, invoke(3, cancel)), called],
            "08 02 00 02 05 04 02 a8 80 18 01 ac 1c 2f 9f aa 06 80 01 00 82 01 00 8b 01 01
             a1 21 02 01 03 02 01 1c a0 19 80 04 31 30 30 31 80 04 32 30 30 31 40 05 04 03
             80 90 a3 aa 04 04 02 50 31 70 05 80 32 30 30 31",
        ),
        check(
            1,
            MessageType::Release,
            &[normal.into(), facility(false, Component::ReturnError(rejection))],
            "08 02 80 01 4d 08 02 81 90 1c 12 9f aa 06 80 01 00 82 01 00 a3 07 02 01 01 02
             02 03 f2",
        ),
        check(
            3,
            MessageType::Setup,
            &[
                speech(),
                b_channel.into(),
                facility(false, invoke(4, Operation::CcPathReserve(CcExtension::None))),
                called,
            ],
            "08 02 00 03 05 04 03 80 90 a3 18 03 a9 83 81 1c 13 9f aa 06 80 01 00 82 01 00
             a1 08 02 01 04 02 01 1e 05 00 70 05 80 32 30 30 31",
        ),
    ]
}

#[test]
fn a_ccbs_call_with_every_element_that_call_completion_retains() {
    use dss1_components::{Component, Invoke, Operation};

    let operation = Operation::CcbsCall(ccbs_operations_and_errors::CcbsReference(3));
    let components =
        [Component::Invoke(Invoke { invoke_id: InvokeId(4), linked_id: None, operation })];
    let subaddress = |information| Subaddress { information, ..Default::default() };
    let numbering_plan = NumberingPlan::E164;
    let elements = [
        Element::SendingComplete,
        speech(),
        ChannelIdentification { selection: ChannelSelection::AnyChannel, ..Default::default() }
            .into(),
        Facility::RemoteOperations((&components).into()).into(),
        Element::CallingPartyNumber(CallingPartyNumber {
            type_of_number: TypeOfNumber::National,
            numbering_plan,
            indicators: Some(NumberIndicators::default()),
            digits: "1001".into(),
        }),
        Element::CallingPartySubaddress(subaddress(b"P1")),
        CalledPartyNumber { numbering_plan, digits: "2001".into(), ..Default::default() }.into(),
        Element::CalledPartySubaddress(subaddress(b"P2")),
        Element::LowLayerCompatibility(&[0x80, 0x90, 0xA3]),
        Element::HighLayerCompatibility(HighLayerCompatibility {
            coding_standard: CodingStandard::Itu,
            interpretation: Interpretation::FirstToBeUsed,
            presentation: ProfilePresentation::ProtocolProfile,
            characteristics: HighLayerCharacteristics::Telephony,
            extended_characteristics: None,
        }),
    ];
    let call_reference = ShortReference { to_originator: false, value: 1 }.into();
    let wire = "08 01 01 05 a1 04 03 80 90 a3 18 01 83 1c 11 91 a1 0e 02 01 04 06 06 04 00 82 67 01
        07 02 01 03 6c 06 21 80 31 30 30 31 6d 03 80 50 31 70 05 81 32 30 30 31 71 03 80 50 32
        7c 03 80 90 a3 7d 02 91 81";
    let message =
        Message { call_reference, message_type: MessageType::Setup, elements: (&elements).into() };
    both_ways(message, octets(wire));
}
