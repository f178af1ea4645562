//! Reading what a field or an alternative holds.

use ringback_model::data::{self, Codes, Contents, Digits, List, Reading};
use ringback_runtime::layout::MAX_LIST_DEPTH;
use ringback_runtime::layout::wire::{ANY_SIZE, DigitCount, Order, Reader, SeptetCount};
use ringback_runtime::{Any, Decode, Error, ErrorKind};

use super::read::{LayoutReader, Read, with_fault};
use super::read_members::Known;
use super::references::{carried_type, first_missing};
use super::{AnyCode, alphabet, enum_of, order, outside, packing, size};
use crate::codec::TypeId;
use crate::path::Step;
use crate::{Fault, Value};

impl<'s> LayoutReader<'_, '_, 's> {
    pub(super) fn contents(
        &mut self,
        contents: &'s Contents,
        known: &Known,
        input: &mut Reader,
    ) -> Read<Value<'s>> {
        let position = input.position();
        Ok(match contents {
            Contents::Named(id) => match self.model.choice(*id).zip(known.kind) {
                Some((choice, kind)) => self.selected(choice, kind, input)?,
                None => self.named(*id, input)?,
            },
            Contents::Decimal(id) => {
                let AnyCode(code) = self.check(input.decimal())?;
                self.enum_value(*id, code, position)?
            }
            Contents::Number { bits, low_first, range } => {
                let number = self.check(input.number(*bits, order(*low_first), 0..=u64::MAX))?;
                self.number(number, range, position)?
            }
            Contents::Signed { bits, low_first } => {
                Value::Integer(self.check(input.signed(*bits, order(*low_first)))?)
            }
            Contents::Embedded(item) => {
                let (id, start) = (TypeId::Asn1(item.id), self.offset(position));
                let (value, length) = self.decoder.prefix(id, input.ahead().rest(), start)?;
                self.check(input.take(length)).map(|_| value)?
            }
            Contents::Array(octets) => Value::Octets(self.check(input.take(*octets))?.to_vec()),
            Contents::ExtensionOctets { bit, last } => {
                Value::Octets(self.check(input.extension(*bit, *last))?.to_vec())
            }
            Contents::Octets { size: codes } => {
                let fault = self.in_size("octets", input.len(), codes.as_ref(), position)?;
                with_fault(fault, Value::Octets(input.rest().to_vec()))
            }
            Contents::Text { stops, is_ended, is_utf8, size } => {
                let text = self.text(stops, *is_utf8, size.as_ref(), input)?;
                self.check(input.take((*is_ended).into())).map(|_| text)?
            }
            Contents::Septets { size } => {
                let count = (known.count.map(SeptetCount::Exactly))
                    .or(known.half_octets.map(SeptetCount::HalfOctets))
                    .unwrap_or(SeptetCount::Unknown);
                let text = self.check(input.septets(count, ANY_SIZE))?;
                let fault = self.in_size("septets", text.len(), size.as_ref(), position)?;
                with_fault(fault, Value::Text(text.to_string().into()))
            }
            Contents::Digits(digits) => self.digits(digits, known, input)?,
            Contents::List(list) => {
                let items = self.items(list, known.count, input)?;
                self.list(list, items, position)?
            }
            Contents::Carried(item) => self.carried(carried_type(item), input.rest(), position),
            Contents::CarriedList(item) => self.carried_list(TypeId::Asn1(item.id), input),
        })
    }

    pub(super) fn number(
        &mut self,
        number: u64,
        codes: &Codes,
        position: usize,
    ) -> Read<Value<'s>> {
        let fault = self.in_range("the number", number, codes, position)?;
        Ok(with_fault(fault, Value::Integer(number.into())))
    }

    /// An enum in octets of its own, and its code.
    pub(super) fn whole_enum(
        &mut self,
        id: data::Id,
        input: &mut Reader,
    ) -> Read<(Value<'s>, u64)> {
        let position = input.position();
        let code = self.code(id, input)?;
        Ok((self.enum_value(id, code, position)?, code))
    }

    /// Any code in as many octets as those of the enum `id` need.
    pub(super) fn code(&self, id: data::Id, input: &mut Reader) -> Read<u64> {
        let bits = enum_of(self.model, id).bits.unwrap_or(8).next_multiple_of(8);
        self.check(input.number(bits, Order::HighFirst, 0..=u64::MAX))
    }

    pub(super) fn enum_value(
        &mut self,
        id: data::Id,
        code: u64,
        position: usize,
    ) -> Read<Value<'s>> {
        let body = enum_of(self.model, id);
        match body.reading(code) {
            Some(Reading::As(place)) => {
                Ok(Value::Text(body.values[place].docs.spelling.as_str().into()))
            }
            Some(Reading::Kept) => Ok(Value::Integer(code.into())),
            Some(Reading::Refused(_)) | None => {
                let fault = self.refused(id, code, position);
                self.decoder.broken(fault, Value::Integer(code.into()))
            }
        }
    }

    pub(super) fn refused(&self, id: data::Id, code: u64, position: usize) -> Fault {
        let explanation = format!("`{}` refuses the code {code}", self.model[id].docs.spelling);
        self.fault(ErrorKind::OutOfRange, position).explained(explanation)
    }

    /// The fault of a `count` of `units` that is none of `codes`, if that is tolerated.
    fn in_size(
        &mut self,
        units: &str,
        count: usize,
        codes: Option<&Codes>,
        position: usize,
    ) -> Read<Option<Fault>> {
        let Some(codes) = codes.filter(|_| !size(codes).contains(&count)) else { return Ok(None) };
        let explanation = outside(&format!("the number of {units}"), count, codes);
        let fault = self.fault(ErrorKind::BadSize, position).explained(explanation);
        self.decoder.tolerate(fault).map(Some)
    }

    /// The fault of a character outside its alphabet, if that is all that `outcome` has and is
    /// tolerated.
    fn in_alphabet<T>(&mut self, outcome: Result<T, Error>) -> Read<Option<Fault>> {
        match self.check(outcome) {
            Err(fault) if fault.kind() == ErrorKind::BadCharacter => {
                self.decoder.tolerate(fault).map(Some)
            }
            outcome => outcome.map(|_| None),
        }
    }

    fn text(
        &mut self,
        stops: &str,
        is_utf8: bool,
        codes: Option<&Codes>,
        input: &mut Reader,
    ) -> Read<Value<'s>> {
        let mut start = input.ahead();
        let octets = self.check(input.until(stops, ANY_SIZE))?;
        let units = if is_utf8 { "octets" } else { "characters" };
        let wrong_size = self.in_size(units, octets.len(), codes, start.position())?;
        if is_utf8 {
            let text = self.check(start.utf8(stops, ANY_SIZE))?;
            return Ok(with_fault(wrong_size, Value::Text(text.to_owned().into())));
        }
        let wrong_character = self.in_alphabet(start.text(stops, ANY_SIZE))?;
        Ok(with_fault(wrong_size.or(wrong_character), latin_1(octets)))
    }

    fn digits(&mut self, digits: &Digits, known: &Known, input: &mut Reader) -> Read<Value<'s>> {
        let (count, codes) =
            (digits.count.map(|count| count as usize).or(known.count), digits.size.as_ref());
        let Some((strict, any)) = packing(digits, digits.highest()).zip(packing(digits, 0xF))
        else {
            let count = count.unwrap_or(input.len());
            let wrong_size = self.in_size("digits", count, codes, input.position())?;
            let wrong_digit =
                self.in_alphabet(input.ahead().ia5(count, alphabet(digits.decimal), ANY_SIZE))?;
            return Ok(with_fault(
                wrong_size.or(wrong_digit),
                latin_1(self.check(input.take(count))?),
            ));
        };
        let count = count
            .map(DigitCount::Exactly)
            .or(known.is_odd.map(DigitCount::Odd))
            .unwrap_or(DigitCount::Unknown);
        let wrong_size =
            self.in_size("digits", input.digit_count(count, strict), codes, input.position())?;
        let wrong_digit =
            self.in_alphabet(input.ahead().packed(known.first_digit, count, strict, ANY_SIZE))?;
        let digits = self.check(input.packed(known.first_digit, count, any, ANY_SIZE))?;
        Ok(with_fault(wrong_size.or(wrong_digit), Value::Text(digits.to_string().into())))
    }

    /// The items of a list, of which earlier bits may give the `count`.
    fn items(
        &mut self,
        list: &List,
        count: Option<usize>,
        input: &mut Reader,
    ) -> Read<Vec<Value<'s>>> {
        let too_deep = |fault: Fault| {
            fault.explained(format!("the limit is {MAX_LIST_DEPTH} lists inside each other"))
        };
        let (mut ahead, mut items) = (self.check(input.items()).map_err(too_deep)?, Vec::new());
        let (count, start) = (
            list.fixed_count().map(|count| count as usize).or(count),
            self.model[list.item].shape.start,
        );
        while ahead.has_item(count.map(|count| count - items.len()), list.end, start) {
            let position = ahead.position();
            self.decoder.path.push(Step::Index(items.len()));
            let value = self.named(list.item, &mut ahead);
            self.decoder.path.pop();
            items.push(value?);
            if ahead.position() == position {
                return Err(self.fault(ErrorKind::Unexpected, position));
            }
        }
        let length = ahead.position() - input.position() + usize::from(list.end.is_some());
        self.check(input.take(length)).map(|_| items)
    }

    /// Checks the `items` of a list that stands at `position`.
    pub(super) fn list(
        &mut self,
        list: &List,
        items: Vec<Value<'s>>,
        position: usize,
    ) -> Read<Value<'s>> {
        let fault = self.in_size("items", items.len(), list.size.as_ref(), position)?;
        match list
            .required
            .as_ref()
            .and_then(|required| first_missing(self.model, list.item, required, &items))
        {
            Some(name) => {
                let fault = self.fault(ErrorKind::Missing, position).in_field(name);
                Err(fault.explained(format!("the list must have `{name}`")))
            }
            None => Ok(with_fault(fault, Value::List(items))),
        }
    }

    pub(super) fn carried(
        &mut self,
        declared: TypeId,
        octets: &[u8],
        position: usize,
    ) -> Value<'s> {
        let start = self.offset(position);
        let outcome = self.or_forget(|this| {
            this.decoder.in_layer(declared, octets, |decoder, id| decoder.whole(id, octets, start))
        });
        outcome.unwrap_or_else(|fault| self.unreadable(fault, octets, start))
    }

    fn carried_list(&mut self, declared: TypeId, input: &mut Reader) -> Value<'s> {
        let (mut start, mut rest) = (self.offset(input.position()), input.rest());
        let mut items = Vec::new();
        while !rest.is_empty() {
            self.decoder.path.push(Step::Index(items.len()));
            let outcome = self.or_forget(|this| {
                match this
                    .decoder
                    .in_layer(declared, rest, |decoder, id| decoder.prefix(id, rest, start))?
                {
                    (_, 0) => Err(this.decoder.fault(ErrorKind::Unexpected, start)),
                    item => Ok(item),
                }
            });
            self.decoder.path.pop();
            let (value, length) = outcome.unwrap_or_else(|fault| {
                let octets = Any::decode_prefix(rest).map_or(rest, |(value, _)| value.as_bytes());
                (self.unreadable(fault, octets, start), octets.len())
            });
            items.push(value);
            rest = &rest[length..];
            start += length as u64;
        }
        Value::List(items)
    }

    fn unreadable(&mut self, fault: Fault, octets: &[u8], start: u64) -> Value<'s> {
        let value = Value::Unreadable(fault.summary(start).into(), octets.into());
        self.decoder.faults.push(fault);
        value
    }
}

/// Each octet as the character of that code, so that one outside IA5 can be shown and sent again.
fn latin_1(octets: &[u8]) -> Value<'static> {
    Value::Text(octets.iter().copied().map(char::from).collect())
}
