//! The answer to a TC-BEGIN that proposes an application context.
//!
//! EN 300 356-20 names no context, so none is ever proposed. One under Q.733.3 or Q.733.5 is accepted.

use ringback_protocols::built_in::asn1_useful_types::{External, ExternalEncoding};
use ringback_protocols::ss7::tcap_dialogue::{
    DIALOGUE_AS_ID, Diagnostic, DiagnosticDialogueServiceUser as Reason, DialoguePdu, Response,
    ResponseProtocolVersion, ResponseResult,
};
use ringback_protocols::ss7::tcap_messages::{AbortReason, DialoguePortion, Transaction};
use ringback_runtime::Decode;
use serde::{Deserialize, Serialize};

use crate::{encoded, joined};

const OWN_ARCS: [[u128; 5]; 2] = [[0, 0, 17, 733, 3], [0, 0, 17, 733, 5]];

/// An AARE that has yet to be sent.
#[derive(Serialize, Deserialize)]
pub(super) struct Answer {
    pub(super) accepts: bool,
    #[serde(with = "serde_bytes")]
    response: Vec<u8>,
}

impl Answer {
    /// `None` unless the portion holds an AARQ.
    pub(super) fn to(DialoguePortion(portion): DialoguePortion) -> Option<Box<Self>> {
        let octets = match portion.encoding {
            ExternalEncoding::SingleAsn1Type(value) => value.as_bytes().into(),
            ExternalEncoding::OctetAligned(octets) => joined(octets),
            _ => return None,
        };
        let DialoguePdu::DialogueRequest(request) = Decode::decode(&octets).ok()? else {
            return None;
        };
        let name = request.application_context_name;
        let accepts = OWN_ARCS.into_iter().any(|own| name.arcs().take(own.len()).eq(own));
        let (result, reason) = if accepts {
            (ResponseResult::Accepted, Reason::Null)
        } else {
            (ResponseResult::RejectPermanent, Reason::ApplicationContextNameNotSupported)
        };
        let response = encoded(&DialoguePdu::DialogueResponse(Response {
            protocol_version: request
                .protocol_version
                .map(|asked| ResponseProtocolVersion(asked.0)),
            application_context_name: name,
            result,
            result_source_diagnostic: Diagnostic::DialogueServiceUser(reason),
            user_information: None,
        }))?;
        Some(Box::new(Self { accepts, response }))
    }

    /// The first backward message with this in it. An abort holds only a refusal.
    pub(super) fn added_to(&self, message: &[u8]) -> Option<Vec<u8>> {
        let portion = DialoguePortion(External {
            direct_reference: Some(DIALOGUE_AS_ID),
            indirect_reference: None,
            data_value_descriptor: None,
            encoding: ExternalEncoding::SingleAsn1Type(Decode::decode(&self.response).ok()?),
        });
        let mut message = Transaction::decode(message).ok()?;
        match &mut message {
            Transaction::Continue(body) => body.dialogue_portion = Some(portion),
            Transaction::End(body) => body.dialogue_portion = Some(portion),
            Transaction::Abort(body) if !self.accepts => {
                body.reason = Some(AbortReason::UAbortCause(portion));
            }
            _ => return None,
        }
        encoded(&message)
    }
}
