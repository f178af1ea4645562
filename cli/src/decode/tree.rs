//! A record as an indented tree.

use ringback_interpreter::Piece;
use ringback_runtime::printable;
use serde::ser::{self, Error as _, Impossible, Serialize};
use serde_json::Error;
use serde_json::ser::{CompactFormatter, Formatter};

type Result<T = ()> = serde_json::Result<T>;

pub(super) fn write(output: &mut Vec<u8>, record: &impl Serialize) -> Result {
    record.serialize(&mut Tree { output, depth: 0, line: Line::Open })
}

/// How far a record that comes in pieces has got.
#[derive(Default)]
pub(super) struct Position {
    /// For each map or list that is open, whether it is a list.
    open: Vec<bool>,
    line: Line,
}

impl Position {
    pub(super) fn write(&mut self, output: &mut Vec<u8>, piece: Piece) -> Result {
        let mut tree = Tree { output, depth: self.open.len(), line: self.line };
        let starts_value = matches!(piece, Piece::Value(_) | Piece::OpenMap | Piece::OpenList);
        if starts_value && self.open.last() == Some(&true) {
            tree.start_item();
        }
        match piece {
            Piece::Value(value) => value.serialize(&mut tree)?,
            Piece::Key(key) => {
                tree.branch();
                tree.put(key);
                tree.line = Line::AfterKey;
            }
            Piece::OpenMap | Piece::OpenList => self.open.push(piece == Piece::OpenList),
            Piece::CloseMap | Piece::CloseList => {
                tree.close(if self.open.pop() == Some(true) { "[]" } else { "{}" })?;
            }
        }
        self.line = tree.line;
        Ok(())
    }
}

struct Tree<'a> {
    output: &'a mut Vec<u8>,
    depth: usize,
    line: Line,
}

/// How far the line at hand has got.
#[derive(Clone, Copy, Default, PartialEq)]
enum Line {
    /// It has nothing, or the dash of an item: a key or a value can follow at once.
    #[default]
    Open,
    BeforeKey,
    AfterKey,
    Complete,
}

impl Tree<'_> {
    fn put(&mut self, text: &str) {
        self.output.extend_from_slice(text.as_bytes());
    }

    /// Starts the line of a key or an item.
    fn branch(&mut self) {
        match self.line {
            Line::Open => return,
            Line::AfterKey => self.put(":"),
            Line::BeforeKey | Line::Complete => {}
        }
        // A copy of a fixed size, which is then cut, is quicker than one of the right size.
        let end = self.output.len() + 2 * self.depth - 1;
        self.output.extend_from_slice(b"\n                               ");
        self.output.resize(end, b' ');
    }

    fn start_item(&mut self) {
        self.branch();
        self.put("- ");
        self.line = Line::Open;
    }

    /// Comes before a value that stands on the line at hand.
    fn leaf(&mut self) {
        if std::mem::replace(&mut self.line, Line::Complete) == Line::AfterKey {
            self.put(": ");
        }
    }

    fn text(&mut self, text: &str) -> Result {
        self.leaf();
        if text.is_empty() {
            self.put("\"\"");
        } else if text.bytes().all(|it| matches!(it, b' '..=b'~') && it != b'"' && it != b'\\') {
            self.put(text);
        } else {
            let quoted = serde_json::to_string(text)?;
            self.put(&printable(&quoted[1..quoted.len() - 1]).to_string());
        }
        Ok(())
    }

    fn open(&mut self) -> Result<&mut Self> {
        self.depth += 1;
        Ok(self)
    }

    fn close(&mut self, if_empty: &str) -> Result {
        self.depth -= 1;
        if self.line != Line::Complete {
            self.leaf();
            self.put(if_empty);
        }
        Ok(())
    }
}

macro_rules! scalars {
    ($($method:ident($type:ty) => $write:ident,)*) => {$(
        fn $method(self, value: $type) -> Result {
            self.leaf();
            CompactFormatter.$write(self.output, value).map_err(Error::io)
        }
    )*};
}

/// Messages are made of maps, sequences, scalars and text alone.
macro_rules! unused {
    ($($method:ident $(<$value:ident>)? ($($argument:ty),*) -> $output:ty,)*) => {$(
        fn $method $(<$value: ?Sized + Serialize>)? (self, $(_: $argument),*) -> Result<$output> {
            Err(Error::custom(concat!("a tree has no form for ", stringify!($method))))
        }
    )*};
}

type Name = &'static str;

impl ser::Serializer for &mut Tree<'_> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Self;
    type SerializeMap = Self;
    type SerializeTuple = Impossible<(), Error>;
    type SerializeTupleStruct = Impossible<(), Error>;
    type SerializeTupleVariant = Impossible<(), Error>;
    type SerializeStruct = Impossible<(), Error>;
    type SerializeStructVariant = Impossible<(), Error>;

    scalars! {
        serialize_bool(bool) => write_bool,
        serialize_i8(i8) => write_i8,
        serialize_i16(i16) => write_i16,
        serialize_i32(i32) => write_i32,
        serialize_i64(i64) => write_i64,
        serialize_i128(i128) => write_i128,
        serialize_u8(u8) => write_u8,
        serialize_u16(u16) => write_u16,
        serialize_u32(u32) => write_u32,
        serialize_u64(u64) => write_u64,
        serialize_u128(u128) => write_u128,
        serialize_f32(f32) => write_f32,
        serialize_f64(f64) => write_f64,
    }

    unused! {
        serialize_char(char) -> (),
        serialize_bytes(&[u8]) -> (),
        serialize_unit_struct(Name) -> (),
        serialize_unit_variant(Name, u32, Name) -> (),
        serialize_newtype_struct<T>(Name, &T) -> (),
        serialize_newtype_variant<T>(Name, u32, Name, &T) -> (),
        serialize_tuple(usize) -> Self::SerializeTuple,
        serialize_tuple_struct(Name, usize) -> Self::SerializeTupleStruct,
        serialize_tuple_variant(Name, u32, Name, usize) -> Self::SerializeTupleVariant,
        serialize_struct(Name, usize) -> Self::SerializeStruct,
        serialize_struct_variant(Name, u32, Name, usize) -> Self::SerializeStructVariant,
    }

    #[inline]
    fn serialize_str(self, text: &str) -> Result {
        if self.line != Line::BeforeKey {
            return self.text(text);
        }
        // Keys come from the specs. They are most of a tree, so not searching them saves much.
        self.put(text);
        Ok(())
    }

    fn serialize_unit(self) -> Result {
        self.line = Line::Complete;
        Ok(())
    }

    fn serialize_none(self) -> Result {
        self.serialize_unit()
    }

    fn serialize_some<T: ?Sized + Serialize>(self, value: &T) -> Result {
        value.serialize(self)
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Self> {
        self.open()
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Self> {
        self.open()
    }
}

impl ser::SerializeSeq for &mut Tree<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_element<T: ?Sized + Serialize>(&mut self, item: &T) -> Result {
        self.start_item();
        item.serialize(&mut **self)
    }

    fn end(self) -> Result {
        self.close("[]")
    }
}

impl ser::SerializeMap for &mut Tree<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result {
        self.branch();
        self.line = Line::BeforeKey;
        key.serialize(&mut **self)
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result {
        self.line = Line::AfterKey;
        value.serialize(&mut **self)
    }

    fn end(self) -> Result {
        self.close("{}")
    }
}
