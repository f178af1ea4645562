//! `ringback decode`.

mod binary;
mod input;
mod json;
mod output;
mod report;
mod tree;

use std::cell::RefCell;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use ringback_interpreter::Type;
use ringback_runtime::printable;
use ringback_trace::{Error, Formats, Input, InputKind, Reader};

use crate::types::{Failure, TypeOptions};
use input::Source;
use report::{Report, ViewOptions};

const EXAMPLES: &str = "\
Examples:
  ringback decode --as q931 0800621c1191a10e0201020606040082670102020105
  ringback decode --as isup 01 00 0c 02 00 03 84 91 01
  ringback decode --as mtp3 --json messages.txt
  ringback decode --summary trace.pcapng
  ringback decode --ladder --number 2001 trace.pcapng
  ringback decode --spec tap3 --type DataInterChange --json CDAAAAABBBBB00001
  ringback decode --spec map --layer tcap=TCAP-MAP-Message trace.pcapng";

/// Shows what messages say, by the bundled specs or by yours.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Decode {
    #[command(flatten)]
    types: TypeOptions,
    /// Take the file as octets, even if it looks like text or a capture.
    #[arg(long, requires = "type_name")]
    binary: bool,
    #[command(flatten)]
    view: ViewOptions,
    /// Hex, a pcap or pcapng file, a text file with one hex message a line, or with --type a
    /// binary file of values (- for standard input). A file may be compressed with gzip.
    #[arg(required = true, value_name = "INPUT")]
    input: Vec<OsString>,
}

/// Why decoding ends early.
enum Stop {
    Usage(String),
    /// The rest of the input cannot be read.
    Input(String),
    Output(io::Error),
}

type Step<T = ()> = Result<T, Stop>;

impl Stop {
    /// For an error in the input called `name`.
    fn reading(name: &str, error: Error) -> Self {
        match error {
            Error::Io(error) => Self::Input(format!("cannot read {name}: {error}")),
            Error::Input(problem) => Self::Input(format!("{name} {problem}")),
            _ => Self::Usage(
                "say what the hex is, with --as q931, isup, sccp, tcap, mtp3 or another protocol, or with --spec and --type".into(),
            ),
        }
    }
}

impl Decode {
    pub(crate) fn run(self) -> ExitCode {
        self.load_and_decode().unwrap_or_else(|failure| failure.report())
    }

    fn load_and_decode(&self) -> Result<ExitCode, Failure> {
        let specs = self.types.load()?;
        let (formats, own_type, output) = (specs.formats()?, specs.own_type()?, RefCell::default());
        let (mut report, mut notes) = (Report::new(&self.view, &output), Vec::new());
        let outcome = self.read(&formats, own_type, &mut report, &mut notes);
        let finished = report.finish(&self.name());
        let (problem, status) = match outcome.and(finished) {
            Err(Stop::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Ok(ExitCode::SUCCESS);
            }
            Err(Stop::Output(error)) => (Some(format!("cannot write the output: {error}")), 1),
            Err(Stop::Input(problem)) => (Some(problem), 1),
            Err(Stop::Usage(problem)) => (Some(problem), 2),
            Ok(()) => (None, report.faults().is_some().into()),
        };
        let notes = notes.into_iter().chain(report.notes()).map(|note| ("note", note));
        let errors = report.faults().into_iter().chain(problem).map(|error| ("error", error));
        for (level, text) in notes.chain(errors) {
            // There is nowhere left to report a failure to report.
            let _ = writeln!(io::stderr(), "{level}: {}", printable(&text));
        }
        Ok(ExitCode::from(status))
    }

    fn name(&self) -> String {
        match self.input.as_slice() {
            [path] if path == "-" => "standard input".to_owned(),
            [path] if is_file(path) => path.display().to_string(),
            _ => "the hex".to_owned(),
        }
    }

    fn read<'s>(
        &self,
        formats: &'s Formats<'s>,
        own_type: Option<Type<'s>>,
        report: &mut Report<'_, 's>,
        notes: &mut Vec<String>,
    ) -> Step {
        let name = self.name();
        let stop = |error| Stop::reading(&name, error);
        let reader = match self.input.as_slice() {
            [path] if is_file(path) => {
                let source = Source::open(path.as_ref(), report.output).map_err(Error::Io);
                let input = source.and_then(Input::new).map_err(stop)?;
                if let Some(ty) = &own_type {
                    match if self.binary { InputKind::Other } else { input.kind().map_err(stop)? } {
                        InputKind::Hex => {}
                        InputKind::Capture => {
                            let advice =
                                "this is a capture: give the type's layer, as in --layer tcap=TYPE";
                            return Err(Stop::Usage(advice.into()));
                        }
                        _ => return binary::read(ty, input, &name, report),
                    }
                }
                Reader::new(input, formats)
            }
            words if words.iter().any(is_file) => {
                return Err(Stop::Usage("give one file at a time".into()));
            }
            words => {
                let hex = words.join(" ".as_ref());
                Reader::from_hex(ringback_codegen::decode_text(hex.as_encoded_bytes()), formats)
            }
        };
        let reader = self.types.protocol.into_iter().fold(reader, Reader::protocol);
        let mut reader = own_type.into_iter().fold(reader, Reader::of_type);
        let outcome = reader.try_for_each(|record| report.add(record.map_err(stop)?));
        *notes = reader.notes();
        outcome
    }
}

/// A dump has dots too, but a path with a blank must exist to be taken for one.
fn is_file(word: &OsString) -> bool {
    let text = word.to_string_lossy();
    word == "-" || Path::new(word).exists() || (text.contains(['/', '.']) && !text.contains("  "))
}
