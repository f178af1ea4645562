//! Reading the simple types.

use core::hint::cold_path;

use super::tag::CONSTRUCTED;
use super::{
    BIT_STRING, Bounds, Charset, INTEGER, Int, Mode, OBJECT_IDENTIFIER, OCTET_STRING, Reader, Step,
    Stop, Tag,
};
use crate::value::integer::fold;
use crate::{Any, Bits, Code, ErrorKind, Integer, Octets, Oid, RelativeOid, Text};

/// A code in a form that patterns can match.
#[derive(Clone, Copy, Debug)]
pub enum Key<'a> {
    /// An INTEGER.
    Local(i64),
    /// The contents octets of an OBJECT IDENTIFIER.
    Global(&'a [u8]),
}

impl<'a> Key<'a> {
    /// The same as `code`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of(code: Code<'a>) -> Self {
        match code {
            Code::Local(number) => Self::Local(number),
            Code::Global(oid) => Self::Global(oid.contents()),
        }
    }
}

impl<'a, M: Mode> Reader<'a, M> {
    /// The contents of a value of `N` octets, if it comes next in its shortest form.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn short<const N: usize>(&mut self, tag: Tag) -> Option<[u8; N]> {
        let rest = if tag.is_short() {
            self.rest
        } else {
            self.rest.get(self.rest.len() - tag.strip(self.rest, 0, CONSTRUCTED)?.len() - 1..)?
        };
        let (whole, after) = rest.split_at_checked(2 + N)?;
        let (header, contents) = (whole.first_chunk::<2>()?, whole.last_chunk()?);
        let fits =
            if tag.is_short() { *header == [tag.lead, N as u8] } else { header[1] == N as u8 };
        (!M::ALL_OF_BER && fits).then(|| {
            self.rest = after;
            *contents
        })
    }

    /// Reads a primitive value and makes sense of its contents.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn primitive<T>(
        &mut self,
        tag: Tag,
        parse: impl FnOnce(&'a [u8]) -> Option<T>,
    ) -> Step<T> {
        let start = self.rest;
        parse(self.definite(tag, 0)?).ok_or_else(|| self.mode.fail(ErrorKind::BadContents, start))
    }

    /// Reads a NULL.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn null(&mut self, tag: Tag) -> Step {
        if const { !M::ALL_OF_BER } {
            return self.short::<0>(tag).map(drop).ok_or(Stop);
        }
        self.simple(move |r| r.primitive(tag, |contents| contents.is_empty().then_some(())))
    }

    /// Reads a BOOLEAN.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn boolean(&mut self, tag: Tag) -> Step<bool> {
        let [octet] = if const { M::ALL_OF_BER } {
            self.simple(move |r| r.primitive(tag, |contents| contents.try_into().ok()))?
        } else {
            self.short(tag).ok_or(Stop)?
        };
        Ok(octet != 0)
    }

    /// Reads an INTEGER that fits a Rust integer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn integer<T: Int>(&mut self, tag: Tag, range: impl Bounds<T>) -> Step<T> {
        self.simple(
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |r| {
                let start = r.rest;
                let out_of_range = |r: &Self| r.mode.fail(ErrorKind::OutOfRange, start);
                let admit = |value: Option<T>| value.filter(|it| range.admits(it));
                if let Some(contents) = r.short(tag) {
                    return admit(T::try_from(i8::from_be_bytes(contents)).ok())
                        .ok_or_else(|| out_of_range(r));
                }
                cold_path();
                if let Some(contents) = r.short(tag) {
                    return admit(T::try_from(i16::from_be_bytes(contents)).ok())
                        .ok_or_else(|| out_of_range(r));
                }
                if !M::ALL_OF_BER && T::FITS_TWO_OCTETS {
                    return Err(Stop);
                }
                let value;
                (value, r.rest) = r.integer_of_any_length(tag)?;
                admit(value).ok_or_else(|| out_of_range(r))
            },
        )
    }

    #[inline(never)]
    fn integer_of_any_length<T: Int>(mut self, tag: Tag) -> Step<(Option<T>, &'a [u8])> {
        let value =
            self.primitive(tag, |contents| (!contents.is_empty()).then(|| fold(contents)))?;
        Ok((value.and_then(|it| T::try_from(it).ok()), self.rest))
    }

    /// Reads an INTEGER of any size.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn big_integer(&mut self, tag: Tag, range: impl Bounds<i128>) -> Step<Integer<'a>> {
        let start = self.rest;
        let value = self.primitive(tag, Integer::from_be_bytes)?;
        self.require(range.admits(&value.saturated()), ErrorKind::OutOfRange, start)?;
        Ok(value)
    }

    /// Reads an ENUMERATED.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enumerated<T>(&mut self, tag: Tag, identify: impl FnOnce(i64) -> Option<T>) -> Step<T> {
        let start = self.rest;
        let number = if M::ALL_OF_BER {
            self.integer(tag, ..)?
        } else {
            self.integer::<i16>(tag, ..)?.into()
        };
        identify(number).ok_or_else(|| self.mode.fail(ErrorKind::OutOfRange, start))
    }

    /// Reads an OCTET STRING.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn octets<B: Bounds<usize>>(&mut self, tag: Tag, size: B) -> Step<Octets<'a>> {
        self.simple(
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |r| {
                let start = r.rest;
                let (contents, form) = r.string(tag, OCTET_STRING)?;
                let octets = Octets::checked(contents, form);
                r.constrain::<B, _>(size.admits(&octets.len()), ErrorKind::BadSize, start)?;
                Ok(octets)
            },
        )
    }

    /// Reads a primitive value whose contents are not interpreted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn opaque(&mut self, tag: Tag) -> Step<Octets<'a>> {
        self.definite(tag, 0).map(Octets::new)
    }

    /// Reads a character string.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text<A: Bounds<char>>(
        &mut self,
        tag: Tag,
        charset: Charset,
        size: impl Bounds<usize>,
        alphabet: A,
    ) -> Step<Text<'a>> {
        self.simple(
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |r| {
                let start = r.rest;
                let (contents, form) = r.string(tag, OCTET_STRING)?;
                let text = Text::checked(contents, form, charset.coding());
                let len = match charset.plain(&text).filter(|_| A::ADMITS_ALL) {
                    Some(octets) => octets.len(),
                    None if !M::ALL_OF_BER && A::ADMITS_ALL && charset.is_ascii() => {
                        return Err(Stop);
                    }
                    None => (charset
                        .count(Text::checked(contents, form, charset.coding()), &|it| {
                            alphabet.admits(&it)
                        }))
                    .ok_or_else(|| r.mode.fail(ErrorKind::BadCharacter, start))?,
                };
                r.require(size.admits(&len), ErrorKind::BadSize, start)?;
                Ok(text)
            },
        )
    }

    /// Reads a BIT STRING.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bits<B: Bounds<usize>>(&mut self, tag: Tag, size: B) -> Step<Bits<'a>> {
        self.simple(
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |r| {
                let start = r.rest;
                let (contents, form) = r.string(tag, BIT_STRING)?;
                let bits = Bits::from_contents(contents, form)
                    .ok_or_else(|| r.mode.fail(ErrorKind::BadContents, start))?;
                r.constrain::<B, _>(size.admits(&bits.len()), ErrorKind::BadSize, start)?;
                Ok(bits)
            },
        )
    }

    /// Reads a BIT STRING with named bits, whose sender may add or leave out zeros at the end
    /// (X.690 11.2.2). No range of `size` starts after `last_start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn named_bits<B: Bounds<usize>>(
        &mut self,
        tag: Tag,
        size: B,
        last_start: usize,
    ) -> Step<Bits<'a>> {
        let start = self.rest;
        let bits = self.bits(tag, ..)?;
        if size.admits(&bits.len()) {
            return Ok(bits);
        }
        self.fitted(bits, start, size, last_start)
    }

    #[inline(never)]
    fn fitted<B: Bounds<usize>>(
        self,
        bits: Bits<'a>,
        start: &[u8],
        size: B,
        last_start: usize,
    ) -> Step<Bits<'a>> {
        let least = bits.significant();
        let fitted = (least..=least.max(last_start))
            .find(|len| size.admits(len))
            .and_then(|len| bits.resized(len));
        self.constrain::<B, _>(fitted.is_some(), ErrorKind::BadSize, start)
            .map(|()| fitted.unwrap_or(bits))
    }

    /// Reads an OBJECT IDENTIFIER.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn oid(&mut self, tag: Tag) -> Step<Oid<'a>> {
        let is_checked = self.is_checked();
        self.primitive(tag, |contents| match is_checked {
            true => Some(Oid::checked(contents)),
            false => Oid::from_contents(contents),
        })
    }

    /// Reads a RELATIVE-OID.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn relative_oid(&mut self, tag: Tag) -> Step<RelativeOid<'a>> {
        self.primitive(tag, RelativeOid::from_contents)
    }

    /// Reads a local or a global code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn code(&mut self) -> Step<Code<'a>> {
        if self.at(INTEGER) {
            self.integer(INTEGER, ..).map(Code::Local)
        } else {
            self.oid(OBJECT_IDENTIFIER).map(Code::Global)
        }
    }

    /// Reads a code to dispatch on. A known one needs no check; [`Self::unknown`] checks the rest.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn key(&mut self, local: Tag, global: Tag) -> Step<Code<'a>> {
        if self.at(local) { self.local_key(local) } else { self.global_key(global) }
    }

    /// As [`Self::key`], for an INTEGER.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn local_key(&mut self, tag: Tag) -> Step<Code<'a>> {
        self.integer(tag, ..).map(Code::Local)
    }

    /// Lets `read` take a code, and refuses a local one outside `range`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn key_within(
        &mut self,
        range: impl Bounds<i64>,
        read: impl FnOnce(&mut Self) -> Step<Code<'a>>,
    ) -> Step<Code<'a>> {
        let start = self.rest;
        let code = read(self)?;
        self.require(code.is_within(&range), ErrorKind::OutOfRange, start).map(|()| code)
    }

    /// As [`Self::key`], for an OBJECT IDENTIFIER.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn global_key(&mut self, tag: Tag) -> Step<Code<'a>> {
        let oid = if M::ALL_OF_BER { self.oid(tag)? } else { Oid::checked(self.definite(tag, 0)?) };
        Ok(Code::Global(oid))
    }

    /// Reads what goes with a code that is in no table.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unknown(&mut self, code: Code<'a>, present: bool) -> Step<Option<Any<'a>>> {
        if let Code::Global(oid) = code {
            let is_valid = Oid::from_contents(oid.contents()).is_some();
            self.require(is_valid, ErrorKind::BadContents, self.rest)?;
        }
        if present { self.any().map(Some) } else { Ok(None) }
    }

    /// Checks that an open type is present just if its code asks for one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn presence(&self, present: bool, wanted: bool) -> Step {
        let kind = if wanted { ErrorKind::Missing } else { ErrorKind::Unexpected };
        self.require(present == wanted, kind, self.rest)
    }
}

/// The code for an INTEGER member.
#[inline]
pub fn local_code<'a>(number: impl Into<i64>) -> Code<'a> {
    Code::Local(number.into())
}
