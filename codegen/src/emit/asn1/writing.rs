//! The statements that write one use of a type.

use proc_macro2::TokenStream;
use quote::quote;
use ringback_model::asn1::{Kind, Type};

use super::Emitter;
use super::cursor::{Cursor, Tags};
use super::types::write_key;

/// A value to be written.
pub(super) enum Place {
    /// Such as `self.hour`.
    Owned(TokenStream),
    /// A reference called `value`.
    Bound,
}

impl Place {
    pub(super) fn receiver(&self) -> TokenStream {
        match self {
            Self::Owned(place) => place.clone(),
            Self::Bound => quote!(value),
        }
    }

    fn copied(&self) -> TokenStream {
        match self {
            Self::Owned(place) => place.clone(),
            Self::Bound => quote!(*value),
        }
    }

    fn borrowed(&self) -> TokenStream {
        match self {
            Self::Owned(place) => quote!(&#place),
            Self::Bound => quote!(value),
        }
    }
}

impl Emitter<'_> {
    pub(super) fn write(self, ty: &Type, tags: &Tags, place: &Place, to: Cursor) -> TokenStream {
        let (tag, copied, borrowed) = (&tags.own, place.copied(), place.borrowed());
        // One explicit tag around a CHOICE.
        let wraps_short = matches!((&ty.kind, &ty.tags[..]), (Kind::Defined(id), [_])
            if self.model.natural_tag(&ty.kind).is_none() && !self.model.keeps_octets(*id) && self.model[*id].storage.short_contents.is_some());
        tags.around(to.short(wraps_short), |w| {
            let call = match &ty.kind {
                Kind::Null => quote!(#w.null(#tag)),
                Kind::Boolean => quote!(#w.boolean(#tag, #copied)),
                Kind::Oid => quote!(#w.oid(#tag, #borrowed)),
                Kind::RelativeOid => quote!(#w.relative_oid(#tag, #borrowed)),
                Kind::Real => quote!(#w.octets(#tag, #borrowed, ..)),
                Kind::Any | Kind::Opaque | Kind::Open { .. } => quote!(#w.any(#borrowed)),
                Kind::Code => quote!(#w.key(ber::INTEGER, ber::OBJECT_IDENTIFIER, #borrowed)),
                Kind::Key { form, range, .. } => write_key(w, *form, range, tag, &borrowed),
                Kind::Defined(id) => {
                    let (value, get) =
                        (place.receiver(), self.is_nested(ty).then(|| quote!(.get())));
                    match self.model.as_coded_result(*id) {
                        Some(pair) => return self.write_coded_result(pair, tag, place, w),
                        None if self.keeps_tag(ty, tags) => quote!(#value #get.write(#w)),
                        None => quote!(#value #get.write_as(#w, #tag)),
                    }
                }
                kind => {
                    let (method, constraints) = self.constrained(ty);
                    let is_primitive =
                        matches!(kind, Kind::Integer(it) if it.primitive().is_some());
                    let value = if is_primitive { copied } else { borrowed };
                    quote!(#w.#method(#tag, #value, #constraints))
                }
            };
            quote!(#call?;)
        })
    }
}
