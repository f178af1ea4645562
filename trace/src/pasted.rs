//! Hex as people paste it and as logs print it.

use ringback_model::text::decode_text;

use crate::decoder::Decoder;
use crate::{Error, Input, Place};

/// The most octets in one offset dump.
const MAX_DUMP: usize = 1 << 20;

/// A text, part of the way through it.
pub(crate) struct Text {
    /// Its line ends cannot be found before it is decoded, so it is read whole.
    is_utf16: bool,
    /// Lines that are decoded, and how much of them is used.
    decoded: String,
    used: usize,
    /// How much of the pending input is known to have no line end.
    searched: usize,
    has_ended: bool,
    lines: Lines,
}

/// What the lines so far say about the next.
#[derive(Default)]
struct Lines {
    number: Option<u64>,
    /// Whether messages stand in brackets, so that other lines are the log's own.
    is_log: bool,
    dump: Option<(Place, Vec<u8>)>,
    /// Whether the latest dump had a gap, so that its further lines are no messages either.
    is_dump_broken: bool,
}

impl Text {
    pub(crate) fn new(input: &Input) -> Result<Self, Error> {
        let start = decode_text(input.pending());
        if start.chars().take(64).any(|character| character < '\t') {
            return Err(Error::Input("is neither a pcap or pcapng capture nor text".into()));
        }
        let is_log = start.lines().any(|line| bracketed(without_comment(line)).is_some());
        Ok(Self {
            is_utf16: input.pending().iter().take(4).any(|octet| *octet == 0),
            decoded: String::new(),
            used: 0,
            searched: 0,
            has_ended: false,
            lines: Lines { number: Some(0), is_log, ..Lines::default() },
        })
    }

    /// Reads one line or one more piece of the input. Tells whether there is more.
    pub(crate) fn advance(
        &mut self,
        input: &mut Input,
        decoder: &mut Decoder,
    ) -> Result<bool, Error> {
        if let Some(line) = self.decoded[self.used..].split_inclusive('\n').next() {
            self.used += line.len();
            self.lines.add(line, decoder);
            return Ok(true);
        }
        if self.has_ended {
            self.lines.end_dump(decoder);
            return Ok(false);
        }
        let mut whole = if self.is_utf16 { 0 } else { whole_lines(input.pending(), self.searched) };
        self.searched = (input.pending().len() - whole).saturating_sub(1);
        if whole == 0 {
            input.check_room(|| if self.is_utf16 { "UTF-16 text" } else { "a line" }.into())?;
            self.has_ended = !input.refill()?;
            whole = if self.has_ended { input.pending().len() } else { 0 };
        }
        (self.decoded, self.used) = (decode_text(&input.pending()[..whole]), 0);
        input.consume(whole);
        Ok(true)
    }
}

/// How much of `text` is whole lines. No line ends before `from`.
fn whole_lines(text: &[u8], from: usize) -> usize {
    // A carriage return at the very end may be half of a line end.
    let text = text.strip_suffix(b"\r").unwrap_or(text);
    let unsearched = text.get(from..).unwrap_or_default();
    memchr::memrchr2(b'\n', b'\r', unsearched).map_or(0, |at| from + at + 1)
}

impl Lines {
    fn add(&mut self, line: &str, decoder: &mut Decoder) {
        self.number = self.number.map(|number| number + 1);
        let place = Place { line: self.number, ..Place::default() };
        match (dump_line(line), &mut self.dump) {
            (Some((0, octets)), _) => {
                self.end_dump(decoder);
                self.dump = Some((place, octets));
            }
            (Some((offset, octets)), Some((_, dump)))
                if offset == dump.len() && offset < MAX_DUMP =>
            {
                dump.extend(octets);
            }
            (Some((offset, _)), Some((_, dump))) => {
                let fault = match dump.len() {
                    MAX_DUMP.. => "the dump is larger than the limit of 1 MiB".to_owned(),
                    length => {
                        format!("the dump goes on at offset {offset:#x}, after {length:#x} octets")
                    }
                };
                self.dump = None;
                self.is_dump_broken = true;
                decoder.fault(place, fault);
            }
            (Some(_), None) if self.is_dump_broken => {}
            _ => {
                self.end_dump(decoder);
                self.plain(without_comment(line), place, decoder);
            }
        }
    }

    fn plain(&mut self, line: &str, place: Place, decoder: &mut Decoder) {
        if let Some(hex) = bracketed(line) {
            self.is_log = true;
            return hex_message(hex, place, decoder);
        }
        match line.trim() {
            "" => {}
            _ if self.is_log => decoder.skip("lines of the log without a message"),
            hex => hex_message(hex, place, decoder),
        }
    }

