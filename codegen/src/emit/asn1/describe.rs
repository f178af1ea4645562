//! What the documentation says about constraints and members.

use proc_macro2::TokenStream;
use ringback_model::asn1::{Kind, Member, Presence, Ranges, Type};
use ringback_model::source::{Sources, Span};

use super::Emitter;
use crate::emit::docs::code;

/// How much of an unchecked constraint is quoted.
const QUOTED_CHARACTERS: usize = 100;

pub(in crate::emit) const NARROWED: &str = "A value that needs more than 64 bits is refused.";

/// Whether `ty` permits numbers that its Rust type cannot hold.
pub(in crate::emit) fn is_narrowed(ty: &Type) -> bool {
    let Kind::Integer(integer) = &ty.kind else { return false };
    (integer.primitive().zip(integer.range.hull()))
        .is_some_and(|(it, (low, high))| !it.holds(low) || !it.holds(high))
}

/// What is not tested in any type of this kind.
pub(in crate::emit) fn caveat(ty: &Type) -> Option<&'static str> {
    match &ty.kind {
        Kind::Text(text) => text.string.caveat,
        Kind::Real => Some("the form of the REAL, until its number is asked for"),
        Kind::Opaque => Some("its type, which is left out; the whole encoding is kept"),
        _ => None,
    }
}

/// The start of a constraint, on one line.
pub(in crate::emit) fn quoted(sources: &Sources, constraint: Span) -> String {
    let words: Vec<_> =
        sources.text(constraint).split_whitespace().take(QUOTED_CHARACTERS).collect();
    let mut text = words.join(" ");
    if let Some((cut, _)) = text.char_indices().nth(QUOTED_CHARACTERS) {
        text.replace_range(cut.., "…");
    }
    text
}

impl Emitter<'_> {
    /// A paragraph for each constraint of `ty`, and for each that is not tested.
    pub(super) fn describe(self, ty: &Type) -> Vec<String> {
        let limit = |what: &str, ranges: &Ranges| {
            (!ranges.is_all()).then(|| format!("{what}: `{ranges}`."))
        };
        let limit = match &ty.kind {
            Kind::Integer(integer) => limit("Range", &integer.range),
            Kind::Octets { size } | Kind::Bits { size, .. } | Kind::List { size, .. } => {
                limit("Size", size)
            }
            Kind::Text(text) => limit("Size", &text.size),
            _ => None,
        };
        (limit.into_iter())
            .chain(is_narrowed(ty).then(|| NARROWED.to_owned()))
            .chain(caveat(ty).map(|it| format!("Not enforced: {it}.")))
            .chain(self.unchecked(&ty.unchecked))
            .collect()
    }

    pub(super) fn unchecked(self, constraints: &[Span]) -> Vec<String> {
        let paragraph = |span: &Span| {
            format!("Not enforced: {}", code(&quoted(self.scope.model.sources, *span)))
        };
        constraints.iter().map(paragraph).collect()
    }

    pub(super) fn member_docs(self, member: &Member) -> TokenStream {
        let spelling = code(&member.docs.spelling);
        let summary = match (&member.ty.kind, &member.presence) {
            (Kind::Open { .. }, _) => format!("{spelling}, with the code that selects its type."),
            (_, Presence::Default(_)) => {
                format!("{spelling}, which is not sent while it has its default.")
            }
            _ => format!("{spelling}."),
        };
        self.scope.docs(&member.name, &member.docs, &summary, &self.describe(&member.ty))
    }
}
