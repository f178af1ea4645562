//! A frame in a few words: the message, and what it says about call completion.

use ringback_protocols::built_in::asn1_useful_types::ExternalEncoding;
use ringback_protocols::dss1::ccbs_operations_and_errors::CcbsEraseReason;
use ringback_protocols::dss1::dss1_components as dss1;
use ringback_protocols::dss1::facility_information_element_components::Problem;
use ringback_protocols::dss1::q931::{self, CcbsIndicator, Element};
use ringback_protocols::ss7::isup::{self, Parameter};
use ringback_protocols::ss7::tcap_call_completion as tcap;
use ringback_protocols::ss7::tcap_dialogue::{DialoguePdu, ResponseResult};
use ringback_protocols::ss7::tcap_messages::{Abort, AbortReason, Transaction};
use ringback_protocols::ss7::{ccbs_protocol::CauseCode, mtp3, sccp, sccp_return};
use ringback_runtime::{Coded, Decode, rose};
use serde::Serialize;
use serde_json::Value;

pub(crate) const MALFORMED: &str = "malformed";

pub(crate) fn dss1(octets: &[u8]) -> String {
    let Ok(message) = q931::Message::decode(octets) else { return MALFORMED.to_owned() };
    let mut words = vec![spelled(&message.message_type).replace('_', " ")];
    let is_setup = message.message_type == q931::MessageType::Setup;
    for element in message.elements {
        match element {
            Element::Cause(it) => words.push(format!("cause {}", it.value.code())),
            Element::CalledPartyNumber(it) if is_setup => words.push(format!("to {}", it.digits)),
            Element::Facility(it) => {
                let run = it.as_remote_operations().and_then(|it| it.octets()).unwrap_or_default();
                words.extend(
                    rose::receive(run).map(|it| it.map_or(MALFORMED.to_owned(), dss1_component)),
                );
            }
            _ => {}
        }
    }
    words.join(" ")
}

fn dss1_component(component: dss1::Component) -> String {
    use dss1::{Operation, OperationResult as Outcome};

    match component {
        dss1::Component::Invoke(it) => {
            name(&it.operation)
                + &match it.operation {
                    Operation::CcbsErase(it) => {
                        format!(" {}", spelled::<CcbsEraseReason>(&it.erase_reason))
                    }
                    Operation::CcbsTRequest(it) | Operation::CcnrTRequest(it) => {
                        let shown = if it.presentation_allowed_indicator == Some(false) {
                            "restricted"
                        } else {
                            "with"
                        };
                        let caller = it.originating_address.map(|_| format!(" {shown} caller"));
                        caller.unwrap_or_default() + retention(it.retention_supported)
                    }
                    _ => String::new(),
                }
        }
        dss1::Component::ReturnResult(it) => match it.result {
            None => "result".to_owned(),
            Some(Outcome::CcbsStatusRequest(is_free)) => {
                format!("result {}", if is_free { "free" } else { "busy" })
            }
            Some(Outcome::StatusRequest(status)) => format!("result {}", spelled(&status)),
            Some(result @ (Outcome::CcbsTRequest(it) | Outcome::CcnrTRequest(it))) => {
                format!("result {}{}", name(&result), retention(it))
            }
            Some(result) => format!("result {}", name(&result)),
        },
        dss1::Component::ReturnError(it) => format!("error {}", name(&it.error)),
        dss1::Component::Reject(it) => reject(it.problem),
    }
}

pub(crate) fn ss7(octets: &[u8]) -> String {
    let described = match mtp3::Message::decode(octets).map(|it| it.user_part) {
        Ok(mtp3::UserPart::Isup(part)) => part.message.get().ok().map(|it| isup(it.message)),
        Ok(mtp3::UserPart::Sccp(part)) => match part.message.get() {
            Ok(message) => sccp(message),
            Err(_) => part.message.octets().and_then(returned),
        },
        _ => None,
    };
    described.unwrap_or(MALFORMED.to_owned())
}

pub(crate) fn isup(message: isup::Message) -> String {
    let mut words = vec![spelled(&message.kind())];
    let parameters = match message {
        isup::Message::Iam(it) => {
            words.push(format!("to {}", it.called_party_number.digits));
            let is_required =
                it.forward_call_indicators.isup_preference == isup::IsupPreference::Required;
            words.extend(is_required.then(|| "ISUP-required".to_owned()));
            it.parameters
        }
        isup::Message::Rel(isup::WithCause { cause_indicators: cause, parameters }) => {
            words.push(format!("cause {}", cause.value.code()));
            words.extend(
                cause.ccbs_indicator.map(|it| possible("CCBS", it == CcbsIndicator::CcbsPossible)),
            );
            parameters
        }
        isup::Message::Acm(it) => it.parameters,
        isup::Message::Cpg(it) => it.parameters,
        _ => Default::default(),
    };
    words.extend(parameters.into_iter().filter_map(|it| match it {
        Parameter::Ccss(it) if it.ccss_call => Some("CCSS-call".to_owned()),
        Parameter::CcnrPossibleIndicator(it) => Some(possible("CCNR", it.ccnr_possible)),
        _ => None,
    }));
    words.join(" ")
}

/// Unitdata that is returned with an address that cannot be read.
fn returned(octets: &[u8]) -> Option<String> {
    let message = sccp_return::Message::decode(octets).ok()?;
    let cause = match message {
        sccp_return::Message::Udts(body) => body.return_cause,
        sccp_return::Message::Xudts(body) => body.return_cause,
        sccp_return::Message::Ludts(body) => body.return_cause,
        _ => return None,
    };
    Some(format!("{} {}", spelled(&message.kind()), spelled(&cause)))
}

