//! Faulty components and unfitting answers get the reject problems of X.880 9.6.

use ringback_protocols::dss1::ccbs_operations_and_errors::{
    CcbsDeactivate, CcbsErase, CcbsRequest,
};
use ringback_protocols::dss1::dss1_components::*;
use ringback_protocols::dss1::facility_information_element_components::{
    InvokeId, Problem as WireProblem,
};
use ringback_runtime::rose::{Operation as _, Problem, receive};
use ringback_runtime::{Code, Coded, Decode, ErrorKind};

use crate::{encoded, octets};

const REQUEST: &str = "a10e 020101 0606040082670102 02012a";

#[test]
fn a_faulty_component_gets_its_problem() {
    use Problem::*;
    for (hex, problem, invoke_id) in [
        ("a903 020101", UnrecognizedComponent, None),
        ("a103 020107", MistypedComponent, Some(7)),
        ("a106 0101ff 020101", MistypedComponent, None),
        ("a110 020101 0606040082670102 02012a 0500", MistypedComponent, Some(1)),
        ("a105 020101 0609", BadlyStructuredComponent, Some(1)),
        ("a17f 020101", BadlyStructuredComponent, None),
        ("a10b 020105 0606040082670102", MistypedArgument, Some(5)),
        ("a10f 020105 0606040082670102 020200c8", MistypedArgument, Some(5)),
        ("a10d 020105 0606040082670202 0500", MistypedArgument, Some(5)),
        ("a210 020106 300b 0606040082670102 020101", MistypedResult, Some(6)),
        ("a30d 020108 0606040082670117 0500", MistypedParameter, Some(8)),
    ] {
        let rejection = receive::<Component>(&octets(hex)).next().unwrap().unwrap_err();
        assert_eq!(
            (rejection.problem, rejection.invoke_id, rejection.was_reject),
            (problem, invoke_id, false),
            "{hex}"
        );
    }
    assert!(receive::<Component>(&octets("a403020101")).next().unwrap().unwrap_err().was_reject);
}

#[test]
fn a_faulty_component_spoils_no_other() {
    let facility = octets(&format!("{REQUEST} a10f 020105 0606040082670102 020200c8 {REQUEST}"));
    let [Ok(first), Err(rejection), Ok(last)] =
        receive::<Component>(&facility).collect::<Vec<_>>()[..]
    else {
        panic!()
    };
    assert_eq!(first, last);
    let error = rejection.error;
    assert_eq!(
        (error.kind(), error.offset(), error.field()),
        (ErrorKind::OutOfRange, 29, Some("argument"))
    );
}

#[test]
fn problems_have_the_numbers_of_the_standard() {
    use Problem::*;
    let classes: [&[Problem]; 4] = [
        &[UnrecognizedComponent, MistypedComponent, BadlyStructuredComponent],
        &[
            DuplicateInvocation,
            UnrecognizedOperation,
            MistypedArgument,
            ResourceLimitation,
            ReleaseInProgress,
            UnrecognizedLinkedId,
            LinkedResponseUnexpected,
            UnexpectedLinkedOperation,
        ],
        &[UnrecognizedResultInvocation, ResultUnexpected, MistypedResult],
        &[
            UnrecognizedErrorInvocation,
            ErrorUnexpected,
            UnrecognizedError,
            UnexpectedError,
            MistypedParameter,
        ],
    ];
    for (tag, problems) in (0x80..).zip(classes) {
        for (number, &problem) in (0..).zip(problems) {
            assert_eq!(encoded(&WireProblem::from(problem)), [tag, 1, number]);
        }
    }
    let reject = Reject {
        invoke_id: RejectInvokeId::Present(InvokeId(2)),
        problem: UnrecognizedOperation.into(),
    };
    assert_eq!(encoded(&Component::Reject(reject)), octets("a4 06 02 01 02 81 01 01"));
}

#[test]
fn an_answer_is_read_against_the_pending_invoke() {
    let empty = None::<OperationResult>;
    assert_eq!(CcbsDeactivate::DEFINITION.read_result(empty), Ok(OperationResult::CcbsDeactivate));
    assert_eq!(CcbsRequest::DEFINITION.read_result(empty), Err(Problem::MistypedResult));
    assert_eq!(CcbsErase::DEFINITION.read_result(empty), Err(Problem::ResultUnexpected));
    let status = Some(OperationResult::CcbsStatusRequest(true));
    assert_eq!(CcbsRequest::DEFINITION.read_result(status), Err(Problem::MistypedResult));

    let (denial, unknown) =
        (OperationError::ShortTermDenial, OperationError::Unknown(Code::Local(99), None));
    assert_eq!(CcbsRequest::DEFINITION.read_error(denial), Ok(denial));
    assert_eq!(CcbsDeactivate::DEFINITION.read_error(denial), Err(Problem::UnexpectedError));
    assert_eq!(CcbsRequest::DEFINITION.read_error(unknown), Err(Problem::UnrecognizedError));
    assert_eq!(CcbsErase::DEFINITION.read_error(denial), Err(Problem::ErrorUnexpected));
}

#[test]
fn an_unknown_operation_passes_through_unchanged() {
    let sent = octets("a10f 020101 06032a0304 3080 010100 0000");
    let component @ Component::Invoke(invoke) = Component::decode(&sent).unwrap() else { panic!() };
    assert_eq!(
        (invoke.operation.code().to_string().as_str(), invoke.operation.name()),
        ("1.2.3.4", None)
    );
    assert_eq!(encoded(&component), sent);
}
