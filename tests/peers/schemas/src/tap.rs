//! A TAP file of 10,000 call events, which are those of the corpus's files in turn.

use std::fs;
use std::hint::black_box;
use std::path::PathBuf;

use ringback_runtime::{Any, Decode, Encode};

use crate::race;
use crate::tap_0312::{CallEventDetailList, DataInterChange, TransferBatch};
use crate::timing::job;
use crate::visit::Visit;

#[allow(warnings, clippy::all)]
mod theirs {
    include!(concat!(env!("OUT_DIR"), "/rasn.rs"));
}

const EVENTS: usize = 10_000;

pub(crate) fn file() -> &'static [u8] {
    let folder = PathBuf::from(std::env::var_os("RINGBACK_CORPUS").unwrap()).join("records");
    let mut paths: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let batch = |path| match DataInterChange::decode(fs::read(path).unwrap().leak()).unwrap() {
        DataInterChange::TransferBatch(batch) => batch,
        _ => panic!("this is no batch"),
    };
    let batches: Vec<_> = paths.into_iter().map(batch).collect();
    let events = batches.iter().flat_map(|batch| batch.call_event_details.unwrap().0);
    let events: Vec<_> = events.cycle().take(EVENTS).collect();
    let call_event_details = Some(CallEventDetailList(events.as_slice().into()));
    let whole = DataInterChange::TransferBatch(TransferBatch { call_event_details, ..batches[0] });
    let mut octets = vec![0; whole.encoded_len()];
    whole.encode(&mut octets).unwrap();
    octets.leak()
}

/// The same values, with an indefinite length for each constructed one.
fn with_indefinite_lengths(mut values: &[u8], output: &mut Vec<u8>) {
    while !values.is_empty() {
        let value;
        (value, values) =
            Any::decode_prefix(values).map(|(value, rest)| (value.as_bytes(), rest)).unwrap();
        let tag = if value[0] & 0x1f == 0x1f {
            2 + value[1..].iter().take_while(|octet| **octet >= 0x80).count()
        } else {
            1
        };
        if value[0] & 0x20 == 0 {
            output.extend(value);
            continue;
        }
        output.extend(value[..tag].iter().chain(&[0x80]));
        with_indefinite_lengths(
            &value[tag + 1 + usize::from(value[tag].saturating_sub(0x80))..],
            output,
        );
        output.extend([0, 0]);
    }
}

pub(crate) fn measure(file: &'static [u8]) {
    let mut indefinite = Vec::new();
    with_indefinite_lengths(file, &mut indefinite);
    let visit = |octets| DataInterChange::decode_with(black_box(octets), Visit::visit).unwrap();
    let decode =
        |octets| rasn::ber::decode::<theirs::tap_0312::DataInterChange>(black_box(octets)).unwrap();
    for (message, octets) in [("tap3", file), ("tap3-indefinite", indefinite.leak())] {
        assert!(visit(octets) == visit(file) && decode(octets) == decode(file));
        let jobs = vec![
            ("ringback", job(move || _ = black_box(visit(octets)))),
            ("rasn", job(move || _ = black_box(decode(octets)))),
        ];
        race("decode", message, jobs);
    }

    let (ours, theirs, mut buffer) =
        (DataInterChange::decode(file).unwrap(), decode(file), vec![0; file.len()]);
    assert!(
        ours.encode(&mut buffer) == Ok(file.len())
            && buffer == file
            && rasn::ber::encode(&theirs).unwrap() == file
    );
    let jobs = vec![
        (
            "ringback",
            job(move || _ = black_box(black_box(&ours).encode(black_box(&mut buffer)).unwrap())),
        ),
        ("rasn", job(move || _ = black_box(rasn::ber::encode(black_box(&theirs)).unwrap()))),
    ];
    race("encode", "tap3", jobs);
}
