//! Writing the simple types.

use ringback_model::asn1::{
    Key, KeyForm, Ranges, is_oid, oid_contents, packed_bits, relative_oid_contents,
};
use ringback_runtime::ber::{Charset, Tag, WriteValues, Writer};
use ringback_runtime::{self as rt, Any, Bits, Decode, Integer};

use super::plan::{self, Code, Simple, Text};
use super::write::Writing;
use super::wrong_number;
use crate::Value;
use crate::encoder::Encoded;

/// Whether a value is held to its constraint. One that is marked as broken is not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Constraint {
    Enforced,
    Waived,
}

impl Constraint {
    fn on(self, ranges: &Ranges) -> Option<&Ranges> {
        (self == Self::Enforced).then_some(ranges)
    }
}

impl Writing<'_, '_, '_> {
    pub(super) fn simple(&mut self, simple: &Simple, tag: Tag, value: &Value) -> Encoded {
        match value.as_broken() {
            Some(value) => self.constrained(simple, Constraint::Waived, tag, value),
            None => self.constrained(simple, Constraint::Enforced, tag, value),
        }
    }

    pub(super) fn constrained(
        &mut self,
        simple: &Simple,
        constraint: Constraint,
        tag: Tag,
        value: &Value,
    ) -> Encoded {
        let outcome = match simple {
            Simple::Null => self.encoder.null(value).map(|()| self.output.null(tag))?,
            Simple::Boolean => self.output.boolean(tag, self.encoder.flag(value)?),
            Simple::Integer(range) => return self.integer(constraint.on(range), tag, value),
            Simple::Enumerated { items, is_extensible } => {
                let takes_any = *is_extensible || constraint == Constraint::Waived;
                self.output.integer(tag, self.item_number(items, takes_any, value)?, ..)
            }
            Simple::Octets(size) => {
                let octets = self.encoder.octets(value)?;
                constraint
                    .on(size)
                    .map(|size| self.check_size("octets", octets.len(), size))
                    .transpose()?;
                self.output.primitive(tag, &octets)
            }
            Simple::Bits { size, .. } => {
                let bits = self.bits_of(value)?;
                constraint
                    .on(size)
                    .map(|size| self.check_size("bits", bits.len(), size))
                    .transpose()?;
                self.output.bits(tag, &Bits::new(&packed_bits(&bits, bits.len()), bits.len()), ..)
            }
            Simple::Text(text) => return self.text(text, constraint, tag, value),
            Simple::Oid => self.output.primitive(tag, &oid_contents(&self.oid_of(value)?)),
            Simple::RelativeOid => {
                self.output.primitive(tag, &relative_oid_contents(self.arcs_of(value)?))
            }
            Simple::Real => self.output.primitive(tag, &self.encoder.octets(value)?),
            Simple::Any => match Any::decode(&self.encoder.octets(value)?) {
                Ok(any) => self.output.any(&any),
                Err(error) => {
                    let (kind, offset) = (error.kind(), error.offset());
                    let why = format!(
                        "expected the hex of one whole BER value: {kind} at offset {offset}"
                    );
                    return self.encoder.refuse(why);
                }
            },
            Simple::Code(code) => return self.code(code, constraint, tag, value),
        };
        self.written(outcome)
    }

    /// A number past 64 bits is a string: decimal up to 128 bits, and then `0x` with its two's complement.
    fn integer(&mut self, range: Option<&Ranges>, tag: Tag, value: &Value) -> Encoded {
        let is_long =
            |number: &i128| i64::try_from(*number).is_err() && u64::try_from(*number).is_err();
        let octets = match value {
            Value::Integer(number) => Some(number.to_be_bytes().to_vec()),
            Value::Text(text) => match text.strip_prefix("0x") {
                Some(digits) => hex::decode(digits).ok().filter(|octets| octets.len() > 16),
                None => {
                    text.parse().ok().filter(is_long).map(|number| number.to_be_bytes().to_vec())
                }
            },
            Value::Real(number) if number.abs() >= i64::MAX as f64 => {
                return self.encoder.refuse("write a number of more than 64 bits as a string");
            }
            _ => None,
        };
        let Some(integer) = octets.as_deref().and_then(Integer::from_be_bytes) else {
            return self.encoder.expected("a whole number", value);
        };
        if let Some(range) = range.filter(|range| !range.contains(integer.saturated())) {
            let shown = integer.get::<i128>().map_or("it".to_owned(), |number| number.to_string());
            return self.encoder.refuse(wrong_number(shown, range));
        }
        let outcome = self.output.big_integer(tag, &integer, ..);
        self.written(outcome)
    }

    fn item_number(&self, items: &[(String, i64)], takes_any: bool, value: &Value) -> Encoded<i64> {
        let names = items.iter().map(|(name, _)| name.as_str());
        if let Value::Integer(number) = *value {
            let is_known =
                |number: &i64| takes_any || items.iter().any(|(_, known)| known == number);
            let unknown = || self.encoder.refuse(format!("no item has the number {number}"));
            return i64::try_from(number).ok().filter(is_known).map_or_else(unknown, Ok);
        }
        let name = self.encoder.text(value, "the name of an item")?;
        let mut numbers =
            items.iter().filter(|(known, _)| known == name).map(|(_, number)| *number);
        match (numbers.next(), numbers.next()) {
            (Some(number), None) => Ok(number),
            (Some(_), Some(_)) => {
                self.encoder.refuse(format!("several items are called `{name}`: give its number"))
            }
            (None, _) => self.encoder.unknown("item", name, names),
        }
    }

    fn bits_of(&self, value: &Value) -> Encoded<Vec<bool>> {
        const WANTED: &str = "a string of `0` and `1`";
        let digits = self.encoder.text(value, WANTED)?.chars();
        let bits: Option<_> = digits.map(|digit| digit.to_digit(2).map(|bit| bit == 1)).collect();
        bits.map_or_else(|| self.encoder.expected(WANTED, value), Ok)
    }

    fn text(&mut self, text: &Text, constraint: Constraint, tag: Tag, value: &Value) -> Encoded {
        let characters = self.encoder.text(value, "a string")?;
        let is_waived = constraint == Constraint::Waived;
        let charset =
            if is_waived && text.is_one_octet_each { Charset::Latin1 } else { text.charset };
        let can_be_written = characters.chars().all(|character| charset.contains(character));
        if let Some(why) = text.stray_in(characters).filter(|_| !is_waived || !can_be_written) {
            return self.encoder.refuse(why);
        }
        if !is_waived {
            self.check_size("characters", characters.chars().count(), &text.size)?;
        }
        let outcome = self.output.text(tag, &rt::Text::new(characters), charset, .., ..);
        self.written(outcome)
    }

    fn arcs_of(&self, value: &Value) -> Encoded<Vec<u128>> {
        const WANTED: &str = "numbers joined by dots";
        let arc = |digits: &str| digits.parse().ok().filter(|_| !digits.starts_with('+'));
        let arcs: Option<_> = self.encoder.text(value, WANTED)?.split('.').map(arc).collect();
        arcs.map_or_else(|| self.encoder.expected(WANTED, value), Ok)
    }

    fn oid_of(&self, value: &Value) -> Encoded<Vec<u128>> {
        let arcs = self.arcs_of(value)?;
        if is_oid(&arcs) { Ok(arcs) } else { self.encoder.expected("an object identifier", value) }
    }

    pub(super) fn code_of(&self, value: &Value) -> Encoded<Key> {
        match *value {
            Value::Text(_) => self.oid_of(value).map(Key::Global),
            Value::Integer(number) if let Ok(number) = number.try_into() => Ok(Key::Local(number)),
            _ => self.encoder.expected("a number of 64 bits or an object identifier", value),
        }
    }

    fn code(&mut self, code: &Code, constraint: Constraint, tag: Tag, value: &Value) -> Encoded {
        let tag_of = |either: fn(Tag, Tag) -> Tag| match code.form {
            KeyForm::Either { local, global } => either(plan::tag(local), plan::tag(global)),
            KeyForm::Local | KeyForm::Global => tag,
        };
        match (self.code_of(value)?, code.form) {
            (Key::Local(_), KeyForm::Global) => {
                self.encoder.expected("an object identifier", value)
            }
            (Key::Global(_), KeyForm::Local) => self.encoder.expected("a whole number", value),
            (Key::Local(_), _) => {
                self.integer(constraint.on(&code.range), tag_of(|local, _| local), value)
            }
            (Key::Global(_), _) => self.simple(&Simple::Oid, tag_of(|_, global| global), value),
        }
    }
}
