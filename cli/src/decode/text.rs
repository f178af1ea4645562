//! Hex as people paste it, one message a line.

use ringback_codegen::decode_text;

use super::input::Input;
use super::messages::Decoder;
use super::report::Place;
use super::{Step, Stop};

pub(super) fn read(input: &mut Input, decoder: &mut Decoder) -> Step {
    input.refuse_other_formats()?;
    let start = input.pending();
    let is_binary = |it: char| it < '\t';
    if decode_text(start).chars().take(64).any(is_binary) {
        return Err(input.fault("is neither a pcap or pcapng capture nor text"));
    }
    let is_utf16 = start.iter().take(4).any(|octet| *octet == 0);
    check_is_told(decoder)?;
    let (mut number, mut searched) = (0, 0);
    loop {
        let pending = input.pending();
        let whole = if is_utf16 { 0 } else { whole_lines(pending, searched) };
        searched = (pending.len() - whole).saturating_sub(1);
        number = lines(&pending[..whole], number, decoder)?;
        input.consume(whole);
        if input.is_full() {
            return Err(input.too_large(if is_utf16 { "UTF-16 text" } else { "a line" }));
        }
        if !input.refill(&mut decoder.report)? {
            return lines(input.pending(), number, decoder).map(drop);
        }
    }
}

/// How much of `text` is whole lines. No line ends before `from`.
fn whole_lines(text: &[u8], from: usize) -> usize {
    // A carriage return at the very end may be half of a line end.
    let text = text.strip_suffix(b"\r").unwrap_or(text);
    let unsearched = text.get(from..).unwrap_or_default();
    unsearched.iter().rposition(|it| matches!(it, b'\n' | b'\r')).map_or(0, |at| from + at + 1)
}

/// Decodes lines that follow the line `number`, and gives the number of the last.
fn lines(text: &[u8], mut number: u64, decoder: &mut Decoder) -> Step<u64> {
    for line in decode_text(text).lines() {
        number += 1;
        let hex = without_comment(line);
        if !hex.trim().is_empty() {
            message(hex, Place { line: Some(number), ..Place::default() }, decoder)?;
        }
    }
    Ok(number)
}

pub(super) fn message(hex: &str, place: Place, decoder: &mut Decoder) -> Step {
    check_is_told(decoder)?;
    match octets(hex) {
        Ok(octets) => decoder.as_told(&octets, place),
        Err(fault) => decoder.report.fault(place, &fault),
    }
}

fn check_is_told(decoder: &Decoder) -> Step {
    const ADVICE: &str = "say what the hex is, with --as q931, isup, sccp, tcap, mtp3, iup or dpnss, \
        or with --spec and --type";
    if decoder.is_told() { Ok(()) } else { Err(Stop::Usage(ADVICE.into())) }
}

pub(super) fn without_comment(line: &str) -> &str {
    line.split('#').next().unwrap_or_default()
}

pub(super) fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(character, ':' | ',' | '-')
}

fn octets(hex: &str) -> Result<Vec<u8>, String> {
    let mut octets = Vec::with_capacity(hex.len() / 2);
    for word in hex.split(is_separator) {
        let prefixed = word.strip_prefix("0x").or_else(|| word.strip_prefix("0X"));
        let digits = prefixed.unwrap_or(word);
        let shown = || word.chars().take(40).collect::<String>();
        if let Some(stray) = digits.chars().find(|it| !it.is_ascii_hexdigit()) {
            return Err(format!("`{stray}` in `{}` is no hex digit", shown()));
        }
        let decoded = match prefixed {
            Some(digit) if digit.len() < 2 => u8::from_str_radix(digit, 16).ok().map(|it| vec![it]),
            _ => hex::decode(digits).ok(),
        };
        octets.extend(decoded.ok_or_else(|| format!("`{}` is not whole octets of hex", shown()))?);
    }
    Ok(octets)
}
