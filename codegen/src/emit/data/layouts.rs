//! Layouts, as structures.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::Docs;
use ringback_model::data::{
    Condition, Contents, Definition, Field, FieldName, Layout, Measure, Member, Part, Piece,
    Presence, Role, Scalar, Subject, Term, Treatment, largest,
};
use ringback_model::names::{Case, Identifier, Namespace};

use super::conditions::Fields;
use super::contents::{self, Place};
use super::{
    Heads, Scope, carriers, codec, diagram, reading, remarks, spell, stands_alone, writing,
};
use crate::emit::docs::{code, fenced};

pub(super) fn type_of(scope: &Scope, part: Part) -> TokenStream {
    let held = part.contents().map_or_else(|| quote!(bool), |held| contents::type_of(scope, &held));
    if part.is_optional() { quote!(::core::option::Option<#held>) } else { held }
}

/// What the type does not show, as sentences.
fn limits(scope: &Scope, layout: &Layout, part: Part) -> Vec<String> {
    let treated = |treatment: &Option<Treatment>| {
        treatment
            .as_ref()
            .map(|it| format!("A faulty one has the treatment {}.", code(&it.spelling)))
    };
    let field = match part {
        Part::Bits(_, Scalar::Number(range), slot) => {
            let values = format!("Its values are {}.", spell(range));
            return [values].into_iter().chain(treated(&slot.treatment)).collect();
        }
        Part::Bits(.., slot) | Part::Joined(.., slot) => {
            let constraints = part.contents().map(|held| contents::constraints(scope, &held));
            return constraints.into_iter().flatten().chain(treated(&slot.treatment)).collect();
        }
        Part::Field(field) => field,
    };
    let limits = field.measures.iter().filter_map(|measure| match measure {
        Measure::Length(length) if length.is_plain() && *length.codes.end() < largest(32) => {
            Some(format!("It takes {} octets.", spell(&length.codes)))
        }
        Measure::Count(range) => {
            Some(format!("It has {} {}.", spell(range), counted_unit(&field.contents)))
        }
        _ => None,
    });
    let tested = |condition: &Condition| {
        let name = |term: &Term| match &term.subject {
            Subject::Own(path, _) => format!("`{}`", layout[path.field].name),
            Subject::Outer(_) => "an outer layout".to_owned(),
        };
        condition.terms.iter().map(name).collect::<Vec<_>>().join(" with ")
    };
    let condition = match &field.presence {
        Presence::When(due) => {
            Some(format!("It must be there exactly when {} calls for it.", tested(due)))
        }
        Presence::Optional(Some(allowed)) => {
            Some(format!("It may be there only when {} allows it.", tested(allowed)))
        }
        _ => None,
    };
    let constraints = contents::constraints(scope, &field.contents).into_iter();
    constraints.chain(limits).chain(condition).chain(treated(&field.treatment)).collect()
}

/// What a `count of` these contents counts.
pub(in crate::emit) fn counted_unit(contents: &Contents) -> &'static str {
    match contents {
        Contents::List(_) => "items",
        Contents::Septets { .. } => "septets",
        _ => "digits",
    }
}

/// The local variables of one function, clear of the names that the emitter uses itself.
pub(super) struct Locals {
    namespace: Namespace,
    names: HashMap<(Identifier, String), Identifier>,
}

impl Locals {
    pub(super) fn new() -> Self {
        let mut namespace = Namespace::default();
        // Clippy refuses the last three as the names of variables.
        for own in "input output word value start total pointers inner foo baz quux".split(' ') {
            namespace.claim(Case::Snake, own);
        }
        Self { namespace, names: HashMap::new() }
    }

    /// A variable that belongs to no field.
    pub(super) fn own(&mut self, purpose: &str) -> Identifier {
        self.get(&Identifier::exact(""), purpose)
    }

    /// The variable for some `aspect` of `field`, such as its length. With none, for its value.
    pub(super) fn get(&mut self, field: &Identifier, aspect: &str) -> Identifier {
        let claim = || self.namespace.claim(Case::Snake, &format!("{}-{aspect}", field.as_str()));
        self.names.entry((field.clone(), aspect.to_owned())).or_insert_with(claim).clone()
    }
}

pub(super) fn items(scope: &Scope, definition: &Definition, layout: &Layout) -> TokenStream {
    let members = &layout.members;
    let name = &definition.path.name;
    let summary = format!("The layout {}.", code(&definition.docs.spelling));
    let drawing = (!members.is_empty()).then(|| fenced(&diagram::draw(layout)));
    let details: Vec<_> = drawing.into_iter().chain(members.iter().flat_map(footnotes)).collect();
    let docs =
        scope.type_docs(name, &definition.docs, &summary, &details, stands_alone(definition));
    let parts: Vec<_> = layout.parts().collect();
    let field = |part: &Part| {
        let name = &layout[part.id()].name;
        let summary = format!("The field {}.", code(&part.docs().spelling));
        let limits = Some(limits(scope, layout, *part).join(" ")).filter(|it| !it.is_empty());
        let docs = scope.docs(name, part.docs(), &summary, limits.as_slice());
        let ty = type_of(scope, *part);
        quote!(#docs pub #name: #ty)
    };
    let fields = parts.iter().map(field);
    let body = if parts.is_empty() { quote!(;) } else { quote!({ #(#fields,)* }) };
    let Heads { named, elided, .. } = Heads::of(definition);
    let default = definition.shape.has_default.then(|| quote!(Default,));
    let (read, write) = (reading::body(scope, layout), writing::body(scope, layout));
    let codec = codec(definition, read, write, quote!());
    scope.serialize(elided, serialize(layout));
    let in_self = Fields { scope, layout, locals: None };
    let methods: TokenStream =
        layout.fields().map(|field| carriers::methods(&in_self, field)).collect();
    let methods = (!methods.is_empty()).then(|| quote!(impl<'a> #named { #methods }));
    quote! {
        #docs
        #[derive(Clone, Copy, Debug, #default PartialEq, Eq, Hash)]
        pub struct #named #body
        #methods
        #codec
    }
}

/// What the spec says about the parts of a member that are no fields, and so have no page.
fn footnotes(member: &Member) -> Vec<String> {
    let note = |title: String, docs: &Docs, treatment: Option<&Treatment>| {
        let treated =
            treatment.map(|it| format!("A faulty one has the treatment {}.", code(&it.spelling)));
        let remarks: Vec<_> = remarks(&docs.notes).chain(treated).collect();
        (!remarks.is_empty()).then(|| format!("{title}: {}", remarks.join(" ")))
    };
    match member {
        Member::Figure(figure) => {
            let hidden = figure.slots.iter().filter(|slot| {
                !matches!(slot.role, Role::Value(..) | Role::Piece(_, Piece { is_first: true, .. }))
            });
            let slots = hidden
                .filter_map(|it| note(code(&it.docs.spelling), &it.docs, it.treatment.as_ref()));
            let title = format!("Octet {}", figure.octets.join(", "));
            note(title, &figure.docs, None).into_iter().chain(slots).collect()
        }
        Member::Filler { docs, .. }
        | Member::Literal { docs, .. }
        | Member::Padding { docs, .. } => {
            note(code(&docs.spelling), docs, None).into_iter().collect()
        }
        Member::Field(_) | Member::Pointers(_) => Vec::new(),
    }
}

fn serialize(layout: &Layout) -> TokenStream {
    if let Some(field) = layout.fields().next().filter(|_| layout.is_transparent) {
        let value = contents::serialized(&field.contents, &Place::field(&layout[field.id].name));
        return quote!(rt::serde::Serialize::serialize(#value, serializer));
    }
    let entry = |part: Part| {
        let FieldName { name, key, .. } = &layout[part.id()];
        match part {
            Part::Bits(..) | Part::Joined(..) => quote!(map.serialize_entry(#key, &self.#name)?;),
            Part::Field(field @ Field { presence: Presence::Always, contents, .. }) => {
                let value = contents::serialized(contents, &Place::field(name));
                carriers::serialize(field, name, key, quote!(map.serialize_entry(#key, #value)?;))
            }
            Part::Field(field) => {
                let value = contents::serialized(&field.contents, &Place::bound());
                quote! {
                    if let ::core::option::Option::Some(value) = &self.#name {
                        map.serialize_entry(#key, #value)?;
                    }
                }
            }
        }
    };
    let (entries, mutable) = (layout.parts().map(entry), layout.keys().next().map(|_| quote!(mut)));
    quote! {
        use rt::serde::ser::SerializeMap as _;
        let #mutable map = serializer.serialize_map(::core::option::Option::None)?;
        #(#entries)*
        map.end()
    }
}
