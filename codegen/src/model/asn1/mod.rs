//! ASN.1 types, values and operations.

use super::{Context, ItemPath, ModuleId};
use crate::diagnostic::{Code, Diagnostics};
use crate::syntax::Name;

pub(crate) struct Model;

/// A generated type that a `.spec` file may embed. It has `Decode` and `Encode`, and is `Copy`.
#[derive(Clone, Debug)]
pub(crate) struct Embedded {
    pub(crate) path: ItemPath,
    /// Whether it takes the lifetime `'a`.
    pub(crate) borrows: bool,
}

impl Model {
    /// The type called `name` in an ASN.1 module. Gives `None` once the fault is reported.
    pub(crate) fn find_type(
        &self,
        _: ModuleId,
        name: &Name,
        diagnostics: &mut Diagnostics,
    ) -> Option<Embedded> {
        diagnostics.push(Code::UNDEFINED_NAME.error(name.span, "no such type"));
        None
    }

    /// The marker type of the operation or error whose value is called `name` in an ASN.1 module.
    /// Gives `None` once the fault is reported.
    pub(crate) fn find_object(
        &self,
        _: ModuleId,
        name: &Name,
        diagnostics: &mut Diagnostics,
    ) -> Option<ItemPath> {
        diagnostics.push(Code::UNDEFINED_NAME.error(name.span, "no such operation or error"));
        None
    }
}

pub(super) fn build(_: &mut Context) -> Model {
    Model
}
