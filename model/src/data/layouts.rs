//! Layouts and the bodies of messages: their members and fields.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::contents::{MAX_FIXED, Setting};
use super::pieces::Pieces;
use super::resolver::{Declared, Resolver, Unique, Unresolved};
use super::{
    BAD_CONDITION, BAD_MEASURE, Body, Condition, Contents, Extent, Field, FieldId, FieldName, Id,
    Layout, Measure, Member, Presence,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::names::{Case, Identifier, Namespace};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::spec::data::{self as ast, MessageBody};
use crate::{Docs, ModuleId};

/// What is known about the fields of a layout, part of the way through it.
pub(super) struct Fields<'s> {
    pub(super) module: ModuleId,
    pub(super) unique: Unique<'s>,
    namespace: Namespace,
    ids: HashMap<&'s str, FieldId>,
    /// By identifier.
    places: Vec<Place<'s>>,
    /// The fields still to come, which bits may measure.
    later: HashMap<&'s str, &'s ast::Field>,
    members: &'s [ast::Member],
    /// The place among them of the one at hand.
    pub(super) at: usize,
    pub(super) measures: HashMap<&'s str, Vec<Measure>>,
    pub(super) measured_amiss: HashSet<&'s str>,
    pub(super) pieces: BTreeMap<FieldId, Pieces>,
    /// Each with the row that gives its length.
    pub(super) extents: Vec<(Extent, Span)>,
    /// Its row, and the place of its figure.
    pub(super) total_length: Option<(Span, usize)>,
    extension: Option<(u32, bool)>,
    /// The extension bit of the member at hand, and that of the one before it.
    extension_bits: [Option<Span>; 2],
}

/// A field, and the first and last of the members that hold it.
struct Place<'s> {
    key: &'s str,
    /// Its generated name, once it has been mentioned.
    name: Option<Identifier>,
    members: Extent,
}

impl<'s> Fields<'s> {
    fn new(module: ModuleId, members: &'s [ast::Member]) -> Self {
        let field = |member: &'s ast::Member| match member {
            ast::Member::Field(field) => Some((field.name.text.as_str(), &**field)),
            _ => None,
        };
        let later: HashMap<_, _> = members.iter().filter_map(field).collect();
        let (mut ids, mut places) = (HashMap::new(), Vec::new());
        for (at, member) in members.iter().enumerate() {
            for key in member.field_names() {
                // A first digit belongs to the later field that it names.
                if matches!(member, ast::Member::Figure(_)) && later.contains_key(key) {
                    continue;
                }
                let id = *ids.entry(key).or_insert_with(|| {
                    places.push(Place { key, name: None, members: Extent { first: at, last: at } });
                    FieldId(places.len() - 1)
                });
                places[id.0].members.last = at;
            }
        }
        Self {
            module,
            unique: Unique::default(),
            namespace: Namespace::default(),
            ids,
            places,
            later,
            members,
            at: 0,
            measures: HashMap::new(),
            measured_amiss: HashSet::new(),
            pieces: BTreeMap::new(),
            extents: Vec::new(),
            total_length: None,
            extension: None,
            extension_bits: [None; 2],
        }
    }

    /// The field called `name`, which the layout is known to have.
    pub(super) fn id(&mut self, name: &Name) -> FieldId {
        let id = self.ids[name.text.as_str()];
        self.places[id.0].name.get_or_insert_with(|| self.namespace.claim(Case::Snake, &name.text));
        id
    }

    /// What the bits so far say about a later field.
    pub(super) fn measures_of(&self, field: FieldId) -> &[Measure] {
        self.measures.get(self.places[field.0].key).map_or(&[], Vec::as_slice)
    }

    pub(super) fn is_later(&self, name: &Name) -> bool {
        self.later.contains_key(name.text.as_str())
    }

    pub(super) fn later(&self, name: &Name) -> Result<&'s ast::Field, Diagnostic> {
        let field = self.later.get(name.text.as_str()).copied();
        field.ok_or_else(|| none_follows(name).suggest(&name.text, self.later.keys()))
    }

    /// The members that hold the field called `name`, which must follow the one at hand.
    pub(super) fn later_members(&self, name: &Name) -> Result<Extent, Diagnostic> {
        let members = self.ids.get(name.text.as_str()).map(|id| self.places[id.0].members);
        let members = members.filter(|members| members.first > self.at);
        members.ok_or_else(|| none_follows(name).suggest(&name.text, self.ids.keys()))
    }

    /// Notes an extension bit, and gives the field that it announces.
    pub(super) fn extend(
        &mut self,
        bit: u32,
        last: bool,
        span: Span,
    ) -> Result<Option<FieldId>, Diagnostic> {
        if let Some(first) = self.extension_bits[0].replace(span) {
            let fault = BAD_MEASURE.error(span, "an octet has one extension bit");
            return Err(fault.also(first, "the first is here"));
        }
        self.extension = Some((bit, last));
        Ok(match self.members.get(self.at + 1) {
            Some(ast::Member::Field(field))
                if matches!(field.presence, Some((ast::Presence::Extended, _))) =>
            {
                Some(self.id(&field.name))
            }
            _ => None,
        })
    }
}

