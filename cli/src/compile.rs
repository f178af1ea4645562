//! The commands that read specs.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anstream::eprintln;
use clap::Args;
use ringback_codegen::{Builder, Error};
use ringback_interpreter::{Report, SpecBuilder};
use ringback_runtime::printable;

use crate::defects::DefectOptions;

#[derive(Args)]
struct Specs {
    /// Files, or folders to search for .asn, .asn1 and .spec files.
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    defects: DefectOptions,
}

impl Specs {
    fn builder(&self) -> Builder {
        self.paths.iter().fold(self.defects.generator(), Builder::spec)
    }
}

/// Reports every fault in the specs, with its place, and each example that does not decode.
#[derive(Args)]
#[command(after_help = "Example:\n  ringback check specs extra/Wake-Up.asn")]
pub(crate) struct Check {
    #[command(flatten)]
    specs: Specs,
    /// Takes a fault as a warning unless this module, operation or type needs it. May be repeated.
    #[arg(long, value_name = "NAME")]
    only: Vec<String>,
    /// How to report faults.
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    message_format: MessageFormat,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum MessageFormat {
    /// With the faulty lines, on standard error.
    Text,
    /// One object a line on standard output, for an editor.
    Json,
}

impl Check {
    pub(crate) fn run(self) -> ExitCode {
        let builder =
            self.specs.paths.iter().fold(self.specs.defects.interpreter(), SpecBuilder::spec);
        let outcome = self.only.into_iter().fold(builder, SpecBuilder::only).check();
        let report = outcome.as_ref().map_or_else(Error::report, Some);
        if let Some(report) = report.filter(|_| self.message_format == MessageFormat::Json) {
            print_json(report);
            return ExitCode::from(u8::from(outcome.is_err()));
        }
        finish(outcome.map(|warnings| {
            if !warnings.is_empty() {
                eprintln!("{warnings:#}");
            }
        }))
    }
}

/// `editors/tasks.json` matches the keys in this order.
fn print_json(report: &Report) {
    for entry in report.entries() {
        let line = serde_json::json!({
            "file": entry.file.to_string_lossy(),
            "line": entry.start.0,
            "column": entry.start.1,
            "end_line": entry.end.0,
            "end_column": entry.end.1,
            "severity": if entry.is_error { "error" } else { "warning" },
            "code": entry.code,
            "message": entry.message,
            "help": entry.help,
        });
        // The exit status tells of the faults even if nobody reads them.
        let _ = writeln!(io::stdout(), "{}", printable(&line.to_string()));
    }
}

/// Writes Rust for the specs.
#[derive(Args)]
#[command(after_help = "Example:\n  ringback generate specs --out src/generated")]
pub(crate) struct Generate {
    #[command(flatten)]
    specs: Specs,
    /// The folder to write into; DIR/mod.rs is the root.
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Generates only this module, operation or type, and what it needs. May be repeated.
    #[arg(long, value_name = "NAME")]
    only: Vec<String>,
    /// Reads ASN.1 values that break a size, alphabet or range, and passes over unknown members.
    #[arg(long)]
    lenient: bool,
    /// Keeps, with each use of this ASN.1 type, the octets that it was decoded from. May be repeated.
    #[arg(long, value_name = "TYPE")]
    keep_octets: Vec<String>,
}

impl Generate {
    pub(crate) fn run(self) -> ExitCode {
        let builder = self.only.into_iter().fold(self.specs.builder(), Builder::only);
        let builder = self.keep_octets.into_iter().fold(builder, Builder::keep_octets);
        finish(builder.lenient(self.lenient).out_dir(self.out).generate())
    }
}

/// Writes a reference site for the specs, which needs no server.
#[derive(Args)]
#[command(after_help = "Example:\n  ringback docs specs --out site")]
pub(crate) struct Docs {
    #[command(flatten)]
    specs: Specs,
    /// The folder to write into; DIR/index.html is the root.
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

impl Docs {
    pub(crate) fn run(self) -> ExitCode {
        finish(self.specs.builder().docs(self.out))
    }
}

fn finish(outcome: Result<(), Error>) -> ExitCode {
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error:#}");
            ExitCode::FAILURE
        }
    }
}
