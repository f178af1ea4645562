//! Layouts, as structures.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::Docs;
use ringback_model::data::{
    Condition, Definition, Field, FieldName, Layout, Measure, Member, Part, Presence, Role, Scalar,
    Test, Treatment, largest,
};
use ringback_model::names::{Case, Identifier, Namespace};

use super::contents::{self, Place};
use super::{Heads, Scope, codec, diagram, number, reading, remarks, spell, unsigned, writing};
use crate::emit::docs::{code, fenced};

pub(super) fn type_of(scope: &Scope, part: Part) -> TokenStream {
    match part {
        Part::Bits(_, Scalar::Flag, _) => quote!(bool),
        Part::Bits(_, Scalar::Number(_), slot) => unsigned(slot.bits()),
        Part::Bits(_, Scalar::Enum(id), _) => contents::named(scope, *id),
        Part::Field(field) => match (contents::type_of(scope, &field.contents), &field.presence) {
            (always, Presence::Always) => always,
            (present, _) => quote!(::core::option::Option<#present>),
        },
    }
}

/// What the type does not show, as sentences.
fn limits(layout: &Layout, part: Part) -> Vec<String> {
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
        Part::Bits(.., slot) => return treated(&slot.treatment).into_iter().collect(),
        Part::Field(field) => field,
    };
    let limits = field.measures.iter().filter_map(|measure| match measure {
        Measure::Length(range) if *range.end() < largest(32) => {
            Some(format!("It takes {} octets.", spell(range)))
        }
        Measure::Count(range) => Some(format!("It has {} digits.", spell(range))),
        _ => None,
    });
    let condition = match &field.presence {
        Presence::When(Condition { field, .. }) => {
            Some(format!("It must be there exactly when `{}` calls for it.", layout[*field].name))
        }
        Presence::Optional(Some(Condition { field, .. })) => {
            Some(format!("It may be there only when `{}` allows it.", layout[*field].name))
        }
        _ => None,
    };
    let constraints = contents::constraints(&field.contents).into_iter();
    constraints.chain(limits).chain(condition).chain(treated(&field.treatment)).collect()
}

/// The local variables of one function, clear of the names that the emitter uses itself.
pub(super) struct Locals {
    namespace: Namespace,
    names: HashMap<(Identifier, &'static str), Identifier>,
}

impl Locals {
    pub(super) fn new() -> Self {
        let mut namespace = Namespace::default();
        // Clippy refuses the last three as the names of variables.
        for own in "input output word value start total pointers foo baz quux".split(' ') {
            namespace.claim(Case::Snake, own);
        }
        Self { namespace, names: HashMap::new() }
    }

    /// The variable for some `aspect` of `field`, such as its length. With none, for its value.
    pub(super) fn get(&mut self, field: &Identifier, aspect: &'static str) -> Identifier {
        let claim = || self.namespace.claim(Case::Snake, &format!("{}-{aspect}", field.as_str()));
        self.names.entry((field.clone(), aspect)).or_insert_with(claim).clone()
    }
}

/// Whether `tested` passes `test`.
pub(super) fn condition(scope: &Scope, tested: TokenStream, test: &Test) -> TokenStream {
    let values: Vec<_> = match test {
        Test::IsSet => return tested,
        Test::Numbers(numbers) => {
            numbers.iter().map(|it| number(*it)).map(|it| quote!(#it)).collect()
        }
        Test::Values(id, places) => {
            places.iter().map(|it| contents::value(scope, *id, *it)).collect()
        }
    };
    match values.as_slice() {
        [only] => quote!(#tested == #only),
        _ => quote!([#(#values),*].contains(&#tested)),
    }
}

pub(super) fn items(scope: &Scope, definition: &Definition, layout: &Layout) -> TokenStream {
    let members = &layout.members;
    let name = &definition.path.name;
    let summary = format!("The layout {}.", code(&definition.docs.spelling));
    let drawing = (!members.is_empty()).then(|| fenced(&diagram::draw(layout)));
    let details: Vec<_> = drawing.into_iter().chain(members.iter().flat_map(footnotes)).collect();
    let docs = scope.type_docs(name, &definition.docs, &summary, &details, true);
    let parts: Vec<_> = layout.parts().collect();
    let field = |part: &Part| {
        let name = &layout[part.id()].name;
        let summary = format!("The field {}.", code(&part.docs().spelling));
        let limits = Some(limits(layout, *part).join(" ")).filter(|it| !it.is_empty());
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
    quote! {
        #docs
        #[derive(Clone, Copy, Debug, #default PartialEq, Eq, Hash)]
        pub struct #named #body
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
            let hidden = figure.slots.iter().filter(|slot| !matches!(slot.role, Role::Value(..)));
            let slots = hidden
                .filter_map(|it| note(code(&it.docs.spelling), &it.docs, it.treatment.as_ref()));
            let title = format!("Octet {}", figure.octets.join(", "));
            note(title, &figure.docs, None).into_iter().chain(slots).collect()
        }
        Member::Filler { docs, .. } | Member::Literal { docs, .. } => {
            note(code(&docs.spelling), docs, None).into_iter().collect()
        }
        Member::Field(_) | Member::Pointers(_) => Vec::new(),
    }
}

fn serialize(layout: &Layout) -> TokenStream {
    let entry = |part: Part| {
        let FieldName { name, key } = &layout[part.id()];
        match part {
            Part::Bits(..) => quote!(map.serialize_entry(#key, &self.#name)?;),
            Part::Field(Field { presence: Presence::Always, contents, .. }) => {
                let value = contents::serialized(contents, &Place::field(name));
                quote!(map.serialize_entry(#key, #value)?;)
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
