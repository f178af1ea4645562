//! The generated codecs, through their public interface.

use std::hint::black_box;

use ringback_protocols::dss1::addressing_data_elements::*;
use ringback_protocols::dss1::dss1_components as dss1;
use ringback_protocols::qsig::addressing_data_elements_asn1_97 as qsig_address;
use ringback_protocols::qsig::qsig_components as qsig;
use ringback_runtime::{Decode, Encode, Error, Octets};

use super::{Entrant, Protocol, string_digest};
use crate::timing::{Job, job};

pub(super) fn entrant(protocol: Protocol, octets: &'static [u8]) -> Entrant {
    match protocol {
        Protocol::Dss1 => enter(octets, dss1_digest),
        Protocol::Qsig => enter(octets, qsig_digest),
    }
}

/// Decoding with `decode`. The first job moves the value out of the result with `?`, as the
/// tutorial does. The second reads it where it is.
pub(super) fn returning(protocol: Protocol, octets: &'static [u8]) -> [Job; 2] {
    match protocol {
        Protocol::Dss1 => return_and_digest(octets, dss1_digest),
        Protocol::Qsig => return_and_digest(octets, qsig_digest),
    }
}

fn return_and_digest<T: Decode<'static>>(
    octets: &'static [u8],
    digest: impl Fn(&T) -> u64 + Copy + 'static,
) -> [Job; 2] {
    let moved = move || -> Result<u64, Error> {
        let value = T::decode(black_box(octets))?;
        Ok(digest(&value))
    };
    [
        job(move || _ = black_box(moved().ok())),
        job(move || _ = black_box(T::decode(black_box(octets)).as_ref().map(digest).ok())),
    ]
}

fn enter<T: Decode<'static> + Encode + 'static>(
    octets: &'static [u8],
    digest: impl Fn(&T) -> u64 + Copy + 'static,
) -> Entrant {
    let (ready, mut buffer) = (T::decode(octets).unwrap(), [0; 256]);
    let len = ready.encode(&mut buffer).unwrap();
    Entrant {
        codec: "ringback",
        digest: Some(digest(&ready)),
        encoded: buffer[..len].to_vec(),
        decode: job(move || _ = black_box(T::decode_with(black_box(octets), digest).unwrap())),
        encode: job(move || {
            _ = black_box(black_box(&ready).encode(black_box(&mut buffer)).unwrap())
        }),
    }
}

#[inline(always)]
fn dss1_digest(component: &dss1::Component) -> u64 {
    match component {
        dss1::Component::Invoke(dss1::Invoke { invoke_id, operation, .. }) => {
            invoke_id.0 as u64
                + match operation {
                    dss1::Operation::CcbsRequest(linkage) => linkage.0.into(),
                    dss1::Operation::CcbsRemoteUserFree(it) => {
                        it.recall_mode.number() as u64
                            + u64::from(it.ccbs_reference.0)
                            + address(&it.address_of_b)
                            + string(it.q931_info_element.0)
                    }
                    _ => 0,
                }
        }
        dss1::Component::ReturnResult(dss1::ReturnResult {
            invoke_id,
            result: Some(dss1::OperationResult::CcbsInterrogate(it)),
        }) => {
            let mut sum = invoke_id.0 as u64 + it.recall_mode.number() as u64;
            let Some(details) = &it.call_details else { return sum };
            for call in &details.0 {
                sum += address(&call.address_of_b)
                    + string(call.q931_info_element.0)
                    + u64::from(call.ccbs_reference.0)
                    + subaddress(&call.sub_address_of_a);
            }
            sum
        }
        _ => 0,
    }
}

#[inline(always)]
fn qsig_digest(component: &qsig::Component) -> u64 {
    let qsig::Component::Invoke(qsig::Invoke {
        invoke_id,
        operation: qsig::Operation::CcbsRequest(it),
        ..
    }) = component
    else {
        return 0;
    };
    let number = |number: &qsig_address::PartyNumber| match number {
        qsig_address::PartyNumber::PrivatePartyNumber(it) => {
            it.private_type_of_number.number() as u64 + string(it.private_number_digits.0.octets())
        }
        _ => 0,
    };
    let number_a = match &it.number_a {
        qsig_address::PresentedNumberUnscreened::PresentationAllowedAddressNu(it) => number(it),
        _ => 0,
    };
    invoke_id.0 as u64
        + number_a
        + number(&it.number_b)
        + string(it.service.0)
        + subaddress(&it.subaddr_a)
        + subaddress(&it.subaddr_b)
        + u64::from(it.can_retain_service)
        + it.retain_sig_connection.map_or(0, u64::from)
}

#[inline(always)]
fn address(address: &Address) -> u64 {
    subaddress(&address.party_subaddress)
        + match &address.party_number {
            PartyNumber::UnknownPartyNumber(digits) => string(digits.0.octets()),
            PartyNumber::PublicPartyNumber(it) => {
                it.public_type_of_number.number() as u64
                    + string(it.public_number_digits.0.octets())
            }
            _ => 0,
        }
}

fn subaddress(subaddress: &Option<PartySubaddress>) -> u64 {
    match subaddress {
        Some(PartySubaddress::NsapSubaddress(it)) => string(it.0),
        _ => 0,
    }
}

fn string(octets: Octets) -> u64 {
    octets.as_slice().map_or(0, string_digest)
}
