//! A record as one line of JSON.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{CompactFormatter, Formatter, Serializer};

use super::escape::harmless;
use super::fault::FirstFault;

pub(super) fn write(
    output: &mut Vec<u8>,
    record: &impl Serialize,
    fault: &FirstFault,
) -> serde_json::Result<()> {
    record.serialize(&mut Serializer::with_formatter(output, Json { fault, is_in_key: false }))
}

struct Json<'a> {
    fault: &'a FirstFault,
    is_in_key: bool,
}

impl Formatter for Json<'_> {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        output: &mut W,
        text: &str,
    ) -> io::Result<()> {
        if self.is_in_key {
            self.fault.see_key(text);
            // Keys come from the specs.
            return output.write_all(text.as_bytes());
        }
        self.fault.see_text(text);
        output.write_all(harmless(text).as_bytes())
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
