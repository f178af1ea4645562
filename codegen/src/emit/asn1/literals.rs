//! Numbers, ranges, tags and codes as Rust literals.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use ringback_model::asn1::{Key, Primitive, Ranges, Tag, TagClass, oid_contents};

pub(super) fn number(number: impl Into<i128>) -> TokenStream {
    let number = number.into();
    let digits = Literal::u128_unsuffixed(number.unsigned_abs());
    match number {
        i128::MIN => quote!(i128::MIN),
        i128::MAX => quote!(i128::MAX),
        _ if number < 0 => quote!(-#digits),
        _ => quote!(#digits),
    }
}

pub(super) fn count(count: usize) -> Literal {
    Literal::usize_unsuffixed(count)
}

pub(super) fn octets(octets: impl IntoIterator<Item = u8>) -> TokenStream {
    let octets = octets.into_iter().map(Literal::u8_unsuffixed);
    quote!([#(#octets),*])
}

pub(super) fn tag(tag: Tag) -> TokenStream {
    let number = Literal::u32_unsuffixed(tag.number);
    match (tag.class, tag.number) {
        (TagClass::Universal, 1) => quote!(ber::BOOLEAN),
        (TagClass::Universal, 2) => quote!(ber::INTEGER),
        (TagClass::Universal, 3) => quote!(ber::BIT_STRING),
        (TagClass::Universal, 4) => quote!(ber::OCTET_STRING),
        (TagClass::Universal, 5) => quote!(ber::NULL),
        (TagClass::Universal, 6) => quote!(ber::OBJECT_IDENTIFIER),
        (TagClass::Universal, 10) => quote!(ber::ENUMERATED),
        (TagClass::Universal, 16) => quote!(ber::SEQUENCE),
        (TagClass::Universal, 17) => quote!(ber::SET),
        (TagClass::Universal, _) => quote!(ber::universal(#number)),
        (TagClass::Application, _) => quote!(ber::application(#number)),
        (TagClass::Context, _) => quote!(ber::context(#number)),
        (TagClass::Private, _) => quote!(ber::private(#number)),
    }
}

/// The runtime's `Bounds` for `ranges` of `primitive`, or of `i128` if that is `None`.
pub(super) fn values(ranges: &Ranges, primitive: Option<Primitive>) -> TokenStream {
    let (min, max) = primitive.map_or((i128::MIN, i128::MAX), |it| (it.min, it.max));
    bounds(ranges, min, max)
}

/// A size past 32 bits is taken as no bound, so that the code suits every target.
pub(super) fn sizes(ranges: &Ranges) -> TokenStream {
    let max = i128::from(u32::MAX);
    bounds(&Ranges::of(ranges.iter().map(|(low, high)| (low.min(max), high))), 0, max)
}

pub(super) fn characters(ranges: &Ranges) -> TokenStream {
    if ranges.is_all() {
        return quote!(..);
    }
    let scalars = ranges.intersection(&Ranges::of([(0, 0xd7ff), (0xe000, 0x10_ffff)]));
    let character =
        |number| u32::try_from(number).ok().and_then(char::from_u32).unwrap_or_default();
    let ranges = scalars.iter().map(|(low, high)| (character(low), character(high)));
    match ranges.map(|(low, high)| quote!(#low..=#high)).collect::<Vec<_>>().as_slice() {
        [only] => only.clone(),
        ranges => quote!([#(#ranges),*]),
    }
}

fn bounds(ranges: &Ranges, min: i128, max: i128) -> TokenStream {
    let ranges: Vec<_> = ranges.intersection(&Ranges::between(min, max)).iter().collect();
    let closed = |&(low, high): &(i128, i128)| {
        let (low, high) = (number(low), number(high));
        quote!(#low..=#high)
    };
    match ranges.as_slice() {
        [only] if *only == (min, max) => quote!(..),
        [(low, high)] if *high == max => {
            let low = number(*low);
            quote!(#low..)
        }
        [only] => closed(only),
        _ => {
            let ranges = ranges.iter().map(closed);
            quote!([#(#ranges),*])
        }
    }
}

pub(super) fn oid(arcs: &[u128]) -> TokenStream {
    octets(oid_contents(arcs))
}

pub(super) fn code(code: &Key) -> TokenStream {
    match code {
        Key::Local(local) => {
            let local = number(*local);
            quote!(rt::Code::Local(#local))
        }
        Key::Global(arcs) => {
            let contents = oid(arcs);
            quote!(rt::Code::Global(rt::Oid::checked(&#contents)))
        }
    }
}

pub(super) fn code_pattern(code: &Key) -> TokenStream {
    let (variant, value) = match code {
        Key::Local(local) => (quote!(Local), number(*local)),
        Key::Global(arcs) => (quote!(Global), oid(arcs)),
    };
    quote!(ber::Key::#variant(#value))
}
