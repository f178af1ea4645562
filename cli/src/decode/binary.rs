//! A file of values of the user's type, one after another.

use ringback_codegen::decode_text;
use ringback_interpreter::Type;

use super::input::Input;
use super::report::{Place, Report};
use super::{Step, Stop, text};

/// How many octets at the start of a file tell whether it is text.
const SAMPLE: usize = 4096;

/// Whether a file that begins with `start` is something other than lines of hex. Those have no
/// control character, and are mostly hex even if they have a slip.
pub(super) fn is_binary(start: &[u8]) -> bool {
    let start = &start[..start.len().min(SAMPLE)];
    let sample = decode_text(start);
    let uncommented = sample.lines().flat_map(|line| text::without_comment(line).chars());
    let (hex, others): (Vec<_>, Vec<_>) = uncommented
        .partition(|&one| one.is_ascii_hexdigit() || text::is_separator(one) || one == 'x');
    // A list of empty SEQUENCEs, `30 80 30 00 30 00`, is nearly all zeros in UTF-16.
    let is_not_utf16 = start.contains(&0) && others.iter().any(|other| !other.is_ascii());
    is_not_utf16 || sample.contains(|character| character < '\t') || others.len() * 3 > hex.len()
}

pub(super) fn read(ty: &Type, input: &mut Input, report: &mut Report) -> Step {
    let (name, is_live) = (input.name().to_owned(), input.is_live());
    let unreadable = |error| Stop::Input(format!("cannot read {name}: {error}"));
    let mut records = ty.records(input);
    while let Some(offset) = records.next_offset().map_err(unreadable)? {
        let mut record = report.open(Place { offset: Some(offset), ..Place::default() })?;
        let outcome = records.read(|piece| record.add(piece));
        let fault = match &outcome {
            Ok(read) => read.as_ref().and_then(|read| Some(read.fault.as_ref()?.to_string())),
            Err(error) => Some(error.to_string()),
        };
        record.close(fault)?;
        if outcome.map_err(unreadable)?.is_some_and(|read| read.hides_rest) {
            let why = "is not read further, since the end of that value cannot be found";
            return Err(Stop::Input(format!("{name} {why}")));
        }
        if is_live {
            report.flush()?;
        }
    }
    Ok(())
}
