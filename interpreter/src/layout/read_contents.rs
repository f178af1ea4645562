//! Reading what a field or an alternative holds.

use ringback_model::data::{self, Body, Codes, Contents, Reading};
use ringback_runtime::layout::wire::{ANY_SIZE, Order, Reader};
use ringback_runtime::{Any, Decode, Error, ErrorKind};

use super::read::{Known, LayoutReader, Read, with_fault};
use super::{AnyCode, alphabet, enum_of, order, outside, size};
use crate::codec::TypeId;
use crate::decoder::Tolerance;
use crate::path::Step;
use crate::{Fault, Value};

impl<'s> LayoutReader<'_, '_, 's> {
    pub(super) fn contents(
        &mut self,
        contents: &'s Contents,
        input: &mut Reader,
    ) -> Read<Value<'s>> {
        self.contents_and_code(contents, &Known::default(), input).map(|(value, _)| value)
    }

    /// The value, and the code that a condition tests if it is a number or an enum.
    pub(super) fn contents_and_code(
        &mut self,
        contents: &'s Contents,
        known: &Known,
        input: &mut Reader,
    ) -> Read<(Value<'s>, u64)> {
        let position = input.position();
        let value = match contents {
            Contents::Named(id) => match (&self.model[*id].body, known.kind) {
                (Body::Enum(_), _) => return self.whole_enum(*id, input),
                (Body::Choice(choice), Some(kind)) => self.variant(choice, kind, input)?,
                _ => self.named(*id, input)?,
            },
            Contents::Decimal(id) => {
                let AnyCode(code) = self.check(input.decimal())?;
                return Ok((self.enum_value(*id, code, position)?, code));
            }
            Contents::Number { bits, low_first, range } => {
                let number = self.check(input.number(*bits, order(*low_first), 0..=u64::MAX))?;
                return Ok((self.number(number, range, position)?, number));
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
            Contents::Text { stops, size } => self.text(stops, size.as_ref(), input)?,
            Contents::Digits { packed, decimal, count, size } => {
                let count = (count.map(|count| count as usize).or(known.count))
                    .or(known.is_odd.map(|is_odd| input.half_octets(is_odd)))
                    .unwrap_or(if *packed { input.half_octets(false) } else { input.len() });
                self.digits(*packed, *decimal, count, size.as_ref(), input)?
            }
            Contents::List { item, end } => self.list(*item, *end, input)?,
            Contents::Carried(item) => self.carried(carried_type(item), input),
            Contents::CarriedList(item) => self.carried_list(TypeId::Asn1(item.id), input),
        };
        Ok((value, 0))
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

    fn text(&mut self, stops: &str, codes: Option<&Codes>, input: &mut Reader) -> Read<Value<'s>> {
        let rest = input.ahead().rest();
        let count = rest.iter().take_while(|octet| !stops.as_bytes().contains(octet)).count();
        let wrong_size = self.in_size("characters", count, codes, input.position())?;
        let wrong_character = self.in_alphabet(input.ahead().text(stops, ANY_SIZE))?;
        let text = latin_1(self.check(input.take(count))?);
        Ok(with_fault(wrong_size.or(wrong_character), text))
    }

    fn digits(
        &mut self,
        is_packed: bool,
        is_decimal: bool,
        count: usize,
        codes: Option<&Codes>,
        input: &mut Reader,
    ) -> Read<Value<'s>> {
        let wrong_size = self.in_size("digits", count, codes, input.position())?;
        let read = if is_packed { Reader::bcd } else { Reader::ia5 };
        let wrong_digit =
            self.in_alphabet(read(&mut input.ahead(), count, alphabet(is_decimal), ANY_SIZE))?;
        let digits = if is_packed {
            Value::Text(self.check(input.bcd(count, alphabet(false), ANY_SIZE))?.to_string().into())
        } else {
            latin_1(self.check(input.take(count))?)
        };
        Ok(with_fault(wrong_size.or(wrong_digit), digits))
    }

    fn list(&mut self, item: data::Id, end: Option<u8>, input: &mut Reader) -> Read<Value<'s>> {
        let (mut ahead, mut items) = (input.ahead(), Vec::new());
        let start = self.model[item].shape.start;
        while end.map_or(ahead.starts_with(start), |end| !ahead.starts_with((0xFF, end))) {
            let position = ahead.position();
            self.decoder.path.push(Step::Index(items.len()));
            let value = self.named(item, &mut ahead);
            self.decoder.path.pop();
            items.push(value?);
            if ahead.position() == position {
                return Err(self.fault(ErrorKind::Unexpected, position));
            }
        }
        let length = ahead.position() - input.position() + usize::from(end.is_some());
        self.check(input.take(length)).map(|_| Value::List(items))
    }

    /// Runs `read`. If it fails, what was tolerated on its way is forgotten.
    pub(super) fn or_forget<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let noted = self.decoder.faults.len();
        read(self).inspect_err(|_| self.decoder.faults.truncate(noted))
    }

    /// Runs `read` without tolerance.
    pub(super) fn strictly<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let outside = std::mem::replace(&mut self.decoder.tolerance, Tolerance::Strict);
        let outcome = read(self);
        self.decoder.tolerance = outside;
        outcome
    }

    fn carried(&mut self, declared: TypeId, input: &mut Reader) -> Value<'s> {
        let (start, octets) = (self.offset(input.position()), input.rest());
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

/// The type of `carries`, which the model lets be a layout type or an ASN.1 type.
pub(super) fn carried_type(contents: &Contents) -> TypeId {
    match contents {
        Contents::Named(id) => TypeId::Layout(*id),
        Contents::Embedded(item) => TypeId::Asn1(item.id),
        _ => unreachable!("only a named type is carried"),
    }
}

/// Each octet as the character of that code, so that one outside IA5 can be shown and sent again.
fn latin_1(octets: &[u8]) -> Value<'static> {
    Value::Text(octets.iter().copied().map(char::from).collect())
}
