//! Which tags a type has on the wire, and whether a reader can tell members apart by them.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::{KeyForm, Kind, Member, Model, Presence, Shape, Tag, TagMode, Tagging, Type, TypeId};
use crate::diagnostic::{Code, Diagnostics};

/// Two members that could stand in the same place have the same tag.
const AMBIGUOUS_TAG: Code = Code("ambiguous-tag");
/// IMPLICIT stands before a CHOICE or an open type, which has no tag to replace; it is read as EXPLICIT.
const IMPLICIT_CHOICE: Code = Code("implicit-choice");

/// The tags of an encoding.
#[derive(Debug)]
pub struct Wire {
    /// Each encloses the rest in a constructed value. Outermost first.
    pub wrappers: Vec<Tag>,
    /// That of the value itself; `None` for an untagged CHOICE or open type.
    pub own: Option<Tag>,
}

impl Wire {
    fn new(tags: &[Tagging], natural: Option<Tag>) -> Self {
        let mut wire = Self { wrappers: Vec::new(), own: natural };
        for Tagging { tag, mode } in tags.iter().rev() {
            match (mode, wire.wrappers.first_mut().or(wire.own.as_mut())) {
                (TagMode::Implicit(_), Some(outermost)) => *outermost = *tag,
                _ => wire.wrappers.insert(0, *tag),
            }
        }
        wire
    }

    pub fn outermost(&self) -> Option<Tag> {
        self.wrappers.first().copied().or(self.own)
    }
}

/// The tags that an encoding may begin with.
#[derive(Default)]
pub struct FirstTags {
    pub known: BTreeSet<Tag>,
    /// Whether it may be an open type, with any tag.
    pub any: bool,
}

impl Model {
    pub fn wire(&self, ty: &Type) -> Wire {
        Wire::new(&ty.tags, self.natural_tag(&ty.kind))
    }

    pub fn wire_of(&self, id: TypeId) -> Wire {
        let natural = match &self[id].shape {
            Shape::Newtype(ty) => return self.wire(ty),
            Shape::Unknown | Shape::Choice(_) | Shape::Table(_) => None,
            Shape::Enumerated { .. } => Some(10),
            Shape::Sequence(_) => Some(16),
            Shape::Set(_) => Some(17),
        };
        Wire::new(&self[id].tags, natural.map(Tag::universal))
    }

    /// The outermost tag that `kind` has by itself.
    pub fn natural_tag(&self, kind: &Kind) -> Option<Tag> {
        Some(Tag::universal(match kind {
            Kind::Defined(id) => return self.wire_of(*id).outermost(),
            Kind::Any
            | Kind::Code
            | Kind::Open { .. }
            | Kind::Key { form: KeyForm::Either { .. }, .. } => {
                return None;
            }
            // Its tag always replaces this one.
            Kind::Opaque => 4,
            Kind::Boolean => 1,
            Kind::Integer(_) | Kind::Key { form: KeyForm::Local, .. } => 2,
            Kind::Bits { .. } => 3,
            Kind::Octets { .. } => 4,
            Kind::Null => 5,
            Kind::Oid | Kind::Key { form: KeyForm::Global, .. } => 6,
            Kind::Real => 9,
            Kind::RelativeOid => 13,
            Kind::List { is_set, .. } => 16 + u32::from(*is_set),
            Kind::Text(text) => text.string.tag,
        }))
    }

    pub fn first_tags(&self, ty: &Type) -> FirstTags {
        let (mut first, mut pending, mut seen) = (FirstTags::default(), vec![ty], HashSet::new());
        while let Some(ty) = pending.pop() {
            match (self.wire(ty).outermost(), &ty.kind) {
                (Some(tag), _) => first.known.extend([tag]),
                (_, Kind::Defined(id)) if seen.insert(*id) => {
                    pending.extend(self[*id].shape.parts())
                }
                (_, Kind::Defined(_)) => {}
                (_, Kind::Code) => first.known.extend([Tag::INTEGER, Tag::OID]),
                (_, Kind::Key { form: KeyForm::Either { local, global }, .. }) => {
                    first.known.extend([local, global])
                }
                _ => first.any = true,
            }
        }
        first
    }
}

/// Returns the definitions whose members cannot be told apart.
pub(super) fn check(model: &Model, diagnostics: &mut Diagnostics) -> Vec<TypeId> {
    let (mut ambiguous, mut unreported) = (Vec::new(), Diagnostics::default());
    for (id, definition) in model.ids().zip(&model.definitions) {
        let diagnostics =
            if model.is_speculative(id) { &mut unreported } else { &mut *diagnostics };
        let errors = diagnostics.error_count();
        for ty in definition.shape.parts() {
            let is_faulty = |id: TypeId| matches!(model[id].shape, Shape::Unknown);
            if model.natural_tag(&ty.kind).is_none()
                && !matches!(ty.kind, Kind::Defined(id) if is_faulty(id))
            {
                warn_if_implicit(&ty.tags, diagnostics);
            }
        }
        match &definition.shape {
            Shape::Choice(members) => {
                warn_if_implicit(&definition.tags, diagnostics);
                check_distinct(model, &members.list, diagnostics);
            }
            Shape::Set(members) => check_distinct(model, &members.list, diagnostics),
            // Each run of members that may be absent, with the member after it (X.680 25.6).
            Shape::Sequence(members) => (members.list)
                .split_inclusive(|member| member.presence == Presence::Mandatory)
                .for_each(|run| check_distinct(model, run, diagnostics)),
            _ => {}
        }
        ambiguous.extend((diagnostics.error_count() > errors).then_some(id));
    }
    ambiguous
}

fn warn_if_implicit(tags: &[Tagging], diagnostics: &mut Diagnostics) {
    if let Some(Tagging { mode: TagMode::Implicit(Some(span)), .. }) = tags.last() {
        let message =
            "a CHOICE or open type has no tag to replace, so this one is read as EXPLICIT";
        diagnostics.push(IMPLICIT_CHOICE.warning(*span, message));
    }
}

fn check_distinct(model: &Model, members: &[Member], diagnostics: &mut Diagnostics) {
    let (mut owners, mut open) = (HashMap::new(), None);
    for (at, member) in members.iter().enumerate() {
        let first = model.first_tags(&member.ty);
        let same_tag =
            first.known.iter().find_map(|tag| Some((*owners.get(tag)?, format!("the tag {tag}"))));
        let any_tag = open.or(members[..at].last().filter(|_| first.any));
        if let Some((other, tag)) =
            same_tag.or(any_tag.map(|other| (other, "the same tag".to_owned())))
        {
            let (earlier, later) = (&other.docs.spelling, &member.docs.spelling);
            let fault = AMBIGUOUS_TAG
                .error(member.span, format!("`{earlier}` and `{later}` can both have {tag}"))
                .label("a reader cannot tell this")
                .also(other.span, "from this")
                .help("give one of them a tag of its own");
            diagnostics.push(fault);
        }
        owners.extend(first.known.into_iter().map(|tag| (tag, member)));
        open = open.or(first.any.then_some(member));
    }
}
