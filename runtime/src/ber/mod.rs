//! The Basic Encoding Rules (X.690), as generated code calls them.
//!
//! Each generated type has one `fill` and one `emit`, generic over how they are run. Decoding
//! first runs `fill` in a mode that knows only the usual forms, and keeps no record of why it
//! stops. Only if that fails does it run again, out of line, with all of BER and exact errors.
//! Encoding works the same way.

mod bounds;
mod buffer;
mod careful;
mod charset;
mod cursor;
mod header;
mod lenient;
mod mode;
mod read_lists;
mod read_values;
mod reader;
mod segments;
#[cfg(feature = "serde")]
mod serialize;
mod tag;
mod value;
#[cfg(feature = "std")]
mod window;
mod write_values;
mod writer;

pub use bounds::{Bounds, Int, Lenient};
pub use charset::Charset;
pub use cursor::{Cursor, Extent, Refusal, Supply};
pub use lenient::as_unsigned;
pub use mode::{Full, Mode, Part};
pub use read_values::{Key, local_code};
pub use reader::{Reader, first_tag, has_tag_of};
#[cfg(feature = "serde")]
pub use serialize::{Carried, Number, Object, Shown, ShownCoded, choice};
pub use tag::*;
pub use value::{Blank, Value, blank};
#[cfg(feature = "std")]
pub use window::Window;
pub use write_values::WriteValues;
pub use writer::Writer;

pub(crate) use lenient::list_deviations;
pub(crate) use mode::{Failure, Quick, QuickItem};
pub(crate) use segments::Segments;
pub(crate) use value::{read_checked, read_checked_item, read_prefix};

/// How many lists, recursive values, string segments or skipped values may lie inside each other.
pub const MAX_DEPTH: u8 = 64;

/// Ends a read or a write. The reader or writer knows why.
#[derive(Clone, Copy, Debug)]
pub struct Stop;

/// The outcome of a read or a write.
pub type Step<T = ()> = Result<T, Stop>;
