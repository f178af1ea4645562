//! The example protocols, from the command: no Rust is generated for them here.

use std::io::Write;
use std::process::{Command, Stdio};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/protocols");

fn run(arguments: &[&str], protocol: &str, input: &str) -> String {
    let mut child = Command::new(env!("CARGO_BIN_EXE_ringback"))
        .args(arguments)
        .args(["--spec", &format!("{FOLDER}/{protocol}.spec"), "--type", "Message", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{protocol} {input}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn each_vector_has_its_values_and_encodes_back() {
    let table = std::fs::read_to_string(format!("{FOLDER}/vectors.tsv")).unwrap();
    let rows: Vec<_> = table.lines().skip(1).collect();
    assert_eq!(rows.len(), 12);
    for row in rows {
        let [protocol, _, octets, expected] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let json = run(&["decode", "--json"], protocol, octets);
        let leaves: Vec<_> =
            json.split([':', ',', '}', ']']).map(|leaf| leaf.trim_matches('"')).collect();
        assert!(expected.split('|').all(|leaf| leaves.contains(&leaf)), "{expected}: {json}");
        assert_eq!(run(&["encode"], protocol, &json).replace(' ', "").trim(), octets);
    }
}
