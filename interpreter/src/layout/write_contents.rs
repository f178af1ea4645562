//! Writing what a field or an alternative holds.

use ringback_model::data::{self, Codes, Contents, Reading, largest};
use ringback_runtime::layout::Digits;
use ringback_runtime::layout::wire::{ANY_SIZE, Order, Writer};

use super::read_contents::carried_type;
use super::write::{Given, LayoutWriter};
use super::{AnyCode, alphabet, enum_of, order};
use crate::Value;
use crate::codec::TypeId;
use crate::decoder::{Decoder, Tolerance};
use crate::encoder::Encoded;
use crate::path::Step;

impl<'s> LayoutWriter<'_, '_, 's> {
    /// Gives the code that a condition tests, if the contents are a number or an enum.
    pub(super) fn contents(&mut self, contents: &'s Contents, given: Given) -> Encoded<u64> {
        let value = given.value;
        match contents {
            Contents::Named(id) => return self.named_given(*id, given),
            Contents::Decimal(id) => {
                let code = match value {
                    Value::Integer(_) if given.is_broken => self.number(given, &(0..=0), 64)?,
                    _ => self.enum_code(*id, given)?,
                };
                let outcome = self.output.write(|output| output.decimal(AnyCode(code)));
                return self.check(outcome).map(|()| code);
            }
            Contents::Number { bits, low_first, range } => {
                let number = self.number(given, range, *bits)?;
                return self.whole_number(number, *bits, order(*low_first)).map(|()| number);
            }
            Contents::Embedded(item) => {
                let octets = self.encoder.octets_of(TypeId::Asn1(item.id), value)?;
                self.output.put(&octets);
            }
            Contents::Array(count) => {
                let count = *count as u64;
                self.octets(Given { is_broken: false, ..given }, Some(&(count..=count)))?;
            }
            Contents::Octets { size } => self.octets(given, size.as_ref())?,
            Contents::ExtensionOctets { bit, last } => {
                let octets = self.encoder.octets(value)?;
                let outcome = self
                    .output
                    .write_long(octets.len(), |output| output.extension(&octets, *bit, *last));
                let last = u8::from(*last);
                self.explain(
                    outcome,
                    &format!("bit {bit} must be {last} in the last octet, and in no other"),
                )?;
            }
            Contents::Text { stops, size } => self.text(given, stops, size.as_ref())?,
            Contents::Digits { packed, decimal, count, size } => {
                let text = self.encoder.text(value, "a string of digits")?;
                let count = count.map(|count| count..=count);
                let size = count.as_ref().or(size.as_ref().filter(|_| !given.is_broken));
                self.in_size("digits", text.chars().count(), size)?;
                if given.is_broken && !packed {
                    return self.latin_1(text, "").map(|()| 0);
                }
                let alphabet = alphabet(*decimal && !given.is_broken);
                let outcome = self.output.write_long(text.len(), |output| {
                    let write = if *packed { Writer::bcd } else { Writer::ia5 };
                    write(output, Digits::new(text), alphabet, ANY_SIZE)
                });
                self.check(outcome)?;
            }
            Contents::List { item, end } => self.list(*item, *end, value)?,
            Contents::Carried(item) => self.carried(carried_type(item), value)?,
            Contents::CarriedList(item) => {
                for (index, value) in self.encoder.items(value)?.iter().enumerate() {
                    self.at(Step::Index(index), |this| this.carried(TypeId::Asn1(item.id), value))?;
                }
            }
        }
        Ok(0)
    }

    /// A number among `codes`, or any of `bits` bits if it is shown as broken.
    pub(super) fn number(&self, given: Given, codes: &Codes, bits: u32) -> Encoded<u64> {
        let codes = if given.is_broken { &(0..=largest(bits)) } else { codes };
        self.in_range("the number", self.encoder.integer(given.value)?, codes)
    }

    fn whole_number(&mut self, number: u64, bits: u32, order: Order) -> Encoded {
        let outcome = self.output.write(|output| output.number(number, bits, order, 0..=u64::MAX));
        self.check(outcome)
    }

    /// Writes a `code` of the enum `id`, in octets of its own.
    pub(super) fn code(&mut self, id: data::Id, code: u64) -> Encoded {
        self.whole_number(code, enum_of(self.model, id).bits.unwrap_or(8), Order::HighFirst)
    }

