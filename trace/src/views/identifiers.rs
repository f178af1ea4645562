//! What ties a message to its call, its dialogue or its call completion request.

use ringback_protocols::ss7::isup;
use ringback_runtime::Decode;
use serde_json::Value;

use super::json::{Layers, components, each_entry, find, find_entry};
use crate::recent::Fingerprint;
use crate::{Place, Record, Sender};

/// What a message does with an identifier.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Use {
    /// It takes it anew, whatever it stood for before.
    Opens,
    Continues,
    /// It is the last with it.
    Closes,
}

#[derive(Hash)]
enum Identifier<'v> {
    Segment(Fingerprint),
    SipCall(&'v Value),
    Circuit { point_codes: Option<[u64; 2]>, circuit: u64 },
    Transaction { owner: Option<&'v Value>, id: &'v Value },
    Connection { owner: Option<u64>, reference: &'v Value },
    Call { owner: Owner, reference: u64 },
    Invoke { owner: Owner, id: &'v Value },
    CallLinkage { link: Fingerprint, id: &'v Value },
    CcbsReference { link: Fingerprint, reference: &'v Value },
}

/// The end of a D channel that chose an identifier. The network's are the same for all terminals.
#[derive(Hash)]
struct Owner(Fingerprint, Option<Sender>, Option<u8>);

impl Owner {
    fn of(place: &Place, is_receiver: bool) -> Self {
        let side = place.side.map(|side| if is_receiver { side.peer() } else { side });
        Self(place.link(), side, place.tei.filter(|_| side == Some(Sender::User)))
    }
}

pub(super) fn of(record: &Record, layers: &Layers) -> Vec<(Fingerprint, Use)> {
    let mut found = Vec::new();
    if let Some(message) = layers.q931 {
        found.extend(layers.call_reference().map(|(reference, to_originator)| {
            let is_first = matches!(message["message_type"].as_str(), Some("SETUP" | "REGISTER"));
            let call =
                Identifier::Call { owner: Owner::of(&record.place, to_originator), reference };
            (call, if is_first { Use::Opens } else { Use::Continues })
        }));
        for (kind, component) in components(message) {
            of_component(
                &record.place,
                kind,
                component,
                layers.call_reference().is_none(),
                &mut found,
            );
        }
    }
    if let Some((_, name, body)) = layers.message {
        let point_codes = layers.point_codes();
        found.extend(layers.circuit().map(|circuit| {
            let circuit = Identifier::Circuit {
                point_codes: point_codes.map(|[one, other]| [one.min(other), one.max(other)]),
                circuit,
            };
            match name {
                "IAM" | "IFAM" => (circuit, Use::Opens),
                "RLC" | "CCF" => (circuit, Use::Closes),
                _ => (circuit, Use::Continues),
            }
        }));
        for (end, key, role) in [
            (1, "destination_local_reference", Use::Continues),
            (0, "source_local_reference", Use::Opens),
        ] {
            let owner = point_codes.map(|codes| codes[end]);
            found.extend(
                body.get(key).map(|reference| (Identifier::Connection { owner, reference }, role)),
            );
        }
    }
    if let Some((_, body)) = layers.transaction {
        let ends = [
            ("dtid", "called_party_address", "dpc", Use::Continues),
            ("otid", "calling_party_address", "opc", Use::Opens),
        ];
        for (key, party, label, role) in ends {
            // An answer goes to the address that the question came from, whatever its route.
            let address = find(layers.record, party);
            let title = address.and_then(|address| {
                find_entry(address, &["digits", "address"])
                    .or_else(|| find_entry(address, &["code"]))
            });
            let owner = title.map(|(_, title)| title).or_else(|| find(layers.record, label));
            found.extend(body.get(key).map(|id| (Identifier::Transaction { owner, id }, role)));
        }
    }
    found.extend(
        layers.record.get("sip").map(|sip| (Identifier::SipCall(&sip["call_id"]), Use::Continues)),
    );
    let is_last = layers.record.get("reassembled").is_some();
    found.extend(
        record.segment.map(|key| {
            (Identifier::Segment(key), if is_last { Use::Closes } else { Use::Continues })
        }),
    );
    found.into_iter().map(|(identifier, role)| (Fingerprint::of(identifier), role)).collect()
}

/// The call linkage leads from a call to its request, and the CCBS reference from there to the recall
/// (EN 300 359-1 8.1, 8.4). Without a call, only the invoke identifier ties an answer to its question.
fn of_component<'v>(
    place: &Place,
    kind: &str,
    component: &'v Value,
    is_alone: bool,
    found: &mut Vec<(Identifier<'v>, Use)>,
) {
    let (link, is_invoke) = (place.link(), kind == "invoke");
    if let Some(id) = component.get("invokeId").filter(|_| is_alone) {
        let invoke = Identifier::Invoke { owner: Owner::of(place, !is_invoke), id };
        found.push((invoke, if is_invoke { Use::Opens } else { Use::Continues }));
    }
    let argument = &component["argument"];
    let linkage = Identifier::CallLinkage { link, id: argument };
    let request = |reference| Identifier::CcbsReference { link, reference };
    found.extend(match (is_invoke, component["operation"].as_str().unwrap_or_default()) {
        (true, "CallInfoRetain") => Some((linkage, Use::Opens)),
        (true, "EraseCallLinkageID" | "CCBSRequest" | "CCNRRequest") => {
            Some((linkage, Use::Continues))
        }
        (false, "CCBSRequest" | "CCNRRequest") => {
            find(component, "cCBSReference").map(|reference| (request(reference), Use::Opens))
        }
        (true, "CCBSCall" | "CCBSDeactivate" | "CCBSStopAlerting") => {
            Some((request(argument), Use::Continues))
        }
        (true, _) => {
            argument.get("cCBSReference").map(|reference| (request(reference), Use::Continues))
        }
        (false, _) => None,
    });
}

/// Every number in a message.
pub(super) fn numbers(record: &Value) -> Vec<String> {
    let mut found = Vec::new();
    each_entry(record, &mut |key, value| {
        if value["identifier"] == "OLI-CLI" {
            found.extend(value["parameters"][0]["value"].as_str().map(str::to_owned));
        }
        let (Some(text), key) = (value.as_str(), key.to_ascii_lowercase()) else { return };
        // TCAP's operations have ISUP's numbers in octet strings.
        if matches!(key.as_str(), "calledpartynumber" | "callingpartynumber")
            && let Ok(octets) = hex::decode(text)
        {
            found.extend(
                isup::CalledPartyNumber::decode(&octets).map(|number| number.digits.to_string()),
            );
        } else if ["digits", "number", "msisdn", "destination_address"]
            .iter()
            .any(|name| key.ends_with(name))
        {
            found.push(text.to_owned());
        }
    });
    found
}
