//! `cargo regen`: rewrites `generated/` from `specs/`, and `docs/diagnostics.md`.

use std::error::Error;
use std::fs;

use ringback_regen::diagnostics;

fn main() -> Result<(), Box<dyn Error>> {
    ringback_regen::builder().out_dir(ringback_regen::checked_in()).generate()?;
    Ok(fs::write(diagnostics::checked_in(), diagnostics::page()?)?)
}
