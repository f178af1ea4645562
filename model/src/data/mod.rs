//! Layouts, enums, choices, elements, messages and maps.

mod choices;
mod conditions;
mod contents;
mod definitions;
mod enums;
mod figures;
mod layouts;
mod maps;
mod measures;
mod nesting;
mod pieces;
mod references;
mod resolver;
mod shapes;
mod structure;
mod type_names;

use std::collections::BTreeMap;
use std::ops::Index;

pub use definitions::*;
pub use references::*;
pub use structure::*;

use super::{Context, ModuleId, asn1};
use crate::diagnostic::Code;
use resolver::Resolver;

/// Two rows of a figure claim the same bit.
const OVERLAPPING_BITS: Code = Code("overlapping-bits");
/// A bit of a figure is in no row.
const UNASSIGNED_BITS: Code = Code("unassigned-bits");
/// A code, range or type is of another size than the place it is given.
pub(crate) const DOES_NOT_FIT: Code = Code("does-not-fit");
/// A range is written backwards, so that nothing is in it.
const BACKWARD_RANGE: Code = Code("backward-range");
/// Two rows or messages have the same code.
const DUPLICATE_CODE: Code = Code("duplicate-code");
/// An enum or choice does not say what some of its codes mean.
const UNASSIGNED_CODE: Code = Code("unassigned-code");
/// An enum or choice can hold no value.
const NO_VALUES: Code = Code("no-values");
/// A map has no row for some value.
const INCOMPLETE_MAP: Code = Code("incomplete-map");
/// Earlier rows leave nothing for a row to apply to.
const REDUNDANT_ROW: Code = Code("redundant-row");
/// A length, count, parity, presence or kind does not suit its field, or a field lacks one.
const BAD_MEASURE: Code = Code("bad-measure");
/// What a field's `if` tests is not there to be tested.
const BAD_CONDITION: Code = Code("bad-condition");
/// A layout or choice contains itself other than in a list.
const RECURSIVE_LAYOUT: Code = Code("recursive-layout");
/// A field takes all the octets that are left, or none, where something must follow it.
const UNBOUNDED_FIELD: Code = Code("unbounded-field");

/// One of the model's definitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(usize);

#[derive(Default)]
pub struct Model {
    definitions: Vec<Definition>,
    by_module: BTreeMap<ModuleId, Vec<Id>>,
    /// The tests that layouts make of the fields of those around them.
    outer_tests: BTreeMap<ModuleId, Vec<OuterTest>>,
}

impl Model {
    /// The definitions of `module`, in the order of its source.
    pub fn definitions(&self, module: ModuleId) -> impl Iterator<Item = &Definition> {
        self.by_module.get(&module).into_iter().flatten().map(|id| &self[*id])
    }

    /// The same, by identifier.
    pub fn ids(&self, module: ModuleId) -> impl Iterator<Item = Id> {
        self.by_module.get(&module).into_iter().flatten().copied()
    }

    pub fn layout(&self, id: Id) -> Option<&Layout> {
        match &self[id].body {
            Body::Layout(layout) => Some(layout),
            _ => None,
        }
    }

    /// Whether `id` has an encoding of its own, in whole octets.
    pub fn is_decodable(&self, id: Id) -> bool {
        match &self[id].body {
            _ if self[id].shape.outer_tests != 0 => false,
            Body::Alias(target) => self.is_decodable(*target),
            Body::Enum(body) => body.bits.is_some_and(|bits| bits.is_multiple_of(8)),
            Body::Choice(Choice { selector: Selector::Code { kind, .. }, .. }) => {
                self.is_decodable(*kind)
            }
            Body::Layout(layout) => layout.width.is_none_or(|bits| bits.is_multiple_of(8)),
            Body::Choice(_) => true,
            Body::Map(_) | Body::Missing => false,
        }
    }

    /// The bits that are constant in the first octet of `contents`, and their values.
    pub fn start(&self, contents: &Contents) -> (u8, u8) {
        match contents {
            Contents::Named(id) => self[*id].shape.start,
            _ => (0, 0),
        }
    }

    pub fn choice(&self, id: Id) -> Option<&Choice> {
        match &self[id].body {
            Body::Choice(choice) => Some(choice),
            _ => None,
        }
    }

    /// The test that has the place `bit` among those of `module`.
    pub fn outer_test(&self, module: ModuleId, bit: u32) -> &OuterTest {
        &self.outer_tests[&module][bit as usize]
    }

    /// Whether only the octet after `field` may tell that it has ended, or is absent.
    pub fn ends_openly(&self, field: &Field) -> bool {
        matches!(field.presence, Presence::Optional(_))
            || (self.has_open_boundary(&field.contents) && !field.has_length())
    }

    /// Whether only the octet after `contents` may tell that they have ended.
    pub fn has_open_boundary(&self, contents: &Contents) -> bool {
        match contents {
            Contents::Named(id) => self[*id].shape.has_open_boundary,
            Contents::List(list) => list.end.is_none(),
            Contents::Decimal(_) => true,
            Contents::Text { stops, is_ended, .. } => !stops.is_empty() && !is_ended,
            _ => false,
        }
    }

    pub fn enum_(&self, id: Id) -> Option<&Enum> {
        match &self[id].body {
            Body::Enum(body) => Some(body),
            _ => None,
        }
    }
}

impl Index<Id> for Model {
    type Output = Definition;

    fn index(&self, id: Id) -> &Definition {
        &self.definitions[id.0]
    }
}

pub(super) fn build(context: &mut Context, asn1: &asn1::Model) -> Model {
    let mut resolver = Resolver::new(context, asn1);
    let declared = resolver.declare();
    resolver.define_enums(&declared);
    resolver.define_aliases(&declared);
    resolver.define_layouts(&declared);
    resolver.define_choices(&declared);
    resolver.define_instances();
    resolver.define_treatments();
    resolver.define_maps(&declared);
    resolver.resolve_references();
    resolver.find_shapes();
    resolver.model
}
