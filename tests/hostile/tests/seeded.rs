//! A quick, seeded version of each fuzz target, and every input that a fuzzer has found.

use std::{env, fs, panic};

use ringback_hostile::seeds::Traffic;
use ringback_hostile::{Property, TARGETS};

fn holds((name, property): (&str, Property), input: &[u8]) -> bool {
    panic::catch_unwind(|| property(input))
        .unwrap_or_else(|_| panic!("{name} fails on {}", hex::encode(input)))
}

fn mutated(seeds: &[Vec<u8>], random: &mut fastrand::Rng) -> Vec<u8> {
    let mut input = random.choice(seeds).unwrap().clone();
    let (at, other) = (random.usize(..input.len()), random.choice(seeds).unwrap());
    let (end, from) = (input.len().min(at + random.usize(1..8)), random.usize(..other.len()));
    match random.u8(..4) {
        0 => input[at] = random.u8(..),
        1 => input[at] ^= 1 << random.u8(..8),
        2 => drop(input.drain(at..end)),
        _ => drop(input.splice(at..end, other[from..].iter().copied().take(random.usize(..24)))),
    }
    input
}

#[test]
fn properties_hold_for_mutated_seeds() {
    let (traffic, mut random) = (Traffic::record(), fastrand::Rng::with_seed(1104));
    for &target in TARGETS {
        let seeds: Vec<_> = traffic.seeds(target).into_iter().filter(|it| !it.is_empty()).collect();
        let runs = match target.0 {
            "emitter" => 100,
            "amendment" | "asn1" | "spec" | "services" => 150,
            "interpreter" | "json" | "capture" | "pasted" | "saved" => 500,
            _ => 3000,
        };
        let runs = runs * env::var("RINGBACK_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
        let accepted = (0..runs).filter(|_| holds(target, &mutated(&seeds, &mut random))).count();
        assert!(accepted > 0, "{} accepted nothing, so its property was not tested", target.0);
    }
}

#[test]
fn the_seeds_of_amendments_apply() {
    for file in ["amended/hotel.amend", "amended/alarm.amend"] {
        assert!(ringback_hostile::grammars::amendment(&fs::read(file).unwrap()), "{file}");
    }
}

#[test]
fn properties_hold_for_past_findings() {
    let findings: Vec<_> =
        fs::read_dir("findings").unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!findings.is_empty());
    for finding in findings {
        let name = finding.file_name().unwrap().to_str().unwrap();
        let target =
            TARGETS.iter().find(|(target, _)| name.split('-').next() == Some(target)).unwrap();
        holds(*target, &fs::read(&finding).unwrap());
    }
}
