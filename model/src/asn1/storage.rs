//! Recursion, and how each type is held: in place, or as a view of its encoding.

use super::graph::components;
use super::{Kind, Members, Model, Presence, Shape, Storage, Type, TypeId};
use crate::diagnostic::{Code, Diagnostics};

/// A definition needs itself before it can have any value.
pub(super) const CIRCULAR: Code = Code("circular-definition");

/// The greatest size of a list that is stored in place.
const MAX_INLINE_ITEMS: i128 = 8;
/// How many values a reader may have inlined and still be inlined itself.
const MAX_INLINED_READS: usize = 40;
/// How many values the inlined readers of one type may have in all its uses together.
const MAX_REPEATED_READS: usize = 200;
/// How many values the reader of a table's row may have and still be inlined.
const MAX_ROW_READS: usize = 3;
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

/// Settles each definition's [`Storage`].
pub(super) fn choose(model: &mut Model, diagnostics: &mut Diagnostics) {
    let by_value = |id: TypeId| model[id].shape.parts().into_iter().filter_map(defined).collect();
    for (number, component) in components(model, by_value).iter().enumerate() {
        for id in &component.members {
            model[*id].storage.cycle = component.is_cycle.then_some(number);
        }
    }
    let mut reads = vec![1; model.definitions.len()];
    let mut uses = vec![0; model.definitions.len()];
    model
        .ids()
        .flat_map(|id| model[id].shape.parts())
        .filter_map(Type::named)
        .for_each(|id| uses[id.0] += 1);
    for component in components(model, |id| {
        model[id].shape.parts().into_iter().filter_map(Type::named).collect()
    }) {
        for id in component.members {
            choose_for(model, id, component.is_cycle, uses[id.0], &mut reads);
        }
    }
    // A table's own code is inlined, so that of its rows is not, unless it is slight.
    let tables = model.ids().map(|id| &model[id].shape).filter(|it| matches!(it, Shape::Table(_)));
    for id in tables.flat_map(Shape::parts).filter_map(defined).collect::<Vec<_>>() {
        model[id].storage.is_large |= reads[id.0] > MAX_ROW_READS;
    }
    limit_fields(model, diagnostics);
}

/// `reads` holds, for each definition settled so far, how many values a use of it adds to a reader.
fn choose_for(model: &mut Model, id: TypeId, is_recursive: bool, uses: usize, reads: &mut [usize]) {
    let (shape, parts) = (&model[id].shape, model[id].shape.parts());
    let keeps_unknown =
        matches!(shape, Shape::Table(_) | Shape::Choice(Members { extension_point: Some(_), .. }));
    let is_flat = |ty: &&Type| {
        model.inline_capacity(ty).is_none()
            && defined(ty).is_none_or(|it| model[it].storage.fits_inline)
    };
    let has_header = !matches!(shape, Shape::Newtype(_) | Shape::Choice(_));
    let own_reads = usize::from(has_header)
        + parts.iter().map(|ty| ty.named().map_or(1, |named| reads[named.0])).sum::<usize>();
    // Another name for a type is that type, and only their uses keep octets.
    let alias = if let Shape::Newtype(ty) = shape { ty.as_alias() } else { None };
    let borrows = |ty: &&Type| {
        alias.map_or_else(|| model.borrows(ty), |target| model[target].storage.borrows)
    };
    let storage = Storage {
        borrows: is_recursive || keeps_unknown || parts.iter().any(borrows),
        is_large: is_recursive
            || own_reads > MAX_INLINED_READS
            || own_reads.saturating_sub(1) * uses > MAX_REPEATED_READS,
        fits_inline: !is_recursive && parts.iter().all(is_flat),
        cycle: model[id].storage.cycle,
        short_contents: model
            .short_contents(id)
            .filter(|_| !is_recursive && !model.keeps_octets(id)),
    };
    reads[id.0] = if storage.is_large { 1 } else { own_reads };
    model[id].storage = storage;
}

fn limit_fields(model: &Model, diagnostics: &mut Diagnostics) {
    let held = |id: TypeId, ty: &Type| match ty.kind {
        Kind::List { item, .. } => model.inline_capacity(ty).map(|capacity| (item, capacity)),
        _ => defined(ty).filter(|_| !model.is_nested(id, ty)).map(|it| (it, 1)),
    };
    let holds = |id: TypeId| {
        model[id].shape.parts().into_iter().filter_map(|ty| Some(held(id, ty)?.0)).collect()
    };
    let mut fields = vec![1; model.definitions.len()];
    for id in components(model, holds).into_iter().flat_map(|it| it.members) {
        let shape = &model[id].shape;
        let counts =
            shape.parts().into_iter().map(|ty| held(id, ty).map_or(1, |(it, n)| fields[it.0] * n));
        let is_enum = matches!(shape, Shape::Choice(_) | Shape::Table(_));
        match if is_enum { counts.max().unwrap_or(1) } else { counts.sum() } {
            count @ ..=MAX_FIELDS => fields[id.0] = count,
            _ => {
                let message = format!(
                    "one value of this type holds more than the limit of {MAX_FIELDS} fields"
                );
                diagnostics.push(Code::LIMIT.error(model[id].span, message));
            }
        }
    }
}

impl Model {
    /// Whether the Rust type for `ty` takes a lifetime.
    pub fn borrows(&self, ty: &Type) -> bool {
        match &ty.kind {
            Kind::Null | Kind::Boolean => false,
            Kind::Integer(integer) => integer.primitive().is_none(),
            Kind::Defined(id) => self.use_borrows(*id),
            Kind::List { item, .. } => {
                self.inline_capacity(ty).is_none() || self.use_borrows(*item)
            }
            _ => true,
        }
    }

    fn use_borrows(&self, id: TypeId) -> bool {
        self[id].storage.borrows || self.keeps_octets(id)
    }

    /// Whether each use of `id` keeps the octets that it was decoded from.
    pub fn keeps_octets(&self, id: TypeId) -> bool {
        self[self.unaliased(id)].keeps_octets
    }

    /// If `ty` is a list that is stored in place: its greatest size.
    pub fn inline_capacity(&self, ty: &Type) -> Option<usize> {
        let Kind::List { item, size, .. } = &ty.kind else { return None };
        let (_, greatest) = size.hull()?;
        (greatest <= MAX_INLINE_ITEMS && !ty.is_lenient && self[*item].storage.fits_inline)
            .then(|| greatest.try_into().ok())?
    }

    /// Whether `ty`, a part of `owner`, is a view because it may contain `owner` again.
    pub fn is_nested(&self, owner: TypeId, ty: &Type) -> bool {
        let (owner, Kind::Defined(id)) = (&self[owner], &ty.kind) else { return false };
        owner.storage.cycle.is_some()
            && owner.storage.cycle == self[*id].storage.cycle
            && !matches!(owner.shape, Shape::Newtype(_))
            && self.as_coded_result(*id).is_none()
    }
}
