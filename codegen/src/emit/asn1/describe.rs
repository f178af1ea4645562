//! What the documentation says about constraints and members.

use proc_macro2::TokenStream;

use super::Emitter;
use crate::emit::docs::code;
use crate::model::asn1::{Kind, Member, Presence, Ranges, Type};
use crate::source::Span;

/// How much of an unchecked constraint is quoted.
const QUOTED_CHARACTERS: usize = 100;

impl Emitter<'_> {
    /// A paragraph for each constraint of `ty`, and for each that is not tested.
    pub(super) fn describe(self, ty: &Type) -> Vec<String> {
        let limit = |what: &str, ranges: &Ranges| {
            (!ranges.is_all()).then(|| format!("{what}: `{ranges}`."))
        };
        let (limit, caveat) = match &ty.kind {
            Kind::Integer(integer) => {
                let narrowed = integer
                    .primitive()
                    .zip(integer.range.hull())
                    .is_some_and(|(it, (low, high))| !it.holds(low) || !it.holds(high));
                (
                    limit("Range", &integer.range)
                        .into_iter()
                        .chain(
                            narrowed.then(|| {
                                "A value that needs more than 64 bits is refused.".to_owned()
                            }),
                        )
                        .collect(),
                    None,
                )
            }
            Kind::Octets { size } | Kind::Bits { size, .. } | Kind::List { size, .. } => {
                (Vec::from_iter(limit("Size", size)), None)
            }
            Kind::Text(text) => (Vec::from_iter(limit("Size", &text.size)), text.string.caveat),
            Kind::Real => {
                (Vec::new(), Some("the contents octets of the REAL, which are kept as they are"))
            }
            _ => (Vec::new(), None),
        };
        limit
            .into_iter()
            .chain(caveat.map(|it| format!("Not enforced: {it}.")))
            .chain(self.unchecked(&ty.unchecked))
            .collect()
    }

    pub(super) fn unchecked(self, constraints: &[Span]) -> Vec<String> {
        let quote = |span: &Span| {
            let words: Vec<_> = self
                .scope
                .model
                .sources
                .text(*span)
                .split_whitespace()
                .take(QUOTED_CHARACTERS)
                .collect();
            let mut text = words.join(" ");
            if let Some((cut, _)) = text.char_indices().nth(QUOTED_CHARACTERS) {
                text.replace_range(cut.., "…");
            }
            format!("Not enforced: {}", code(&text))
        };
        constraints.iter().map(quote).collect()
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
