//! Layouts and the bodies of messages: their fields, and when each is present.

use std::collections::{HashMap, HashSet};

use super::contents::{MAX_FIXED, Setting};
use super::resolver::{Declared, Resolver, Unique};
use super::{
    BAD_CONDITION, BAD_MEASURE, Body, Condition, Contents, Field, FieldId, FieldName, Layout,
    Measure, Member, Presence, Scalar, Test,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::names::{Case, Identifier, Namespace};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::spec::data::{self as ast, MessageBody, Value};
use crate::{Docs, ModuleId};

/// What is known about the fields of a layout, part of the way through it.
pub(super) struct Fields<'s> {
    pub(super) module: ModuleId,
    pub(super) unique: Unique<'s>,
    namespace: Namespace,
    ids: HashMap<&'s str, FieldId>,
    /// By identifier: how each is spelt, and its generated name once it has been mentioned.
    names: Vec<(&'s str, Option<Identifier>)>,
    /// The fields still to come, which bits may measure.
    later: HashMap<&'s str, &'s ast::Field>,
    /// The member after the one at hand.
    next: Option<&'s ast::Member>,
    pub(super) measures: HashMap<&'s str, Vec<Measure>>,
    pub(super) measured_amiss: HashSet<&'s str>,
    /// The fields so far that a condition may test. `None` if the field was faulty.
    pub(super) testable: HashMap<&'s str, Option<Scalar>>,
    pub(super) total_length: Option<Span>,
    extension: Option<(u32, bool)>,
    /// The extension bit of the member at hand, and that of the one before it.
    extension_bits: [Option<Span>; 2],
}

impl<'s> Fields<'s> {
    fn new(module: ModuleId, members: &'s [ast::Member]) -> Self {
        let field = |member: &'s ast::Member| match member {
            ast::Member::Field(field) => Some((field.name.text.as_str(), &**field)),
            _ => None,
        };
        let names: Vec<_> = members.iter().flat_map(ast::Member::field_names).collect();
        Self {
            module,
            unique: Unique::default(),
            namespace: Namespace::default(),
            ids: names.iter().enumerate().map(|(at, name)| (*name, FieldId(at))).collect(),
            names: names.into_iter().map(|name| (name, None)).collect(),
            later: members.iter().filter_map(field).collect(),
            next: None,
            measures: HashMap::new(),
            measured_amiss: HashSet::new(),
            testable: HashMap::new(),
            total_length: None,
            extension: None,
            extension_bits: [None; 2],
        }
    }

    /// The field called `name`, which the layout is known to have.
    pub(super) fn id(&mut self, name: &Name) -> FieldId {
        let id = self.ids[name.text.as_str()];
        self.names[id.0].1.get_or_insert_with(|| self.namespace.claim(Case::Snake, &name.text));
        id
    }

    fn finish(self, members: Vec<Member>) -> Option<Layout> {
        let name =
            |(key, name): (&str, Option<_>)| Some(FieldName { name: name?, key: key.to_owned() });
        let names = self.names.into_iter().map(name).collect::<Option<_>>()?;
        Some(Layout::new(members, names, self.total_length.is_some()))
    }

    pub(super) fn later(&self, name: &Name) -> Result<&'s ast::Field, Diagnostic> {
        self.later.get(name.text.as_str()).copied().ok_or_else(|| {
            let message = format!("no field called `{}` follows in this layout", name.text);
            BAD_MEASURE.error(name.span, message).suggest(&name.text, self.later.keys())
        })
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
        Ok(match self.next {
            Some(ast::Member::Field(field))
                if matches!(field.presence, Some((ast::Presence::Extended, _))) =>
            {
                Some(self.id(&field.name))
            }
            _ => None,
        })
    }
}

