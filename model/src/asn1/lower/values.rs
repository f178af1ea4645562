//! Values, read against their type.

use std::collections::HashSet;

use super::references::bound;
use super::{Entity, Env, Lowering};
use crate::asn1::{
    Kind, Member, NamedNumber, Presence, Ranges, Shape, Type, TypeId, Value, is_oid,
};
use crate::diagnostic::{Code, Diagnostics};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::asn1::{self as ast, Block, ValueKind};

/// A value is not of its type, or is outside its constraint.
pub(super) const BAD_VALUE: Code = Code("bad-value");

/// How many parts a value may have.
const MAX_VALUE_PARTS: usize = 10_000;

/// The arcs that may be given by name alone, each after its parents (X.660 annex A).
const NAMED_ARCS: &[(&[u128], &[&str])] = &[
    (&[], &["itu-t ccitt itu-r", "iso", "joint-iso-itu-t joint-iso-ccitt"]),
    (
        &[0],
        &[
            "recommendation",
            "question",
            "administration",
            "network-operator",
            "identified-organization",
        ],
    ),
    (&[1], &["standard", "registration-authority", "member-body", "identified-organization"]),
];

impl Value {
    pub(super) fn is_supported(&self) -> bool {
        *self != Self::Unsupported && self.children().all(Self::is_supported)
    }

    fn parts(&self) -> usize {
        self.children().map(Self::parts).sum::<usize>()
            + if let Self::Oid(arcs) = self { arcs.len() } else { 1 }
    }

    fn children(&self) -> Box<dyn Iterator<Item = &Self> + '_> {
        match self {
            Self::Choice(_, inner) => Box::new([&**inner].into_iter()),
            Self::Members(members) => Box::new(members.iter().map(|(_, value)| value)),
            Self::List(items) => Box::new(items.iter()),
            _ => Box::new([].into_iter()),
        }
    }
}

impl<'s> Lowering<'_, 's, '_> {
    /// A value that is of `ty` and within its constraints.
    pub(super) fn checked_value(
        &mut self,
        syntax: &ast::Value,
        ty: &Type,
        env: &Env<'s>,
    ) -> Option<Value> {
        let value = self.value(syntax, ty, env)?;
        if value.parts() > MAX_VALUE_PARTS {
            return self.fail(Code::LIMIT.error(
                syntax.span,
                format!("this value has more than the limit of {MAX_VALUE_PARTS} parts"),
            ));
        }
        match self.conform(&value, ty) {
            Ok(()) => Some(value),
            Err(why) => self.fail(BAD_VALUE.error(syntax.span, why)),
        }
    }

    pub(super) fn value(&mut self, syntax: &ast::Value, ty: &Type, env: &Env<'s>) -> Option<Value> {
        let kind = self.peel(ty).kind;
        let defined = match kind {
            Kind::Defined(_) => self.structure_of(ty, syntax.span)?,
            _ => None,
        };
        let shape = defined.map(|id| &self.model[id].shape);
        Some(match (&syntax.kind, &kind, shape) {
            (_, Kind::Any | Kind::Code | Kind::Real, _) => Value::Unsupported,
            (ValueKind::Reference(reference), ..) => {
                let names: &[NamedNumber] = match (&kind, shape) {
                    (Kind::Integer(integer), _) => &integer.names.0,
                    (_, Some(Shape::Enumerated { items, .. })) => items,
                    _ => &[],
                };
                let name = reference.as_name().filter(|_| bound(reference, env).is_none());
                match (name, names.iter().find(|it| Some(it.docs.spelling.as_str()) == name)) {
                    (Some(name), Some(_)) if shape.is_some() => Value::Identifier(name.to_owned()),
                    (_, Some(named)) => Value::Integer(named.number.into()),
                    (Some(name), None)
                        if shape.is_some()
                            && !names.is_empty()
                            && self.try_find(name, env.module).is_none() =>
                    {
                        let known = names.iter().map(|it| it.docs.spelling.clone()).collect();
                        return self.no_such(&reference.name, "item", known);
                    }
                    _ => self.referenced_value(reference, env)?,
                }
            }
            (ValueKind::Null, ..) => Value::Null,
            (ValueKind::Boolean(flag), ..) => Value::Boolean(*flag),
            (ValueKind::Integer(number), ..) => Value::Integer(*number),
            (ValueKind::Bits(bits), ..) => Value::Bits(bits.clone()),
            (ValueKind::Text(_), ..) | (ValueKind::Block(_), Kind::Text(_), _) => {
                Value::Text(self.text(syntax, env)?)
            }
            (ValueKind::Block(block), Kind::Oid | Kind::RelativeOid, _) => {
                Value::Oid(self.arcs(block, env)?)
            }
            (ValueKind::Block(block), Kind::Bits { names, .. }, _) => {
                self.named_bits(block, &names.0)?
            }
            (ValueKind::Block(block), Kind::List { item, .. }, _) => {
                let items = self.list_items(block, *item)?;
                Value::List(
                    items
                        .iter()
                        .map(|it| self.value(it, &Kind::Defined(*item).into(), env))
                        .collect::<Option<_>>()?,
                )
            }
            (ValueKind::Block(block), _, Some(Shape::Sequence(members) | Shape::Set(members))) => {
                if members.list.iter().any(|it| matches!(it.ty.kind, Kind::Open { .. })) {
                    return Some(Value::Unsupported);
                }
                let (members, given) =
                    (members.list.clone(), block.named_values(self.context.diagnostics)?);
                let given =
                    given.iter().map(|(name, it)| self.member_value(&members, name, it, env));
                Value::Members(with_defaults(given.collect::<Option<_>>()?, &members))
            }
            (ValueKind::Chosen(name, inner), _, Some(Shape::Choice(members))) => {
                let (name, value) = self.member_value(&members.list.clone(), name, inner, env)?;
                Value::Choice(name, Box::new(value))
            }
            _ => return self.fail(BAD_VALUE.error(syntax.span, "this value is not of its type")),
        })
    }

