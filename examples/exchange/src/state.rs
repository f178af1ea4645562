//! The state file: one octet of the host's own, and then the exchange.

use std::fs::{self, File};
use std::io::{ErrorKind, Read, Write};
use std::path::Path;
use std::time::Instant;

use crate::Result;
use crate::office::Office;

/// Replaces the file by renaming, so that a crash leaves either the old state or the new.
///
/// This blocks. A host with many requests saves to memory, less often, and writes on another thread.
pub fn save(office: &Office, path: &Path) -> Result {
    let next = path.with_added_extension("new");
    let mut file = File::create(&next)?;
    file.write_all(&[office.is_busy.into()])?;
    office.exchange.save(Instant::now(), &mut file)?;
    file.sync_all()?;
    Ok(fs::rename(next, path)?)
}

/// Takes up the file if there is one. Its age is the time away.
pub fn restore(office: &mut Office, path: &Path) -> Result {
    let mut file = match File::open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
        file => file?,
    };
    let away = file.metadata()?.modified()?.elapsed().unwrap_or_default();
    let mut is_busy = [0];
    file.read_exact(&mut is_busy)?;
    office.exchange.restore(Instant::now(), away, file)?;
    office.is_busy = is_busy != [0];
    Ok(())
}
