//! Which types always fit the short form of a length, so that their writers need no test for it.

use super::{Kind, Model, Ranges, Shape, Type, TypeId, Wire};

const SHORT: u8 = 0x7f;

impl Model {
    /// The most octets that the contents of `id` take inside all its tags, if they are always few.
    /// Those of its parts must be settled.
    pub(super) fn short_contents(&self, id: TypeId) -> Option<u8> {
        let lengths = |parts: Vec<&Type>| {
            parts.into_iter().map(|ty| self.short_encoding(ty)).collect::<Option<Vec<_>>>()
        };
        let total = match &self[id].shape {
            Shape::Newtype(ty) => self.short_encoding(ty)?.into(),
            Shape::Enumerated { extension_point, .. }
                if extension_point.is_some() || self[id].is_lenient =>
            {
                8
            }
            Shape::Enumerated { items, .. } => {
                items.iter().map(|it| integer_length(it.number.into())).max()?
            }
            Shape::Choice(members) if members.extension_point.is_none() => {
                lengths(self[id].shape.parts())?.into_iter().max()?.into()
            }
            Shape::Sequence(_) | Shape::Set(_) => {
                lengths(self[id].shape.parts())?.into_iter().map(i128::from).sum()
            }
            _ => return None,
        };
        short(total)
    }

    /// The most octets that a whole encoding of `ty` takes, if they are always few.
    fn short_encoding(&self, ty: &Type) -> Option<u8> {
        let greatest = |size: &Ranges| size.hull().map(|(_, high)| high.min(i128::from(u8::MAX)));
        let contents = match &ty.kind {
            Kind::Null => 0,
            Kind::Boolean => 1,
            Kind::Integer(integer) => integer
                .range
                .hull()
                .map(|(low, high)| integer_length(low).max(integer_length(high)))
                .filter(|&it| it < 16)?,
            Kind::Octets { size } => greatest(size)?,
            Kind::Text(text) if text.string.is_one_octet_each() => greatest(&text.size)?,
            // A newtype's figure has its tags in it already; counting one twice does no harm.
            Kind::Defined(id)
                if matches!(self[*id].shape, Shape::Newtype(_)) && ty.tags.is_empty() =>
            {
                return self[*id].storage.short_contents;
            }
            Kind::Defined(id) => {
                i128::from(self[*id].storage.short_contents?)
                    + headers(&Wire { own: None, ..self.wire_of(*id) })
            }
            _ => return None,
        };
        short(contents + headers(&self.wire(ty)))
    }
}

fn headers(wire: &Wire) -> i128 {
    wire.wrappers.iter().chain(&wire.own).map(|tag| if tag.number < 31 { 2 } else { 7 }).sum()
}

fn integer_length(number: i128) -> i128 {
    let magnitude = if number < 0 { !number } else { number };
    i128::from((i128::BITS - magnitude.leading_zeros()) / 8 + 1)
}

fn short(length: i128) -> Option<u8> {
    u8::try_from(length).ok().filter(|&it| it <= SHORT)
}
