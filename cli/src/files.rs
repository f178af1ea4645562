//! Writing a file, which is replaced only once its new contents are whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// The new contents of a file. Each error names the file. A pipe or device is written directly.
pub(crate) struct Replacement {
    path: PathBuf,
    file: BufWriter<File>,
    /// The file that takes the place of `path` in the end.
    draft: Option<TempPath>,
}

impl Replacement {
    pub(crate) fn new(path: &Path) -> io::Result<Self> {
        Self::create(path).map_err(|error| unwritable(path, &error))
    }

    fn create(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            let file = BufWriter::new(File::create(path)?);
            return Ok(Self { path: path.to_owned(), file, draft: None });
        }
        // A link keeps pointing at the file.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = path.parent().unwrap_or(&path);
        let create = |draft: &Path| File::create_new(draft);
        let (file, draft) = tempfile::Builder::new().make_in(folder, create)?.into_parts();
        if let Some(metadata) = existing {
            file.set_permissions(metadata.permissions())?;
        }
        Ok(Self { path, file: BufWriter::new(file), draft: Some(draft) })
    }

    pub(crate) fn write(&mut self, octets: &[u8]) -> io::Result<()> {
        self.file.write_all(octets).map_err(|error| unwritable(&self.path, &error))
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        let Self { path, mut file, draft } = self;
        let finished = file.flush().and_then(|()| match draft {
            Some(draft) => Ok(draft.persist(&path)?),
            None => Ok(()),
        });
        finished.map_err(|error| unwritable(&path, &error))
    }
}

pub(crate) fn write(path: &Path, contents: &[u8]) -> io::Result<()> {
    let mut replacement = Replacement::new(path)?;
    replacement.write(contents)?;
    replacement.finish()
}

fn unwritable(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {path:?}: {error}"))
}
