//! rasn, with the types that rasn-compiler makes of `Peers.asn`.

use std::hint::black_box;

use rasn::ber::{decode, encode_buf};

use super::{Entrant, string_digest};
use crate::timing::job;
use generated::owned::*;

mod generated {
    ringback_runtime::include_generated!();
}

pub(super) fn entrant(name: &str, octets: &'static [u8]) -> Option<Entrant> {
    match name {
        "a" => Some(enter::<MessageA>(octets)),
        "b" => Some(enter::<MessageB>(octets)),
        "c" => Some(enter::<MessageC>(octets)),
        _ => None,
    }
}

fn enter<T: rasn::Decode + rasn::Encode + 'static>(octets: &'static [u8]) -> Entrant {
    let (ready, mut buffer) = (decode::<T>(octets).unwrap(), Vec::with_capacity(256));
    encode_buf(&ready, &mut buffer).unwrap();
    Entrant {
        codec: "rasn",
        digest: Some(digest(octets)),
        encoded: buffer.clone(),
        decode: job(move || _ = black_box(digest(black_box(octets)))),
        encode: job(move || encode_buf(black_box(&ready), black_box(&mut buffer)).unwrap()),
    }
}

fn digest(octets: &[u8]) -> u64 {
    let last_arc = |code: &Opcode| match code {
        Opcode::global(oid) if oid.len() == 6 && oid.starts_with(&[0, 4, 0, 359, 1]) => oid[5],
        _ => 0,
    };
    match decode(octets).unwrap() {
        Envelope::invoke(Invoke { invoke_id, opcode, argument: Some(argument), .. }) => {
            invoke_id.0 as u64
                + match last_arc(&opcode) {
                    2 => decode::<CallLinkageId>(argument.as_bytes()).unwrap().0.into(),
                    6 => recall(&decode(argument.as_bytes()).unwrap()),
                    _ => 0,
                }
        }
        Envelope::returnResult(ReturnResult { invoke_id, result: Some(it) })
            if last_arc(&it.opcode) == 4 =>
        {
            invoke_id.0 as u64 + requests(&decode(it.result.as_bytes()).unwrap())
        }
        _ => 0,
    }
}

fn recall(it: &CcbsRemoteUserFreeArgument) -> u64 {
    it.recall_mode as u64
        + u64::from(it.c_cbsreference.0)
        + address(&it.address_of_b)
        + string_digest(&it.q931_info_element.0)
}

fn requests(it: &CcbsInterrogateResult) -> u64 {
    let call = |call: &CallInformation| {
        address(&call.address_of_b)
            + string_digest(&call.q931_info_element.0)
            + u64::from(call.c_cbsreference.0)
            + subaddress(&call.sub_address_of_a)
    };
    it.recall_mode as u64 + it.call_details.iter().flat_map(|it| &it.0).map(call).sum::<u64>()
}

fn address(address: &Address) -> u64 {
    subaddress(&address.party_subaddress)
        + match &address.party_number {
            PartyNumber::unknownPartyNumber(digits) => string_digest(&digits.0),
            PartyNumber::publicPartyNumber(it) => {
                it.public_type_of_number as u64 + string_digest(&it.public_number_digits.0)
            }
            _ => 0,
        }
}

fn subaddress(subaddress: &Option<PartySubaddress>) -> u64 {
    match subaddress {
        Some(PartySubaddress::nSAPSubaddress(it)) => string_digest(&it.0),
        _ => 0,
    }
}
