//! Lists the built-in scenarios for `src/scenario/mod.rs`.

use std::{env, fs, io, path::Path};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=scenarios");
    let mut entries = Vec::new();
    for file in fs::read_dir(env::current_dir()?.join("scenarios"))? {
        let path = file?.path();
        if let Some(name) = path.file_name().and_then(|it| it.to_str()?.strip_suffix(".toml")) {
            entries.push(format!("({name:?}, include_str!({path:?})),"));
        }
    }
    entries.sort();
    let out = env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?;
    fs::write(Path::new(&out).join("scenarios.rs"), format!("&[{}]", entries.concat()))
}
