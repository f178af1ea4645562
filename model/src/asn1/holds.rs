//! What an OCTET STRING holds, by its CONTAINING constraint or its `holds` note.

use std::collections::HashSet;

use super::graph::components;
use super::{Kind, Model, Type, TypeId};
use crate::diagnostic::Code;
use crate::source::Span;
use crate::syntax::{self, ModulePath};
use crate::{Context, ModuleId, data};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct HoldsId(pub(super) usize);

#[derive(Clone, Debug)]
pub struct Holds {
    pub contents: Held,
    /// Whether JSON has the contents in place of the hex. It does not where they may hold the same
    /// type again, since nothing would bound that nesting.
    pub is_shown: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Held {
    /// The number of a REAL.
    Real,
    /// Two digits an octet, with a filler of `f`.
    Digits {
        is_high_first: bool,
    },
    /// UTF-8.
    Text,
    Type(TypeId),
    /// The type in the row of `table` that the sibling member called `key` selects.
    Coded {
        table: TypeId,
        key: String,
    },
    Layout(data::Id),
}

/// A note that names a layout, which is looked up once the layouts are known.
pub(super) struct LayoutNote {
    pub(super) id: HoldsId,
    pub(super) module: ModuleId,
    pub(super) layout_module: ModuleId,
    pub(super) name: String,
    pub(super) span: Span,
}

static REAL: Holds = Holds { contents: Held::Real, is_shown: true };

impl Held {
    fn named(&self) -> Option<TypeId> {
        match self {
            Self::Type(id) | Self::Coded { table: id, .. } => Some(*id),
            _ => None,
        }
    }
}

impl Model {
    pub fn holds(&self, ty: &Type) -> Option<&Holds> {
        if ty.kind == Kind::Real { Some(&REAL) } else { self.holds[ty.holds?.0].as_ref() }
    }

    /// The definition that the octets of `ty` hold.
    pub(super) fn held_type(&self, ty: &Type) -> Option<TypeId> {
        self.holds(ty)?.contents.named()
    }

    /// Forgets contents whose type is left out, and hides those that may hold themselves.
    pub(super) fn settle_holds(&mut self) {
        for at in 0..self.holds.len() {
            let named = self.holds[at].as_ref().and_then(|holds| holds.contents.named());
            if named.is_some_and(|id| self.is_left_out(id)) {
                self.holds[at] = None;
            }
        }
        let edges = |id: TypeId| {
            self[id]
                .shape
                .parts()
                .into_iter()
                .filter_map(|ty| ty.named().or(self.held_type(ty)))
                .collect()
        };
        let mut hidden = Vec::new();
        for cycle in components(self, edges).iter().filter(|component| component.is_cycle) {
            let parts = cycle.members.iter().flat_map(|id| self[*id].shape.parts());
            let is_within = |ty: &&Type| {
                self.held_type(ty).is_some_and(|id| cycle.members.binary_search(&id).is_ok())
            };
            hidden.extend(parts.filter(is_within).filter_map(|ty| ty.holds));
        }
        for id in hidden {
            self.holds[id.0].iter_mut().for_each(|holds| holds.is_shown = false);
        }
    }

    pub(crate) fn find_held_layouts(&mut self, context: &mut Context, data: &data::Model) {
        for LayoutNote { id, module, layout_module, name, span } in
            std::mem::take(&mut self.layout_notes)
        {
            let types = || data.ids(layout_module).filter(|id| data.is_decodable(*id));
            match types().find(|id| data[*id].docs.spelling == name) {
                Some(layout) => {
                    let is_shown = !imports(context, layout_module, module);
                    self.holds[id.0] = Some(Holds { contents: Held::Layout(layout), is_shown });
                }
                None => {
                    let message =
                        format!("this holds `{name}`, but that module has no such layout");
                    let known = types().map(|id| &data[id].docs.spelling);
                    let fault = Code::UNDEFINED_NAME.error(span, message).suggest(&name, known);
                    context.diagnostics.push(if context.is_salvaging {
                        fault.into_warning()
                    } else {
                        fault
                    });
                }
            }
        }
    }
}

/// Whether `importer` imports `wanted`, by itself or through others.
fn imports(context: &Context, importer: ModuleId, wanted: ModuleId) -> bool {
    let (mut pending, mut seen) = (vec![importer], HashSet::new());
    while let Some(module) = pending.pop() {
        let syntax: &syntax::Module = context.modules[module].syntax;
        let find = |path: &ModulePath| {
            context.modules.find(module, path, syntax.declared_name().span).ok()
        };
        pending.extend(syntax.imports().iter().filter_map(find).filter(|id| seen.insert(*id)));
    }
    seen.contains(&wanted)
}
