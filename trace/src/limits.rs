//! The limits that every kind of reassembly shares.

/// How many packets or messages of one kind may be incomplete at once.
pub(crate) const MAX_INCOMPLETE: usize = 4096;

/// The most octets in an SCTP packet, or in a message that is put together.
pub(crate) const MAX_LENGTH: usize = 64 << 10;

/// How many fragments an IP packet or an SCTP message may have.
pub(crate) const MAX_FRAGMENTS: usize = 256;
