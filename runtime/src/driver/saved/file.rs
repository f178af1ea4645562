//! The file: a header, the state in postcard's wire format, and a CRC-32 of both.

use alloc::vec::Vec;
use core::fmt;
use std::io::{self, Read, Write};

use serde::Serialize;
use serde::de::DeserializeOwned;

const MAGIC: &[u8] = b"Ringback";

/// Why a state was not saved or not restored.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The writer or the reader has failed.
    Io(io::Error),
    /// There is output that the host has not polled, and that would be lost.
    Undrained,
    /// A value of the host's cannot be serialized.
    Unserializable,
    /// The node holds something already, which the saved state would replace.
    InUse,
    /// The file is no saved state.
    NotSaved,
    /// It is cut short, or its checksum is wrong.
    Damaged,
    /// It was saved by another kind of node, or by another machine.
    OtherKind,
    /// It has this version of the format, which is a later one.
    Newer(u16),
    /// It has a state, a timer, an operation or a value that this program does not have.
    Unknown,
    /// It was saved under ports or routes that the node does not have now.
    Misfit {
        /// The first that differs, in the order in which they were added.
        index: usize,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Undrained => f.write_str("there is output to poll before the state is saved"),
            Self::Unserializable => f.write_str("a value cannot be serialized"),
            Self::InUse => f.write_str("a state can only be restored where nothing is held"),
            Self::NotSaved => f.write_str("the file is not a saved state"),
            Self::Damaged => f.write_str("the saved state is cut short or corrupt"),
            Self::OtherKind => f.write_str("the state was saved by another kind of node"),
            Self::Newer(version) => {
                write!(f, "the state was saved by a later release, in format {version}")
            }
            Self::Unknown => f.write_str("the saved state names something that is not known here"),
            Self::Misfit { index } => {
                write!(f, "port or route {index} is not what it was when the state was saved")
            }
        }
    }
}

impl core::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

/// What a file holds.
#[derive(Clone, Copy, Debug)]
pub struct Format {
    kind: &'static str,
    version: u16,
}

impl Format {
    /// The format for this `kind` of node. Raise its `version` when the type of the state changes.
    pub const fn new(kind: &'static str, version: u16) -> Self {
        Self { kind, version }
    }

    /// Writes a whole file.
    pub fn write(self, state: &impl Serialize, mut to: impl Write) -> Result<(), Error> {
        let contents = (self.kind, self.version, state);
        let mut file =
            postcard::to_extend(&contents, MAGIC.to_vec()).map_err(|_| Error::Unserializable)?;
        file.extend(crc32fast::hash(&file).to_le_bytes());
        to.write_all(&file)?;
        Ok(to.flush()?)
    }

    /// Reads a whole file. The checksum finds accidents, and is no proof of who wrote the file.
    pub fn read<State: DeserializeOwned>(self, mut from: impl Read) -> Result<State, Error> {
        let mut file = Vec::new();
        from.read_to_end(&mut file)?;
        if !file.starts_with(MAGIC) && !MAGIC.starts_with(&file) {
            return Err(Error::NotSaved);
        }
        let (checked, sum) = file.split_last_chunk().ok_or(Error::Damaged)?;
        let is_sound = crc32fast::hash(checked) == u32::from_le_bytes(*sum);
        let contents = checked.strip_prefix(MAGIC).filter(|_| is_sound).ok_or(Error::Damaged)?;
        let ((kind, version), state): ((&str, u16), _) =
            postcard::take_from_bytes(contents).map_err(|_| Error::Damaged)?;
        if kind != self.kind {
            Err(Error::OtherKind)
        } else if version > self.version {
            Err(Error::Newer(version))
        } else if version < self.version {
            Err(Error::Unknown)
        } else {
            from_octets(state)
        }
    }
}

/// Serializes a part of a state whose type is known only when the rest has been read.
pub fn to_octets(part: &impl Serialize) -> Result<Vec<u8>, Error> {
    postcard::to_allocvec(part).map_err(|_| Error::Unserializable)
}

/// Reads what [`to_octets`] has written.
pub fn from_octets<Part: DeserializeOwned>(octets: &[u8]) -> Result<Part, Error> {
    match postcard::take_from_bytes(octets) {
        Ok((part, [])) => Ok(part),
        _ => Err(Error::Unknown),
    }
}
