//! `ringback decode`.

mod binary;
mod capture;
mod fault;
mod input;
mod json;
mod layers;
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

use crate::escape::harmless;
use crate::types::{Failure, TypeOptions};
use input::Input;
use layers::Layers;
use messages::Decoder;
use report::{Place, Report};

const EXAMPLES: &str = "\
Examples:
  ringback decode --as q931 0800621c1191a10e0201020606040082670102020105
  ringback decode --as isup 01 00 0c 02 00 03 84 91 01
  ringback decode --as mtp3 --json messages.txt
  ringback decode trace.pcapng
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
    /// Print one JSON object a line, instead of a tree.
    #[arg(long)]
    json: bool,
    /// Hex, a pcap or pcapng file, a text file with one hex message a line, or with --type a
    /// binary file of values (- for standard input).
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
        self.load_and_decode().unwrap_or_else(|failure| failure.report())
    }

    fn load_and_decode(&self) -> Result<ExitCode, Failure> {
        let specs = self.types.load()?;
        let mut decoder = Decoder::new(Report::new(self.json), self.types.protocol);
        decoder.own_type = specs.own_type()?;
        decoder.layers = specs.change_bundled().then(|| Layers::new(&specs)).transpose()?;
        Ok(self.decode(decoder))
    }

    fn decode(&self, mut decoder: Decoder) -> ExitCode {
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
            let _ = writeln!(io::stderr(), "{level}: {}", harmless(&text));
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
                let start = input.start(&mut decoder.report)?;
                match (capture::Format::of(start), &decoder.own_type) {
                    (_, Some(ty)) if self.binary => {
                        binary::read(ty, &mut input, &mut decoder.report)
                    }
                    (Some(format), None) => capture::read(format, &mut input, decoder),
                    (Some(_), Some(_)) => Err(Stop::Usage(
                        "this is a capture: give the type's layer, as in --layer tcap=TYPE".into(),
                    )),
                    (None, Some(ty)) if binary::is_binary(start) => {
                        input.refuse_other_formats()?;
                        binary::read(ty, &mut input, &mut decoder.report)
                    }
                    (None, _) => text::read(&mut input, decoder),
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
