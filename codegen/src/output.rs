//! Bringing an output folder up to date without harming what is in it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use crate::Error;

/// Lists the files that the last run wrote: only those are ever replaced or removed.
const MANIFEST: &str = ".ringback-files";

/// Contents by path, relative to the output folder and with `/` between its parts.
pub(crate) type Files = BTreeMap<String, String>;

/// Writes the `files` that differ from what `folder` holds, and removes earlier output that is no
/// longer among them. No file is replaced before all new contents are on disk.
pub(crate) fn write(folder: &Path, files: &Files) -> Result<(), Error> {
    let earlier = read_manifest(folder);
    let mut staged = Staged::default();
    for (name, contents) in files {
        let path = folder.join(name);
        match fs::read(&path) {
            Ok(present) if present == contents.as_bytes() => continue,
            Ok(_) if !earlier.contains(name) => {
                let cause = "a file that Ringback did not write is in the way";
                return Err(Error::write(&path, io::Error::other(cause)));
            }
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                return Err(Error::write(&path, error));
            }
            _ => staged.add(path, contents)?,
        }
    }
    // Listed first, so that a run cut short still knows its own files the next time.
    write_manifest(folder, earlier.iter().chain(files.keys()).collect())?;
    staged.commit()?;
    for name in earlier.iter().filter(|name| !files.contains_key(*name)) {
        remove(folder, name)?;
    }
    write_manifest(folder, files.keys().collect())
}

fn read_manifest(folder: &Path) -> BTreeSet<String> {
    let stays_inside = |name: &&str| {
        !name.is_empty()
            && Path::new(name).components().all(|it| matches!(it, Component::Normal(_)))
    };
    let manifest = fs::read_to_string(folder.join(MANIFEST)).unwrap_or_default();
    manifest.lines().filter(stays_inside).map(str::to_owned).collect()
}

fn write_manifest(folder: &Path, names: BTreeSet<&String>) -> Result<(), Error> {
    let contents: String = names.into_iter().flat_map(|name| [name, "\n"]).collect();
    let path = folder.join(MANIFEST);
    let mut staged = Staged::default();
    if !fs::read_to_string(&path).is_ok_and(|present| present == contents) {
        staged.add(path, &contents)?;
    }
    staged.commit()
}

fn remove(folder: &Path, name: &str) -> Result<(), Error> {
    let path = folder.join(name);
    match fs::remove_file(&path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(Error::write(&path, error)),
        _ => {
            for parent in path.ancestors().skip(1).take_while(|it| *it != folder) {
                // Fails, as it should, unless that left the folder empty.
                let _ = fs::remove_dir(parent);
            }
            Ok(())
        }
    }
}

/// New contents waiting beside their destinations. Dropping it discards them.
#[derive(Default)]
struct Staged(Vec<PathBuf>);

impl Staged {
    fn add(&mut self, path: PathBuf, contents: &str) -> Result<(), Error> {
        self.0.push(path.clone());
        (path.parent().map_or(Ok(()), fs::create_dir_all))
            .and_then(|()| fs::write(Self::beside(&path), contents))
            .map_err(|error| Error::write(&path, error))
    }

    fn commit(mut self) -> Result<(), Error> {
        while let Some(path) = self.0.last() {
            fs::rename(Self::beside(path), path).map_err(|error| Error::write(path, error))?;
            self.0.pop();
        }
        Ok(())
    }

    fn beside(path: &Path) -> PathBuf {
        path.with_added_extension("ringback-new")
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        for path in &self.0 {
            let _ = fs::remove_file(Self::beside(path));
        }
    }
}
