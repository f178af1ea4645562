//! `ringback simulate`.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anstream::eprintln;
use ringback_simulator::Scenario;

/// Above any scenario that the simulator takes, in any encoding.
const MAX_FILE: u64 = 8 << 20;

const EXAMPLES: &str = "\
Examples:
  ringback simulate --list
  ringback simulate ccbs --pcap ccbs.pcapng --svg ccbs.svg
  ringback simulate ccnr --source > mine.toml && ringback simulate mine.toml --trace";

/// Runs a scenario on a virtual clock, and prints its ladder diagram.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Simulate {
    /// The name of a built-in scenario, or a scenario file.
    #[arg(required_unless_present = "list")]
    scenario: Option<PathBuf>,
    /// Lists the built-in scenarios.
    #[arg(long, exclusive = true)]
    list: bool,
    /// Prints the scenario's text, to start one of your own from.
    #[arg(long, conflicts_with_all = ["pcap", "svg", "trace"])]
    source: bool,
    /// Writes every message as a pcapng capture.
    #[arg(long, value_name = "FILE")]
    pcap: Option<PathBuf>,
    /// Writes the ladder diagram as SVG.
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Also prints each transition of each state table, with its clause.
    #[arg(long)]
    trace: bool,
}

impl Simulate {
    pub(crate) fn run(self) -> ExitCode {
        match self.scenario.as_deref().map_or_else(list, |scenario| self.simulate(scenario)) {
            Ok(()) => ExitCode::SUCCESS,
            Err(diagnostic) => {
                eprintln!("{diagnostic}");
                ExitCode::FAILURE
            }
        }
    }

    /// A run that misses its expectations is still shown and written, to find out why.
    fn simulate(&self, scenario: &Path) -> Result<(), String> {
        let text = read(scenario)?;
        if self.source {
            return print(&text);
        }
        let name = scenario.to_string_lossy();
        let scenario = Scenario::parse(&name, &text).map_err(|error| format!("{error:#}"))?;
        for warning in scenario.warnings() {
            eprintln!("{warning:#}");
        }
        let run = scenario.run();
        self.pcap.iter().try_for_each(|path| write(path, &run.pcapng()))?;
        self.svg.iter().try_for_each(|path| write(path, run.svg().as_bytes()))?;
        print(&if self.trace { run.traced_ladder() } else { run.ladder() })?;
        run.outcome().map_err(|error| format!("{error:#}"))
    }
}

fn list() -> Result<(), String> {
    let width = Scenario::built_in().map(|(name, _)| name.len()).max().unwrap_or(0);
    let line = |(name, text)| {
        let scenario = Scenario::parse(name, text).map_err(|error| error.to_string())?;
        Ok(format!("{name:width$}  {}\n", scenario.about()))
    };
    print(&Scenario::built_in().map(line).collect::<Result<String, String>>()?)
}

/// A built-in name goes before a file of that name, which `./` reaches.
fn read(scenario: &Path) -> Result<String, String> {
    if let Some((_, text)) = Scenario::built_in().find(|(name, _)| scenario.as_os_str() == *name) {
        return Ok(text.to_owned());
    }
    let mut contents = Vec::new();
    match File::open(scenario).and_then(|file| file.take(MAX_FILE).read_to_end(&mut contents)) {
        Ok(_) => Ok(ringback_codegen::decode_text(&contents)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Err(format!(
            "error: {scenario:?} is neither a file nor a built-in scenario\n\
             help: `ringback simulate --list` names those"
        )),
        Err(error) => Err(format!("error: cannot read {scenario:?}: {error}")),
    }
}

fn print(text: &str) -> Result<(), String> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("error: cannot write to standard output: {error}"))
        }
        _ => Ok(()),
    }
}

fn write(path: &Path, contents: &[u8]) -> Result<(), String> {
    crate::files::write(path, contents).map_err(|problem| format!("error: {problem}"))
}
