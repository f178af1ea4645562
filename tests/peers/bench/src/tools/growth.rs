//! Whether the generator's cost stays linear in whatever a spec has very many of.

use std::fs;
use std::process::Command;

use tempfile::tempdir;

use super::{ringback, run};
use crate::report::Report;

const COUNTS: [usize; 2] = [1_000, 10_000];

/// A file's name, and its text: a head, a line that is repeated with `#` counting up, and a tail.
const SHAPES: &[(&str, [&str; 3])] = &[
    ("types.asn", ["", "T#x ::= INTEGER (0..#)", ""]),
    ("values.asn", ["", "v# INTEGER ::= #", ""]),
    ("operations.asn", ["", "op# OPERATION ARGUMENT BOOLEAN ::= localValue #", ""]),
    ("members.asn", ["T ::= SEQUENCE {", "f# BOOLEAN OPTIONAL,", "last NULL }"]),
    ("set.asn", ["T ::= SET {", "f# BOOLEAN OPTIONAL,", "last NULL }"]),
    ("alternatives.asn", ["T ::= CHOICE {", "f# BOOLEAN,", "last NULL }"]),
    ("items.asn", ["T ::= ENUMERATED {", "f#,", "last }"]),
    ("union.asn", ["T ::= INTEGER (", "#0 |", "1)"]),
    (
        "modules.asn",
        ["T ::= NULL", "END M#x DEFINITIONS ::= BEGIN IMPORTS T FROM M; U ::= SET OF T", ""],
    ),
    ("layouts.spec", ["", "layout L#x { a 1 octet }", ""]),
    ("fields.spec", ["layout L {", "f# 1 octet", "}"]),
    ("aliases.spec", ["enum E: 32 bits {", "#0 v#; #1 reserved as v#", "_ reserved }"]),
    ("treatments.spec", ["enum E: 16 bits { 0 a", "# invalid else t#", "_ reserved }"]),
    ("choice.spec", ["choice C: 16 bits {", "# v#: 1 octet", "_ reserved }"]),
    ("timers.spec", ["", "timer T# { default #s }", ""]),
    ("guards.spec", ["", GUARDS, ""]),
];

/// As many guards as may decide one trigger, in the order that leaves the proof the most cases.
const GUARDS: &str = "machine G#x { state Idle {
    on e | f if a0 and b0 {}\n on e | f if a1 and b1 {}\n on e | f if a2 and b2 {}
    on e | f if a3 and b3 {}\n on e | f if a4 and b4 {}\n on e | f if a5 and b5 {}
    on e | f if a6 and b6 {}\n on e | f if a7 and b7 {}\n on e | f {}
} }";

fn text(name: &str, [head, line, tail]: [&str; 3], count: usize) -> String {
    let lines: String = (1..=count).map(|it| line.replace('#', &it.to_string()) + "\n").collect();
    let body = format!("{head}\n{lines}{tail}\n");
    if name.ends_with(".asn") {
        format!("M DEFINITIONS AUTOMATIC TAGS ::= BEGIN\n{body}END\n")
    } else {
        body
    }
}

pub fn measure(report: &mut Report) {
    let program = ringback();
    for &(name, parts) in SHAPES {
        let [small, large] = COUNTS.map(|count| {
            let scratch = tempdir().unwrap();
            fs::write(scratch.path().join(name), text(name, parts, count)).unwrap();
            let limited = r#"ulimit -v 2000000 -t 60 && exec "$0" generate "$1" --out out"#;
            let mut bash = Command::new("bash");
            let cost =
                run(bash.args(["-c", limited]).arg(&program).arg(name).current_dir(&scratch));
            report.time("growth", &format!("{name}-{count}"), "ringback", cost.cpu_seconds * 1e9);
            cost
        });
        println!(
            "{name:18} {:5.2} s ({:4.1}x), {:4.0} MiB ({:4.1}x)",
            large.cpu_seconds,
            large.cpu_seconds / small.cpu_seconds,
            large.peak_mib,
            large.peak_mib / small.peak_mib,
        );
    }
}
