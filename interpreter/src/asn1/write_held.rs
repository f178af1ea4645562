//! Writing what a string holds.

use ringback_model::asn1::Held;
use ringback_runtime::Real;
use ringback_runtime::ber::Tag;

use super::plan::Simple;
use super::read_held::{code_in, packing};
use super::write::{Writing, encode_use};
use super::write_values::Constraint;
use crate::Value;
use crate::codec::TypeId;
use crate::encoder::Encoded;

impl<'s> Writing<'_, '_, 's> {
    /// `siblings` is the map that the string is a member of, if it is one.
    pub(super) fn holder(
        &mut self,
        simple: &Simple,
        held: &'s Held,
        tag: Tag,
        value: &Value,
        siblings: &Value,
    ) -> Encoded {
        // The contents may have fields that are named as those of a fault are, so they come first.
        let (constraint, octets) =
            match (self.held(simple, held, value, siblings), value.as_broken()) {
                (Ok(octets), _) => (Constraint::Enforced, octets),
                (Err(_), Some(inner)) => {
                    (Constraint::Waived, self.held(simple, held, inner, siblings)?)
                }
                (Err(error), None) => return Err(error),
            };
        self.constrained(simple, constraint, tag, &Value::Octets(octets))
    }

    fn held(
        &mut self,
        simple: &Simple,
        held: &'s Held,
        value: &Value,
        siblings: &Value,
    ) -> Encoded<Vec<u8>> {
        match (value, self.contents(simple, held, value, siblings)) {
            // A default is kept as its octets.
            (Value::Octets(octets), _) if self.is_writing_default => Ok(octets.clone()),
            (Value::Unreadable(_, octets), _) => Ok(octets.to_vec()),
            (_, Err(_)) if let Some(octets) = value.beside_fault("contents") => {
                Ok(self.encoder.octets(octets)?.into())
            }
            (_, octets) => octets,
        }
    }

    fn contents(
        &mut self,
        simple: &Simple,
        held: &'s Held,
        value: &Value,
        siblings: &Value,
    ) -> Encoded<Vec<u8>> {
        match held {
            Held::Real => Ok(Real::new(self.real(value)?).octets().iter().collect()),
            Held::Digits { is_high_first } => {
                let digits = self.encoder.text(value, "a string of digits")?;
                let mut octets = vec![0; digits.len().div_ceil(2)];
                if packing(*is_high_first).pack(digits, &mut octets).is_err() {
                    return self.encoder.expected("a string of digits", value);
                }
                // Filler makes up a size that the digits alone do not reach.
                if let Simple::Octets(size) = simple {
                    octets.resize(size.least_from(octets.len()), 0xff);
                }
                Ok(octets)
            }
            Held::Text => Ok(self.encoder.text(value, "a string")?.into()),
            Held::Type(id) => self.nested(TypeId::Asn1(*id), value),
            Held::Layout(id) => self.nested(TypeId::Layout(*id), value),
            Held::Coded { table, key } => {
                let row = siblings
                    .get(key)
                    .and_then(code_in)
                    .and_then(|code| self.plan.table(*table).row(&code));
                match row.and_then(|row| row.ty.as_ref()) {
                    Some(ty) => encode_use(self.encoder, ty, value),
                    None => Ok(self.encoder.octets(value)?.into()),
                }
            }
        }
    }

    fn nested(&mut self, id: TypeId, value: &Value) -> Encoded<Vec<u8>> {
        self.encoder.enter_type()?;
        let octets = self.encoder.octets_of(id, value);
        self.encoder.leave_type();
        octets
    }

    fn real(&self, value: &Value) -> Encoded<f64> {
        match value {
            Value::Real(number) => Ok(*number),
            Value::Integer(number) => Ok(*number as f64),
            Value::Text(text) if text == "INF" => Ok(f64::INFINITY),
            Value::Text(text) if text == "-INF" => Ok(f64::NEG_INFINITY),
            Value::Text(text) if text == "NaN" => Ok(f64::NAN),
            _ => self.encoder.expected("a number, `INF`, `-INF` or `NaN`", value),
        }
    }
}
