//! `ringback simulate`.

use std::process::ExitCode;

#[derive(clap::Args)]
pub(crate) struct Simulate {}

impl Simulate {
    pub(crate) fn run(self) -> ExitCode {
        eprintln!("error: this command is not built yet");
        ExitCode::FAILURE
    }
}
