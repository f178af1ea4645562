//! `ringback decode`.

use std::process::ExitCode;

#[derive(clap::Args)]
pub(crate) struct Decode {}

impl Decode {
    pub(crate) fn run(self) -> ExitCode {
        eprintln!("error: this command is not built yet");
        ExitCode::FAILURE
    }
}