    /// The code of a value of the enum `id`, which is given by its name or its code.
    pub(super) fn enum_code(&self, id: data::Id, given: Given) -> Encoded<u64> {
        let body = enum_of(self.model, id);
        if let Value::Integer(_) = given.value {
            let bits = body.bits.unwrap_or(8);
            let code = self.number(given, &(0..=largest(bits)), bits)?;
            if !given.is_broken && matches!(body.reading(code), Some(Reading::Refused(_))) {
                let name = &self.model[id].docs.spelling;
                return self.encoder.refuse(format!("`{name}` refuses the code {code}"));
            }
            return Ok(code);
        }
        let name = self.encoder.text(given.value, "the name or the code of a value")?;
        match body.place(name).and_then(|place| body.values[place].code) {
            Some(code) => Ok(code),
            None => self.encoder.unknown(
                "value",
                name,
                body.values.iter().map(|value| value.docs.spelling.as_str()),
            ),
        }
    }

    fn in_size(&self, units: &str, count: usize, codes: Option<&Codes>) -> Encoded {
        let Some(codes) = codes else { return Ok(()) };
        self.in_range(&format!("the number of {units}"), count as i128, codes).map(drop)
    }

    fn octets(&mut self, given: Given, size: Option<&Codes>) -> Encoded {
        let octets = self.encoder.octets(given.value)?;
        self.in_size("octets", octets.len(), size.filter(|_| !given.is_broken))?;
        self.output.put(&octets);
        Ok(())
    }

    fn text(&mut self, given: Given, stops: &str, size: Option<&Codes>) -> Encoded {
        let text = self.encoder.text(given.value, "a string")?;
        if given.is_broken {
            return self.latin_1(text, stops);
        }
        self.in_size("characters", text.chars().count(), size)?;
        let outcome =
            self.output.write_long(text.len(), |output| output.text(text, stops, ANY_SIZE));
        self.check(outcome)
    }

    /// Writes each character as the octet of its code, as a broken text is shown.
    fn latin_1(&mut self, text: &str, stops: &str) -> Encoded {
        let octet = |character| u8::try_from(character).ok().filter(|_| !stops.contains(character));
        let Some(octets) = text.chars().map(octet).collect::<Option<Vec<_>>>() else {
            return self.encoder.refuse(ringback_runtime::ErrorKind::BadCharacter);
        };
        self.output.put(&octets);
        Ok(())
    }

    fn list(&mut self, item: data::Id, end: Option<u8>, value: &Value) -> Encoded {
        let outside = std::mem::take(&mut self.output.progress.codesets);
        for (index, value) in self.encoder.items(value)?.iter().enumerate() {
            self.at(Step::Index(index), |this| {
                let start = this.output.position();
                this.named(item, value)?;
                let outcome = this.output.write(|output| output.check_item(start, end));
                this.explain(outcome, "its first octet would be read as the end of the list")
            })?;
        }
        self.output.progress.codesets = outside;
        self.output.put(end.as_slice());
        Ok(())
    }

    /// A carried value, or its octets: in hex, or beside the fault that kept them from being read.
    fn carried(&mut self, declared: TypeId, value: &Value) -> Encoded {
        if let Value::Unreadable(_, octets) = value {
            self.output.put(octets);
            return Ok(());
        }
        let unread = self.encoder.octets(value.beside_fault("contents").unwrap_or(value)).ok();
        match (self.encoder.in_layer(declared, value), unread) {
            (Ok(_), Some(unread)) if self.has_fault(declared, &unread, value) => {
                self.output.put(&unread)
            }
            (Err(_), Some(unread)) => self.output.put(&unread),
            (octets, _) => self.output.put(&octets?),
        }
        Ok(())
    }

    /// Whether `octets` have the very fault that `value` gives. This tells octets that were not
    /// read from a value whose own fields are called `fault` and `contents`.
    fn has_fault(&self, declared: TypeId, octets: &[u8], value: &Value) -> bool {
        let Some(Value::Text(given)) = value.get("fault") else { return false };
        [Tolerance::Strict, Tolerance::Lenient].into_iter().any(|tolerance| {
            let mut decoder = Decoder::new(self.encoder.scope, tolerance);
            let outcome =
                decoder.in_layer(declared, octets, |decoder, id| decoder.whole(id, octets, 0));
            outcome.is_err_and(|fault| fault.summary(0) == *given)
        })
    }
}
