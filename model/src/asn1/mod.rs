//! ASN.1 types, values and operations.

mod graph;
mod holds;
mod lengths;
mod lower;
mod members;
mod octets;
mod options;
mod problems;
mod ranges;
mod salvage;
mod storage;
mod tags;
mod types;

use std::collections::{BTreeMap, HashMap};
use std::ops::{Index, IndexMut};

pub use holds::{Held, Holds, HoldsId};
pub use members::{CodedKeys, Entry};
pub use octets::{is_oid, oid_contents, packed_bits, relative_oid_contents};
pub use problems::ProblemRow;
pub use ranges::Ranges;
pub use tags::{FirstTags, Wire};
pub use types::*;

use super::{Context, Inputs, ItemPath, ModuleId};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::{Language, Origin, Source};
use crate::syntax::Name;

#[derive(Default)]
pub struct Model {
    definitions: Vec<Definition>,
    modules: HashMap<ModuleId, Contents>,
    holds: Vec<Option<Holds>>,
    layout_notes: Vec<holds::LayoutNote>,
    losses: salvage::Losses,
    /// The definitions from this place on are made without being asked for: a parameterized type
    /// with its parameters left open, or what a string contains. A faulty one is quietly left out.
    first_speculative: Option<usize>,
    /// Whether errors became warnings, so that a use of what is left out is a fault of its own.
    is_salvaged: bool,
}

/// What one module holds.
#[derive(Default)]
pub struct Contents {
    /// In the order of the source.
    pub types: Vec<TypeId>,
    pub remotes: Vec<Remote>,
    pub constants: Vec<Constant>,
    /// Parameterized types, which are generated where they are used.
    pub templates: Vec<String>,
    names: BTreeMap<String, Named>,
}

impl Contents {
    /// The types that the module assigns to a name, by that name.
    pub fn named_types(&self) -> impl Iterator<Item = (&str, TypeId)> {
        self.names.iter().filter_map(|(name, named)| match named {
            Named::Type(id) => Some((name.as_str(), *id)),
            _ => None,
        })
    }
}

/// What a `.spec` file finds under a name.
enum Named {
    Type(TypeId),
    Remote(ItemPath),
    Other,
    Faulty,
}

pub(super) fn build(context: &mut Context, inputs: &Inputs) -> Model {
    let (mut model, faulty) = lower::lower(context);
    storage::refuse_endless_types(&mut model, context.diagnostics);
    let is_salvaging = context.is_salvaging;
    let leave_out = |model: &mut Model, mut ids: Vec<TypeId>| {
        ids.retain(|id| is_salvaging || model.is_speculative(*id));
        model.leave_out(ids);
    };
    let unknown = model.ids().filter(|id| matches!(model[*id].shape, Shape::Unknown));
    let faulty = unknown.chain(faulty).collect();
    leave_out(&mut model, faulty);
    let ambiguous = tags::check(&model, context.diagnostics);
    leave_out(&mut model, ambiguous);
    model.prune();
    model.settle_holds();
    if is_salvaging {
        let is_in_asn1 =
            |fault: &Diagnostic| context.sources[fault.span().file].language == Language::Asn1;
        context.diagnostics.pass_over(context.sources, is_in_asn1);
        model.warn_of_losses(context);
        model.is_salvaged = true;
    }
    if inputs.is_lenient {
        options::make_lenient(&mut model, context);
    }
    options::keep_octets(&mut model, context, &inputs.kept_octets);
    storage::choose(&mut model, context.diagnostics);
    model
}

/// The modules that every ASN.1 input may use without supplying them.
pub fn built_in_sources() -> impl Iterator<Item = Source> {
    let files = [
        (lower::LANGUAGE_MODULE, include_str!("built_in/ASN1-Useful-Types.asn")),
        (lower::ROSE_MODULE, include_str!("built_in/Remote-Operations-Information-Objects.asn")),
    ];
    files.into_iter().map(|(name, text)| {
        let path = format!("<built in>/{name}.asn").into();
        let source = Source::new(path, Language::Asn1, Origin::BuiltIn, text.as_bytes());
        Source { folders: vec!["built_in".to_owned()], ..source }
    })
}

