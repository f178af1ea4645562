//! The methods of a field that carries different types, or one segment of a value.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use ringback_model::data::{CarriedCase, Contents, Field, FieldPath, SegmentEnd, Segmentation};

use super::conditions::Fields;
use super::{contents, number, optional};
use crate::emit::docs::code;

pub(super) fn methods(fields: &Fields, field: &Field) -> TokenStream {
    let cases = (!field.cases.is_empty()).then(|| cases(fields, field));
    let segments =
        field.segmentation.as_ref().map(|segmentation| segments(fields, field, segmentation));
    quote!(#cases #segments)
}

/// Serializes `field` as its segment or its case, or else by the statement `otherwise`.
pub(super) fn serialize(
    field: &Field,
    name: &impl ToTokens,
    key: &str,
    mut otherwise: TokenStream,
) -> TokenStream {
    if field.is_tag_tested {
        otherwise = quote!(map.serialize_entry(#key, &wire::OrOctets(&self.#name))?;);
    }
    let segment = field
        .segmentation
        .iter()
        .map(|segmentation| (&segmentation.accessor, quote!(&wire::Hex(value.octets))));
    let cases = field.cases.iter().map(|case| {
        (
            &case.accessor,
            if case.carried.is_some() { quote!(&value) } else { quote!(&wire::Hex(value)) },
        )
    });
    let (accessors, values): (Vec<_>, Vec<_>) = segment.chain(cases).unzip();
    if accessors.is_empty() {
        return otherwise;
    }
    quote! {
        #(if let ::core::option::Option::Some(value) = self.#accessors() {
            map.serialize_entry(#key, #values)?;
        } else)* { #otherwise }
    }
}

/// The octets of `field`, in a function that gives `None` if it has none.
fn octets(fields: &Fields, field: &Field) -> TokenStream {
    let name = &fields.layout[field.id].name;
    if matches!(field.contents, Contents::Carried(_)) {
        quote!(self.#name.octets()?)
    } else {
        quote!(self.#name)
    }
}

fn cases(fields: &Fields, field: &Field) -> TokenStream {
    // No name from a spec starts with an underscore.
    let selector = format_ident!("_case_of_{}", fields.layout[field.id].name.as_str());
    let conditions = field.cases.iter().map(|case| fields.condition(&case.condition));
    let octets = octets(fields, field);
    let accessor = |(place, case): (usize, &CarriedCase)| {
        let summary = format!(
            "The field {}, if it is the case {}.",
            code(&field.docs.spelling),
            code(&case.docs.spelling)
        );
        let docs = fields.scope.docs(&case.accessor, &case.docs, &summary, &[]);
        let (name, place) = (&case.accessor, number(place as u64));
        let (ty, value) = match &case.carried {
            Some(carried) => {
                let ty = contents::type_of(fields.scope, carried);
                (
                    quote!(rt::layout::Carried<'a, #ty>),
                    quote!(rt::layout::Carried::from_octets(#octets)),
                )
            }
            None => (quote!(&'a [u8]), octets.clone()),
        };
        quote! {
            #docs
            pub fn #name(&self) -> ::core::option::Option<#ty> {
                (self.#selector()? == #place).then_some(#value)
            }
        }
    };
    let accessors = field.cases.iter().enumerate().map(accessor);
    quote! {
        #(#accessors)*

        fn #selector(&self) -> ::core::option::Option<usize> {
            [#(#conditions),*].iter().position(|holds| *holds)
        }
    }
}

fn segments(fields: &Fields, field: &Field, segmentation: &Segmentation) -> TokenStream {
    let Segmentation { accessor, whole_accessor, whole, first, end: (end, teller), key } =
        segmentation;
    let value = |path: &FieldPath| match fields.value(path) {
        (value, true) => quote!(#value?),
        (value, false) => value,
    };
    let type_of = |path: &FieldPath| {
        path.contents
            .as_ref()
            .map_or_else(|| quote!(bool), |held| contents::type_of(fields.scope, held))
    };
    let (key_types, key) = (key.iter().map(type_of), key.iter().map(value));
    let (first, told) = (optional(first.as_ref().map(value)), value(teller));
    let is_wide = matches!(teller.contents, Some(Contents::Number { bits: 33.., .. }));
    let (remaining, is_last) = match end {
        SegmentEnd::Remaining => {
            (Some(if is_wide { quote!(told) } else { quote!(told.into()) }), quote!(told == 0))
        }
        SegmentEnd::More => (None, quote!(!told)),
        SegmentEnd::Last => (None, quote!(told)),
    };
    let (remaining, octets, whole) =
        (optional(remaining), octets(fields, field), contents::type_of(fields.scope, whole));
    let segment_docs =
        format!(" The segment in {}, unless that holds a whole value.", code(&field.docs.spelling));
    let whole_docs = format!(
        " What the octets of all segments in {} are, once they are joined.",
        code(&field.docs.spelling)
    );
    quote! {
        #[doc = #segment_docs]
        #[allow(clippy::type_complexity)]
        pub fn #accessor(&self) -> ::core::option::Option<rt::layout::Segment<'a, (#(#key_types,)*)>> {
            let told = #told;
            wire::segment((#(#key,)*), #first, #remaining, #is_last, #octets)
        }

        #[doc = #whole_docs]
        pub const fn #whole_accessor(octets: &'a [u8]) -> rt::layout::Carried<'a, #whole> {
            rt::layout::Carried::from_octets(octets)
        }
    }
}
