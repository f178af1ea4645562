//! Writing a layout, member by member.

use ringback_model::data::{
    self, Body, Codes, Condition, Contents, Field, FieldId, Figure, Layout, Measure, Member, Part,
    Presence, Role, Scalar, Slot, largest,
};
use ringback_runtime::Error;
use ringback_runtime::layout::wire::{Order, PointerWriter, Word};

use super::output::Output;
use super::{order, outside, passes};
use crate::Value;
use crate::encoder::{Encoded, Encoder};
use crate::path::Step;

pub(super) struct LayoutWriter<'e, 't, 's> {
    pub(super) encoder: &'e mut Encoder<'t, 's>,
    pub(super) model: &'s data::Model,
    pub(super) output: Output,
}

/// A value to write, without the fault that it was shown with.
#[derive(Clone, Copy)]
pub(super) struct Given<'v> {
    pub(super) value: &'v Value<'v>,
    /// Whether it had one, and so need not keep its size, range or alphabet.
    pub(super) is_broken: bool,
}

/// A layout, part of the way through it.
struct Fields<'s, 'v> {
    layout: &'s Layout,
    /// By field, its value if it is there.
    values: Vec<Option<Given<'v>>>,
    /// By field, the code of each flag, number and enum that has been written.
    codes: Vec<u64>,
    /// By field, the octets that each has taken.
    lengths: Vec<usize>,
    /// The figures whose measures are filled in at the end.
    figures: Vec<(&'s Figure, Word)>,
    /// The optional fields that are absent, and where each would have stood.
    gaps: Vec<(&'s Field, usize)>,
}

impl<'e, 't, 's> LayoutWriter<'e, 't, 's> {
    pub(super) fn new(encoder: &'e mut Encoder<'t, 's>) -> Self {
        Self { model: &encoder.spec().data, encoder, output: Output::default() }
    }

    /// Refuses the value at the end of the path, if the runtime did.
    pub(super) fn check<T>(&self, outcome: Result<T, Error>) -> Encoded<T> {
        outcome.or_else(|error| self.encoder.refuse(error.kind()))
    }

    /// The same, in other words.
    pub(super) fn explain<T>(&self, outcome: Result<T, Error>, message: &str) -> Encoded<T> {
        outcome.or_else(|_| self.encoder.refuse(message))
    }

    pub(super) fn at<T>(&mut self, step: Step<'s>, write: impl FnOnce(&mut Self) -> T) -> T {
        self.encoder.path.push(step);
        let outcome = write(self);
        self.encoder.path.pop();
        outcome
    }

    /// Takes the fault off `value`. `has_own_keys` tells whether its type's JSON may have the keys of a
    /// broken value.
    pub(super) fn given<'v>(value: &'v Value, has_own_keys: bool) -> Given<'v> {
        let inside =
            value.as_broken().filter(|_| !has_own_keys || matches!(value, Value::Broken(..)));
        Given { value: inside.unwrap_or(value), is_broken: inside.is_some() }
    }

