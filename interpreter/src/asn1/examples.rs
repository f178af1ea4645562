//! Which type each `example` in an ASN.1 module is an encoding of.

use ringback_model::asn1::{Model, Shape};
use ringback_model::source::Span;
use ringback_model::{Docs, ModuleId};
use ringback_runtime::ErrorKind;

use super::plan::{self, Planner};
use super::read::decode_use;
use crate::Spec;
use crate::examples::Examples;

/// An example of a member has the member's tag. That of an operation is of its argument, and that
/// of an error of its parameter.
pub(crate) fn check_examples(
    spec: &Spec,
    model: &Model,
    module: ModuleId,
    examples: &mut Examples,
) {
    let Some(contents) = model.contents(module) else { return };
    for &id in &contents.types {
        let definition = &model[id];
        if !definition.is_member && !matches!(model[model.unaliased(id)].shape, Shape::Table(_)) {
            check(spec, &spec.asn1.definition(id).ty, &definition.docs, definition.span, examples);
        }
        if let Shape::Choice(members) | Shape::Sequence(members) | Shape::Set(members) =
            &definition.shape
            && let Some(planned) = spec.asn1.members(id)
        {
            for (member, planned) in members.list.iter().zip(&planned.list) {
                check(spec, &planned.ty, &member.docs, member.span, examples);
            }
        }
    }
    for remote in contents.remotes.iter().filter(|remote| !remote.docs.notes.examples.is_empty()) {
        if let (Some(ty), Some(span)) = (remote.carries.ty(), remote.docs.excerpt) {
            check(spec, &Planner { model, owner: None }.ty(ty), &remote.docs, span, examples);
        }
    }
}

fn check(spec: &Spec, ty: &plan::Type, docs: &Docs, span: Span, examples: &mut Examples) {
    examples.check(spec, docs, span, |decoder, octets| {
        match decode_use(decoder, ty, &docs.spelling, octets, 0)?.1 {
            size if size == octets.len() => Ok(()),
            size => Err(decoder.fault(ErrorKind::TrailingOctets, size as u64)),
        }
    });
}