impl Model {
    pub fn contents(&self, module: ModuleId) -> Option<&Contents> {
        self.modules.get(&module)
    }

    fn is_speculative(&self, id: TypeId) -> bool {
        self.first_speculative.is_some_and(|first| id.0 >= first)
    }

    pub fn ids(&self) -> impl Iterator<Item = TypeId> + use<> {
        (0..self.definitions.len()).map(TypeId)
    }

    /// The type called `name` in an ASN.1 module. Gives `None` once the fault is reported.
    pub fn find_type(
        &self,
        module: ModuleId,
        name: &Name,
        diagnostics: &mut Diagnostics,
    ) -> Option<TypeId> {
        self.find(module, name, "a type", diagnostics, |named| match named {
            Named::Type(id) => Some(*id),
            _ => None,
        })
    }

    /// The marker type of the operation or error called `name` in an ASN.1 module. Gives `None`
    /// once the fault is reported.
    pub fn find_object(
        &self,
        module: ModuleId,
        name: &Name,
        diagnostics: &mut Diagnostics,
    ) -> Option<ItemPath> {
        self.find(module, name, "an operation or error", diagnostics, |named| match named {
            Named::Remote(path) => Some(path.clone()),
            _ => None,
        })
    }

    fn find<T>(
        &self,
        module: ModuleId,
        name: &Name,
        wanted: &str,
        diagnostics: &mut Diagnostics,
        select: impl Fn(&Named) -> Option<T>,
    ) -> Option<T> {
        let names = self.contents(module).map(|contents| &contents.names);
        let fault = match names.and_then(|names| names.get(&name.text)) {
            Some(Named::Faulty) if self.is_salvaged => Code::LEFT_OUT
                .error(name.span, format!("this needs `{}`, which is left out", name.text)),
            Some(Named::Faulty) => return None,
            Some(named) if select(named).is_some() => return select(named),
            Some(_) => {
                Code::WRONG_KIND.error(name.span, format!("`{}` is not {wanted}", name.text))
            }
            None => {
                Code::UNDEFINED_NAME.error(name.span, format!("that module has no `{}`", name.text))
            }
        };
        let fitting = names.into_iter().flatten().filter(|(_, named)| select(named).is_some());
        diagnostics.push(fault.suggest(&name.text, fitting.map(|(name, _)| name)));
        None
    }

    /// If `id` is the `SEQUENCE { code, result }` of a return result: its members. It gets no Rust
    /// type, since the table's enum holds both.
    pub fn as_coded_result(&self, id: TypeId) -> Option<&[Member; 2]> {
        let Shape::Sequence(Members { list, extension_point: None }) = &self[id].shape else {
            return None;
        };
        let pair: &[Member; 2] = list.as_slice().try_into().ok()?;
        let Kind::Open { table, .. } = pair[1].ty.kind else { return None };
        (self[id].is_member && self.part_of(table) == Some(Part::Result)).then_some(pair)
    }

    /// The definition that `id` is another name for, or else `id`.
    pub fn unaliased(&self, id: TypeId) -> TypeId {
        match &self[id].shape {
            Shape::Newtype(ty) => ty.as_alias().map_or(id, |target| self.unaliased(target)),
            _ => id,
        }
    }

    /// Which open type of ROSE the table `id` is for.
    pub fn part_of(&self, id: TypeId) -> Option<Part> {
        match &self[id].shape {
            Shape::Table(table) => table.part,
            _ => None,
        }
    }
}

impl Index<TypeId> for Model {
    type Output = Definition;

    fn index(&self, id: TypeId) -> &Definition {
        &self.definitions[id.0]
    }
}

impl IndexMut<TypeId> for Model {
    fn index_mut(&mut self, id: TypeId) -> &mut Definition {
        &mut self.definitions[id.0]
    }
}
