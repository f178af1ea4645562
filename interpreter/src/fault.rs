//! Why octets do not decode, and why a value does not encode.

use std::fmt;

use ringback_runtime::ErrorKind;
use ringback_runtime::ber::Tag;

/// What is wrong with some octets, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault(pub(crate) Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Details {
    pub(crate) kind: ErrorKind,
    pub(crate) offset: u64,
    pub(crate) path: String,
    /// The innermost field, which is all that generated code names.
    pub(crate) field: Option<String>,
    /// The tag that has no place there.
    pub(crate) tag: Option<Tag>,
    /// What the spec or a limit permits instead.
    pub(crate) explanation: Option<String>,
}

impl Fault {
    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Where, in octets from the start of the input.
    pub fn offset(&self) -> u64 {
        self.0.offset
    }

    /// The keys and indexes that lead to the faulty value, such as `calls[412].imsi`. It is empty
    /// for the outermost value.
    pub fn path(&self) -> &str {
        &self.0.path
    }

    /// Names the field, unless one further in is named already.
    pub(crate) fn in_field(mut self, field: &str) -> Self {
        self.0.field.get_or_insert_with(|| field.to_owned());
        self
    }

    pub(crate) fn explained(mut self, explanation: impl Into<String>) -> Self {
        self.0.explanation = Some(explanation.into());
        self
    }

    /// The fault as generated code words it, for contents that begin at the offset `start`.
    pub(crate) fn summary(&self, start: u64) -> String {
        let Details { kind, offset, field, tag, .. } = &*self.0;
        let field = field.as_ref().map(|field| format!(" in {field}")).unwrap_or_default();
        let tag = tag.map(|tag| format!(": found {tag}")).unwrap_or_default();
        format!("{kind} at offset {}{field}{tag}", offset.saturating_sub(start))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { kind, offset, path, field, tag, explanation } = &*self.0;
        write!(f, "{kind} at offset {offset}")?;
        let place = Some(path).filter(|path| !path.is_empty()).or(field.as_ref());
        place.map_or(Ok(()), |place| write!(f, " in {place}"))?;
        tag.map_or(Ok(()), |tag| write!(f, ": found {tag}"))?;
        explanation.as_ref().map_or(Ok(()), |explanation| write!(f, ": {explanation}"))
    }
}

impl std::error::Error for Fault {}

/// Why a value is none of its type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EncodeError {
    pub(crate) path: String,
    pub(crate) message: String,
}

impl EncodeError {
    /// The keys and indexes that lead to the faulty value, such as `calls[412].imsi`. It is empty
    /// for the outermost value.
    pub fn path(&self) -> &str {
        &self.path
    }
}

impl fmt::Display for EncodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.path.as_str() {
            "" => f.write_str(&self.message),
            path => write!(f, "{path}: {}", self.message),
        }
    }
}

impl std::error::Error for EncodeError {}
