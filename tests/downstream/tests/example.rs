//! The example runs, and the manual shows it as it is.

use std::fs;
use std::process::Command;

#[test]
fn it_answers_the_invoke() {
    let output = Command::new(env!("CARGO_BIN_EXE_wake-up")).output().unwrap();
    let expected = "wake room 214 at 7\n[a2, 0b, 02, 01, 01, 30, 06, 02, 01, 47, 02, 01, 09]\n";
    assert_eq!(String::from_utf8(output.stdout).unwrap(), expected);
}

#[test]
fn the_manual_quotes_it() {
    for page in ["../../README.md", "../../docs/tutorial.md"] {
        let text = fs::read_to_string(page).unwrap();
        for file in ["build.rs", "specs/wake-up.asn", "src/main.rs"] {
            assert!(
                text.contains(&fs::read_to_string(file).unwrap()),
                "{page} differs from {file}"
            );
        }
    }
}