    pub(super) fn given_for<'v>(&self, contents: &Contents, value: &'v Value) -> Given<'v> {
        let has_own_keys = match contents {
            Contents::Named(id) => {
                self.model.layout(*id).is_some_and(|layout| layout.find("fault").is_some())
            }
            // A fault that these are shown with is their own type's to take off.
            Contents::Embedded(_) | Contents::Carried(_) => {
                return Given { value, is_broken: false };
            }
            _ => false,
        };
        Self::given(value, has_own_keys)
    }

    pub(super) fn named(&mut self, id: data::Id, value: &Value) -> Encoded {
        let contents = Contents::Named(id);
        self.named_given(id, self.given_for(&contents, value)).map(drop)
    }

    /// Gives the code of an enum.
    pub(super) fn named_given(&mut self, id: data::Id, given: Given) -> Encoded<u64> {
        self.encoder.enter_type()?;
        let outcome = match &self.model[id].body {
            Body::Layout(layout) => self.layout(layout, given).map(|()| 0),
            Body::Choice(choice) => self.choice(choice, given.value).map(|()| 0),
            _ => self.enum_code(id, given).and_then(|code| self.code(id, code).map(|()| code)),
        };
        self.encoder.leave_type();
        outcome
    }

    fn layout(&mut self, layout: &'s Layout, whole: Given) -> Encoded {
        self.encoder.check_keys(whole.value, layout.keys())?;
        let mut values = Vec::new();
        for part in layout.parts() {
            let key = &layout[part.id()].key;
            values.push(match (part, whole.value.get(key)) {
                (Part::Bits(..), Some(value)) => Some(Self::given(value, false)),
                (Part::Field(field), Some(value)) => Some(self.given_for(&field.contents, value)),
                (Part::Field(field), None) if !matches!(field.presence, Presence::Always) => None,
                (_, None) => return self.encoder.missing(key),
            });
        }
        let (codes, lengths) = (vec![0; values.len()], vec![0; values.len()]);
        let mut fields =
            Fields { layout, values, codes, lengths, figures: Vec::new(), gaps: Vec::new() };
        let start = self.output.position();
        layout.members.iter().try_for_each(|member| self.member(member, &mut fields))?;
        for &(figure, mut word) in &fields.figures {
            for slot in &figure.slots {
                let total = (self.output.position() - start, whole.is_broken);
                word.set(slot.low, self.measure(slot, &fields, total)?);
            }
            self.output.write(|output| output.store(word));
        }
        for &(field, gap) in &fields.gaps {
            let start = self.model.start(&field.contents);
            let outcome = self.output.write(|output| output.check_gap(Some(gap), start));
            let key = &layout[field.id].key;
            self.explain(
                outcome,
                &format!("`{key}` is absent, but what follows would be read as it"),
            )?;
        }
        Ok(())
    }

    fn member(&mut self, member: &'s Member, fields: &mut Fields<'s, '_>) -> Encoded {
        match member {
            Member::Figure(figure) => {
                let order = order(figure.low_first);
                let mut word = self.output.write(|output| output.word(figure.octets.len(), order));
                for slot in &figure.slots {
                    word.set(slot.low, self.slot(slot, fields)?);
                }
                self.output.write(|output| output.store(word));
                fields.figures.push((figure, word));
            }
            Member::Filler { octets, .. } => self.output.put(&vec![0; *octets]),
            Member::Literal { text, .. } => self.output.put(text.as_bytes()),
            Member::Field(field) => self.field(field, fields)?,
            Member::Pointers(parts) => {
                let mut pointers =
                    self.output.write(|output| PointerWriter::new(output, parts.len()));
                for field in parts {
                    self.with_value(field.id, fields, |this, given| {
                        this.pointed(field, given, &mut pointers)
                    })?;
                }
            }
        }
        Ok(())
    }

    /// Runs `write` for the value of `field` if it has one, and notes the code that it gives.
    fn with_value(
        &mut self,
        field: FieldId,
        fields: &mut Fields<'s, '_>,
        write: impl FnOnce(&mut Self, Given) -> Encoded<u64>,
    ) -> Encoded<u64> {
        let Some(given) = fields.values[field.index()] else { return Ok(0) };
        let start = self.output.position();
        let code = self.at(Step::Key(&fields.layout[field].key), |this| write(this, given))?;
        fields.codes[field.index()] = code;
        fields.lengths[field.index()] = self.output.position() - start;
        Ok(code)
    }

    /// The bits of a slot that is no measure.
    fn slot(&mut self, slot: &'s Slot, fields: &mut Fields<'s, '_>) -> Encoded<u64> {
        match &slot.role {
            Role::Spare | Role::TotalLength(_) | Role::Measure(..) => Ok(0),
            Role::Constant(code) => Ok(*code),
            Role::Extension { last, next } => {
                let goes_on = next.is_some_and(|next| fields.values[next.index()].is_some());
                Ok((*last != goes_on).into())
            }
            Role::Value(field, scalar) => {
                self.with_value(*field, fields, |this, given| match scalar {
                    Scalar::Flag => this.encoder.flag(given.value).map(u64::from),
                    Scalar::Number(codes) => this.number(given, codes, slot.bits()),
                    Scalar::Enum(id) => this.enum_code(*id, given),
                })
            }
        }
    }

    /// The bits of a measure, once all is written. `total` is the layout's length, and whether the
    /// layout is shown as broken.
    fn measure(
        &mut self,
        slot: &'s Slot,
        fields: &Fields<'s, '_>,
        total: (usize, bool),
    ) -> Encoded<u64> {
        let fit = |this: &Self, what, (size, is_broken): (usize, bool), codes: &Codes| {
            let codes = if is_broken { &(0..=largest(slot.bits())) } else { codes };
            this.in_range(what, size as i128, codes)
        };
        let (field, measure) = match &slot.role {
            Role::TotalLength(codes) => return fit(self, "the length in octets", total, codes),
            Role::Measure(field, measure) => (*field, measure),
            _ => return Ok(0),
        };
        let Some(given) = fields.values[field.index()] else { return Ok(0) };
        let count = match given.value {
            Value::Text(text) => text.chars().count(),
            _ => 0,
        };
        self.at(Step::Key(&fields.layout[field].key), |this| match measure {
            Measure::Length(codes) => fit(
                this,
                "the length in octets",
                (fields.lengths[field.index()], given.is_broken),
                codes,
            ),
            Measure::Count(codes) => {
                fit(this, "the number of digits", (count, given.is_broken), codes)
            }
            Measure::Parity { odd, even } => Ok(if count % 2 == 1 { *odd } else { *even }),
            Measure::Presence => Ok(1),
            Measure::Kind => Ok(fields.codes[field.index()]),
        })
    }

    pub(super) fn in_range(&self, what: &str, number: i128, codes: &Codes) -> Encoded<u64> {
        match u64::try_from(number) {
            Ok(number) if codes.contains(&number) => Ok(number),
            _ => self.encoder.refuse(outside(what, number, codes)),
        }
    }

    fn field(&mut self, field: &'s Field, fields: &mut Fields<'s, '_>) -> Encoded {
        let is_present = fields.values[field.id.index()].is_some();
        let key = &fields.layout[field.id].key;
        let holds = |Condition { field, test }: &Condition| {
            passes(self.model, test, fields.codes[field.index()])
        };
        match &field.presence {
            Presence::When(condition) | Presence::Optional(Some(condition))
                if !holds(condition) =>
            {
                let tested = &fields.layout[condition.field].key;
                let message = format!("the key `{key}` has no place with this `{tested}`");
                return if is_present { self.encoder.refuse(message) } else { Ok(()) };
            }
            Presence::When(_) if !is_present => return self.encoder.missing(key),
            Presence::Optional(_) if !is_present => {
                fields.gaps.push((field, self.output.position()))
            }
            _ => {}
        }
        let write = |this: &mut Self, given: Given| match &field.contents {
            Contents::Named(id)
                if field.has(|measure| *measure == Measure::Kind)
                    && let Body::Choice(choice) = &this.model[*id].body =>
            {
                let selected = this.select(choice, given.value)?;
                this.selected_contents(&selected).map(|()| selected.code)
            }
            contents => this.contents(contents, given),
        };
        self.with_value(field.id, fields, write).map(drop)
    }

    /// A field that a pointer leads to.
    fn pointed(
        &mut self,
        field: &'s Field,
        given: Given,
        pointers: &mut PointerWriter,
    ) -> Encoded<u64> {
        let is_terminated = matches!(field.contents, Contents::List { end: Some(_), .. });
        if is_terminated && self.encoder.items(given.value)?.is_empty() {
            pointers.skip();
            return Ok(0);
        }
        let pointed = self.output.write(|output| pointers.point_here(output));
        self.explain(pointed, "the fields before it are too long for its pointer to reach it")?;
        if is_terminated {
            return self.contents(&field.contents, given);
        }
        let mut word = self.output.write(|output| output.word(1, Order::HighFirst));
        let start = self.output.position();
        let code = self.contents(&field.contents, given)?;
        let length = (self.output.position() - start) as i128;
        word.set(1, self.in_range("the length in octets", length, &(0..=255))?);
        self.output.write(|output| output.store(word));
        Ok(code)
    }
}
