//! Reading and writing text.

use super::{OctetSet, Reader, Size, Writer, check_characters, ensure};
use crate::layout::Septets;
use crate::layout::septets::{Held, codes, septet};
use crate::{Error, ErrorKind};

/// What fills seven spare bits, which would otherwise be read as `@` (3GPP TS 23.038, 6.1.2.3.1).
const CARRIAGE_RETURN: u8 = 0x0D;

/// What earlier bits say of how long a text in septets is.
#[derive(Clone, Copy, Debug)]
pub enum SeptetCount {
    Exactly(usize),
    /// It has bits in this many half octets.
    HalfOctets(usize),
    /// It fills the rest of the input.
    Unknown,
}

impl<'a> Reader<'a> {
    /// The octets up to the end, or to any of `stops`.
    #[inline]
    pub fn until(&mut self, stops: &str, size: Size) -> Result<&'a [u8], Error> {
        let count = self
            .ahead()
            .rest()
            .iter()
            .take_while(|octet| !stops.as_bytes().contains(octet))
            .count();
        ensure(size.contains(&count), ErrorKind::BadSize, self.position())?;
        self.take(count)
    }

    /// IA5 characters up to the end, or to any of `stops`.
    #[inline]
    pub fn text(&mut self, stops: &str, size: Size) -> Result<&'a str, Error> {
        let (offset, text) = (self.position(), self.until(stops, size)?);
        check_characters(text.iter().copied(), |octet| octet.is_ascii(), offset, 1)?;
        str::from_utf8(text).map_err(|_| Error::new(ErrorKind::BadCharacter, offset))
    }

    pub fn utf8(&mut self, stops: &str, size: Size) -> Result<&'a str, Error> {
        let (offset, text) = (self.position(), self.until(stops, size)?);
        str::from_utf8(text)
            .map_err(|error| Error::new(ErrorKind::BadCharacter, offset + error.valid_up_to()))
    }

    /// The text that `read` gives, which the stop after it is a part of.
    #[inline]
    pub fn ended(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<&'a str, Error>,
    ) -> Result<&'a str, Error> {
        let text = read(self)?;
        self.take(1).map(|_| text)
    }

    /// `size` limits the septets that the text is written in.
    pub fn septets(&mut self, count: SeptetCount, size: Size) -> Result<Septets<'a>, Error> {
        let offset = self.position();
        let length = match count {
            SeptetCount::Exactly(count) => count - count / 8,
            SeptetCount::HalfOctets(halves) => halves.div_ceil(2),
            SeptetCount::Unknown => self.len(),
        };
        let octets = self.take(length)?;
        let room = length * 8 / 7;
        let unused = match count {
            SeptetCount::Exactly(count) => room - count,
            SeptetCount::HalfOctets(halves) => room - halves * 4 / 7,
            SeptetCount::Unknown => {
                let is_full = length > 0 && length.is_multiple_of(7);
                (is_full && septet(octets, room - 1) == CARRIAGE_RETURN).into()
            }
        };
        let text = Septets(Held::Packed { octets, unused: unused as u8 });
        ensure(size == super::ANY_SIZE || size.contains(&text.len()), ErrorKind::BadSize, offset)?;
        Ok(text)
    }
}

impl Writer<'_> {
    #[inline]
    pub fn text(&mut self, text: &str, stops: &str, size: Size) -> Result<(), Error> {
        check_characters(text.bytes(), |octet| octet.is_ascii(), self.position, 1)?;
        self.utf8(text, stops, size)
    }

    pub fn utf8(&mut self, text: &str, stops: &str, size: Size) -> Result<(), Error> {
        self.until(text.as_bytes(), stops, size)
    }

    /// Octets that are none of `stops`, and that only one of those may follow.
    #[inline]
    pub fn until(&mut self, octets: &[u8], stops: &str, size: Size) -> Result<(), Error> {
        let stops = stops.as_bytes();
        check_characters(
            octets.iter().copied(),
            |octet| !stops.contains(&octet),
            self.position,
            1,
        )?;
        self.check_first_character(octets.first().copied())?;
        self.octets(octets, size)?;
        if !stops.is_empty() {
            self.forbid(OctetSet::all_but(stops), ErrorKind::BadCharacter);
        }
        Ok(())
    }

    #[inline]
    pub fn ended(
        &mut self,
        end: &str,
        write: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        write(self).map(|()| self.put(end.as_bytes()))
    }

    /// Unless the text `is_counted`, its last octet must tell where it ends.
    pub fn septets(&mut self, text: Septets, is_counted: bool, size: Size) -> Result<(), Error> {
        let count = text.len();
        ensure(size.contains(&count), ErrorKind::BadSize, self.position)?;
        // A text that fills its octets and ends like the filler gets a second carriage return.
        let ends_like_filler = count.is_multiple_of(8) && text.chars().last() == Some('\r');
        let filler = (!is_counted && (count % 8 == 7 || ends_like_filler)).then_some('\r');
        let (mut bits, mut held) = (0_u16, 0);
        for character in text.chars().chain(filler) {
            for code in codes(character)
                .ok_or_else(|| Error::new(ErrorKind::BadCharacter, self.position))?
            {
                bits |= u16::from(code) << held;
                held += 7;
                if held >= 8 {
                    self.put(&[bits as u8]);
                    bits >>= 8;
                    held -= 8;
                }
            }
        }
        if held > 0 {
            self.put(&[bits as u8]);
        }
        Ok(())
    }
}

impl SeptetCount {
    /// How many half octets `text` has bits in.
    pub fn half_octets(text: Septets) -> usize {
        (text.len() * 7).div_ceil(4)
    }
}