    /// Each item may have the list's name for it before it (X.680 26.3).
    fn list_items(&mut self, block: &Block, item: TypeId) -> Option<Vec<ast::Value>> {
        let alternatives = match self.peel(&Kind::Defined(item).into()).kind {
            Kind::Defined(id) if let Shape::Choice(members) = &self.model[id].shape => {
                members.list.as_slice()
            }
            _ => &[],
        };
        let is_label = |(name, _): &(Name, _)| {
            alternatives.iter().all(|member| member.docs.spelling != name.text)
        };
        match block.named_values(&mut Diagnostics::default()) {
            Some(named) if named.iter().all(is_label) => Some(
                block
                    .named_values(self.context.diagnostics)?
                    .into_iter()
                    .map(|(_, value)| value)
                    .collect(),
            ),
            _ => block.values(self.context.diagnostics),
        }
    }

    fn member_value(
        &mut self,
        members: &[Member],
        name: &Name,
        value: &ast::Value,
        env: &Env<'s>,
    ) -> Option<(String, Value)> {
        match members.iter().find(|it| it.docs.spelling == name.text) {
            Some(member) => Some((name.text.clone(), self.value(value, &member.ty, env)?)),
            None => self.no_such(
                name,
                "member",
                members.iter().map(|it| it.docs.spelling.clone()).collect(),
            ),
        }
    }

    fn no_such<T>(&mut self, name: &Name, what: &str, known: Vec<String>) -> Option<T> {
        let fault = Code::UNDEFINED_NAME
            .error(name.span, format!("this type has no {what} called `{}`", name.text));
        self.fail(fault.suggest(&name.text, known))
    }

    fn named_bits(&mut self, block: &Block, names: &[NamedNumber]) -> Option<Value> {
        let mut bits = Vec::new();
        for item in block.values(self.context.diagnostics)? {
            let name =
                Name { text: self.context.sources.text(item.span).to_owned(), span: item.span };
            let Some(named) = names.iter().find(|it| it.docs.spelling == name.text) else {
                return self.no_such(
                    &name,
                    "bit",
                    names.iter().map(|it| it.docs.spelling.clone()).collect(),
                );
            };
            let index = usize::try_from(named.number).ok()?;
            bits.resize(bits.len().max(index + 1), false);
            bits[index] = true;
        }
        Some(Value::Bits(bits))
    }

    pub(super) fn referenced_value(
        &mut self,
        reference: &ast::Reference,
        env: &Env<'s>,
    ) -> Option<Value> {
        match self.reference(reference, env)? {
            Entity::Value(value) => Some(value),
            other => self.wrong_kind(reference.span, &other, "a value"),
        }
    }

