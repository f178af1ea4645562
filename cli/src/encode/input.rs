//! JSON values one after another, each on any number of lines.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use ringback_interpreter::Value;

/// The most octets that the text of one value may have.
const LIMIT: usize = 64 << 20;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
/// Some Windows programs end a file with it.
const SUBSTITUTE: u8 = 0x1a;

pub(super) struct Input {
    name: String,
    text: BufReader<Box<dyn Read>>,
    /// That of the next octet.
    line: u64,
    /// The octets before the next on its line.
    column: usize,
    was_carriage_return: bool,
}

impl Input {
    /// `argument` is JSON if it starts as JSON does and names no file.
    pub(super) fn open(argument: &OsStr) -> io::Result<Self> {
        let (path, octets) = (Path::new(argument), argument.as_encoded_bytes());
        let is_json = matches!(octets.trim_ascii_start(), [b'{' | b'[' | b'"', ..])
            || Value::from_json(&argument.to_string_lossy()).is_ok();
        let name = if path == "-" { "standard input".into() } else { path.display().to_string() };
        let source: Box<dyn Read> = if path == "-" {
            Box::new(io::stdin())
        } else if is_json && !path.exists() {
            Box::new(Cursor::new(octets.to_vec()))
        } else {
            Box::new(File::open(path).map_err(|error| unreadable(&name, &error))?)
        };
        let text = as_utf8(source).map_err(|error| unreadable(&name, &error))?;
        Ok(Self { name, text, line: 1, column: 0, was_carriage_return: false })
    }

    /// The next value, with the line that it starts on.
    pub(super) fn next_value(&mut self) -> io::Result<Option<(u64, Value<'static>)>> {
        let (mut text, mut scanner) = (Vec::new(), Scanner::default());
        let (mut line, mut column) = (self.line, self.column);
        while let Some(octet) = self.next_octet()? {
            if text.is_empty() && (octet.is_ascii_whitespace() || octet == SUBSTITUTE) {
                (line, column) = (self.line, self.column);
                continue;
            }
            text.push(octet);
            // Files that were joined may each have had one.
            if text == BYTE_ORDER_MARK {
                text.clear();
            } else if scanner.ends_with(octet) {
                break;
            } else if text.len() > LIMIT {
                return Err(fault(
                    line,
                    format!("this value is larger than the limit of {} MiB", LIMIT >> 20),
                ));
            }
        }
        if text.is_empty() {
            return Ok(None);
        }
        let text = String::from_utf8(text)
            .map_err(|_| fault(line, "this value is not UTF-8 or UTF-16".into()))?;
        let value = Value::from_json(text.trim_end())
            .map_err(|error| syntax_fault(&error, line, column))?;
        Ok(Some((line, value)))
    }

    fn next_octet(&mut self) -> io::Result<Option<u8>> {
        let next = self.text.by_ref().bytes().next().transpose();
        let Some(octet) = next.map_err(|error| unreadable(&self.name, &error))? else {
            return Ok(None);
        };
        let ends_line = octet == b'\r' || (octet == b'\n' && !self.was_carriage_return);
        self.line += u64::from(ends_line);
        self.column = if matches!(octet, b'\r' | b'\n') { 0 } else { self.column + 1 };
        self.was_carriage_return = octet == b'\r';
        Ok(Some(octet))
    }
}

/// JSON starts with an ASCII character, so a zero beside it shows UTF-16 without a byte order mark.
fn as_utf8(source: Box<dyn Read>) -> io::Result<BufReader<Box<dyn Read>>> {
    let mut source = BufReader::new(source);
    let encoding = match source.fill_buf()? {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => UTF_16LE,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => UTF_16BE,
        _ => return Ok(source),
    };
    let decoded = DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(source);
    Ok(BufReader::new(Box::new(decoded)))
}

/// Finds where a value ends, without checking it.
#[derive(Default)]
struct Scanner {
    depth: usize,
    is_in_string: bool,
    is_escaped: bool,
}

impl Scanner {
    fn ends_with(&mut self, octet: u8) -> bool {
        match octet {
            _ if self.is_escaped => self.is_escaped = false,
            b'\\' if self.is_in_string => self.is_escaped = true,
            b'"' => self.is_in_string = !self.is_in_string,
            // No string spans lines, so a missing quotation mark is reported where it is missed.
            b'\r' | b'\n' if self.is_in_string => return true,
            _ if self.is_in_string => {}
            b'{' | b'[' => self.depth += 1,
            b'}' | b']' => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        let may_end = matches!(octet, b'"' | b'}' | b']') || octet.is_ascii_whitespace();
        may_end && self.depth == 0 && !self.is_in_string
    }
}

/// `error` counts from the start of a value, which is at `line` and `column`.
fn syntax_fault(error: &serde_json::Error, line: u64, column: usize) -> io::Error {
    let text = error.to_string();
    let cause = text.rsplit_once(" at line ").map_or(text.as_str(), |(cause, _)| cause);
    let column = error.column() + if error.line() == 1 { column } else { 0 };
    fault(
        line + error.line().saturating_sub(1) as u64,
        format!("not JSON at column {column}: {cause}"),
    )
}

fn fault(line: u64, cause: String) -> io::Error {
    io::Error::other(format!("line {line}: {cause}"))
}

fn unreadable(name: &str, error: &io::Error) -> io::Error {
    io::Error::other(format!("cannot read {name}: {error}"))
}
