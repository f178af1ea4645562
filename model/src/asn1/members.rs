//! What each back end must agree on about the members of a SEQUENCE or SET: their JSON keys, and
//! which tags end the additions of later versions.

use super::{Kind, Member, Members, Model, Part, Presence, Shape, Tag, TypeId};

/// What a member adds to the JSON object of its SEQUENCE or SET.
#[derive(Clone, Copy, Debug)]
pub enum Entry<'m> {
    /// Its value, under its name.
    Value,
    /// The `invokeId` of X.880, which is the `choice` of a number and NULL. It is shown as that
    /// number or `null`, like the identifier of every other component.
    InvokeId { choice: TypeId, alternatives: &'m [Member; 2] },
    /// Nothing: it is a code, and is shown with its open type.
    Key,
    /// An open type and its code, or the `SEQUENCE { code, result }` of a return result.
    Coded(CodedKeys<'m>),
}

/// The JSON keys for a code, its name and its value.
#[derive(Clone, Copy, Debug)]
pub struct CodedKeys<'m> {
    pub code: &'m str,
    /// Only operations and errors are named.
    pub name: Option<&'m str>,
    pub value: &'m str,
}

impl<'m> CodedKeys<'m> {
    /// ROSE has the same keys in every dialect. Other classes have those of their members.
    pub fn new(part: Option<Part>, code: &'m str, value: &'m str) -> Self {
        let (name, value) = match part {
            Some(Part::Argument) => ("operation", "argument"),
            Some(Part::Result) => ("operation", "result"),
            Some(Part::Parameter) => ("error", "parameter"),
            None => return Self { code, name: None, value },
        };
        Self { code: "code", name: Some(name), value }
    }
}

impl Model {
    pub fn entry<'m>(&'m self, member: &'m Member, siblings: &'m [Member]) -> Entry<'m> {
        match member.ty.kind {
            Kind::Key { .. } => Entry::Key,
            Kind::Open { table, key } => {
                let (code, value) = (&siblings[key].docs.spelling, &member.docs.spelling);
                Entry::Coded(CodedKeys::new(self.part_of(table), code, value))
            }
            Kind::Defined(id) => match self.as_coded_result(id) {
                Some(pair) => self.entry(&pair[1], pair),
                None => self.as_invoke_id(member, id).unwrap_or(Entry::Value),
            },
            _ => Entry::Value,
        }
    }

    fn as_invoke_id(&self, member: &Member, id: TypeId) -> Option<Entry<'_>> {
        let choice = self.unaliased(id);
        let Shape::Choice(Members { list, extension_point: None }) = &self[choice].shape else {
            return None;
        };
        let alternatives @ [present, absent]: &[Member; 2] = list.as_slice().try_into().ok()?;
        let is_invoke_id = member.docs.spelling == "invokeId"
            && member.presence == Presence::Mandatory
            && present.ty.kind != Kind::Null
            && absent.ty.kind == Kind::Null
            && !self[choice].keeps_octets
            && self[choice].storage.cycle.is_none();
        is_invoke_id.then_some(Entry::InvokeId { choice, alternatives })
    }

    /// Whether a lenient reader may pass over unknown members that stand before `members[at]`, or
    /// at the end. It may not where an open type could stand.
    pub fn may_skip_before(&self, members: &[Member], at: usize) -> bool {
        let mut candidates =
            members[at..].split_inclusive(|member| member.presence == Presence::Mandatory);
        candidates.next().unwrap_or_default().iter().all(|member| !self.first_tags(&member.ty).any)
    }

    /// The tags that end the skipping of unknown members at `point` in a SEQUENCE. They are those
    /// of the members around it, so that one out of its place is refused, not lost.
    pub fn tags_around(&self, members: &[Member], point: usize) -> Vec<Tag> {
        let (before, after) = members.split_at(point);
        let may_be_absent = |member: &&Member| member.presence != Presence::Mandatory;
        let next = after.iter().take(after.iter().take_while(may_be_absent).count() + 1);
        let near = before.iter().rev().take_while(may_be_absent).chain(next);
        near.flat_map(|member| self.first_tags(&member.ty).known).collect()
    }
}
