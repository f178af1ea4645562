//! `ringback decode` and `encode`, run as a user would.

mod captures;
mod corpus;
mod encoding;
mod hex_input;
mod own_types;
mod views;

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Run {
    fn records(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

fn command(arguments: &[&str]) -> Command {
    subcommand("decode", arguments)
}

fn subcommand(name: &str, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ringback"));
    command.arg(name).args(arguments);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run(arguments: &[&str], input: &[u8]) -> Run {
    finish(command(arguments), input)
}

fn encode(arguments: &[&str], input: &[u8]) -> Run {
    finish(subcommand("encode", arguments), input)
}

fn corpus(path: &str) -> String {
    format!("{}/{path}", std::env::var("RINGBACK_CORPUS").expect("RINGBACK_CORPUS is not set"))
}

fn finish(mut command: Command, input: &[u8]) -> Run {
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The command may stop before it has read everything.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |octets| String::from_utf8(octets).unwrap();
    Run {
        status: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

fn octets(hex: &str) -> Vec<u8> {
    hex::decode(hex.replace([' ', '\n'], "")).unwrap()
}

/// Every value that stands under `key`, at any depth, outermost first.
fn all<'v>(value: &'v Value, key: &str) -> Vec<&'v Value> {
    match value {
        Value::Object(map) => {
            map.get(key).into_iter().chain(map.values().flat_map(|it| all(it, key))).collect()
        }
        Value::Array(items) => items.iter().flat_map(|it| all(it, key)).collect(),
        _ => Vec::new(),
    }
}

const CCBS_REQUEST: &str = "08 00 62 1c 11 91 a1 0e 02 01 02 06 06 04 00 82 67 01 02 02 01 05";
const RELEASE: &str = "05 02 40 00 50 01 00 0c 02 00 03 84 91 01";
const TCAP_CANCEL: &str =
    "64 19 49 04 00 00 00 02 6c 11 a1 0f 02 01 02 06 07 00 11 85 5d 03 01 02 0a 01 01";
