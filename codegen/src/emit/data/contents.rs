//! The type of each kind of contents, and the calls that read, write and serialize it.

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::data::{Codes, Contents, Digits, Id, List, Packing, escaped, largest};

use super::{Scope, hex, number, optional, order, range, signed, spell, unsigned};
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
        Contents::Signed { bits, .. } => signed(*bits),
        Contents::Array(octets) => {
            let octets = number(*octets as u64);
            quote!([u8; #octets])
        }
        Contents::Octets { .. } | Contents::ExtensionOctets { .. } => quote!(&'a [u8]),
        Contents::Text { .. } => quote!(&'a str),
        Contents::Septets { .. } => quote!(rt::layout::Septets<'a>),
        Contents::Digits(_) => quote!(rt::layout::Digits<'a>),
        Contents::List(List { item, .. }) => {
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

/// What earlier bits say about a field, as the names of locals.
#[derive(Default)]
pub(super) struct Known {
    pub(super) count: Option<TokenStream>,
    pub(super) odd: Option<TokenStream>,
    pub(super) first_digit: Option<TokenStream>,
    pub(super) half_octets: Option<TokenStream>,
}

/// A `Result` of reading from `input`.
pub(super) fn read(scope: &Scope, contents: &Contents, known: Known) -> TokenStream {
    match contents {
        Contents::Named(id) if let Some(bits) = narrow_enum(scope, *id) => {
            quote!(input.code(#bits))
        }
        Contents::Signed { bits, low_first } => {
            let (bits, order) = (number(*bits), order(*low_first));
            quote!(input.signed(#bits, #order))
        }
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
        Contents::Text { stops, is_ended, is_utf8, size: codes } => {
            let (method, size) = (text_coding(*is_utf8), size(codes));
            let read = quote!(input.#method(#stops, #size));
            if *is_ended { quote!(input.ended(|input| #read)) } else { read }
        }
        Contents::Septets { size: codes } => {
            let count = (known.count.map(|count| quote!(Exactly(#count))))
                .or(known.half_octets.map(|halves| quote!(HalfOctets(#halves))))
                .unwrap_or_else(|| quote!(Unknown));
            let size = size(codes);
            quote!(input.septets(wire::SeptetCount::#count, #size))
        }
        Contents::Digits(digits) => read_digits(digits, known),
        Contents::List(list) => match list_rules(scope, list) {
            Some(rules) => {
                let count = optional(
                    list.fixed_count().map(number).map(|count| quote!(#count)).or(known.count),
                );
                quote!(input.ruled_list(#count, #rules))
            }
            None => {
                let end = optional_octet(list.end);
                quote!(input.list(#end))
            }
        },
        Contents::Carried(_) => quote!(input.carried()),
        Contents::CarriedList(_) => quote!(input.carried_list()),
    }
}

fn read_digits(digits: &Digits, known: Known) -> TokenStream {
    let count = digits.count.map(number).map(|count| quote!(#count)).or(known.count);
    let size = size(&digits.size);
    if let Some(packing) = packing(digits) {
        let count = (count.map(|count| quote!(Exactly(#count))))
            .or(known.odd.map(|odd| quote!(Odd(#odd))))
            .unwrap_or_else(|| quote!(Unknown));
        let first = optional(known.first_digit);
        return quote!(input.packed(#first, wire::DigitCount::#count, #packing, #size));
    }
    let count = count
        .or(known.odd.map(|odd| quote!(input.half_octets(#odd))))
        .unwrap_or_else(|| quote!(input.len()));
    let (method, alphabet) = (coding(digits.packing.is_some()), alphabet(digits.decimal));
    quote!(input.#method(#count, #alphabet, #size))
}

/// How `digits` are packed, unless that is as plain BCD or not at all.
pub(super) fn packing(digits: &Digits) -> Option<TokenStream> {
    let Packing { is_telephony, filler, ends_at_filler, has_first_apart } =
        digits.packing.filter(|packing| *packing != Packing::default())?;
    let (highest, filler) = (number(digits.highest()), hex(filler.into()));
    Some(quote! {
        wire::Packing {
            is_telephony: #is_telephony,
            highest: #highest,
            filler: #filler,
            ends_at_filler: #ends_at_filler,
            has_first_apart: #has_first_apart,
        }
    })
}

/// What `list` must keep to, if that is more than having sound items up to any end.
pub(super) fn list_rules(scope: &Scope, list: &List) -> Option<TokenStream> {
    let data = &scope.model.data;
    let mut rules: Vec<_> = list.size.iter().map(range).map(|size| quote!(size: #size)).collect();
    rules.extend(list.is_counted.then(|| quote!(is_counted: true)));
    if let Some(required) = &list.required {
        let kinds = data.enum_(required.kind)?;
        let values = required.places.iter().map(|place| &kinds.values[*place]);
        let (codes, keys): (Vec<_>, Vec<_>) =
            values.filter_map(|value| Some((hex(value.code?), &value.docs.spelling))).unzip();
        let field = required
            .field
            .zip(data.layout(list.item))
            .map(|(field, item)| &item[field].name)
            .into_iter();
        rules.push(quote!(required: &[#((#codes, &#keys)),*], code: |item| wire::Coded::to_bits(item #(.#field)*.kind())));
    }
    if rules.is_empty() {
        return None;
    }
    let end = list.end.map(|end| optional_octet(Some(end))).into_iter();
    let (item, lifetime) =
        (scope.path(&data[list.item].path), data[list.item].shape.borrows.then(|| quote!(<'_>)));
    Some(
        quote!(&wire::ListRules::<#item #lifetime> { #(end: #end,)* #(#rules,)* ..wire::ListRules::NONE }),
    )
}

/// The width of `id`, if it is an enum of less than whole octets.
fn narrow_enum(scope: &Scope, id: Id) -> Option<proc_macro2::Literal> {
    scope.model.data.enum_(id)?.bits.filter(|bits| bits % 8 != 0).map(number)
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

/// A `Result` of writing to `output`. Earlier bits tell the size of the contents if `is_counted`.
pub(super) fn write(
    scope: &Scope,
    contents: &Contents,
    place: &Place,
    is_counted: bool,
) -> TokenStream {
    let (Place { value, reference }, slice) = (place, place.slice());
    match contents {
        Contents::Named(id) if let Some(bits) = narrow_enum(scope, *id) => {
            quote!(output.code(#value, #bits))
        }
        Contents::Signed { bits, low_first } => {
            let (bits, order) = (number(*bits), order(*low_first));
            quote!(output.signed(#value, #bits, #order))
        }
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
        Contents::Text { stops, is_ended, is_utf8, size: codes } => {
            let (method, size) = (text_coding(*is_utf8), size(codes));
            let write = quote!(output.#method(#slice, #stops, #size));
            if *is_ended { quote!(output.ended(#stops, |output| #write)) } else { write }
        }
        Contents::Septets { size: codes } => {
            let size = size(codes);
            quote!(output.septets(#value, #is_counted, #size))
        }
        Contents::Digits(digits) => {
            let size = size(&digits.count.map(|count| count..=count).or(digits.size.clone()));
            let (method, alphabet) = (coding(digits.packing.is_some()), alphabet(digits.decimal));
            match packing(digits) {
                Some(packing) => quote!(output.packed(#value, #packing, #size)),
                None => quote!(output.#method(#value, #alphabet, #size)),
            }
        }
        Contents::List(list) => match list_rules(scope, list) {
            Some(rules) => quote!(output.ruled_list(#reference, #rules)),
            None => {
                let end = optional_octet(list.end);
                quote!(output.list(#reference, #end))
            }
        },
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
pub(super) fn constraints(scope: &Scope, contents: &Contents) -> Vec<String> {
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
        Contents::Signed { bits, .. } if *bits < 8 || !bits.is_power_of_two() => {
            vec![format!("It has {bits} bits, with its sign.")]
        }
        Contents::Text { stops, is_utf8, size, .. } => {
            let stops =
                (!stops.is_empty()).then(|| format!("It has none of {}.", code(&escaped(stops))));
            sized(size, if *is_utf8 { "octets of UTF-8" } else { "characters" })
                .into_iter()
                .chain(stops)
                .collect()
        }
        Contents::Septets { size } => sized(size, "septets").into_iter().collect(),
        Contents::Digits(Digits { packing, decimal, count, size }) => {
            let coding = match packing {
                Some(Packing { is_telephony: true, .. }) => "TBCD",
                Some(_) => "BCD, low half first",
                None => "IA5 characters",
            };
            let which = if *decimal { "Decimal digits" } else { "Digits" };
            let size = sized(&count.map(|count| count..=count).or(size.clone()), "digits");
            [format!("{which}, sent as {coding}.")].into_iter().chain(size).collect()
        }
        Contents::List(list) => {
            let required = list.required.as_ref().and_then(|required| {
                let kinds = scope.model.data.enum_(required.kind)?;
                let names: Vec<_> = required
                    .places
                    .iter()
                    .map(|place| code(&kinds.values[*place].docs.spelling))
                    .collect();
                Some(format!("It must have {}.", names.join(", ")))
            });
            sized(&list.size, "items").into_iter().chain(required).collect()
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

fn text_coding(is_utf8: bool) -> TokenStream {
    if is_utf8 { quote!(utf8) } else { quote!(text) }
}

fn alphabet(decimal: bool) -> TokenStream {
    if decimal { quote!(wire::Alphabet::Decimal) } else { quote!(wire::Alphabet::Any) }
}

pub(super) fn optional_octet(octet: Option<u8>) -> TokenStream {
    optional(octet.map(|octet| hex(octet.into())))
}
