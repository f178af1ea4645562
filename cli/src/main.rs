//! The `ringback` command.

mod compile;
mod decode;
mod defects;
mod encode;
mod files;
mod simulate;
mod types;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

const EXAMPLES: &str = "\
Examples:
  ringback check specs
  ringback generate specs --out src/generated
  ringback docs specs --out site
  ringback decode --as q931 0800621c1191a10e0201020606040082670102020105
  ringback decode --json trace.pcapng
  ringback decode --spec alarm.asn --type Alarm 3003020107
  ringback encode --spec alarm.asn --type Alarm '{\"hour\": 7}'
  ringback simulate ccbs --pcap ccbs.pcapng

Exit status: 0 done, 1 faulty input, 2 wrong usage.";

/// Checks and compiles telecom specs, decodes and encodes messages, and simulates call completion.
#[derive(Parser)]
#[command(name = "ringback", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Check(compile::Check),
    Generate(compile::Generate),
    Docs(compile::Docs),
    Decode(decode::Decode),
    Encode(encode::Encode),
    Simulate(simulate::Simulate),
    /// Prints the completion script for a shell.
    #[command(after_help = "Example:\n  source <(ringback completions bash)")]
    Completions {
        /// The shell that will read the script.
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    match Arguments::parse().command {
        Command::Check(command) => command.run(),
        Command::Generate(command) => command.run(),
        Command::Docs(command) => command.run(),
        Command::Decode(command) => command.run(),
        Command::Encode(command) => command.run(),
        Command::Simulate(command) => command.run(),
        Command::Completions { shell } => completions(shell),
    }
}

fn completions(shell: clap_complete::Shell) -> ExitCode {
    use std::io::{self, Write};

    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "ringback", &mut script);
    match io::stdout().write_all(&script) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("error: cannot write the script: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
