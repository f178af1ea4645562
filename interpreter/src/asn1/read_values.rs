//! Reading the simple types. The runtime reads them without their constraints, which are tested
//! here so that a value that breaks one can be shown.

use ringback_model::asn1::{Key, KeyForm, Ranges};
use ringback_runtime::ber::{self, Charset, Full, Reader, Step, Supply, Tag};
use ringback_runtime::{Bits, ErrorKind, Integer, Octets};

use super::plan::{self, Code, Simple, Text};
use super::read::Reading;
use super::wrong_number;
use crate::{Fault, Value};

impl<'s, S: Supply> Reading<'_, '_, 's, S> {
    /// Lets the runtime `read` the next value, which must have `tag` unless that is `UNTAGGED`.
    fn primitive<T>(
        &mut self,
        tag: Tag,
        read: impl FnOnce(&mut Reader<Full>) -> Step<T>,
    ) -> Result<T, Fault> {
        if tag != ber::UNTAGGED && self.cursor.tag() != tag {
            return Err(self.unexpected());
        }
        self.cursor.read(self.depth, read).map_err(|refusal| self.fault(refusal))
    }

    pub(super) fn simple(&mut self, simple: &'s Simple, tag: Tag) -> Result<Value<'s>, Fault> {
        let start = self.cursor.position();
        let shown = |text: &dyn ToString| Value::Text(text.to_string().into());
        match simple {
            Simple::Null => self.primitive(tag, |r| r.null(tag)).map(|()| Value::Null),
            Simple::Boolean => self.primitive(tag, |r| r.boolean(tag)).map(Value::Bool),
            Simple::Integer(range) => self.integer(range, tag),
            Simple::Enumerated { items, is_extensible } => {
                self.enumerated(items, *is_extensible, tag)
            }
            Simple::Octets(size) => {
                let octets = match self.cursor.short_primitive(tag, |octets| Some(octets.to_vec()))
                {
                    Some(octets) => octets,
                    None => self.primitive(tag, |r| r.octets(tag, ..).map(to_vec))?,
                };
                self.sized(start, "octets", octets.len(), size, Value::Octets(octets))
            }
            Simple::Bits { size, is_fitted } => {
                let fitted = |bits: Bits| {
                    let needs_fitting = *is_fitted && !size.contains(bits.len() as i128);
                    let len = needs_fitting.then(|| size.least_from(bits.significant()));
                    len.filter(|len| size.contains(*len as i128))
                        .and_then(|len| bits.resized(len))
                        .unwrap_or(bits)
                        .to_string()
                };
                let bits = self.primitive(tag, |r| r.bits(tag, ..).map(fitted))?;
                self.sized(start, "bits", bits.len(), size, Value::Text(bits.into()))
            }
            Simple::Text(text) => self.text(text, tag),
            Simple::Oid => self.primitive(tag, |r| r.oid(tag).map(|oid| shown(&oid))),
            Simple::RelativeOid => {
                self.primitive(tag, |r| r.relative_oid(tag).map(|oid| shown(&oid)))
            }
            Simple::Real => self.primitive(tag, |r| r.opaque(tag).map(to_vec)).map(Value::Octets),
            Simple::Any => self.primitive(ber::UNTAGGED, |r| {
                r.any().map(|any| Value::Octets(any.as_bytes().into()))
            }),
            Simple::Code(code) => self.code(code, tag).map(|(_, shown)| shown),
        }
    }

    fn sized(
        &mut self,
        start: u64,
        unit: &str,
        len: usize,
        size: &Ranges,
        value: Value<'s>,
    ) -> Result<Value<'s>, Fault> {
        if size.contains(len as i128) {
            return Ok(value);
        }
        self.decoder.broken(self.size_fault(start, unit, len, size), value)
    }

