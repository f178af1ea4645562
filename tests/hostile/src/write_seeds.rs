//! Writes the seeds of each fuzz target into a folder of its name, inside the one given.

use std::path::PathBuf;
use std::{env, fs, io};

use ringback_hostile::TARGETS;
use ringback_hostile::seeds::Traffic;

fn main() -> io::Result<()> {
    let root =
        PathBuf::from(env::args_os().nth(1).ok_or_else(|| io::Error::other("name a folder"))?);
    let traffic = Traffic::record();
    for &target in TARGETS {
        let folder = root.join(target.0);
        fs::create_dir_all(&folder)?;
        for (number, seed) in traffic.seeds(target).iter().enumerate() {
            fs::write(folder.join(format!("seed-{number}")), seed)?;
        }
    }
    Ok(())
}
