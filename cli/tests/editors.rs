//! What an editor gets from `ringback check`.

use std::fs;
use std::process::Command;

use serde_json::Value;

#[test]
fn the_problem_matcher_finds_each_fault_at_its_place() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("a.asn"),
        "A DEFINITIONS ::= BEGIN\n/* é */ T ::= Huor\nHour ::= NULL END",
    )
    .unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_ringback"));
    let output = command
        .args(["check", "--message-format", "json", "a.asn"])
        .current_dir(&folder)
        .output()
        .unwrap();
    let line = String::from_utf8(output.stdout).unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(1), 0));
    assert_eq!(serde_json::from_str::<Value>(&line).unwrap()["help"], "did you mean `Hour`?");

    let tasks: Value =
        serde_json::from_str(&fs::read_to_string("../editors/tasks.json").unwrap()).unwrap();
    let pattern = &tasks["tasks"][0]["problemMatcher"]["pattern"];
    let found = regex_lite::Regex::new(pattern["regexp"].as_str().unwrap())
        .unwrap()
        .captures(&line)
        .unwrap();
    let parts = ["file", "line", "column", "endLine", "endColumn", "severity", "code"];
    let parts = parts.map(|part| &found[pattern[part].as_u64().unwrap() as usize]);
    assert_eq!(parts, ["a.asn", "2", "15", "2", "19", "error", "undefined-name"]);
}
