//! `ringback decode`.

mod capture;
mod escape;
mod fault;
mod input;
mod json;
mod links;
mod messages;
mod reassembly;
mod report;
mod sctp;
mod text;
mod tree;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use input::Input;
use messages::{Decoder, Protocol};
use report::{Place, Report};

const EXAMPLES: &str = "\
Examples:
  ringback decode --as q931 0800621c1191a10e0201020606040082670102020105
  ringback decode --as isup 01 00 0c 02 00 03 84 91 01
  ringback decode --as mtp3 --json messages.txt
  ringback decode trace.pcapng";

/// Shows what signalling messages say, down to their operations.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Decode {
    /// What the hex is. Captures say so themselves.
    #[arg(long = "as", value_name = "PROTOCOL", ignore_case = true)]
    protocol: Option<Protocol>,
    /// Print one JSON object a line, instead of a tree.
    #[arg(long)]
    json: bool,
    /// Hex, a pcap or pcapng file, or a text file with one hex message a line (- for standard input).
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

impl Decode {
    pub(crate) fn run(self) -> ExitCode {
        let mut decoder = Decoder::new(Report::new(self.json), self.protocol);
        let outcome = self.read(&mut decoder);
        let flushed = decoder.report.flush();
        let (notes, faults) = decoder.finish();
        let (problem, status) = match flushed.and(outcome) {
            Err(Stop::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
                return ExitCode::SUCCESS;
            }
            Err(Stop::Output(error)) => (Some(format!("cannot write the output: {error}")), 1),
            Err(Stop::Input(problem)) => (Some(problem), 1),
            Err(Stop::Usage(problem)) => (Some(problem), 2),
            Ok(()) => (None, faults.is_some().into()),
        };
        let notes = notes.into_iter().map(|note| ("note", note));
        let errors = faults.into_iter().chain(problem).map(|error| ("error", error));
        for (level, text) in notes.chain(errors) {
            // There is nowhere left to report a failure to report.
            let _ = writeln!(io::stderr(), "{level}: {}", escape::harmless(&text));
        }
        ExitCode::from(status)
    }

    fn read(&self, decoder: &mut Decoder) -> Step {
        let is_file = |word: &OsString| {
            word == "-" || Path::new(word).exists() || word.to_string_lossy().contains(['/', '.'])
        };
        match self.input.as_slice() {
            [path] if is_file(path) => {
                let mut input = Input::open(path.as_ref())?;
                match capture::Format::of(input.start(&mut decoder.report)?) {
                    Some(format) => capture::read(format, &mut input, decoder),
                    None => text::read(&mut input, decoder),
                }
            }
            words if words.iter().any(is_file) => {
                Err(Stop::Usage("give one file at a time".into()))
            }
            words => {
                let hex = words.join(" ".as_ref());
                let hex = ringback_codegen::decode_text(hex.as_encoded_bytes());
                text::message(&hex, Place::default(), decoder)
            }
        }
    }
}
