//! A record as one line of JSON or as an indented tree, written as it is serialized.

use std::borrow::Cow;
use std::cell::RefCell;
use std::io::{self, Write};

use serde_json::ser::{CompactFormatter, Formatter};

pub(super) struct Format<'f> {
    json: bool,
    /// Receives the first text that stands under the key `fault`.
    fault: &'f RefCell<Option<String>>,
    position: Position,
    depth: usize,
    /// What the line at hand ends with, in a tree.
    line: Line,
}

#[derive(Clone, Copy, PartialEq)]
enum Position {
    Key,
    FirstFault,
    Elsewhere,
}

#[derive(Clone, Copy, PartialEq)]
enum Line {
    /// Nothing, or the dash of an item: a key or a value can follow at once.
    Open,
    Key,
    /// The opening of a text that has no characters so far.
    EmptyText,
    Complete,
}

impl<'f> Format<'f> {
    pub(super) fn new(json: bool, fault: &'f RefCell<Option<String>>) -> Self {
        Self { json, fault, position: Position::Elsewhere, depth: 0, line: Line::Open }
    }

    /// Starts the line of a key or an item.
    fn branch<W: ?Sized + Write>(&mut self, output: &mut W) -> io::Result<()> {
        const INDENT: &[u8] = b"\n                                                                ";
        match self.line {
            Line::Open => return Ok(()),
            Line::Key => output.write_all(b":")?,
            Line::EmptyText | Line::Complete => {}
        }
        output.write_all(&INDENT[..(2 * self.depth - 1).min(INDENT.len())])
    }

    /// Comes before a value that stands on the line at hand.
    fn leaf<W: ?Sized + Write>(&mut self, output: &mut W) -> io::Result<()> {
        let after_key = std::mem::replace(&mut self.line, Line::Complete) == Line::Key;
        if after_key && !self.json { output.write_all(b": ") } else { Ok(()) }
    }

    fn open<W: ?Sized + Write>(&mut self, output: &mut W, bracket: &[u8]) -> io::Result<()> {
        self.depth += 1;
        if self.json { output.write_all(bracket) } else { Ok(()) }
    }

    fn close<W: ?Sized + Write>(&mut self, output: &mut W, brackets: &[u8; 2]) -> io::Result<()> {
        self.depth -= 1;
        match self.line {
            _ if self.json => output.write_all(&brackets[1..]),
            Line::Complete => Ok(()),
            _ => self.leaf(output).and_then(|()| output.write_all(brackets)),
        }
    }
}

macro_rules! leaves {
    ($($method:ident: $type:ty),*) => {$(
        fn $method<W: ?Sized + Write>(&mut self, output: &mut W, value: $type) -> io::Result<()> {
            self.leaf(output)?;
            CompactFormatter.$method(output, value)
        }
    )*};
}

impl Formatter for Format<'_> {
    leaves!(write_bool: bool, write_f32: f32, write_f64: f64, write_number_str: &str);
    leaves!(write_u8: u8, write_u16: u16, write_u32: u32, write_u64: u64, write_u128: u128);
    leaves!(write_i8: i8, write_i16: i16, write_i32: i32, write_i64: i64, write_i128: i128);

    fn write_null<W: ?Sized + Write>(&mut self, output: &mut W) -> io::Result<()> {
        self.line = Line::Complete;
        if self.json { output.write_all(b"null") } else { Ok(()) }
    }

    fn begin_string<W: ?Sized + Write>(&mut self, output: &mut W) -> io::Result<()> {
        if self.json {
            return output.write_all(b"\"");
        }
        if self.position != Position::Key {
            self.leaf(output)?;
        }
        self.line = Line::EmptyText;
        Ok(())
    }

    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        output: &mut W,
        text: &str,
    ) -> io::Result<()> {
        self.line = Line::Complete;
        match self.position {
            Position::Key if text == "fault" && self.fault.borrow().is_none() => {
                self.fault.replace(Some(String::new()));
            }
            // Keys come from the specs.
            Position::Key => return output.write_all(text.as_bytes()),
            Position::FirstFault => self.fault.borrow_mut().get_or_insert_default().push_str(text),
            Position::Elsewhere => {}
        }
        output.write_all(harmless(text).as_bytes())
    }

    fn write_char_escape<W: ?Sized + Write>(
        &mut self,
        output: &mut W,
        escape: serde_json::ser::CharEscape,
    ) -> io::Result<()> {
        self.line = Line::Complete;
        CompactFormatter.write_char_escape(output, escape)
    }

    fn end_string<W: ?Sized + Write>(&mut self, output: &mut W) -> io::Result<()> {
        match std::mem::replace(&mut self.line, Line::Complete) {
            _ if self.json => output.write_all(b"\""),
            Line::EmptyText => output.write_all(b"\"\""),
            _ => Ok(()),
        }
    }

    fn begin_array<W: ?Sized + Write>(&mut self, output: &mut W) -> io::Result<()> {
        self.open(output, b"[")
    }

    fn end_array<W: ?Sized + Write>(&mut self, output: &mut W) -> io::Result<()> {
        self.close(output, b"[]")
    }

    fn begin_array_value<W: ?Sized + Write>(
        &mut self,
        output: &mut W,
        first: bool,
    ) -> io::Result<()> {
        if self.json {
            return CompactFormatter.begin_array_value(output, first);
        }
        self.branch(output)?;
        self.line = Line::Open;
        output.write_all(b"- ")
    }

    fn begin_object<W: ?Sized + Write>(&mut self, output: &mut W) -> io::Result<()> {
        self.open(output, b"{")
    }

    fn end_object<W: ?Sized + Write>(&mut self, output: &mut W) -> io::Result<()> {
        self.close(output, b"{}")
    }

    fn begin_object_key<W: ?Sized + Write>(
        &mut self,
        output: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.position = Position::Key;
        if self.json {
            CompactFormatter.begin_object_key(output, first)
        } else {
            self.branch(output)
        }
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, output: &mut W) -> io::Result<()> {
        let awaited = self.fault.borrow().as_ref().is_some_and(String::is_empty);
        self.position = if awaited { Position::FirstFault } else { Position::Elsewhere };
        self.line = Line::Key;
        if self.json { output.write_all(b":") } else { Ok(()) }
    }

    fn end_object_value<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.position = Position::Elsewhere;
        Ok(())
    }
}

/// Escapes, as JSON would, whatever could steer a terminal or reorder the text around it.
pub(super) fn harmless(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|it| (b' '..=b'~').contains(&it)) {
        return text.into();
    }
    let escape = |it: char| match it {
        '\0'..='\u{1f}'
        | '\u{7f}'..='\u{9f}'
        | '\u{61c}'
        | '\u{200e}'..='\u{200f}'
        | '\u{2028}'..='\u{202e}'
        | '\u{2066}'..='\u{2069}' => format!("\\u{:04x}", u32::from(it)),
        _ => it.to_string(),
    };
    text.chars().map(escape).collect()
}
