//! The type of each kind of contents, and the calls that read, write and serialize it.

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::data::{Codes, Contents, Id, largest};

use super::{Scope, hex, number, order, range, spell, unsigned};
use crate::emit::docs::code;

pub(super) fn named(scope: &Scope, id: Id) -> TokenStream {
    let definition = &scope.model.data[id];
    let lifetime = definition.shape.borrows.then(|| quote!(<'a>));
    let path = scope.path(&definition.path);
    quote!(#path #lifetime)
}

/// A value of the enum `id`, by its place.
pub(super) fn value(scope: &Scope, id: Id, place: usize) -> TokenStream {
    let path = scope.path(&scope.model.data[id].path);
    let name = scope.model.data.enum_(id).map(|body| &body.values[place].name);
    quote!(#path::#name)
}

pub(in crate::emit) fn type_of(scope: &Scope, contents: &Contents) -> TokenStream {
    match contents {
        Contents::Named(id) | Contents::Decimal(id) => named(scope, *id),
        Contents::Embedded(item) => {
            let definition = &scope.model.asn1[item.named];
            let path = scope.path(&definition.path);
            let lifetime = definition.storage.borrows.then(|| quote!(<'a>));
            quote!(#path #lifetime)
        }
        Contents::Number { bits, .. } => unsigned(*bits),
        Contents::Array(octets) => {
            let octets = number(*octets as u64);
            quote!([u8; #octets])
        }
        Contents::Octets { .. } | Contents::ExtensionOctets { .. } => quote!(&'a [u8]),
        Contents::Text { .. } => quote!(&'a str),
        Contents::Digits { .. } => quote!(rt::layout::Digits<'a>),
        Contents::List { item, .. } => {
            let item = named(scope, *item);
            quote!(rt::layout::List<'a, #item>)
        }
        Contents::Carried(item) => {
            let item = type_of(scope, item);
            quote!(rt::layout::Carried<'a, #item>)
        }
        Contents::CarriedList(item) => {
            let item = type_of(scope, &Contents::Embedded(*item));
            quote!(rt::layout::CarriedList<'a, #item>)
        }
    }
}

/// What earlier bits say about the digits in a field, as the names of locals.
#[derive(Default)]
pub(super) struct Known {
    pub(super) count: Option<TokenStream>,
    pub(super) odd: Option<TokenStream>,
}

/// A `Result` of reading from `input`.
pub(super) fn read(contents: &Contents, known: Known) -> TokenStream {
    match contents {
        Contents::Named(_) => quote!(input.read()),
        Contents::Embedded(_) => quote!(input.embedded()),
        Contents::Decimal(_) => quote!(input.decimal()),
        Contents::Number { bits, low_first, range: codes } => {
            let (bits, order, range) = (number(*bits), order(*low_first), range(codes));
            quote!(input.number(#bits, #order, #range))
        }
        Contents::Array(_) => quote!(input.array()),
        Contents::Octets { size: codes } => {
            let size = size(codes);
            quote!(input.octets(#size))
        }
        Contents::ExtensionOctets { bit, last } => {
            let bit = number(*bit);
            quote!(input.extension(#bit, #last))
        }
        Contents::Text { stops, size: codes } => {
            let size = size(codes);
            quote!(input.text(#stops, #size))
        }
        Contents::Digits { packed, decimal, count, size: codes } => {
            let count = (count.map(number).map(|count| quote!(#count)).or(known.count))
                .or(known.odd.map(|odd| quote!(input.half_octets(#odd))))
                .unwrap_or_else(|| quote!(input.len()));
            let (method, alphabet, size) = (coding(*packed), alphabet(*decimal), size(codes));
            quote!(input.#method(#count, #alphabet, #size))
        }
        Contents::List { end, .. } => {
            let end = optional_octet(*end);
            quote!(input.list(#end))
        }
        Contents::Carried(_) => quote!(input.carried()),
        Contents::CarriedList(_) => quote!(input.carried_list()),
    }
}

/// A value to write: an expression for the value itself, and one for a reference to it.
pub(super) struct Place {
    value: TokenStream,
    reference: TokenStream,
}

impl Place {
    pub(super) fn field(name: impl quote::ToTokens) -> Self {
        Self { value: quote!(self.#name), reference: quote!(&self.#name) }
    }

    /// What a pattern has bound, by reference, to `value`.
    pub(super) fn bound() -> Self {
        Self { value: quote!(*value), reference: quote!(value) }
    }

    /// For an argument that is a slice, which a reference to one also serves for.
    fn slice(&self) -> &TokenStream {
        if self.reference.clone().into_iter().count() == 1 { &self.reference } else { &self.value }
    }
}

/// A `Result` of writing to `output`.
pub(super) fn write(contents: &Contents, place: &Place) -> TokenStream {
    let (Place { value, reference }, slice) = (place, place.slice());
    match contents {
        Contents::Named(_) => quote!(output.write(#reference)),
        Contents::Embedded(_) => quote!(output.embedded(#reference)),
        Contents::Decimal(_) => quote!(output.decimal(#value)),
        Contents::Number { bits, low_first, range: codes } => {
            let (bits, order, range) = (number(*bits), order(*low_first), range(codes));
            quote!(output.number(#value, #bits, #order, #range))
        }
        Contents::Array(_) => quote!(output.octets(#reference, wire::ANY_SIZE)),
        Contents::Octets { size: codes } => {
            let size = size(codes);
            quote!(output.octets(#slice, #size))
        }
        Contents::ExtensionOctets { bit, last } => {
            let bit = number(*bit);
            quote!(output.extension(#slice, #bit, #last))
        }
        Contents::Text { stops, size: codes } => {
            let size = size(codes);
            quote!(output.text(#slice, #stops, #size))
        }
        Contents::Digits { packed, decimal, count, size: codes } => {
            let size = size(&count.map(|count| count..=count).or(codes.clone()));
            let (method, alphabet) = (coding(*packed), alphabet(*decimal));
            quote!(output.#method(#value, #alphabet, #size))
        }
        Contents::List { end, .. } => {
            let end = optional_octet(*end);
            quote!(output.list(#reference, #end))
        }
        Contents::Carried(_) => quote!(output.carried(#reference)),
        Contents::CarriedList(_) => quote!(output.carried_list(#reference)),
    }
}

/// A reference to something that serializes as the contents should.
pub(super) fn serialized(contents: &Contents, place: &Place) -> TokenStream {
    let octets = match contents {
        Contents::Array(_) => &place.reference,
        Contents::Octets { .. } | Contents::ExtensionOctets { .. } => place.slice(),
        _ => return place.reference.clone(),
    };
    quote!(&wire::Hex(#octets))
}

/// The constraints that the type does not show, as sentences.
pub(super) fn constraints(contents: &Contents) -> Vec<String> {
    let sized =
        |size: &Option<Codes>, unit| size.as_ref().map(|it| format!("{} {unit}.", spell(it)));
    match contents {
        Contents::Number { bits, range, .. }
            if *range != (0..=largest(*bits)) || !bits.is_power_of_two() =>
        {
            vec![format!("Its values are {}.", spell(range))]
        }
        Contents::Octets { size } => sized(size, "octets").into_iter().collect(),
        Contents::ExtensionOctets { bit, last } => {
            vec![format!("Bit {bit} is {} in the last octet, and in no other.", u8::from(*last))]
        }
        Contents::Text { stops, size } => {
            let stops = (!stops.is_empty()).then(|| format!("It has none of {}.", code(stops)));
            sized(size, "characters").into_iter().chain(stops).collect()
        }
        Contents::Digits { packed, decimal, count, size } => {
            let coding = if *packed { "BCD, low half first" } else { "IA5 characters" };
            let which = if *decimal { "Decimal digits" } else { "Digits" };
            let size = sized(&count.map(|count| count..=count).or(size.clone()), "digits");
            [format!("{which}, sent as {coding}.")].into_iter().chain(size).collect()
        }
        _ => Vec::new(),
    }
}

fn size(size: &Option<Codes>) -> TokenStream {
    size.as_ref().map_or_else(|| quote!(wire::ANY_SIZE), range)
}

fn coding(packed: bool) -> TokenStream {
    if packed { quote!(bcd) } else { quote!(ia5) }
}

fn alphabet(decimal: bool) -> TokenStream {
    if decimal { quote!(wire::Alphabet::Decimal) } else { quote!(wire::Alphabet::Any) }
}

fn optional_octet(octet: Option<u8>) -> TokenStream {
    match octet.map(|octet| hex(octet.into())) {
        Some(octet) => quote!(::core::option::Option::Some(#octet)),
        None => quote!(::core::option::Option::None),
    }
}