    fn literal(&mut self, syntax: &ast::Value, env: &Env<'s>) -> Option<Value> {
        Some(match &syntax.kind {
            ValueKind::Integer(number) => Value::Integer(*number),
            ValueKind::Text(text) => Value::Text(text.clone()),
            ValueKind::Reference(reference) => self.referenced_value(reference, env)?,
            _ => Value::Unsupported,
        })
    }

    pub(super) fn integer(&mut self, syntax: &ast::Value, env: &Env<'s>) -> Option<i128> {
        match self.literal(syntax, env)? {
            Value::Integer(number) => Some(number),
            _ => self.fail(BAD_VALUE.error(syntax.span, "a whole number is needed here")),
        }
    }

    /// A string, a character given by its place in a code table, or a list of those (X.680 41.8).
    pub(super) fn text(&mut self, syntax: &ast::Value, env: &Env<'s>) -> Option<String> {
        let text = match &syntax.kind {
            ValueKind::Block(block) => {
                let parts = block.values(self.context.diagnostics)?;
                let place = |it: &ast::Value| {
                    if let ValueKind::Integer(number) = it.kind {
                        u8::try_from(number).ok()
                    } else {
                        None
                    }
                };
                match parts.iter().map(place).collect::<Option<Vec<_>>>().as_deref() {
                    Some(&[column @ ..8, row @ ..16]) => {
                        Some(char::from(column << 4 | row).to_string())
                    }
                    Some(&[a, b, c, d]) => {
                        char::from_u32(u32::from_be_bytes([a, b, c, d])).map(String::from)
                    }
                    _ => {
                        Some(parts.iter().map(|part| self.text(part, env)).collect::<Option<_>>()?)
                    }
                }
            }
            _ => {
                if let Value::Text(text) = self.literal(syntax, env)? {
                    Some(text)
                } else {
                    None
                }
            }
        };
        match text {
            Some(text) if text.len() > MAX_VALUE_PARTS => self.fail(Code::LIMIT.error(
                syntax.span,
                format!("this string is longer than the limit of {MAX_VALUE_PARTS} octets"),
            )),
            _ => text.or_else(|| {
                self.fail(BAD_VALUE.error(syntax.span, "a character string is needed here"))
            }),
        }
    }

    pub(super) fn arcs(&mut self, block: &Block, env: &Env<'s>) -> Option<Vec<u128>> {
        let mut arcs = Vec::new();
        for arc in block.arcs(self.context.diagnostics)? {
            let (value, span) = match (&arc.number, &arc.name) {
                (Some(number), _) => (Value::Integer(self.integer(number, env)?), number.span),
                (None, Some(name)) => {
                    let is_defined = bound(name, env).is_some()
                        || self.try_find(&name.name.text, env.module).is_some();
                    match name
                        .as_name()
                        .and_then(|name| named_arc(&arcs, name))
                        .filter(|_| !is_defined || !arcs.is_empty())
                    {
                        Some(number) => (Value::Integer(number), name.span),
                        None => (self.referenced_value(name, env)?, name.span),
                    }
                }
                (None, None) => continue,
            };
            match value {
                Value::Integer(number @ 0..) => arcs.push(number.unsigned_abs()),
                Value::Oid(more) if arcs.len() + more.len() <= MAX_VALUE_PARTS => arcs.extend(more),
                _ => {
                    return self.fail(
                        BAD_VALUE
                            .error(span, "an arc must be a number from 0, or an object identifier"),
                    );
                }
            }
        }
        Some(arcs)
    }

    pub(super) fn check_oid(&mut self, arcs: &[u128], span: Span) -> Option<()> {
        conform_oid(arcs).map_err(|why| self.report(BAD_VALUE.error(span, why))).ok()
    }

