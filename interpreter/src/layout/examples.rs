//! What each `example` in a `.spec` file is an encoding of.

use ringback_model::data::{self, Body, Contents, Layout, Member};
use ringback_model::source::Span;
use ringback_model::{Docs, ModuleId};
use ringback_runtime::ErrorKind;
use ringback_runtime::layout::wire::Reader;

use super::read::{LayoutReader, Read};
use super::read_members::{Fields, Known};
use crate::Spec;
use crate::examples::Examples;

/// An example of a type is a whole value. That of a field or an alternative is its contents, that
/// of a row of bits is its figure's octets, and that of an enum's value is its code.
pub(crate) fn check_examples(spec: &Spec, module: ModuleId, examples: &mut Examples) {
    let mut checker = Checker { spec, examples };
    let kinds: Vec<_> = (spec.data.definitions(module))
        .filter_map(|definition| match &definition.body {
            Body::Choice(choice) => choice.selector.kind(),
            _ => None,
        })
        .collect();
    // The values of a kind have the notes of the choice's rows, which are checked there.
    for id in spec.data.ids(module).filter(|id| !kinds.contains(id)) {
        checker.definition(id);
    }
}

struct Checker<'c, 'd, 's> {
    spec: &'s Spec,
    examples: &'c mut Examples<'d>,
}

impl<'s> Checker<'_, '_, 's> {
    fn definition(&mut self, id: data::Id) {
        let definition = &self.spec.data[id];
        match &definition.body {
            Body::Layout(layout) => self.members(layout, definition.span),
            Body::Enum(body) if body.bits.is_some() => {
                for value in &body.values {
                    self.check(&value.docs, definition.span, |reader, input| {
                        let (_, code) = reader.whole_enum(id, input)?;
                        let is_other = Some(code) != value.code;
                        if is_other { Err(reader.fault(ErrorKind::Unexpected, 0)) } else { Ok(()) }
                    });
                }
            }
            Body::Choice(choice) => {
                for variant in &choice.variants {
                    match &variant.contents {
                        // A message with members is a layout that has the same notes.
                        Some(Contents::Named(id)) if self.spec.data[*id].span == variant.span => {}
                        Some(contents) => self.contents(&variant.docs, variant.span, contents),
                        None => self.check(&variant.docs, variant.span, |_, _| Ok(())),
                    }
                }
            }
            Body::Alias(_) => {}
            Body::Enum(_) | Body::Map(_) | Body::Missing => return,
        }
        self.check(&definition.docs, definition.span, |reader, input| reader.named(id, input));
    }

    fn members(&mut self, layout: &'s Layout, span: Span) {
        for member in &layout.members {
            let alone = |reader: &mut LayoutReader<'_, '_, 's>, input: &mut Reader| {
                reader.member(member, &mut Fields::new(layout, input), input)
            };
            match member {
                Member::Figure(figure) => {
                    let spelling = format!("octet {}", figure.octets.join(", "));
                    self.check(&Docs { spelling, ..figure.docs.clone() }, span, alone);
                    figure.slots.iter().for_each(|slot| self.check(&slot.docs, span, alone));
                }
                Member::Filler { docs, .. }
                | Member::Literal { docs, .. }
                | Member::Padding { docs, .. } => self.check(docs, span, alone),
                Member::Field(field) => self.field(field),
                Member::Pointers(fields) => fields.iter().for_each(|field| self.field(field)),
            }
        }
    }

    fn field(&mut self, field: &'s data::Field) {
        match &field.contents {
            // Its code stands elsewhere, so the example may be of any alternative.
            Contents::Named(id)
                if field.is_selected()
                    && let Body::Choice(choice) = &self.spec.data[*id].body =>
            {
                self.check(&field.docs, field.span, |reader, input| {
                    reader.any_variant(choice, input)
                });
            }
            contents => self.contents(&field.docs, field.span, contents),
        }
    }

    fn contents(&mut self, docs: &Docs, span: Span, contents: &'s Contents) {
        self.check(docs, span, |reader, input| reader.contents(contents, &Known::default(), input));
    }

    fn check<T>(
        &mut self,
        docs: &Docs,
        span: Span,
        read: impl Fn(&mut LayoutReader<'_, '_, 's>, &mut Reader) -> Read<T>,
    ) {
        self.examples.check(self.spec, docs, span, |decoder, octets| {
            LayoutReader::new(decoder, 0).all_of(Reader::new(octets), &read).map(drop)
        });
    }
}
