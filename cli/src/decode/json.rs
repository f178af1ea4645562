//! A record as one line of JSON.

use std::io::{self, Write};

use ringback_interpreter::Piece;
use ringback_runtime::printable;
use serde::Serialize;
use serde_json::ser::{CompactFormatter, Formatter, Serializer};

pub(super) fn write(output: &mut Vec<u8>, record: &impl Serialize) -> serde_json::Result<()> {
    record.serialize(&mut Serializer::with_formatter(output, Json { is_in_key: false }))
}

/// How far a record that comes in pieces has got.
#[derive(Default)]
pub(super) struct Position {
    is_after_value: bool,
}

impl Position {
    pub(super) fn write(&mut self, output: &mut Vec<u8>, piece: Piece) -> serde_json::Result<()> {
        let closes = matches!(piece, Piece::CloseMap | Piece::CloseList);
        if self.is_after_value && !closes {
            output.push(b',');
        }
        self.is_after_value = closes || matches!(piece, Piece::Value(_));
        match piece {
            Piece::Value(value) => write(output, value)?,
            Piece::Key(key) => {
                serde_json::to_writer(&mut *output, key)?;
                output.push(b':');
            }
            Piece::OpenMap => output.push(b'{'),
            Piece::CloseMap => output.push(b'}'),
            Piece::OpenList => output.push(b'['),
            Piece::CloseList => output.push(b']'),
        }
        Ok(())
    }
}

struct Json {
    is_in_key: bool,
}

impl Formatter for Json {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        output: &mut W,
        text: &str,
    ) -> io::Result<()> {
        // Keys come from the specs.
        if self.is_in_key || text.bytes().all(|octet| matches!(octet, b' '..=b'~')) {
            return output.write_all(text.as_bytes());
        }
        write!(output, "{}", printable(text))
    }

    fn begin_object_key<W: ?Sized + Write>(
        &mut self,
        output: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.is_in_key = true;
        CompactFormatter.begin_object_key(output, first)
    }

    fn end_object_key<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.is_in_key = false;
        Ok(())
    }
}