fn sccp(message: sccp::Message) -> Option<String> {
    match message {
        sccp::Message::Udt(it) => transaction(it.data.octets()?),
        sccp::Message::Xudt(it) => match it.parameters.find(sccp::Parameter::as_segmentation) {
            Some(it) => Some(format!(
                "XUDT {} segment, {} to come",
                if it.first { "first" } else { "next" },
                it.remaining
            )),
            None => transaction(it.data.octets()?),
        },
        sccp::Message::Ludt(long) => transaction(long.data.octets()?),
        sccp::Message::Udts(it) => Some(format!("UDTS {}", spelled(&it.return_cause))),
        sccp::Message::Xudts(it) => Some(format!("XUDTS {}", spelled(&it.return_cause))),
        sccp::Message::Ludts(it) => Some(format!("LUDTS {}", spelled(&it.return_cause))),
        _ => None,
    }
}

fn transaction(octets: &[u8]) -> Option<String> {
    let message = Transaction::decode(octets).ok()?;
    let (primitive, portion) = match message {
        Transaction::Begin(it) => ("TC-BEGIN", it.components),
        Transaction::Continue(it) => ("TC-CONTINUE", it.components),
        Transaction::End(it) => ("TC-END", it.components),
        Transaction::Unidirectional(it) => ("TC-UNI", Some(it.components)),
        Transaction::Abort(it) if matches!(it.reason, Some(AbortReason::PAbortCause(_))) => {
            ("TC-P-ABORT", None)
        }
        Transaction::Abort(_) => ("TC-U-ABORT", None),
    };
    let components =
        portion.into_iter().flat_map(|it| it.0).flat_map(|it| rose::receive(it.0.as_bytes()));
    let words = components.map(|it| it.map_or(MALFORMED.to_owned(), tc_component));
    let head = [Some(primitive), dialogue(message)].into_iter().flatten().map(str::to_owned);
    Some(head.chain(words).collect::<Vec<_>>().join(" "))
}

/// What a message says of an application context.
fn dialogue(message: Transaction) -> Option<&'static str> {
    let portion = match message {
        Transaction::Begin(body) => body.dialogue_portion?,
        Transaction::Continue(body) => body.dialogue_portion?,
        Transaction::End(body) => body.dialogue_portion?,
        Transaction::Abort(Abort { reason: Some(AbortReason::UAbortCause(portion)), .. }) => {
            portion
        }
        _ => return None,
    };
    let ExternalEncoding::SingleAsn1Type(value) = portion.0.encoding else { return None };
    Some(match DialoguePdu::decode(value.as_bytes()).ok()? {
        DialoguePdu::DialogueRequest(_) => "AARQ",
        DialoguePdu::DialogueResponse(answer) if answer.result == ResponseResult::Accepted => {
            "AARE accepted"
        }
        DialoguePdu::DialogueResponse(_) => "AARE refused",
        DialoguePdu::DialogueAbort(_) => "ABRT",
    })
}

fn tc_component(component: tcap::Component) -> String {
    use tcap::{Operation, OperationResult as Outcome};

    let request = |has_caller, retains| {
        format!("{}{}", if has_caller { " with caller" } else { "" }, retention(retains))
    };
    match component {
        tcap::Component::Invoke(it) => {
            name(&it.operation)
                + &match it.operation {
                    Operation::CcbsCancel(Some(cause)) => {
                        format!(" {}", spelled::<CauseCode>(&cause))
                    }
                    Operation::CcbsRequest(it) => {
                        request(it.calling_party_number.is_some(), it.retain_supported)
                    }
                    Operation::CcnrRequest(it) => {
                        request(it.calling_party_number.is_some(), it.retain_supported)
                    }
                    _ => String::new(),
                }
        }
        tcap::Component::ReturnResult(it) | tcap::Component::ReturnResultNotLast(it) => {
            let retains = match it.result {
                Some(Outcome::CcbsRequest(it)) => it.retain_supported,
                Some(Outcome::CcnrRequest(it)) => it.retain_supported,
                _ => false,
            };
            it.result.map_or("result".to_owned(), |it| {
                format!("result {}{}", name(&it), retention(retains))
            })
        }
        tcap::Component::ReturnError(it) => format!("error {}", name(&it.error)),
        tcap::Component::Reject(it) => reject(it.problem),
    }
}

pub(crate) fn reject(problem: Problem) -> String {
    use rose::Problem::*;

    let common = [
        UnrecognizedComponent,
        MistypedComponent,
        BadlyStructuredComponent,
        DuplicateInvocation,
        UnrecognizedOperation,
        MistypedArgument,
        UnrecognizedLinkedId,
        UnrecognizedResultInvocation,
        ResultUnexpected,
        MistypedResult,
        UnrecognizedErrorInvocation,
        ErrorUnexpected,
        UnrecognizedError,
        UnexpectedError,
        MistypedParameter,
    ];
    match common.into_iter().find(|it| Problem::from(*it) == problem) {
        Some(known) => format!("reject {known:?}"),
        None => format!("reject problem {}", spelled(&problem)),
    }
}

pub(crate) fn name<'a>(coded: &impl Coded<'a>) -> String {
    coded.name().map_or_else(|| coded.code().to_string(), str::to_owned)
}

/// How the spec spells a value, or the one that a CHOICE holds.
pub(crate) fn spelled<T: Serialize>(value: &T) -> String {
    let mut value = serde_json::to_value(value).unwrap_or_default();
    while let Some(inner) = value.as_object_mut().and_then(|it| it.values_mut().next()) {
        value = inner.take();
    }
    if let Value::String(name) = value { name } else { value.to_string() }
}

fn possible(service: &str, is_possible: bool) -> String {
    format!("{service}-{}possible", if is_possible { "" } else { "not-" })
}

pub(crate) fn retention(is_supported: bool) -> &'static str {
    if is_supported { " retention" } else { "" }
}
