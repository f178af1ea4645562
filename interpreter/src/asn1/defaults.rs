//! The value that an absent member with a DEFAULT is shown with.

use ringback_model::asn1::{self as model, Key, Kind, Member, Model, Shape, Type, packed_bits};

use crate::Value;

/// The model has checked that `value` is of `ty`.
pub(super) fn value(model: &Model, ty: &Type, value: &model::Value) -> Value<'static> {
    match (&ty.kind, value) {
        (Kind::Defined(id), _) => defined(model, &model[*id].shape, value),
        (_, model::Value::Boolean(flag)) => Value::Bool(*flag),
        (_, model::Value::Integer(number)) => Value::Integer(*number),
        (Kind::Bits { size, names }, model::Value::Bits(bits)) => {
            let len = if names.0.is_empty() { bits.len() } else { size.least_from(bits.len()) };
            let digit = |at| if bits.get(at) == Some(&true) { '1' } else { '0' };
            Value::Text((0..len).map(digit).collect())
        }
        (_, model::Value::Bits(bits)) => Value::Octets(packed_bits(bits, bits.len())),
        (_, model::Value::Text(text)) => Value::Text(text.clone().into()),
        (_, model::Value::Oid(arcs)) => Value::Text(Key::Global(arcs.clone()).to_string().into()),
        (Kind::List { item, .. }, model::Value::List(items)) => {
            Value::List(items.iter().map(|one| defined(model, &model[*item].shape, one)).collect())
        }
        _ => Value::Null,
    }
}

fn defined(model: &Model, shape: &Shape, given: &model::Value) -> Value<'static> {
    let entry = |member: &Member, name: &String, given: &model::Value| {
        let is_given = member.docs.spelling == *name;
        is_given.then(|| (name.clone().into(), value(model, &member.ty, given)))
    };
    match (shape, given) {
        (Shape::Newtype(ty), _) => value(model, ty, given),
        (_, model::Value::Identifier(name)) => Value::Text(name.clone().into()),
        (Shape::Choice(members), model::Value::Choice(name, given)) => Value::Map(
            members.list.iter().filter_map(|member| entry(member, name, given)).collect(),
        ),
        (Shape::Sequence(members) | Shape::Set(members), model::Value::Members(given)) => {
            let find = |member| given.iter().find_map(|(name, given)| entry(member, name, given));
            Value::Map(members.list.iter().filter_map(find).collect())
        }
        _ => Value::Null,
    }
}
