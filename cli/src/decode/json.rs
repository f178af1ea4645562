//! A record as one line of JSON.

use std::io::{self, Write};

use ringback_interpreter::{Piece, Value};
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
            Piece::Value(value) => write_value(output, value)?,
            Piece::Key(key) => write_key(output, key)?,
            Piece::OpenMap => output.push(b'{'),
            Piece::CloseMap => output.push(b'}'),
            Piece::OpenList => output.push(b'['),
            Piece::CloseList => output.push(b']'),
        }
        Ok(())
    }
}

/// Gives what `write` gives. Most of a large file is keys and hex, which need no escaping and so
/// are written without serde.
fn write_value(output: &mut Vec<u8>, value: &Value) -> serde_json::Result<()> {
    match value {
        Value::Map(entries) => {
            output.push(b'{');
            for (place, (key, value)) in entries.iter().enumerate() {
                if place > 0 {
                    output.push(b',');
                }
                write_key(output, key)?;
                write_value(output, value)?;
            }
            output.push(b'}');
        }
        Value::List(items) => {
            output.push(b'[');
            for (place, item) in items.iter().enumerate() {
                if place > 0 {
                    output.push(b',');
                }
                write_value(output, item)?;
            }
            output.push(b']');
        }
        Value::Octets(octets) => {
            let digit = |half: u8| b"0123456789abcdef"[usize::from(half)];
            output.push(b'"');
            output.extend(octets.iter().flat_map(|octet| [digit(octet >> 4), digit(octet & 0xf)]));
            output.push(b'"');
        }
        _ => write(output, value)?,
    }
    Ok(())
}

fn write_key(output: &mut Vec<u8>, key: &str) -> serde_json::Result<()> {
    if needs_no_escapes(key.as_bytes()) {
        output.push(b'"');
        output.extend_from_slice(key.as_bytes());
        output.extend_from_slice(b"\":");
    } else {
        serde_json::to_writer(&mut *output, key)?;
        output.push(b':');
    }
    Ok(())
}

fn needs_no_escapes(text: &[u8]) -> bool {
    let is_plain = |octet: &u8| (*octet >= b' ') & (*octet != b'"') & (*octet != b'\\');
    // Without an early exit, the octets of a piece are tested at once.
    let are_plain = |piece: &[u8; 8]| piece.iter().fold(true, |all, octet| all & is_plain(octet));
    match text.last_chunk() {
        Some(last) => are_plain(last) && text.as_chunks().0.iter().all(are_plain),
        None => text.iter().all(is_plain),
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