    fn end_dump(&mut self, decoder: &mut Decoder) {
        self.is_dump_broken = false;
        if let Some((place, octets)) = self.dump.take() {
            decoder.as_told(&octets, place);
        }
    }
}

/// Reads `text` as one message, unless it is a dump or a log.
pub(crate) fn one_message(text: &str, place: Place, decoder: &mut Decoder) {
    let is_log = text.lines().any(|line| bracketed(line).is_some());
    if !is_log && !matches!(text.trim_start().lines().next().and_then(dump_line), Some((0, _))) {
        return hex_message(text, place, decoder);
    }
    let mut lines = Lines { is_log, ..Lines::default() };
    text.lines().for_each(|line| lines.add(line, decoder));
    lines.end_dump(decoder);
}

fn hex_message(hex: &str, place: Place, decoder: &mut Decoder) {
    match octets(hex) {
        Ok(octets) => decoder.as_told(&octets, place),
        Err(fault) => decoder.fault(place, fault),
    }
}

/// The hex in `> [ 08 02 00 11 05 ]`. Asterisk prints single elements without the blanks.
fn bracketed(line: &str) -> Option<&str> {
    let inside = line.rsplit_once("[ ")?.1.split_once(" ]")?.0;
    let is_octet =
        |word: &str| word.len() == 2 && word.bytes().all(|digit| digit.is_ascii_hexdigit());
    inside.split_whitespace().next().is_some_and(is_octet).then_some(inside)
}

/// The offset and the octets in `0010  0b a1 31   ..1`, as Wireshark, tcpdump, xxd and hexdump print them.
fn dump_line(line: &str) -> Option<(usize, Vec<u8>)> {
    const ROW: usize = 16;
    let line = line.trim();
    let line = line.strip_prefix("0x").unwrap_or(line);
    let (offset, rest) = line.split_at(line.find(|digit: char| !digit.is_ascii_hexdigit())?);
    let rest = [": ", "  ", "\t"].iter().find_map(|gap| rest.strip_prefix(gap))?.trim_start();
    let offset =
        usize::from_str_radix(offset, 16).ok().filter(|_| (4..=8).contains(&offset.len()))?;
    let mut read = Vec::new();
    // Two blanks stand in the middle of a row, or before the characters of a full one.
    for group in rest.split("   ").next()?.split("  ") {
        if group.starts_with('|') || (read.len() == ROW && group.len() <= ROW) {
            break;
        }
        read.extend(octets(group).ok()?);
    }
    Some((offset, read))
}

/// Whether a text that begins with `start` is lines of hex. Those have no control character, and
/// are mostly hex even if they have a slip.
pub(crate) fn is_mostly_hex(start: &str, is_utf16: bool) -> bool {
    if start.contains(|character| character < '\t') {
        return false;
    }
    let uncommented = start.lines().flat_map(|line| without_comment(line).chars());
    let (hex, others): (Vec<_>, Vec<_>) =
        uncommented.partition(|&one| one.is_ascii_hexdigit() || is_separator(one) || one == 'x');
    // A list of empty SEQUENCEs, `30 80 30 00 30 00`, is nearly all zeros in UTF-16.
    let is_binary = is_utf16 && others.iter().any(|other| !other.is_ascii());
    let is_printout =
        start.lines().any(|line| bracketed(line).is_some() || dump_line(line).is_some());
    !is_binary && (is_printout || others.len() * 3 <= hex.len())
}

fn without_comment(line: &str) -> &str {
    line.split('#').next().unwrap_or_default()
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(character, ':' | ',' | '-')
}

fn octets(hex: &str) -> Result<Vec<u8>, String> {
    let mut octets = Vec::with_capacity(hex.len() / 2);
    for word in hex.split(is_separator) {
        let prefixed = word.strip_prefix("0x").or_else(|| word.strip_prefix("0X"));
        let digits = prefixed.unwrap_or(word);
        let shown = || word.chars().take(40).collect::<String>();
        if let Some(stray) = digits.chars().find(|digit| !digit.is_ascii_hexdigit()) {
            return Err(format!("`{stray}` in `{}` is no hex digit", shown()));
        }
        let decoded = match prefixed {
            Some(digit) if digit.len() < 2 => {
                u8::from_str_radix(digit, 16).ok().map(|one| vec![one])
            }
            _ => hex::decode(digits).ok(),
        };
        octets.extend(decoded.ok_or_else(|| format!("`{}` is not whole octets of hex", shown()))?);
    }
    Ok(octets)
}
