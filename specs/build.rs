//! Lists the spec files for `src/lib.rs`.

use std::{env, fs, io, path::Path};

fn main() -> io::Result<()> {
    let root = env::current_dir()?;
    let mut entries = Vec::new();
    for folder in fs::read_dir(&root)? {
        let folder = folder?.path();
        for file in fs::read_dir(&folder).into_iter().flatten() {
            let file = file?.path();
            if file.extension().is_some_and(|it| it == "asn" || it == "spec") {
                let (folder, name) = (last_part(&folder), last_part(&file));
                entries.push(format!(
                    "File {{ folder: {folder:?}, name: {name:?}, text: include_str!({file:?}) }},"
                ));
            }
        }
    }
    entries.sort();
    let out = env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?;
    fs::write(Path::new(&out).join("files.rs"), format!("&[{}]", entries.concat()))
}

fn last_part(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
