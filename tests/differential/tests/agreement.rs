//! The interpreter against generated code, for every type, on seeded inputs and their mutations.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use fastrand::Rng;
use ringback_differential::{
    LANGUAGE, Subject, agree, mutate, streams_alike, subject, with_samples, written_octets,
};
use ringback_hostile::TARGETS;
use ringback_hostile::seeds::Traffic;
use ringback_interpreter::{Spec, Type, Value};

const BUNDLED: &[Subject] = include!(concat!(env!("OUT_DIR"), "/bundled.rs"));
const CASES: &[(&str, &[Subject])] = include!(concat!(env!("OUT_DIR"), "/cases.rs"));

/// How many accepted inputs each type starts from, and how many mutations each of those gets.
const SEEDS: usize = 8;
const MUTATIONS: usize = 25;

/// A release in M3UA and in M2UA, which no scenario sends.
const SIGTRAN: [&str; 2] = [
    "01000101 0000002c 00060008 00000001 02100019 00000001 00000002 05000005 01000c020003849101 000000",
    "01000601 0000001c 03000012 05024000500100 0c020003849101 0000",
];

/// A mutation that is accepted is changed further, which reaches other alternatives.
fn explore(rng: &mut Rng, ty: &Type, subject: &Subject, seed: &[u8], mutations: usize) {
    let mut parent = seed.to_vec();
    agree(ty, subject, seed);
    for _ in 0..mutations {
        let mutant = mutate(rng, &parent);
        if agree(ty, subject, &mutant) && rng.bool() {
            parent = mutant;
        }
    }
}

/// Tries each type on the inputs in `pool` that start with a value of it, and an ASN.1 type on
/// random values too. Every type must get some.
fn check_all(specs: &Path, subjects: &[Subject], pool: &BTreeSet<Vec<u8>>) {
    let spec = Spec::builder().spec(specs).keep_going(true).load().unwrap();
    let mut rng = Rng::with_seed(14);
    let mut tails: Vec<_> =
        pool.iter().flat_map(|octets| (0..=octets.len()).map(|at| &octets[at..])).collect();
    tails.sort_unstable();
    tails.dedup();
    let untried = with_samples(specs, |samples| {
        let mut untried = Vec::new();
        for subject in subjects {
            let ty = spec.find(subject.name).unwrap();
            let mut seeds = BTreeSet::new();
            if let Some(id) = samples.find(subject.name) {
                for _ in 0..SEEDS {
                    let json = samples.defined(id).to_string();
                    let octets = ty.encode(&Value::from_json(&json).unwrap());
                    let octets =
                        octets.unwrap_or_else(|error| panic!("{} {json}: {error}", subject.name));
                    assert!(agree(&ty, subject, &octets), "{} {json}", subject.name);
                    streams_alike(&ty, &octets);
                    streams_alike(&ty, &mutate(&mut rng, &octets));
                    seeds.insert(octets);
                }
            } else {
                rng.shuffle(&mut tails);
                let found =
                    tails.iter().filter_map(|tail| Some(tail[..(subject.measure)(tail)?].to_vec()));
                seeds.extend(found.take(SEEDS));
            }
            untried.extend(seeds.is_empty().then_some(subject.name));
            seeds.iter().for_each(|seed| explore(&mut rng, &ty, subject, seed, MUTATIONS));
        }
        untried
    });
    assert_eq!(untried, [""; 0], "no input is a value of these");
}

fn random_octets() -> BTreeSet<Vec<u8>> {
    let mut rng = Rng::with_seed(1);
    let octets = |at| {
        let is_sparse = at % 4 == 0;
        let octet = |_| if is_sparse { rng.u8(..8) / 7 } else { rng.u8(..) >> rng.u8(..8) };
        (0..if is_sparse { 80 } else { 16 }).map(octet).collect()
    };
    (0..300).map(octets).collect()
}

fn bundled(name: &str) -> &'static Subject {
    BUNDLED.iter().find(|subject| subject.name == name).unwrap()
}

