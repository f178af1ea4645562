//! `ringback docs`, and the rustdoc that `ringback generate` writes.

mod hostile;
mod site;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

use site::Site;
use tempfile::TempDir;

fn run(command: &str, specs: &Path, out: &Path) -> Output {
    let mut ringback = Command::new(env!("CARGO_BIN_EXE_ringback"));
    ringback.arg(command).arg(specs).arg("--out").arg(out).output().unwrap()
}

/// A folder with the one spec file `name`.
fn spec(name: &str, text: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join(name), text).unwrap();
    folder
}

#[track_caller]
fn shows(text: &str, expected: &[&str]) {
    for part in expected {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}

#[test]
fn the_bundled_specs_give_a_whole_site() {
    let site = Site::of(Path::new("../specs"));
    site.assert_no_dead_link();

    // The values are those of EN 300 359-1 and Q.931.
    shows(
        &site.part("module.dss1.timers.html", "Timer.TCcbs2"),
        &["15min to 45min", "clause 12", "NetworkA"],
    );
    let operations = "module.dss1.ccbs_operations_and_errors.html";
    shows(
        &site.part(operations, "CcbsRequest"),
        &["0.4.0.359.1.2", "CallLinkageID", "shortTermDenial"],
    );
    shows(
        &site.part(operations, "CcbsRequestResult"),
        &["recallMode 0x0A [UNIVERSAL 10] RecallMode"],
    );
    shows(
        &site.part("module.dss1.q931.html", "Cause"),
        &["8 7 6 5 4 3 2 1 Octet ext coding standard spare location 3"],
    );
    shows(&site.part("clauses.html", "in-EN_300_359-1:12"), &["T-CCBS2"]);
    assert!(site.files().all(|(_, text)| !text.contains("too large to draw")));
}

#[test]
fn each_sample_of_the_languages_gives_a_whole_site() {
    Site::of(Path::new("../tests/language/specs")).assert_no_dead_link();
}

#[test]
#[ignore = "needs RINGBACK_CORPUS"]
fn each_published_module_set_gives_a_whole_site() {
    let corpus = PathBuf::from(env::var_os("RINGBACK_CORPUS").expect("set RINGBACK_CORPUS"));
    let inputs = fs::read_dir(corpus.join("asn1")).unwrap().map(|entry| entry.unwrap().path());
    // That one has faults as published.
    let inputs: Vec<_> =
        inputs.filter(|it| it.is_dir() && !it.ends_with("tcap-1993-macro")).collect();
    assert!(!inputs.is_empty());
    inputs.iter().for_each(|input| Site::of(input).assert_no_dead_link());
}

#[test]
fn every_assumption_is_listed() {
    let specs = spec(
        "index.spec",
        r#"standard "S 1" assumed "of the file"
        layout L assumed "of a layout" {
            octet 1 assumed "of an octet" { bits 8..2 spare assumed "of spare bits"; bit 1 f flag }
            e E assumed "of a field"
        }
        enum E: 8 bits { 0 zero assumed "of a value"; _ reserved assumed "of reserved codes" }
        choice C: 8 bits { 0 none assumed "of an alternative"; _ invalid assumed "of invalid codes" }
        map m: E -> E { _ -> zero assumed "of a map's row" }
        timer T { default 1s assumed "of a timer" }
        machine M {
            guard g assumed "of a guard"
            state Idle assumed "of a state" { on go if g -> Busy assumed "of a row"  on go {} }
            state Busy
            group G: Busy assumed "of a group" { on done -> Idle }
        }"#,
    );
    let text = fs::read_to_string(specs.path().join("index.spec")).unwrap();
    let reasons: Vec<_> =
        text.split("assumed \"").skip(1).filter_map(|it| it.split('"').next()).collect();
    let site = Site::of(specs.path());
    site.assert_no_dead_link();
    shows(&site.text("assumptions.html"), &reasons);
}

#[test]
fn tags_constraints_and_imported_types_are_shown() {
    let module = "M DEFINITIONS IMPLICIT TAGS ::= BEGIN
        IMPORTS PartyNumber FROM Addressing-Data-Elements;
        S ::= [APPLICATION 1] SEQUENCE {
            who   [0] PartyNumber OPTIONAL,
            times [1] INTEGER (1..9) DEFAULT 3,
            list  [2] SEQUENCE (SIZE (1..4)) OF PartyNumber,
            code  IA5String (FROM (\"a\"..\"f\")) (PATTERN \"a+\") }
        END";
    let site = Site::of(spec("m.asn", module).path());
    site.assert_no_dead_link();
    // The identifier octets are those of X.690 8.1.2.
    let expected = [
        "Tag 0x61 [APPLICATION 1]",
        "who 0xA0 [0] explicit PartyNumber optional",
        "times 0x81 [1] INTEGER (1..9) default 3",
        "list 0xA2 [2] SEQUENCE (SIZE (1..4)) OF PartyNumber",
        "Characters: \"a\"..\"f\"",
        "Not enforced:",
    ];
    shows(&site.part("module.m.html", "S"), &expected);
    shows(&site.part("module.dss1.addressing_data_elements.html", "PartyNumber"), &["Used by S"]);
}

#[test]
fn a_machine_too_large_to_draw_keeps_its_table() {
    let state = |at: usize| format!("state S{at} {{ on go -> S{} }}\n", (at + 1) % 200);
    let machine = format!("machine M {{ {} }}", (0..200).map(state).collect::<String>());
    let site = Site::of(spec("ring.spec", &machine).path());
    shows(&site.part("module.ring.html", "M"), &["too large to draw", "S199 go S0"]);
}

#[test]
fn a_faulty_spec_gives_no_site() {
    let specs = spec("faulty.spec", "layout L { field Missing }");
    let out = specs.path().join("site");
    let output = run("docs", specs.path(), &out);
    assert_eq!(output.status.code(), Some(1));
    shows(&String::from_utf8_lossy(&output.stderr), &["undefined-name"]);
    assert!(!out.exists());
}
