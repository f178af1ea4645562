//! `ringback encode`.

mod input;
mod output;
mod records;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use ringback_runtime::printable;

use crate::types::{Failure, TypeOptions};
use input::Input;
use output::Output;
use records::Encoder;

const EXAMPLES: &str = "\
Examples:
  ringback encode --spec alarm.asn --type Alarm '{\"hour\": 7}'
  ringback decode --as q931 --json messages.txt | ringback encode --as q931 -
  ringback encode --spec tap3 --type DataInterChange --out batch.ber batch.json";

/// After this many faulty values, the rest of the input is not read.
const MAX_FAULTS: usize = 20;

/// Builds messages from JSON, and prints one line of hex for each.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group(clap::ArgGroup::new("what").required(true).args(["protocol", "type_name"])))]
pub(crate) struct Encode {
    #[command(flatten)]
    types: TypeOptions,
    /// Write the octets to this file, one message after another, instead of printing hex.
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// JSON, or a file of it (- for standard input): the records of `decode --json`, or bare values.
    #[arg(value_name = "INPUT", allow_negative_numbers = true)]
    input: OsString,
}

impl Encode {
    pub(crate) fn run(self) -> ExitCode {
        self.load_and_encode().unwrap_or_else(|failure| failure.report())
    }

    fn load_and_encode(&self) -> Result<ExitCode, Failure> {
        let specs = self.types.load()?;
        let formats = specs.formats()?;
        Ok(match self.encode(&Encoder::new(&specs, &formats, self.types.protocol)?) {
            Ok(status) => status,
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
            Err(error) => {
                report(&error.to_string());
                ExitCode::FAILURE
            }
        })
    }

    /// Nothing is written after a faulty value, so the output never has a gap.
    fn encode(&self, encoder: &Encoder) -> io::Result<ExitCode> {
        let mut input = Input::open(&self.input)?;
        let (mut output, mut faults) = (Output::new(self.out.as_deref())?, 0);
        while faults < MAX_FAULTS
            && let Some((line, value)) = input.next_value()?
        {
            match encoder.encode(&value) {
                Ok(octets) if faults == 0 => output.write(&octets)?,
                Ok(_) => {}
                Err(fault) => {
                    report(&format!("line {line}: {fault}"));
                    faults += 1;
                }
            }
        }
        if faults > 0 {
            return Ok(ExitCode::FAILURE);
        }
        output.finish().map(|()| ExitCode::SUCCESS)
    }
}

fn report(fault: &str) {
    // There is nowhere left to report a failure to report.
    let _ = writeln!(io::stderr(), "error: {}", printable(fault));
}
