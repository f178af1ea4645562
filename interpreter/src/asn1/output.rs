//! A writer for the runtime that grows as needed.

use ringback_runtime::ErrorKind;
use ringback_runtime::ber::{Step, Writer};

/// It never stops. Constraints are tested beforehand, where the path and the bounds are known.
#[derive(Default)]
pub(super) struct Output(pub(super) Vec<u8>);

impl Writer for Output {
    const IS_HOT: bool = false;

    /// Where the contents begin, just after the one octet that is kept for their length.
    type Start = usize;

    fn put(&mut self, octets: &[u8]) -> Step {
        self.0.extend_from_slice(octets);
        Ok(())
    }

    fn put_array<const N: usize>(&mut self, octets: [u8; N]) -> Step {
        self.put(&octets)
    }

    fn open(&mut self, last_of_tag: u8) -> Step<usize> {
        self.put(&[last_of_tag, 0]).map(|()| self.0.len())
    }

    fn end(&mut self, start: usize) -> Step {
        let len = self.0.len() - start;
        if let Ok(short @ ..0x80) = u8::try_from(len) {
            self.0[start - 1] = short;
            return Ok(());
        }
        let digits = len.to_be_bytes();
        let digits = &digits[len.leading_zeros() as usize / 8..];
        self.0[start - 1] = 0x80 | digits.len() as u8;
        self.0.splice(start..start, digits.iter().copied());
        Ok(())
    }

    fn require(&mut self, _: bool, _: ErrorKind) -> Step {
        Ok(())
    }

    fn apart(&mut self, write: impl FnOnce(&mut Self) -> Step) -> Step {
        write(self)
    }
}