#[test]
fn every_bundled_type_agrees() {
    let traffic = Traffic::record();
    let is_layer = |(name, _): &&(&str, _)| ["q931", "mtp3"].contains(name);
    let mut pool: BTreeSet<_> =
        TARGETS.iter().filter(is_layer).flat_map(|target| traffic.seeds(*target)).collect();
    pool.extend(written_octets("../suite/tests/formats").into_iter().chain(random_octets()));
    let samples = fs::read_to_string("../../trace/tests/samples.tsv").unwrap();
    pool.extend(samples.split(['\t', ' ']).filter_map(|frame| hex::decode(frame).ok()));
    pool.extend(written_octets("../../specs/capture"));
    pool.extend(SIGTRAN.map(|message| hex::decode(message.replace(' ', "")).unwrap()));
    check_all(Path::new("../../specs"), BUNDLED, &pool);
}

#[test]
fn every_message_of_the_scenarios_agrees() {
    let (spec, traffic) = (Spec::builder().bundled_specs().load().unwrap(), Traffic::record());
    let mut rng = Rng::with_seed(14);
    for (target, name) in [("q931", "dss1/q931.Message"), ("mtp3", "ss7/mtp3.Message")] {
        let ty = spec.find(name).unwrap();
        let seeds = traffic.seeds(*TARGETS.iter().find(|(known, _)| *known == target).unwrap());
        assert!(seeds.len() > 100, "{name}");
        seeds.iter().for_each(|seed| explore(&mut rng, &ty, bundled(name), seed, 10));
    }
}

#[test]
fn every_language_sample_agrees() {
    let mut pool = written_octets("../language/tests");
    pool.extend(written_octets("../language/specs"));
    let spec = Spec::builder().spec("../language/specs").load().unwrap();
    for subject in LANGUAGE {
        let ty = spec.find(subject.name).unwrap();
        pool.iter().for_each(|octets| _ = agree(&ty, subject, octets));
    }
    pool.extend(random_octets());
    // Chance gives no `awkward_figures.Self`, which has pointers after 63 octets.
    pool.insert([&[0; 63][..], &[3, 5, 5, 2, 0, 0, 0, 2, 0, 0]].concat());
    check_all(Path::new("../language/specs"), LANGUAGE, &pool);
}

#[test]
#[ignore = "reads RINGBACK_CORPUS"]
fn every_corpus_vector_agrees() {
    let (spec, name) = (Spec::builder().bundled_specs().load().unwrap(), "dss1/q931.Message");
    let (ty, mut rng) = (spec.find(name).unwrap(), Rng::with_seed(14));
    for vector in ringback_suite::vectors() {
        explore(&mut rng, &ty, bundled(name), &vector.octets, MUTATIONS);
    }
}

#[test]
#[ignore = "reads RINGBACK_CORPUS"]
fn every_corpus_case_agrees_and_has_its_values() {
    assert!(!CASES.is_empty(), "set RINGBACK_CORPUS to the corpus folder, for the build too");
    let mut rng = Rng::with_seed(14);
    for (table, subjects) in CASES {
        let specs = Path::new(table).with_extension("asn");
        for row in fs::read_to_string(table).unwrap().lines() {
            let [name, octets, expected] = row.split('\t').collect::<Vec<_>>()[..] else {
                panic!("{row}")
            };
            let (octets, expected) =
                (hex::decode(octets).unwrap(), expected.parse::<serde_json::Value>().unwrap());
            let spec = Spec::builder().spec(&specs).only(name).load().unwrap();
            let ty = spec.find(name).unwrap();
            let decoded = ty.decode(&octets).ok().map(|value| serde_json::to_value(value).unwrap());
            assert_eq!(decoded, expected.get("$refuse").is_none().then_some(expected), "{row}");
            let subject = subjects
                .iter()
                .find(|subject| subject.name.ends_with(&format!(".{name}")))
                .unwrap();
            explore(&mut rng, &ty, subject, &octets, 10 * MUTATIONS);
            streams_alike(&ty, &octets);
        }
        check_all(&specs, subjects, &BTreeSet::new());
    }
}
