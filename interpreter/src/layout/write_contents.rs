//! Writing what a field or an alternative holds.

use ringback_model::data::{self, Codes, Contents, List, Reading, largest};
use ringback_runtime::ErrorKind;
use ringback_runtime::layout::wire::{ANY_SIZE, OctetSet, Order};
use ringback_runtime::layout::{Digits, MAX_LIST_DEPTH, Septets};

use super::references::{carried_type, first_missing};
use super::write::{Given, LayoutWriter};
use super::{AnyCode, alphabet, enum_of, order, packing};
use crate::Value;
use crate::codec::TypeId;
use crate::decoder::{Decoder, Tolerance};
use crate::encoder::Encoded;
use crate::path::Step;

impl<'s> LayoutWriter<'_, '_, 's> {
    /// Earlier bits tell the size of the contents if `is_counted`.
    pub(super) fn contents(
        &mut self,
        contents: &'s Contents,
        given: Given,
        is_counted: bool,
    ) -> Encoded {
        let value = given.value;
        match contents {
            Contents::Named(id) => self.named_given(*id, given)?,
            Contents::Decimal(id) => {
                let code = match value {
                    Value::Integer(_) if given.is_broken => self.number(given, &(0..=0), 64)?,
                    _ => self.enum_code(*id, given)?,
                };
                let outcome = self.output.write(|output| output.decimal(AnyCode(code)));
                self.check(outcome)?;
            }
            Contents::Number { bits, low_first, range } => {
                let number = self.number(given, range, *bits)?;
                self.whole_number(number, *bits, order(*low_first))?;
            }
            Contents::Signed { bits, low_first } => {
                let number = self.signed(value, *bits)?.cast_unsigned() & largest(*bits);
                self.whole_number(number, *bits, order(*low_first))?;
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
            Contents::Text { stops, is_ended, is_utf8, size } => {
                self.text(given, stops, *is_utf8, size.as_ref())?;
                self.output.put(if *is_ended { stops.as_bytes() } else { &[] });
            }
            Contents::Septets { size } => {
                let text = Septets::new(self.encoder.text(value, "a string")?);
                self.in_size("septets", text.len(), size.as_ref().filter(|_| !given.is_broken))?;
                let outcome = self
                    .output
                    .write_long(text.len(), |output| output.septets(text, is_counted, ANY_SIZE));
                self.explain(outcome, "it has a character that the GSM 7-bit alphabet lacks")?;
            }
            Contents::Digits(digits) => self.digits(digits, given)?,
            Contents::List(list) => self.list(list, given)?,
            Contents::Carried(item) => self.carried(carried_type(item), value)?,
            Contents::CarriedList(item) => {
                for (index, value) in self.encoder.items(value)?.iter().enumerate() {
                    self.at(Step::Index(index), |this| this.carried(TypeId::Asn1(item.id), value))?;
                }
            }
        }
        Ok(())
    }

    /// A number among `codes`, or any of `bits` bits if it is shown as broken.
    pub(super) fn number(&self, given: Given, codes: &Codes, bits: u32) -> Encoded<u64> {
        let codes = if given.is_broken { &(0..=largest(bits)) } else { codes };
        self.in_range("the number", self.encoder.integer(given.value)?, codes)
    }

    pub(super) fn signed(&self, value: &Value, bits: u32) -> Encoded<i64> {
        let (number, highest) = (self.encoder.integer(value)?, (largest(bits) >> 1).cast_signed());
        match i64::try_from(number) {
            Ok(number) if (!highest..=highest).contains(&number) => Ok(number),
            _ => self.encoder.refuse(format!(
                "the number is {number}, but must be from {} to {highest}",
                !highest
            )),
        }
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

    pub(super) fn in_size(&self, units: &str, count: usize, codes: Option<&Codes>) -> Encoded {
        let Some(codes) = codes else { return Ok(()) };
        self.in_range(&format!("the number of {units}"), count as i128, codes).map(drop)
    }

    pub(super) fn octets(&mut self, given: Given, size: Option<&Codes>) -> Encoded {
        let octets = self.encoder.octets(given.value)?;
        self.in_size("octets", octets.len(), size.filter(|_| !given.is_broken))?;
        self.output.put(&octets);
        Ok(())
    }

    fn text(&mut self, given: Given, stops: &str, is_utf8: bool, size: Option<&Codes>) -> Encoded {
        let text = self.encoder.text(given.value, "a string")?;
        if given.is_broken && !is_utf8 {
            return self.latin_1(text, stops);
        }
        let (units, count) =
            if is_utf8 { ("octets", text.len()) } else { ("characters", text.chars().count()) };
        self.in_size(units, count, size.filter(|_| !given.is_broken))?;
        let outcome = self.output.write_long(text.len(), |output| {
            if is_utf8 {
                output.utf8(text, stops, ANY_SIZE)
            } else {
                output.text(text, stops, ANY_SIZE)
            }
        });
        self.check(outcome)
    }

    fn digits(&mut self, digits: &data::Digits, given: Given) -> Encoded {
        let text = self.encoder.text(given.value, "a string of digits")?;
        let count = digits.count.map(|count| count..=count);
        let size = count.as_ref().or(digits.size.as_ref().filter(|_| !given.is_broken));
        self.in_size("digits", text.chars().count(), size)?;
        let packing = packing(digits, if given.is_broken { 0xF } else { digits.highest() });
        if given.is_broken && packing.is_none() {
            return self.latin_1(text, "");
        }
        let outcome = self.output.write_long(text.len(), |output| match packing {
            Some(packing) => output.packed(Digits::new(text), packing, ANY_SIZE),
            None => output.ia5(Digits::new(text), alphabet(digits.decimal), ANY_SIZE),
        });
        self.check(outcome)
    }

    /// Writes each character as the octet of its code, as a broken text is shown.
    fn latin_1(&mut self, text: &str, stops: &str) -> Encoded {
        let Ok(octets) = text.chars().map(u8::try_from).collect::<Result<Vec<_>, _>>() else {
            return self.encoder.refuse(ErrorKind::BadCharacter);
        };
        let outcome =
            self.output.write_long(octets.len(), |output| output.until(&octets, stops, ANY_SIZE));
        self.check(outcome)
    }

    /// The items of a list, if they are as many as it may have.
    pub(super) fn checked_items<'v>(
        &self,
        list: &List,
        given: Given<'v>,
    ) -> Encoded<&'v [Value<'v>]> {
        let items = self.encoder.items(given.value)?;
        let size = list.size.as_ref().filter(|_| !given.is_broken || list.fixed_count().is_some());
        self.in_size("items", items.len(), size)?;
        Ok(items)
    }

