//! A QSIG frame in a few words.

use ringback_protocols::dss1::q931::{self, Element};
use ringback_protocols::qsig::addressing_data_elements_asn1_97::PresentedNumberUnscreened as Caller;
use ringback_protocols::qsig::qsig_components::{
    Component, FacilityItem, Operation, OperationResult,
};
use ringback_protocols::qsig::ss_cc_operations_asn1_97::CcOptionalArg;
use ringback_runtime::{Decode, rose};

use crate::describe::{self, MALFORMED, name, reject, retention};

pub(crate) fn describe(octets: &[u8]) -> String {
    let elements = q931::Message::decode(octets).map(|it| it.elements).unwrap_or_default();
    let facilities = elements.into_iter().filter_map(Element::as_facility);
    let runs = facilities.filter_map(|it| it.as_networking_extensions()?.octets());
    let components = runs.flat_map(rose::receive).filter_map(|item| match item {
        Ok(FacilityItem::Component(it)) => Some(component(it)),
        Ok(_) => None,
        Err(_) => Some(MALFORMED.to_owned()),
    });
    [describe::dss1(octets)].into_iter().chain(components).collect::<Vec<_>>().join(" ")
}

fn component(component: Component) -> String {
    match component {
        Component::Invoke(it) => name(&it.operation) + &argument(it.operation),
        Component::ReturnResult(it) => match it.result {
            Some(
                result @ (OperationResult::CcbsRequest(it) | OperationResult::CcnrRequest(it)),
            ) => {
                let paths = if it.no_path_reservation { "" } else { " reservation" };
                format!("result {}{paths}{}", name(&result), retention(it.retain_service))
            }
            Some(result) => format!("result {}", name(&result)),
            None => "result".to_owned(),
        },
        Component::ReturnError(it) => format!("error {}", name(&it.error)),
        Component::Reject(it) => reject(it.problem),
    }
}

fn argument(operation: Operation) -> String {
    match operation {
        Operation::CcbsRequest(it) | Operation::CcnrRequest(it) => {
            let caller = match it.number_a {
                Caller::PresentationAllowedAddressNu(_) => " with caller",
                Caller::PresentationRestrictedAddressNu(_) => " restricted caller",
                _ => "",
            };
            let wish = it.retain_sig_connection.map(|it| if it { " keep" } else { " let-go" });
            [caller, wish.unwrap_or_default(), retention(it.can_retain_service)].concat()
        }
        Operation::CcCancel(CcOptionalArg::FullArg(_))
        | Operation::CcExecPossible(CcOptionalArg::FullArg(_)) => " fullArg".to_owned(),
        _ => String::new(),
    }
}