    fn ranged(
        &mut self,
        start: u64,
        number: i128,
        range: &Ranges,
        value: Value<'s>,
    ) -> Result<Value<'s>, Fault> {
        if range.contains(number) {
            return Ok(value);
        }
        let shown =
            if let Value::Integer(number) = value { number.to_string() } else { "it".into() };
        let fault =
            self.fault_at(ErrorKind::OutOfRange, start).explained(wrong_number(shown, range));
        self.decoder.broken(fault, value)
    }

    fn integer(&mut self, range: &Ranges, tag: Tag) -> Result<Value<'s>, Fault> {
        let permitted = |contents: &[u8]| {
            Integer::from_be_bytes(contents)?.get().filter(|number| range.contains(*number))
        };
        if let Some(number) = self.cursor.short_primitive(tag, permitted) {
            return Ok(Value::Integer(number));
        }
        let start = self.cursor.position();
        let (sent, value, counter) = self.primitive(tag, |r| {
            let mut again = *r;
            let (sent, value) = number(r.big_integer(tag, ..)?);
            let contents = if range.contains(sent) { None } else { again.opaque(tag)?.as_slice() };
            Ok((sent, value, contents.and_then(ber::as_unsigned)))
        })?;
        let Some(counter) = counter.filter(|counter| range.contains(*counter)) else {
            return self.ranged(start, sent, range, value);
        };
        let why = format!("{}, and is read as if it had a leading zero", wrong_number(sent, range));
        let fault = self.fault_at(ErrorKind::OutOfRange, start).explained(why);
        self.decoder.broken(fault, Value::Integer(counter))
    }

    fn enumerated(
        &mut self,
        items: &'s [(String, i64)],
        is_extensible: bool,
        tag: Tag,
    ) -> Result<Value<'s>, Fault> {
        let start = self.cursor.position();
        let number: i64 = self.primitive(tag, |r| r.integer(tag, ..))?;
        match items.iter().find(|(_, known)| *known == number) {
            Some((name, _)) => Ok(Value::Text(name.as_str().into())),
            None if is_extensible => Ok(Value::Integer(number.into())),
            None => {
                let fault = self.fault_at(ErrorKind::OutOfRange, start);
                let fault = fault.explained(format!("no item has the number {number}"));
                self.decoder.broken(fault, Value::Integer(number.into()))
            }
        }
    }

    fn text(&mut self, text: &Text, tag: Tag) -> Result<Value<'s>, Fault> {
        let start = self.cursor.position();
        // Latin-1 has a character for every octet, so a stray one can be shown.
        let charset = if text.is_one_octet_each { Charset::Latin1 } else { text.charset };
        let characters: String = self.primitive(tag, |r| {
            let read = r.text(tag, charset, .., ..)?;
            Ok(read.as_str().map_or_else(|| read.chars().collect(), str::to_owned))
        })?;
        let (len, stray) = (characters.chars().count(), text.stray_in(&characters));
        let value = Value::Text(characters.into());
        match stray {
            Some(why) => self
                .decoder
                .broken(self.fault_at(ErrorKind::BadCharacter, start).explained(why), value),
            None => self.sized(start, "characters", len, &text.size, value),
        }
    }

    /// Gives a code with its form in JSON.
    pub(super) fn code(&mut self, code: &Code, tag: Tag) -> Result<(Key, Value<'s>), Fault> {
        let start = self.cursor.position();
        let (is_local, tag) = match code.form {
            KeyForm::Either { local, .. } if self.cursor.tag() == plan::tag(local) => {
                (true, plan::tag(local))
            }
            KeyForm::Either { global, .. } => (false, plan::tag(global)),
            form => (form == KeyForm::Local, tag),
        };
        if is_local {
            let number: i64 = self.primitive(tag, |r| r.integer(tag, ..))?;
            let shown =
                self.ranged(start, number.into(), &code.range, Value::Integer(number.into()))?;
            return Ok((Key::Local(number), shown));
        }
        let key = Key::Global(self.primitive(tag, |r| r.oid(tag).map(|oid| oid.arcs().collect()))?);
        let shown = Value::Text(key.to_string().into());
        Ok((key, shown))
    }
}

impl Text {
    /// Names the first of `characters` that the type does not permit.
    pub(super) fn stray_in(&self, characters: &str) -> Option<String> {
        characters.chars().find_map(|character| {
            if !self.charset.contains(character) {
                return Some(format!("{character:?} is no character of {}", self.name));
            }
            let is_permitted = self.alphabet.contains(u32::from(character).into());
            (!is_permitted).then(|| format!("{character:?} is not in the permitted alphabet"))
        })
    }
}

fn to_vec(octets: Octets) -> Vec<u8> {
    octets.as_slice().map_or_else(|| octets.iter().collect(), <[u8]>::to_vec)
}

/// The nearest number of 128 bits, and the integer's form in JSON.
fn number(integer: Integer) -> (i128, Value<'static>) {
    match integer.get() {
        Some(number) => (number, Value::Integer(number)),
        None => (integer.saturated(), Value::Text(integer.to_string().into())),
    }
}