fn none_follows(name: &Name) -> Diagnostic {
    BAD_MEASURE.error(name.span, format!("no field called `{}` follows in this layout", name.text))
}

impl<'s> Resolver<'_, 's, '_> {
    pub(super) fn define_layouts(&mut self, declared: &[Declared<'s>]) {
        for item in declared {
            if let ast::Body::Layout { members, .. }
            | ast::Body::Message { body: MessageBody::Members(members), .. } =
                &item.item.kind.body
            {
                self.define_layout(item.id, item.module, members);
            }
        }
    }

    pub(super) fn define_layout(&mut self, id: Id, module: ModuleId, members: &'s [ast::Member]) {
        let layout = self.layout(module, members);
        self.define(id, layout.map(Body::Layout));
        self.unresolved.push(Unresolved { id, module, members, scope: self.scope.clone() });
    }

    fn layout(&mut self, module: ModuleId, members: &'s [ast::Member]) -> Option<Layout> {
        let mut fields = Fields::new(module, members);
        let mut built = Vec::new();
        for (at, member) in members.iter().enumerate() {
            fields.at = at;
            fields.extension_bits = [None, fields.extension_bits[0]];
            built.push(self.member(member, &mut fields));
        }
        let width = match members {
            [
                ast::Member::Figure(ast::Figure {
                    numbers: ast::OctetNumbers::Narrow(width), ..
                }),
            ] => Some(width.value as u32),
            _ => None,
        };
        let mut members: Vec<_> = built.into_iter().collect::<Option<_>>()?;
        self.check_extents(&fields)?;
        let name = |Place { key, name, members }| {
            Some(FieldName { name: name?, key: key.to_owned(), member: members.last })
        };
        Some(Layout {
            joined: self.join(fields.pieces, &mut members)?,
            members,
            is_confined: fields.total_length.is_some(),
            width,
            is_transparent: false,
            extents: fields.extents.into_iter().map(|(extent, _)| extent).collect(),
            names: fields.places.into_iter().map(name).collect::<Option<_>>()?,
        })
    }

    fn member(&mut self, member: &'s ast::Member, fields: &mut Fields<'s>) -> Option<Member> {
        Some(match member {
            ast::Member::Figure(figure) => Member::Figure(self.figure(figure, fields)?),
            ast::Member::Filler { notes, octets } => {
                let octets = self.within(*octets, 1..=MAX_FIXED, "a number of octets")? as usize;
                Member::Filler { docs: Docs::new("spare", notes), octets }
            }
            &ast::Member::Padding { ref notes, octets, is_counted } => {
                if !is_counted
                    && (fields.total_length.is_none() || fields.at + 1 < fields.members.len())
                {
                    let message =
                        "`uncounted` padding is the last member of a layout with a `total length`";
                    return self.fail(BAD_MEASURE.error(octets.span, message));
                }
                let octets = self.within(octets, 1..=64, "the padding")? as usize;
                Member::Padding { docs: Docs::new("padding", notes), octets, is_counted }
            }
            ast::Member::Literal { notes, name, text } => {
                self.ok(fields.unique.check(name));
                Member::Literal { docs: Docs::new(&name.text, notes), text: text.clone() }
            }
            ast::Member::Field(field) => Member::Field(Box::new(self.field(field, fields)?)),
            ast::Member::Pointers { span, members, wide } => {
                if !(1..=254).contains(&members.len()) {
                    return self.fail(Code::LIMIT.error(*span, "there must be 1 to 254 pointers"));
                }
                let parts: Vec<_> =
                    members.iter().map(|part| self.part(part, *span, fields)).collect();
                let mut parts: Vec<_> = parts.into_iter().collect::<Option<_>>()?;
                wide.iter().try_for_each(|wide| self.widen(&mut parts, wide))?;
                Member::Pointers(parts)
            }
        })
    }

    fn widen(&mut self, parts: &mut [Field], wide: &ast::WidePointers) -> Option<()> {
        let octets = self.within(wide.octets, 1..=2, "the size of a pointer")? as usize;
        parts.iter_mut().for_each(|part| part.pointer_octets = octets);
        let Some(long) = &wide.long else { return Some(()) };
        let has_length =
            |part: &Field| !matches!(&part.contents, Contents::List(list) if list.end.is_some());
        match parts.iter_mut().find(|part| part.docs.spelling == long.text && has_length(part)) {
            Some(part) => part.length_octets = 2,
            None => {
                let message =
                    format!("no pointer here leads to a field `{}` with a length", long.text);
                return self.fail(Code::WRONG_KIND.error(long.span, message));
            }
        }
        Some(())
    }

    /// A field that a pointer leads to.
    fn part(
        &mut self,
        part: &'s ast::Member,
        table: Span,
        fields: &mut Fields<'s>,
    ) -> Option<Field> {
        match part {
            ast::Member::Field(field) => match field.presence {
                None => self.field(field, fields),
                Some((_, span)) => {
                    let fault = BAD_CONDITION.error(span, "a pointer always has its field");
                    self.fail(
                        fault.help("only a `list of ... until` may be empty, with a pointer of 0"),
                    )
                }
            },
            _ => self.fail(Code::WRONG_KIND.error(table, "a pointer cannot lead to constant text")),
        }
    }

    /// What refers to other fields is left empty, until all layouts and choices are defined.
    fn field(&mut self, field: &'s ast::Field, fields: &mut Fields<'s>) -> Option<Field> {
        let spelling = field.name.text.as_str();
        self.ok(fields.unique.check(&field.name));
        fields.later.remove(spelling);
        let measures = fields.measures.remove(spelling).unwrap_or_default();
        let presence = match &field.presence {
            None if measures.contains(&Measure::Presence) => Some(Presence::Announced),
            None => Some(Presence::Always),
            Some((ast::Presence::Optional(tests), _)) => {
                Some(Presence::Optional(tests.first().map(|_| Condition::default())))
            }
            Some((ast::Presence::If(_), _)) => Some(Presence::When(Condition::default())),
            Some((ast::Presence::Extended, _)) if fields.extension_bits[1].is_some() => {
                Some(Presence::Announced)
            }
            Some((ast::Presence::Extended, span)) => {
                let message = "this field does not follow an octet with an `ext` bit";
                self.fail(BAD_CONDITION.error(*span, message))
            }
        };
        let setting = Setting { measures: &measures, extension: fields.extension, is_half: false };
        let contents = (!fields.measured_amiss.contains(spelling))
            .then(|| self.contents(fields.module, &field.contents, setting))
            .flatten();
        let built = Field {
            id: fields.id(&field.name),
            docs: Docs::new(spelling, &field.notes),
            span: field.name.span,
            treatment: self.treatment(fields.module, field.treatment.as_ref()),
            contents: contents?,
            presence: presence?,
            measures,
            answers: Vec::new(),
            cases: Vec::new(),
            segmentation: None,
            is_tag_tested: field.or_octets.is_some(),
            pointer_octets: 1,
            length_octets: 1,
        };
        let has_tag = matches!(&built.contents, Contents::Carried(item) if matches!(**item, Contents::Embedded(_)));
        if let Some(span) =
            field.or_octets.filter(|_| !has_tag || !matches!(built.presence, Presence::Always))
        {
            let message =
                "`or octets` needs a field that is always there and `carries` one ASN.1 value";
            return self.fail(Code::WRONG_KIND.error(span, message));
        }
        self.check_code_parts(&built)?;
        self.declare_carried_types(fields.module, field);
        Some(built)
    }
}