impl<'s> Resolver<'_, 's, '_> {
    pub(super) fn define_layouts(&mut self, declared: &[Declared<'s>]) {
        for item in declared {
            if let ast::Body::Layout(members)
            | ast::Body::Message { body: MessageBody::Members(members), .. } =
                &item.item.kind.body
            {
                let body = self.members(item.module, members);
                self.define(item.id, body.map(Body::Layout));
            }
        }
    }

    fn members(&mut self, module: ModuleId, members: &'s [ast::Member]) -> Option<Layout> {
        let mut fields = Fields::new(module, members);
        let mut built = Vec::new();
        for (at, member) in members.iter().enumerate() {
            fields.next = members.get(at + 1);
            fields.extension_bits = [None, fields.extension_bits[0]];
            built.push(self.member(member, &mut fields));
        }
        fields.finish(built.into_iter().collect::<Option<_>>()?)
    }

    fn member(&mut self, member: &'s ast::Member, fields: &mut Fields<'s>) -> Option<Member> {
        Some(match member {
            ast::Member::Figure(figure) => Member::Figure(self.figure(figure, fields)?),
            ast::Member::Filler { notes, octets } => {
                let octets = self.within(*octets, 1..=MAX_FIXED, "a number of octets")? as usize;
                Member::Filler { docs: Docs::new("spare", notes), octets }
            }
            ast::Member::Literal { notes, name, text } => {
                self.ok(fields.unique.check(name));
                Member::Literal { docs: Docs::new(&name.text, notes), text: text.clone() }
            }
            ast::Member::Field(field) => Member::Field(Box::new(self.field(field, fields)?)),
            ast::Member::Pointers { span, members } => {
                if !(1..=254).contains(&members.len()) {
                    return self.fail(Code::LIMIT.error(*span, "there must be 1 to 254 pointers"));
                }
                let parts: Vec<_> = members.iter().map(|it| self.part(it, *span, fields)).collect();
                Member::Pointers(parts.into_iter().collect::<Option<_>>()?)
            }
        })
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

    fn field(&mut self, field: &'s ast::Field, fields: &mut Fields<'s>) -> Option<Field> {
        let spelling = field.name.text.as_str();
        self.ok(fields.unique.check(&field.name));
        fields.later.remove(spelling);
        let measures = fields.measures.remove(spelling).unwrap_or_default();
        let presence = match &field.presence {
            None if measures.contains(&Measure::Presence) => Some(Presence::Announced),
            None => Some(Presence::Always),
            Some((presence, span)) => self.presence(presence, *span, fields),
        };
        let setting = Setting { measures: &measures, extension: fields.extension };
        let contents = (!fields.measured_amiss.contains(spelling))
            .then(|| self.contents(fields.module, &field.contents, setting))
            .flatten();
        let scalar = match (&contents, &presence) {
            (None, _) | (_, None) => Some(None),
            (Some(Contents::Number { range, .. }), Some(Presence::Always)) => {
                Some(Some(Scalar::Number(range.clone())))
            }
            (Some(Contents::Named(id) | Contents::Decimal(id)), Some(Presence::Always)) => {
                self.model.enum_(*id).map(|_| Some(Scalar::Enum(*id)))
            }
            _ => None,
        };
        fields.testable.extend(scalar.map(|scalar| (spelling, scalar)));
        Some(Field {
            id: fields.id(&field.name),
            docs: Docs::new(spelling, &field.notes),
            span: field.name.span,
            treatment: self.treatment(fields.module, field.treatment.as_ref()),
            contents: contents?,
            presence: presence?,
            measures,
        })
    }

    fn presence(
        &mut self,
        presence: &'s ast::Presence,
        span: Span,
        fields: &mut Fields<'s>,
    ) -> Option<Presence> {
        let (field, values, optional) = match presence {
            ast::Presence::Optional => return Some(Presence::Optional(None)),
            ast::Presence::Extended if fields.extension_bits[1].is_some() => {
                return Some(Presence::Announced);
            }
            ast::Presence::Extended => {
                let message = "this field does not follow an octet with an `ext` bit";
                return self.fail(BAD_CONDITION.error(span, message));
            }
            ast::Presence::If { field, values, optional } => (field, values, *optional),
        };
        let Some(scalar) = fields.testable.get(field.text.as_str()) else {
            let message =
                format!("`{}` is no earlier flag, number or enum that is always there", field.text);
            let fault = BAD_CONDITION.error(field.span, message);
            return self.fail(fault.suggest(&field.text, fields.testable.keys()));
        };
        let test = self.test(scalar.clone()?, values, span)?;
        let condition = Condition { field: fields.id(field), test };
        Some(if optional { Presence::Optional(Some(condition)) } else { Presence::When(condition) })
    }

    fn test(&mut self, scalar: Scalar, values: &[Value], span: Span) -> Option<Test> {
        let misfit = |help: &str| {
            BAD_CONDITION.error(span, "this test does not suit the field's type").help(help)
        };
        match scalar {
            Scalar::Flag if values.is_empty() => Some(Test::IsSet),
            Scalar::Flag => self.fail(misfit("a flag is tested by its name alone")),
            _ if values.is_empty() => self.fail(misfit("add `=` and the values")),
            Scalar::Number(range) => {
                let number = |value: &Value| match value {
                    Value::Code(number) => self.within(*number, range.clone(), "this value"),
                    Value::Named(_) => self.fail(misfit("compare a number with numbers")),
                };
                values.iter().map(number).collect::<Option<_>>().map(Test::Numbers)
            }
            Scalar::Enum(id) => {
                let place = |value: &Value| match value {
                    Value::Named(name) => self.find_value(id, name),
                    Value::Code(_) => {
                        self.fail(misfit("compare an enum with the names of its values"))
                    }
                };
                Some(Test::Values(id, values.iter().map(place).collect::<Option<_>>()?))
            }
        }
    }
}
