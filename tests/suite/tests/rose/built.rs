//! Values built in Rust give the octets that libpri, asn1c, rasn and tshark agree on.

use ringback_protocols::dss1::addressing_data_elements::*;
use ringback_protocols::dss1::ccbs_operations_and_errors::*;
use ringback_protocols::dss1::dss1_components::{
    Component, Invoke, Operation, OperationError, OperationResult, ReturnError, ReturnResult,
};
use ringback_protocols::dss1::embedded_q931_types::Q931InformationElement;
use ringback_protocols::dss1::facility_information_element_components::InvokeId;
use ringback_runtime::{Decode, Encode, ErrorKind, InlineList};

use crate::{encoded, octets};

fn check(value: Component, hex: &str) {
    let expected = octets(hex);
    assert_eq!(encoded(&value), expected);
    assert_eq!(Component::decode(&expected), Ok(value));
    for len in 0..expected.len() {
        assert_eq!(value.encode(&mut vec![0; len]).unwrap_err().kind(), ErrorKind::BufferFull);
    }
}

fn invoke(id: i16, operation: Operation) -> Component {
    Component::Invoke(Invoke { invoke_id: InvokeId(id), linked_id: None, operation })
}

fn national(digits: &str) -> Address<'_> {
    let number = PublicPartyNumber {
        public_type_of_number: PublicTypeOfNumber::NationalNumber,
        public_number_digits: NumberDigits(digits.into()),
    };
    Address { party_number: PartyNumber::PublicPartyNumber(number), party_subaddress: None }
}

fn speech() -> Q931InformationElement<'static> {
    Q931InformationElement((&[0x04, 0x03, 0x80, 0x90, 0xa3]).into())
}

fn recall(digits: &str) -> Component<'_> {
    let argument = CcbsRemoteUserFreeArgument {
        recall_mode: RecallMode::SpecificRecall,
        ccbs_reference: CcbsReference(7),
        address_of_b: national(digits),
        q931_info_element: speech(),
    };
    invoke(2, Operation::CcbsRemoteUserFree(argument))
}

#[test]
fn invokes() {
    check(invoke(1, Operation::CcbsRequest(CallLinkageId(42))), "a10e020101060604008267010202012a");
    check(
        invoke(-25881, Operation::EraseCallLinkageId(CallLinkageId(1))),
        "a10f02029ae7060604008267010a020101",
    );
    check(
        recall("3012345678"),
        "a12d020102060604008267010630200a01010201073011a10f0a0102120a33303132333435363738400504038090a3",
    );
}

#[test]
fn an_error() {
    let error = ReturnError { invoke_id: InvokeId(2), error: OperationError::ShortTermDenial };
    check(Component::ReturnError(error), "a3 0b 02 01 02 06 06 04 00 82 67 01 17");
}

#[test]
fn a_result_with_long_lengths() {
    let nsap = |octets: &'static [u8]| {
        Some(PartySubaddress::NsapSubaddress(NsapSubaddress(octets.into())))
    };
    let unknown = PartyNumber::UnknownPartyNumber(NumberDigits("3012345673".into()));
    let call = |reference, address_of_b, sub_address_of_a| CallInformation {
        address_of_b,
        q931_info_element: speech(),
        ccbs_reference: CcbsReference(reference),
        sub_address_of_a,
    };
    let calls = InlineList::of([
        call(1, national("3012345671"), None),
        call(2, Address { party_subaddress: nsap(b"P123"), ..national("3012345672") }, None),
        call(3, Address { party_number: unknown, party_subaddress: None }, None),
        call(4, national("3012345674"), nsap(b"P456")),
        call(5, national("3012345675"), None),
    ]);
    let result = CcbsInterrogateResult {
        recall_mode: RecallMode::SpecificRecall,
        call_details: Some(CallDetails(calls)),
    };
    check(
        Component::ReturnResult(ReturnResult {
            invoke_id: InvokeId(3),
            result: Some(OperationResult::CcbsInterrogate(result)),
        }),
        "a281b90201033081b306060400826701043081a80a01013081a2301d3011a10f0a0102120a3330313233343536373140050403\
         8090a302010130233017a10f0a0102120a33303132333435363732040450313233400504038090a30201023018300c800a3330\
         3132333435363733400504038090a302010330233011a10f0a0102120a33303132333435363734400504038090a30201040404\
         50343536301d3011a10f0a0102120a33303132333435363735400504038090a3020105",
    );
}

#[test]
fn a_value_outside_its_constraint_is_refused_by_field() {
    for (value, kind, field) in [
        (invoke(1, Operation::CcbsRequest(CallLinkageId(128))), ErrorKind::OutOfRange, "argument"),
        (recall("30a2"), ErrorKind::BadCharacter, "publicNumberDigits"),
        (recall(""), ErrorKind::BadSize, "publicNumberDigits"),
        (recall("123456789012345678901"), ErrorKind::BadSize, "publicNumberDigits"),
    ] {
        let error = value.encode(&mut [0; 256]).unwrap_err();
        assert_eq!((error.kind(), error.field()), (kind, Some(field)));
    }
}

#[test]
fn a_tcap_begin_carries_a_ccnr_request() {
    use ringback_protocols::ss7::ccbs_protocol::UsiCode;
    use ringback_protocols::ss7::ccnr_protocol::{
        CalledPartyNumber, CallingPartyNumber, CcnrRequestArgument,
    };
    use ringback_protocols::ss7::tcap_call_completion as tcap;
    use ringback_protocols::ss7::tcap_messages::{InvokeIdType, OrigTransactionId};

    let operation = tcap::Operation::CcnrRequest(CcnrRequestArgument {
        called_party_number: CalledPartyNumber((&[0x03, 0x10, 0x02, 0x10]).into()),
        retain_supported: true,
        user_service_inf: Some(UsiCode((&[0x80, 0x90, 0xa3]).into())),
        calling_party_number: Some(CallingPartyNumber((&[0x03, 0x13, 0x01, 0x10]).into())),
        user_service_inf_prime: None,
        access_transport_parameter: None,
        additional_called_number: None,
    });
    let components = [tcap::Component::Invoke(tcap::Invoke {
        invoke_id: InvokeIdType(1),
        linked_id: None,
        operation,
    })];
    let begin = tcap::Message::Begin(tcap::Begin {
        otid: OrigTransactionId((&[0, 0, 0, 1]).into()),
        dialogue_portion: None,
        components: Some(tcap::ComponentPortion((&components).into())),
    });
    let expected = octets(
        "622c4804000000016c24a12202010106070011855d05010130140404031002100101ff81038090a3820403130110",
    );
    assert_eq!(encoded(&begin), expected);
    assert_eq!(tcap::Message::decode(&expected), Ok(begin));
}
