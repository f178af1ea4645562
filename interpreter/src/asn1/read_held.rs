//! Reading what a string holds.

use ringback_model::asn1::{Held, Key, TypeId};
use ringback_runtime::ber::{Supply, Tag};
use ringback_runtime::{Error, ErrorKind, Octets, Packing, Real};

use super::plan::{Simple, Type};
use super::read::{Reading, decode_use};
use crate::decoder::Tolerance;
use crate::{Fault, Value, codec};

/// The constructed bit of a tag's first octet.
const CONSTRUCTED: u8 = 0x20;

impl<'s, S: Supply> Reading<'_, '_, 's, S> {
    pub(super) fn holder(
        &mut self,
        simple: &'s Simple,
        held: &'s Held,
        tag: Tag,
    ) -> Result<Value<'s>, Fault> {
        let is_segmented = self.cursor.peek(1).first().is_some_and(|lead| lead & CONSTRUCTED != 0);
        let (fault, octets) = match self.simple(simple, tag)? {
            Value::Broken(fault, octets) => (Some(fault), *octets),
            octets => (None, octets),
        };
        let value = self.contents(held, octets, is_segmented);
        Ok(match fault {
            Some(fault) => Value::Broken(fault, Box::new(value)),
            None => value,
        })
    }

    /// What the `octets` that were just read hold. A fault in that does not stop the reading.
    pub(super) fn contents(
        &mut self,
        held: &'s Held,
        octets: Value<'s>,
        is_segmented: bool,
    ) -> Value<'s> {
        let Value::Octets(octets) = octets else { return octets };
        let row_type = match held {
            Held::Coded { table, key } => match self.selected_type(*table, key) {
                Some(ty) => Some(ty),
                None => return Value::Octets(octets),
            },
            _ => None,
        };
        let start = self.cursor.position().saturating_sub(octets.len() as u64);
        let placed = |this: &Self, error: Error| {
            this.decoder.fault(error.kind(), start + error.offset() as u64)
        };
        let is_borrowed =
            !matches!(held, Held::Digits { .. }) && self.decoder.tolerance == Tolerance::Strict;
        let outcome = match (held, row_type) {
            _ if is_segmented && is_borrowed => {
                Err(self.decoder.fault(ErrorKind::Segmented, start))
            }
            (Held::Real, _) => {
                Real::parse(Octets::new(&octets)).map(real).map_err(|error| placed(self, error))
            }
            (Held::Digits { is_high_first }, _) => {
                let digits = packing(*is_high_first).unpack(Octets::new(&octets));
                digits
                    .map(|digits| Value::Text(digits.to_string().into()))
                    .map_err(|error| placed(self, error))
            }
            (Held::Text, _) => {
                let text = Octets::new(&octets).text();
                text.map(|text| Value::Text(text.to_owned().into()))
                    .map_err(|error| placed(self, error))
            }
            (Held::Type(id), _) => self.whole(codec::TypeId::Asn1(*id), &octets, start),
            (Held::Layout(id), _) => self.whole(codec::TypeId::Layout(*id), &octets, start),
            (Held::Coded { .. }, Some(ty)) => self.row_value(ty, &octets, start),
            (Held::Coded { .. }, None) => return Value::Octets(octets),
        };
        outcome.unwrap_or_else(|fault| {
            let value = Value::Unreadable(fault.summary(start).into(), octets.into());
            self.decoder.faults.push(fault);
            value
        })
    }

    fn whole(&mut self, id: codec::TypeId, octets: &[u8], start: u64) -> Result<Value<'s>, Fault> {
        self.decoder.enter_type(start)?;
        let value = self.decoder.whole(id, octets, start);
        self.decoder.leave_type();
        value
    }

    fn row_value(&mut self, ty: &'s Type, octets: &[u8], start: u64) -> Result<Value<'s>, Fault> {
        const FIELD: &str = "value";
        match decode_use(self.decoder, ty, FIELD, octets, start)? {
            (value, size) if size == octets.len() => Ok(value),
            (_, size) => Err(self
                .decoder
                .fault(ErrorKind::TrailingOctets, start + size as u64)
                .in_field(FIELD)),
        }
    }

    /// The type that the earlier member called `key` selects.
    fn selected_type(&mut self, table: TypeId, key: &str) -> Option<&'s Type> {
        let (_, code) = self.tree.entries().iter().find(|(name, _)| name == key)?;
        self.plan.table(table).row(&code_in(code)?)?.ty.as_ref()
    }
}

/// The code that the value of an INTEGER or OBJECT IDENTIFIER is.
pub(super) fn code_in(value: &Value) -> Option<Key> {
    match value {
        Value::Integer(number) => i64::try_from(*number).ok().map(Key::Local),
        Value::Text(arcs) => {
            arcs.split('.').map(|arc| arc.parse().ok()).collect::<Option<_>>().map(Key::Global)
        }
        _ => None,
    }
}

pub(super) fn packing(is_high_first: bool) -> Packing {
    if is_high_first { Packing::HighFirstBcd } else { Packing::Tbcd }
}

fn real(number: f64) -> Value<'static> {
    match number {
        f64::INFINITY => Value::Text("INF".into()),
        f64::NEG_INFINITY => Value::Text("-INF".into()),
        _ if number.is_nan() => Value::Text("NaN".into()),
        _ => Value::Real(number),
    }
}
