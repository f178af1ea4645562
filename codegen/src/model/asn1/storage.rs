//! Recursion, and how each type is held: in place, or as a view of its encoding.

use super::graph::components;
use super::{Kind, Model, Presence, Shape, Type, TypeId};
use crate::diagnostic::{Code, Diagnostics};

/// A definition needs itself before it can have any value.
pub(super) const CIRCULAR: Code = Code("circular-definition");

/// The greatest size of a list that is stored in place.
const MAX_INLINE_ITEMS: i128 = 8;
/// How many names and untagged CHOICEs may stand between a type and its tags.
const MAX_CHAIN: usize = 256;
/// How many fields one value may hold, counting those of its fields.
const MAX_FIELDS: usize = 100_000;

/// Refuses a type that always contains itself, or that reaches itself before any tag is read. They
/// become [`Shape::Unknown`], so that later passes end.
pub(super) fn refuse_endless_types(model: &mut Model, diagnostics: &mut Diagnostics) {
    refuse_cycles(model, diagnostics, always_contains);
    let mut depths = vec![0; model.definitions.len()];
    for id in refuse_cycles(model, diagnostics, starts_with) {
        depths[id.0] = starts_with(model, id).iter().map(|it| depths[it.0] + 1).max().unwrap_or(0);
        if depths[id.0] > MAX_CHAIN {
            let message =
                format!("this is defined through more than the limit of {MAX_CHAIN} other types");
            diagnostics.push(Code::LIMIT.error(model[id].span, message));
            (model[id].shape, depths[id.0]) = (Shape::Unknown, 0);
        }
    }
}

/// Returns the definitions, each after those it reaches.
fn refuse_cycles(
    model: &mut Model,
    diagnostics: &mut Diagnostics,
    edges: fn(&Model, TypeId) -> Vec<TypeId>,
) -> Vec<TypeId> {
    let components = components(model, |id| edges(model, id));
    for cycle in components.iter().filter(|it| it.is_cycle) {
        let first = &model[cycle.members[0]];
        let fault = CIRCULAR
            .error(first.span, format!("`{}` contains itself without end", first.docs.spelling))
            .help("recursion needs an OPTIONAL member, a tagged alternative or a list");
        let others = cycle.members.iter().skip(1).take(3);
        diagnostics
            .push(others.fold(fault, |fault, id| fault.also(model[*id].span, "through this")));
        cycle.members.iter().for_each(|id| model[*id].shape = Shape::Unknown);
    }
    components.into_iter().flat_map(|it| it.members).collect()
}

fn defined(ty: &Type) -> Option<TypeId> {
    match ty.kind {
        Kind::Defined(id) | Kind::Open { table: id, .. } => Some(id),
        _ => None,
    }
}

fn always_contains(model: &Model, id: TypeId) -> Vec<TypeId> {
    match &model[id].shape {
        Shape::Newtype(ty) => defined(ty).into_iter().collect(),
        Shape::Sequence(members) | Shape::Set(members) => (members.list.iter())
            .filter(|member| member.presence == Presence::Mandatory)
            .filter_map(|member| defined(&member.ty))
            .collect(),
        _ => Vec::new(),
    }
}

fn starts_with(model: &Model, id: TypeId) -> Vec<TypeId> {
    match &model[id].shape {
        Shape::Newtype(ty) => defined(ty).into_iter().collect(),
        Shape::Choice(members) if model[id].tags.is_empty() => {
            members.list.iter().filter_map(|member| member.ty.as_alias()).collect()
        }
        _ => Vec::new(),
    }
}

/// Settles each definition's [`Storage`](super::Storage).
pub(super) fn choose(model: &mut Model, diagnostics: &mut Diagnostics) {
    let by_value = |id: TypeId| model[id].shape.parts().into_iter().filter_map(defined).collect();
    for (number, component) in components(model, by_value).iter().enumerate() {
        component
            .members
            .iter()
            .for_each(|id| model[*id].storage.cycle = component.is_cycle.then_some(number));
    }

    let reaches = |model: &Model, id: TypeId| -> Vec<_> {
        let target = |ty: &Type| {
            if let Kind::List { item, .. } = ty.kind { Some(item) } else { defined(ty) }
        };
        model[id].shape.parts().into_iter().filter_map(target).collect()
    };
    let mut fields = vec![1; model.definitions.len()];
    for component in components(model, |id| reaches(model, id)) {
        for &id in &component.members {
            let parts = model[id].shape.parts();
            let is_open = matches!(&model[id].shape, Shape::Table(_))
                || matches!(&model[id].shape, Shape::Choice(it) if it.extension_point.is_some());
            let borrows = component.is_cycle || is_open || parts.iter().any(|ty| model.borrows(ty));
            let is_flat = |ty: &&Type| {
                model.inline_capacity(ty).is_none()
                    && defined(ty).is_none_or(|it| model[it].storage.fits_inline)
            };
            let fits_inline = !component.is_cycle && parts.iter().all(is_flat);
            let storage = &mut model[id].storage;
            (storage.borrows, storage.fits_inline) = (borrows, fits_inline);
        }
    }

    let held = |model: &Model, id: TypeId, ty: &Type| match ty.kind {
        Kind::List { item, .. } => model.inline_capacity(ty).map(|capacity| (item, capacity)),
        _ => defined(ty).filter(|_| !model.is_nested(id, ty)).map(|it| (it, 1)),
    };
    let holds = |id: TypeId| {
        model[id].shape.parts().into_iter().filter_map(|ty| Some(held(model, id, ty)?.0)).collect()
    };
    for id in components(model, holds).into_iter().flat_map(|it| it.members) {
        let shape = &model[id].shape;
        let counts = shape
            .parts()
            .into_iter()
            .map(|ty| held(model, id, ty).map_or(1, |(it, n)| fields[it.0] * n));
        let is_enum = matches!(shape, Shape::Choice(_) | Shape::Table(_));
        let mut count = if is_enum { counts.max().unwrap_or(1) } else { counts.sum() };
        if count > MAX_FIELDS {
            let message =
                format!("one value of this type holds more than the limit of {MAX_FIELDS} fields");
            diagnostics.push(Code::LIMIT.error(model[id].span, message));
            count = 1;
        }
        fields[id.0] = count;
    }
}

impl Model {
    /// Whether the Rust type for `ty` takes a lifetime.
    pub(crate) fn borrows(&self, ty: &Type) -> bool {
        match &ty.kind {
            Kind::Null | Kind::Boolean => false,
            Kind::Integer(integer) => integer.primitive().is_none(),
            Kind::Defined(id) => self[*id].storage.borrows,
            Kind::List { item, .. } => {
                self.inline_capacity(ty).is_none() || self[*item].storage.borrows
            }
            _ => true,
        }
    }

    /// If `ty` is a list that is stored in place: its greatest size.
    pub(crate) fn inline_capacity(&self, ty: &Type) -> Option<usize> {
        let Kind::List { item, size, .. } = &ty.kind else { return None };
        let (_, greatest) = size.hull()?;
        (greatest <= MAX_INLINE_ITEMS && self[*item].storage.fits_inline)
            .then(|| greatest.try_into().ok())?
    }

    /// Whether `ty`, a part of `owner`, is a view because it may contain `owner` again.
    pub(crate) fn is_nested(&self, owner: TypeId, ty: &Type) -> bool {
        let (owner, Kind::Defined(id)) = (&self[owner], &ty.kind) else { return false };
        owner.storage.cycle.is_some()
            && owner.storage.cycle == self[*id].storage.cycle
            && !matches!(owner.shape, Shape::Newtype(_))
            && self.as_coded_result(*id).is_none()
    }
}
