//! Following a path into a layout's value, for its conditions, cases, segments and requirements.

use ringback_model::data::{
    self, Condition, Contents, Field, FieldId, FieldPath, Reading, Required, SegmentEnd,
    Segmentation, Step, Subject, Term, Test,
};
use ringback_runtime::layout;
use ringback_runtime::layout::wire::{self, Surroundings};

use super::enum_of;
use crate::Value;
use crate::codec::{Segment, TypeId};

/// The fields of one layout, as far as they are known.
pub(super) struct Values<'s, F> {
    pub(super) model: &'s data::Model,
    pub(super) surroundings: Surroundings,
    pub(super) get: F,
}

impl<'v, F: Fn(FieldId) -> Option<&'v Value<'v>>> Values<'_, F> {
    fn follow(&self, path: &FieldPath) -> Option<&'v Value<'v>> {
        let key = |choice, place: usize| Some(self.model.choice(choice)?.variants[place].key());
        let step = |value: &'v Value<'v>, step: &Step| match *step {
            Step::Field(layout, field) => entry(value, &self.model.layout(layout)?[field].key),
            Step::Variant(choice, place) => entry(value, key(choice, place)?),
            Step::Item(choice, place) => match unbroken(value) {
                Value::List(items) => items.iter().find_map(|item| item.get(key(choice, place)?)),
                _ => None,
            },
        };
        path.steps.iter().try_fold((self.get)(path.field)?, step).map(unbroken)
    }

    pub(super) fn holds(&self, condition: &Condition) -> bool {
        condition.terms.iter().all(|term| self.term(term))
    }

    fn term(&self, term: &Term) -> bool {
        let holds = match &term.subject {
            Subject::Own(path, test) => {
                self.follow(path).is_some_and(|value| self.passes(test, value))
            }
            Subject::Outer(bit) => self.surroundings.holds(*bit),
        };
        holds != term.is_negated
    }

    fn passes(&self, test: &Test, value: &Value) -> bool {
        let code = match value {
            Value::Integer(number) => u64::try_from(*number).ok(),
            _ => None,
        };
        match (test, value) {
            (Test::IsSet, _) => *value == Value::Bool(true),
            (Test::Numbers(ranges), _) => {
                code.is_some_and(|code| ranges.iter().any(|codes| codes.contains(&code)))
            }
            (Test::Values(id, places), Value::Text(name)) => {
                enum_of(self.model, *id).place(name).is_some_and(|place| places.contains(&place))
            }
            (Test::Values(id, places), _) => {
                let reading = code.and_then(|code| enum_of(self.model, *id).reading(code));
                matches!(reading, Some(Reading::As(place)) if places.contains(&place))
            }
        }
    }

    /// What the contents of `field` know of the layouts around them.
    pub(super) fn inside(&self, field: &Field) -> Surroundings {
        let answer =
            |known: Surroundings, (bit, term): &(u32, Term)| known.with(&[(*bit, self.term(term))]);
        field.answers.iter().fold(self.surroundings, answer)
    }

    /// The type that a field with cases or segments carries here. Gives `None` for plain octets.
    pub(super) fn carried(&self, field: &Field) -> Option<TypeId> {
        if field.segmentation.as_ref().and_then(|segmentation| self.place(segmentation)).is_some() {
            return None;
        }
        match (field.cases.iter().find(|case| self.holds(&case.condition)), &field.contents) {
            (Some(case), _) => case.carried.as_ref().map(carried_type),
            (None, Contents::Carried(item)) => Some(carried_type(item)),
            (None, _) => None,
        }
    }

    /// Where the layout's segment stands among the others, unless it has none.
    fn place(&self, segmentation: &Segmentation) -> Option<layout::Segment<'static, String>> {
        let key: Option<Vec<_>> =
            segmentation.key.iter().map(|path| Some(self.follow(path)?.to_string())).collect();
        let (remaining, is_last) = match (segmentation.end.0, self.follow(&segmentation.end.1)?) {
            (SegmentEnd::Remaining, Value::Integer(count)) => {
                (u64::try_from(*count).ok(), *count == 0)
            }
            (SegmentEnd::More, flag) => (None, *flag == Value::Bool(false)),
            (_, flag) => (None, *flag == Value::Bool(true)),
        };
        let is_first = match &segmentation.first {
            Some(first) => Some(*self.follow(first)? == Value::Bool(true)),
            None => None,
        };
        wire::segment(key?.join(","), is_first, remaining, is_last, &[])
    }

    /// The segment in `field`, if it holds one.
    pub(super) fn segment(&self, field: &Field) -> Option<Segment> {
        let segmentation = field.segmentation.as_ref()?;
        let place = self.place(segmentation)?;
        let Value::Octets(octets) = unbroken((self.get)(field.id)?) else { return None };
        Some(Segment { place, octets: octets.clone(), whole: carried_type(&segmentation.whole) })
    }
}

/// Whether the type that `field` carries depends on other fields.
pub(super) fn has_choice_of_type(field: &Field) -> bool {
    !field.cases.is_empty()
        || field.is_tag_tested
        || (field.segmentation.is_some() && matches!(field.contents, Contents::Carried(_)))
}

/// The type of `carries`, which the model lets be a layout type or an ASN.1 type.
pub(super) fn carried_type(contents: &Contents) -> TypeId {
    match contents {
        Contents::Named(id) => TypeId::Layout(*id),
        Contents::Embedded(item) => TypeId::Asn1(item.id),
        _ => unreachable!("only a named type is carried"),
    }
}

/// The name of the first `required` alternative that none of `items`, of the type `item`, is.
pub(super) fn first_missing<'s>(
    model: &'s data::Model,
    item: data::Id,
    required: &Required,
    items: &[Value],
) -> Option<&'s str> {
    let choice = model.choice(required.choice)?;
    let field = required.field.zip(model.layout(item)).map(|(field, layout)| &layout[field].key);
    let is = |item: &Value, wanted: &data::Value| {
        let Some(item) = field.map_or(Some(item), |key| entry(item, key)).map(unbroken) else {
            return false;
        };
        let kept = [(&choice.malformed, "kind"), (&choice.unknown, "code")];
        match kept.iter().find_map(|(added, key)| item.get(&added.as_ref()?.key)?.get(key)) {
            Some(Value::Text(name)) => *name == wanted.docs.spelling,
            Some(Value::Integer(code)) => u64::try_from(*code).ok() == wanted.code,
            _ => item.get(&wanted.docs.spelling).is_some(),
        }
    };
    let mut wanted =
        required.places.iter().map(|place| &enum_of(model, required.kind).values[*place]);
    wanted
        .find(|wanted| !items.iter().any(|item| is(item, wanted)))
        .map(|wanted| wanted.docs.spelling.as_str())
}

fn unbroken<'v>(value: &'v Value<'v>) -> &'v Value<'v> {
    value.as_broken().unwrap_or(value)
}

/// The entry called `key` of a map, which may be shown as broken.
fn entry<'v>(value: &'v Value<'v>, key: &str) -> Option<&'v Value<'v>> {
    value.as_broken().and_then(|inside| inside.get(key)).or_else(|| value.get(key))
}