    fn list(&mut self, list: &List, given: Given) -> Encoded {
        let items = self.checked_items(list, given)?;
        let open = self.output.write(|output| output.open_list());
        let open =
            self.explain(open, &format!("the limit is {MAX_LIST_DEPTH} lists inside each other"))?;
        for (index, value) in items.iter().enumerate() {
            self.at(Step::Index(index), |this| {
                let (start, before) = this.output.write(|output| (output.position(), output.boundary()));
                this.named(list.item, value)?;
                let outcome = this.output.write(|output| output.check_item(start, before, list.end));
                this.explain(outcome, "it would be read as the end of the list, or as a part of what stands before it")
            })?;
        }
        self.check_required(list, items)?;
        let closed = self.output.write(|output| output.close_list(open, list.end));
        self.explain(
            closed,
            "the end of the list would be read as a part of what stands before it",
        )?;
        let start = self.model[list.item].shape.start;
        if list.end.is_none() && !list.is_counted && start.0 != 0 {
            self.output
                .write(|output| output.forbid(OctetSet::matching(start), ErrorKind::Unexpected));
        }
        Ok(())
    }

    pub(super) fn check_required(&self, list: &List, items: &[Value]) -> Encoded {
        match list
            .required
            .as_ref()
            .and_then(|required| first_missing(self.model, list.item, required, items))
        {
            Some(name) => self.encoder.refuse(format!("the list must have `{name}`")),
            None => Ok(()),
        }
    }

    /// A carried value, or its octets: in hex, or beside the fault that kept them from being read.
    pub(super) fn carried(&mut self, declared: TypeId, value: &Value) -> Encoded {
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
