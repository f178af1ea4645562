//! Every row of the corpus's vectors.

use std::collections::HashMap;
use std::hint::black_box;

use ringback_protocols::dss1::dss1_components::Component;
use ringback_protocols::dss1::q931::{Element, Facility, Message};
use ringback_protocols::qsig::qsig_components::FacilityItem;
use ringback_runtime::rose::{Rejection, receive};
use ringback_runtime::{Decode, Encode};
use ringback_suite::{Fields, Vector, fields, vectors};
use serde_json::{Value, to_value};

use crate::encoded;

/// The JSON and the encoding of each item of the Facility element.
fn items(vector: &Vector) -> Result<Vec<(Value, Vec<u8>)>, Rejection> {
    fn both(item: impl serde::Serialize + Encode) -> (Value, Vec<u8>) {
        (to_value(&item).unwrap(), encoded(&item))
    }
    match vector.protocol.as_str() {
        "dss1" => receive::<Component>(vector.facility()).map(|item| item.map(both)).collect(),
        _ => receive::<FacilityItem>(vector.facility()).map(|item| item.map(both)).collect(),
    }
}

/// libpri sends an NSAP number on QSIG, whose PartyNumber has no such alternative.
fn is_not_qsig(vector: &Vector) -> bool {
    vector.note.starts_with("NSAP number")
}

#[test]
#[ignore = "reads RINGBACK_CORPUS"]
fn every_vector_decodes_to_its_fields() {
    for vector in vectors() {
        match items(&vector) {
            Ok(items) => {
                let found: Fields = items.iter().flat_map(|(json, _)| fields(json)).collect();
                assert_eq!(found, vector.fields, "{}", vector.name);
                assert!(!is_not_qsig(&vector));
            }
            Err(rejection) => assert!(is_not_qsig(&vector), "{}: {rejection}", vector.name),
        }
    }
}

#[test]
#[ignore = "reads RINGBACK_CORPUS"]
fn every_vector_encodes_as_libpri_encodes_its_value() {
    let vectors = vectors();
    let by_libpri: HashMap<_, _> = vectors
        .iter()
        .filter(|it| matches!(it.table, "dss1" | "qsig"))
        .map(|it| (it.name.as_str(), it))
        .collect();
    let mut compared = 0;
    // A variant is another coding of its base row, unless it adds an extension.
    for vector in
        vectors.iter().filter(|it| !it.name.contains(".extension") && !it.name.contains(".with-"))
    {
        let Some(base) = by_libpri.get(vector.name.split('.').next().unwrap()) else { continue };
        let ours: Vec<_> =
            items(vector).unwrap().into_iter().flat_map(|(_, octets)| octets).collect();
        let theirs = base.facility();
        let is_true = |at: usize| (ours[at], theirs[at]) == (0xff, 1) && ours[at - 1] == 1;
        let same = ours.len() == theirs.len()
            && (0..ours.len()).all(|at| ours[at] == theirs[at] || is_true(at));
        assert!(same, "{}: {} is not {}", vector.name, hex::encode(&ours), hex::encode(theirs));
        compared += 1;
    }
    assert!(compared > 750, "{compared}");
}

/// Decodes a message with its components and encodes each again. Counts the components.
fn read_and_write(octets: &[u8]) -> Option<usize> {
    fn write(value: impl Encode) -> Option<usize> {
        let mut buffer = [0; 512];
        assert_eq!(value.encode(&mut buffer), Ok(value.encoded_len()));
        black_box(buffer);
        Some(1)
    }
    let message = Message::decode(octets).ok()?;
    write(message);
    let components = |element| match element {
        Element::Facility(Facility::RemoteOperations(it)) => {
            it.iter().map(|it| write(it.ok()?)).sum()
        }
        Element::Facility(Facility::NetworkingExtensions(it)) => {
            it.iter().map(|it| write(it.ok()?)).sum()
        }
        _ => Some(0),
    };
    message.elements.iter().map(components).sum()
}

#[test]
#[ignore = "reads RINGBACK_CORPUS"]
fn nothing_allocates() {
    assert_eq!(allocation_counter::measure(|| drop(black_box(vec![0_u8]))).count_total, 1);
    for vector in vectors() {
        let counted = allocation_counter::measure(|| {
            assert_eq!(
                read_and_write(&vector.octets).is_some_and(|count| count > 0),
                !is_not_qsig(&vector)
            );
            read_and_write(&vector.octets[..vector.octets.len() - 1]);
        });
        assert_eq!(counted.count_total, 0, "{}", vector.name);
    }
}

#[test]
#[ignore = "reads RINGBACK_CORPUS"]
fn a_truncation_is_an_error_or_a_shorter_message() {
    for vector in vectors() {
        for len in 0..vector.octets.len() {
            let cut = &vector.octets[..len];
            read_and_write(cut);
            if let Ok(message) = Message::decode(cut) {
                assert_eq!(encoded(&message), cut, "{}", vector.name);
            }
        }
        let (contents, mut start) = (vector.facility(), 0);
        while let Ok((item, _)) = ringback_runtime::Any::decode_prefix(&contents[start..]) {
            for end in start..start + item.as_bytes().len() {
                let cut = &contents[start..end];
                assert!(
                    Component::decode(cut).is_err() && FacilityItem::decode(cut).is_err(),
                    "{}",
                    vector.name
                );
            }
            start += item.as_bytes().len();
        }
    }
}
