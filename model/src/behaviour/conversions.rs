//! The field rows of a leg, as conversions between its details and the arguments of its signals.

use super::claim;
use super::interworking::BAD_PAIRING;
use super::leg::Leg;
use super::lookup::{Entry, all_distinct, undefined};
use super::signals::{Member, Part, Pattern, Type, Types, View};
use crate::names::{Case, Identifier, Namespace};
use crate::syntax::Name;
use crate::syntax::spec::behaviour::interworking as syntax;
use crate::{Context, ItemPath};

pub struct Conversions {
    /// The trait that gives each field's value, and builds the arguments from those.
    pub writer: ItemPath,
    /// The trait that takes each field's value, and takes the arguments apart for that.
    pub reader: ItemPath,
    /// In the order of the leg's fields.
    pub converters: Vec<Converter>,
    pub arguments: Vec<Argument>,
}

/// The method for one field row.
pub struct Converter {
    pub name: Identifier,
    /// The field's type, without the newtypes around it.
    pub ty: Type,
}

/// An open part of one of the leg's signals, which has some of the leg's fields.
pub struct Argument {
    pub part: Part,
    /// The method that converts it.
    pub name: Identifier,
    pub sequence: ItemPath,
    pub members: Vec<(Identifier, Source)>,
}

/// Where a member of an argument gets its value.
pub enum Source {
    /// From a converter, within these newtypes, outermost first.
    Converted { converter: usize, newtypes: Vec<ItemPath>, is_optional: bool },
    /// It has no field row.
    Blank(Pattern),
}

/// Gives `None` once a fault is reported.
pub(super) fn build(
    context: &mut Context,
    types: Types,
    entry: &Entry<syntax::Leg>,
    leg: &Leg,
) -> Option<Conversions> {
    let fields = &entry.syntax.fields;
    let names: Vec<_> = fields.iter().map(|field| converter_name(context, field)).collect();
    let names: Vec<_> = names.into_iter().collect::<Option<_>>()?;
    all_distinct("converter", names.iter().copied(), context.diagnostics).then_some(())?;
    let structures = structures(types, leg);
    let mut methods = Namespace::default();
    let converter = |(field, name): (&syntax::Meaning<Name>, &&Name)| {
        let ty = field_type(context, types, &structures, &field.name)?;
        Some(Converter { name: methods.claim(Case::Snake, &name.text), ty })
    };
    let converters: Vec<_> = fields.iter().zip(&names).map(converter).collect();
    let converters = converters.into_iter().collect::<Option<_>>()?;
    let place =
        |member: &Member| fields.iter().position(|field| field.name.text == member.spelling);
    let mut arguments = Vec::new();
    for (part, sequence, members) in structures {
        if members.iter().all(|member| place(member).is_none()) {
            continue;
        }
        let source =
            |member: &Member| match (place(member).zip(member.ty.clone()), member.blank.obstacle())
            {
                (Some((converter, ty)), _) => {
                    let (newtypes, is_optional) = (peel(types, ty).0, member.is_optional);
                    Some((
                        member.name.clone(),
                        Source::Converted { converter, newtypes, is_optional },
                    ))
                }
                (None, None) => Some((member.name.clone(), Source::Blank(member.blank.clone()))),
                (None, Some(_)) => {
                    let message = format!(
                        "this leg has no row for the mandatory field `{}`",
                        member.spelling
                    );
                    context.diagnostics.push(BAD_PAIRING.error(entry.name.span, message));
                    None
                }
            };
        let members = members.iter().map(source).collect::<Option<_>>()?;
        let name = methods.claim(Case::Snake, &part.spelling);
        arguments.push(Argument { part: part.clone(), name, sequence, members });
    }
    let mut claim =
        |role| claim(context, entry.module, Case::Camel, &format!("{} {role}", entry.name.text));
    Some(Conversions { writer: claim("Writer"), reader: claim("Reader"), converters, arguments })
}

/// A field that holds one detail needs no other name for its converter.
fn converter_name<'f>(context: &mut Context, field: &'f syntax::Meaning<Name>) -> Option<&'f Name> {
    match (&field.converter, field.values.as_slice()) {
        (Some(name), _) | (None, [name]) => Some(name),
        _ => {
            let fault = BAD_PAIRING.error(field.name.span, "this field holds several details");
            context.diagnostics.push(fault.help("name what converts them: add `by converter`"));
            None
        }
    }
}

/// The open parts of the leg's signals that have fields, one of each name.
fn structures<'l>(types: Types, leg: &'l Leg) -> Vec<(&'l Part, ItemPath, Vec<Member>)> {
    let signals = leg.signals.iter().filter_map(|signal| signal.typed.as_ref());
    let mut structures = Vec::<(&Part, _, _)>::new();
    for part in signals.flat_map(|(_, signal)| &signal.forms).flat_map(|form| form.pattern.parts())
    {
        if let View::Fields(path, members) = types.view(&part.ty)
            && structures.iter().all(|(known, ..)| known.spelling != part.spelling)
        {
            structures.push((part, path, members));
        }
    }
    structures
}

fn field_type(
    context: &mut Context,
    types: Types,
    structures: &[(&Part, ItemPath, Vec<Member>)],
    name: &Name,
) -> Option<Type> {
    let members =
        structures.iter().flat_map(|(.., members)| members).filter(|member| member.ty.is_some());
    let named = members.clone().filter(|member| member.spelling == name.text);
    let mut found = named.filter_map(|member| Some(peel(types, member.ty.clone()?).1));
    let Some(first) = found.next() else {
        let known = members.map(|member| &member.spelling);
        context.diagnostics.push(undefined(
            "field in this leg's signals",
            name,
            known,
            context.diagnostics,
        ));
        return None;
    };
    if !found.all(|other| types.are_same(&first, &other)) {
        let message = "the signals of this leg have fields of this name with different types";
        context.diagnostics.push(BAD_PAIRING.error(name.span, message));
        return None;
    }
    Some(first)
}

/// The newtypes of `ty`, outermost first, and what they hold.
fn peel(types: Types, mut ty: Type) -> (Vec<ItemPath>, Type) {
    let mut newtypes = Vec::new();
    while let View::Newtype(path, inner) = types.view(&ty) {
        newtypes.push(path);
        ty = inner;
    }
    (newtypes, ty)
}
