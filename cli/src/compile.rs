//! The commands that read specs.

use std::path::PathBuf;
use std::process::ExitCode;

use anstream::eprintln;
use clap::Args;
use ringback_codegen::{Builder, Error};
use ringback_interpreter::SpecBuilder;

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
}

impl Check {
    pub(crate) fn run(self) -> ExitCode {
        let builder =
            self.specs.paths.iter().fold(self.specs.defects.interpreter(), SpecBuilder::spec);
        finish(self.only.into_iter().fold(builder, SpecBuilder::only).check().map(|warnings| {
            if !warnings.is_empty() {
                eprintln!("{warnings:#}");
            }
        }))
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
