//! Asking a peer that is written in Python.

use std::io::{Seek, Write};
use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// Runs a script of `tests/peers/python`, which answers each line of `input` with a line of JSON.
pub fn ask(script: &str, arguments: &[&str], input: &[String]) -> Vec<Value> {
    let mut file = tempfile::tempfile().unwrap();
    input.iter().for_each(|line| writeln!(file, "{line}").unwrap());
    file.rewind().unwrap();
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("python").join(script);
    let output = Command::new("python3").arg(script).args(arguments).stdin(file).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8(output.stdout).unwrap();
    let answers: Vec<Value> = text.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(answers.len(), input.len());
    answers
}