    /// Says why `value` is not of `ty`, if it is not.
    fn conform(&mut self, value: &Value, ty: &Type) -> Result<(), String> {
        let within = |what: &str, number: usize, ranges: &Ranges| {
            ranges
                .contains(number as i128)
                .then_some(())
                .ok_or_else(|| format!("its {what} is {number}, but must be {ranges}"))
        };
        let kind = self.peel(ty).kind;
        let shape = if let Kind::Defined(id) = kind { Some(&self.model[id].shape) } else { None };
        match (value, &kind, shape) {
            (Value::Unsupported, ..)
            | (Value::Null, Kind::Null, _)
            | (Value::Boolean(_), Kind::Boolean, _) => Ok(()),
            (Value::Integer(number), Kind::Integer(integer), _) => {
                let fits = integer.range.contains(*number)
                    && integer.primitive().is_none_or(|it| it.holds(*number));
                fits.then_some(())
                    .ok_or_else(|| format!("{number} is outside the range {}", integer.range))
            }
            (Value::Bits(bits), Kind::Octets { size }, _) => {
                within("size", bits.len().div_ceil(8), size)
            }
            // Trailing zeros of named bits say nothing, and are added as the size needs (X.680 22.7).
            (Value::Bits(bits), Kind::Bits { size, names }, _) if !names.0.is_empty() => {
                within("size", bits.len().max(size.least_from(bits.len())), size)
            }
            (Value::Bits(bits), Kind::Bits { size, .. }, _) => within("size", bits.len(), size),
            (Value::Text(text), Kind::Text(it), _) => match text
                .chars()
                .find(|&c| !it.alphabet.contains(u32::from(c).into()))
            {
                Some(character) => Err(format!("{character:?} is not in the permitted alphabet")),
                None => within("size", text.chars().count(), &it.size),
            },
            (Value::Oid(arcs), Kind::Oid, _) => conform_oid(arcs),
            (Value::Oid(arcs), Kind::RelativeOid, _) if !arcs.is_empty() => Ok(()),
            (Value::List(items), Kind::List { item, size, .. }, _) => {
                within("size", items.len(), size)?;
                items.iter().try_for_each(|it| self.conform(it, &Kind::Defined(*item).into()))
            }
            (Value::Identifier(name), _, Some(Shape::Enumerated { items, .. }))
                if items.iter().any(|it| it.docs.spelling == *name) =>
            {
                Ok(())
            }
            (Value::Choice(name, inner), _, Some(Shape::Choice(members))) => {
                self.conform_member(&members.list.clone(), name, inner)
            }
            (Value::Members(given), _, Some(Shape::Sequence(members) | Shape::Set(members))) => {
                let (members, names) = (
                    members.list.clone(),
                    given.iter().map(|(name, _)| name).collect::<HashSet<_>>(),
                );
                let is_needed = |it: &&Member| {
                    it.presence == Presence::Mandatory || matches!(it.ty.kind, Kind::Open { .. })
                };
                if let Some(missing) =
                    members.iter().filter(is_needed).find(|it| !names.contains(&it.docs.spelling))
                {
                    return Err(format!("this value lacks `{}`", missing.docs.spelling));
                }
                given
                    .iter()
                    .try_for_each(|(name, value)| self.conform_member(&members, name, value))
            }
            _ => Err("this value is not of its type".to_owned()),
        }
    }

    fn conform_member(
        &mut self,
        members: &[Member],
        name: &str,
        value: &Value,
    ) -> Result<(), String> {
        let member = members.iter().find(|it| it.docs.spelling == name);
        self.conform(
            value,
            &member.ok_or_else(|| format!("this type has no member called `{name}`"))?.ty,
        )
    }
}

/// Spelling the defaults out lets the limit on a value's parts count them.
fn with_defaults(mut given: Vec<(String, Value)>, members: &[Member]) -> Vec<(String, Value)> {
    for Member { docs, presence, .. } in members {
        if let Presence::Default(default) = presence
            && given.iter().all(|(name, _)| *name != docs.spelling)
        {
            given.push((docs.spelling.clone(), default.clone()));
        }
    }
    given
}

fn conform_oid(arcs: &[u128]) -> Result<(), String> {
    let rule = "an object identifier begins with 0 or 1 and an arc below 40, or with 2 and any arc";
    if is_oid(arcs) { Ok(()) } else { Err(rule.to_owned()) }
}

fn named_arc(parents: &[u128], name: &str) -> Option<i128> {
    if let ([0, 0], &[letter @ b'a'..=b'z']) = (parents, name.as_bytes()) {
        return Some((letter - b'a' + 1).into());
    }
    let (_, arcs) = NAMED_ARCS.iter().find(|(known, _)| *known == parents)?;
    (0..)
        .zip(*arcs)
        .find(|(_, names)| names.split(' ').any(|it| it == name))
        .map(|(number, _)| number)
}
