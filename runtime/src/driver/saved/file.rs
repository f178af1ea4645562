//! The file: a magic word, the length of the contents, the contents, and a CRC-32 of all three.
//!
//! The contents are the kind of node, the version and the state, in postcard's wire format. The length
//! and the checksum have four octets each, least significant first.

use alloc::vec::Vec;
use core::fmt;
use std::io::{self, Read, Write};

use serde::Serialize;
use serde::de::DeserializeOwned;

const MAGIC: &[u8] = b"Ringback";
const HEADER_LENGTH: usize = MAGIC.len() + size_of::<u32>();
const CHECKSUM_LENGTH: u64 = size_of::<u32>() as u64;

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
    /// The state takes 4 GiB or more, which a file cannot hold.
    TooLarge,
    /// The node holds something already, which the saved state would replace.
    InUse,
    /// The file does not begin as a saved state does.
    NotASavedState,
    /// It is cut short, or its checksum is wrong.
    Damaged,
    /// It was saved by another kind of node, or by another machine.
    OtherKind,
    /// A later release has saved it, in this version of the format.
    LaterVersion(u16),
    /// It has a state, a timer, an operation or a value that this program does not have.
    UnknownContent,
    /// Its checksum is right, but its parts contradict each other. No node has saved it as it is.
    Inconsistent,
    /// It was saved under ports or routes that the node does not have now.
    OtherPorts {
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
            Self::TooLarge => f.write_str("a saved state must be smaller than 4 GiB"),
            Self::InUse => f.write_str("a state can only be restored where nothing is held"),
            Self::NotASavedState => f.write_str("the file is not a saved state"),
            Self::Damaged => f.write_str("the saved state is cut short or corrupt"),
            Self::OtherKind => f.write_str("the state was saved by another kind of node"),
            Self::LaterVersion(version) => {
                write!(f, "the state was saved by a later release, in format {version}")
            }
            Self::UnknownContent => {
                f.write_str("the saved state names something that is not known here")
            }
            Self::Inconsistent => f.write_str("the parts of the saved state contradict each other"),
            Self::OtherPorts { index } => {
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

/// The kind of node that a file is for, and the version of its state.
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
        let mut header = MAGIC.to_vec();
        header.resize(HEADER_LENGTH, 0);
        let mut file = postcard::to_extend(&contents, header).map_err(|_| Error::Unserializable)?;
        let length = u32::try_from(file.len() - HEADER_LENGTH).map_err(|_| Error::TooLarge)?;
        file[MAGIC.len()..HEADER_LENGTH].copy_from_slice(&length.to_le_bytes());
        file.extend(crc32fast::hash(&file).to_le_bytes());
        to.write_all(&file)?;
        Ok(to.flush()?)
    }

    /// Reads a whole file. The checksum finds accidents, and is no proof of who wrote the file.
    pub fn read<State: DeserializeOwned>(self, from: impl Read) -> Result<State, Error> {
        let contents = read_contents(from)?;
        let ((kind, version), state): ((&str, u16), _) =
            postcard::take_from_bytes(&contents).map_err(|_| Error::Damaged)?;
        if kind != self.kind {
            Err(Error::OtherKind)
        } else if version > self.version {
            Err(Error::LaterVersion(version))
        } else if version < self.version {
            Err(Error::UnknownContent)
        } else {
            from_octets(state)
        }
    }
}

/// Reads no further than the header says, and allocates only for what has come.
fn read_contents(mut from: impl Read) -> Result<Vec<u8>, Error> {
    let mut header = Vec::new();
    from.by_ref().take(HEADER_LENGTH as u64).read_to_end(&mut header)?;
    if !header.starts_with(MAGIC) && !MAGIC.starts_with(&header) {
        return Err(Error::NotASavedState);
    }
    let length = header.strip_prefix(MAGIC).and_then(|length| length.try_into().ok());
    let length = u64::from(u32::from_le_bytes(length.ok_or(Error::Damaged)?));

    // One octet more shows whether the file goes on after its checksum.
    let mut rest = Vec::new();
    from.take(length + CHECKSUM_LENGTH + 1).read_to_end(&mut rest)?;
    let (contents, stated_sum) = rest.split_last_chunk().ok_or(Error::Damaged)?;
    let mut sum = crc32fast::Hasher::new();
    sum.update(&header);
    sum.update(contents);
    if contents.len() as u64 != length || sum.finalize() != u32::from_le_bytes(*stated_sum) {
        return Err(Error::Damaged);
    }
    rest.truncate(contents.len());
    Ok(rest)
}

/// Serializes a part of a state whose type is known only when the rest has been read.
#[doc(hidden)]
pub fn to_octets(part: &impl Serialize) -> Result<Vec<u8>, Error> {
    postcard::to_allocvec(part).map_err(|_| Error::Unserializable)
}

/// Reads what [`to_octets`] has written.
#[doc(hidden)]
pub fn from_octets<Part: DeserializeOwned>(octets: &[u8]) -> Result<Part, Error> {
    match postcard::take_from_bytes(octets) {
        Ok((part, [])) => Ok(part),
        _ => Err(Error::UnknownContent),
    }
}
