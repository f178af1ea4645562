//! Checking that each `example` in a spec decodes.

use ringback_model::diagnostic::{Code, Diagnostics};
use ringback_model::source::{Origin, Span};
use ringback_model::{Docs, Model};

use crate::codec::Scope;
use crate::decoder::{Decoder, Tolerance};
use crate::{Fault, Spec, asn1, layout};

/// How many octets of an example its diagnostic quotes.
const QUOTED_OCTETS: usize = 24;

pub(crate) fn check(spec: &Spec, model: &Model, diagnostics: &mut Diagnostics) {
    let mut examples = Examples { diagnostics };
    for module in model.modules.ids().filter(|id| model.modules[*id].origin == Origin::User) {
        asn1::check_examples(spec, &model.asn1, module, &mut examples);
        layout::check_examples(spec, module, &mut examples);
    }
}

pub(crate) struct Examples<'d> {
    diagnostics: &'d mut Diagnostics,
}

impl Examples<'_> {
    /// Reports each example in `docs` that `decode` refuses, or in which it finds a faulty part.
    /// The item that they belong to stands at `span`.
    pub(crate) fn check<'s>(
        &mut self,
        spec: &'s Spec,
        docs: &Docs,
        span: Span,
        decode: impl Fn(&mut Decoder<'_, 's>, &[u8]) -> Result<(), Fault>,
    ) {
        let scope = Scope::new(spec);
        for octets in &docs.notes.examples {
            let mut decoder = Decoder::new(&scope, Tolerance::Lenient);
            let refusal = decode(&mut decoder, octets).err();
            let Some(fault) = decoder.faults.into_iter().next().or(refusal) else { continue };
            let mut shown: Vec<_> =
                octets.iter().take(QUOTED_OCTETS).map(|octet| format!("{octet:02x}")).collect();
            shown.extend((octets.len() > QUOTED_OCTETS).then(|| "…".to_owned()));
            let message =
                format!("the example \"{}\" does not fit `{}`", shown.join(" "), docs.spelling);
            self.diagnostics.push(Code::BAD_EXAMPLE.error(span, message).label(fault.to_string()));
        }
    }
}
