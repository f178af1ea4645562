//! Where the octets go.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

pub(super) enum Output {
    /// Lines of hex on standard output.
    Hex,
    File {
        path: PathBuf,
        file: BufWriter<File>,
        /// The file that takes the place of `path` once it is whole. A device or pipe has none.
        draft: Option<TempPath>,
    },
}

impl Output {
    pub(super) fn new(path: Option<&Path>) -> io::Result<Self> {
        let Some(path) = path else { return Ok(Self::Hex) };
        Self::create(path).map_err(|error| unwritable(path, &error))
    }

    fn create(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            let file = BufWriter::new(File::create(path)?);
            return Ok(Self::File { path: path.to_owned(), file, draft: None });
        }
        // A link keeps pointing at the file.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = path.parent().unwrap_or(&path);
        let create = |draft: &Path| File::create_new(draft);
        let (file, draft) = tempfile::Builder::new().make_in(folder, create)?.into_parts();
        if let Some(metadata) = existing {
            file.set_permissions(metadata.permissions())?;
        }
        Ok(Self::File { path, file: BufWriter::new(file), draft: Some(draft) })
    }

    pub(super) fn write(&mut self, octets: &[u8]) -> io::Result<()> {
        match self {
            Self::Hex => writeln!(io::stdout(), "{}", hex::encode(octets)),
            Self::File { path, file, .. } => {
                file.write_all(octets).map_err(|error| unwritable(path, &error))
            }
        }
    }

    pub(super) fn finish(self) -> io::Result<()> {
        let Self::File { path, mut file, draft } = self else { return Ok(()) };
        let finished = file.flush().and_then(|()| match draft {
            Some(draft) => Ok(draft.persist(&path)?),
            None => Ok(()),
        });
        finished.map_err(|error| unwritable(&path, &error))
    }
}

fn unwritable(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
}
