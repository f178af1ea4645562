//! What went wrong, at which offset, in which field.

use core::fmt;

use crate::ber::Tag;

/// A failure to decode or encode.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Error {
    cause: Cause,
    /// A treatment's number, or a tag. Three octets is the room that the other fields leave.
    detail: [u8; 3],
    offset: u32,
    field: Option<&'static &'static str>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Cause {
    Kind(ErrorKind),
    /// [`ErrorKind::Unexpected`], with the tag as the detail.
    UnexpectedTag,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input ends before the value does.
    Truncated,
    /// Octets are left after the value.
    TrailingOctets,
    /// A tag is malformed.
    BadTag,
    /// A length is malformed, or disagrees with what it measures.
    BadLength,
    /// A pointer leads outside its message.
    BadPointer,
    /// Values nest deeper than the runtime allows.
    TooDeep,
    /// A tag, identifier or code stands where the spec has no place for it.
    Unexpected,
    /// A mandatory field is absent.
    Missing,
    /// A field that may stand once stands twice.
    Duplicate,
    /// The contents are no encoding of the field's type.
    BadContents,
    /// A number is outside its range, or is none of the field's values.
    OutOfRange,
    /// A string or list is too short or too long.
    BadSize,
    /// A character or digit is outside the field's alphabet.
    BadCharacter,
    /// The output buffer is too small.
    BufferFull,
    /// A value of a file or stream is too large to hold in memory.
    TooLarge,
    /// A string was sent in segments, so its contents cannot be borrowed in one piece.
    Segmented,
}

impl Error {
    /// An error at `offset` octets from the start of the input or output.
    #[cold]
    pub fn new(kind: ErrorKind, offset: usize) -> Self {
        let offset = u32::try_from(offset).unwrap_or(u32::MAX);
        Self { cause: Cause::Kind(kind), detail: [0; 3], offset, field: None }
    }

    /// Names the field, unless one further in is named already.
    #[doc(hidden)]
    #[inline]
    pub fn in_field(mut self, field: &'static &'static str) -> Self {
        self.field.get_or_insert(field);
        self
    }

    /// Notes the number of the treatment that the spec prescribes, unless one further in is noted.
    #[doc(hidden)]
    pub fn treated(self, number: u32) -> Self {
        let [_, detail @ ..] = number.to_be_bytes();
        let cause = Cause::Kind(self.kind());
        if self.treatment() == 0 { Self { cause, detail, ..self } } else { self }
    }

    /// What `treated` noted, or 0.
    #[doc(hidden)]
    pub fn treatment(&self) -> u32 {
        let [high, middle, low] = self.detail;
        if self.cause == Cause::UnexpectedTag {
            0
        } else {
            u32::from_be_bytes([0, high, middle, low])
        }
    }

    /// Notes the tag that has no place.
    #[doc(hidden)]
    pub fn with_tag(self, tag: Tag) -> Self {
        tag.packed().map_or(self, |detail| Self { cause: Cause::UnexpectedTag, detail, ..self })
    }

    /// What `with_tag` noted.
    #[doc(hidden)]
    pub fn tag(&self) -> Option<Tag> {
        (self.cause == Cause::UnexpectedTag).then(|| Tag::unpacked(self.detail))
    }

    /// The same error, seen from an input that starts `octets` earlier.
    pub(crate) fn shifted(self, octets: usize) -> Self {
        let offset = u32::try_from(self.offset().saturating_add(octets)).unwrap_or(u32::MAX);
        Self { offset, ..self }
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        match self.cause {
            Cause::Kind(kind) => kind,
            Cause::UnexpectedTag => ErrorKind::Unexpected,
        }
    }

    /// Where, in octets from the start of the input or output.
    pub fn offset(&self) -> usize {
        self.offset as usize
    }

    /// The innermost field concerned, as its spec spells it.
    pub fn field(&self) -> Option<&'static str> {
        self.field.copied()
    }
}

impl Error {
    /// Writes the error, for an input that is at `start` in a file.
    pub(crate) fn describe(&self, start: u64, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at offset {}", self.kind(), start + u64::from(self.offset))?;
        self.field.map_or(Ok(()), |field| write!(f, " in {field}"))?;
        self.tag().map_or(Ok(()), |tag| write!(f, ": found {tag}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe(0, f)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Error");
        fields
            .field("kind", &self.kind())
            .field("offset", &self.offset)
            .field("field", &self.field);
        if let Some(tag) = self.tag() {
            fields.field("tag", &format_args!("{tag}"));
        }
        fields.finish()
    }
}

impl core::error::Error for Error {}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Truncated => "input ends too early",
            Self::TrailingOctets => "octets left over",
            Self::BadTag => "malformed tag",
            Self::BadLength => "malformed length",
            Self::BadPointer => "pointer out of bounds",
            Self::TooDeep => "nesting too deep",
            Self::Unexpected => "unexpected tag or code",
            Self::Missing => "mandatory field missing",
            Self::Duplicate => "field repeated",
            Self::BadContents => "malformed contents",
            Self::OutOfRange => "value out of range",
            Self::BadSize => "size out of range",
            Self::BadCharacter => "character not permitted",
            Self::BufferFull => "buffer too small",
            Self::Segmented => "string sent in segments",
            Self::TooLarge => "value larger than the limit of 16 MiB",
        })
    }
}
