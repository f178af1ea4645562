//! Reading a layout, member by member.

use ringback_model::data::{
    self, Body, Codes, Condition, Contents, Field, Figure, Layout, Measure, Member, Part, Presence,
    Role, Scalar, Slot, Treatment,
};
use ringback_runtime::layout::wire::{PointerReader, Reader, Word};
use ringback_runtime::{Error, ErrorKind};

use super::{order, outside, passes};
use crate::decoder::Decoder;
use crate::path::Step;
use crate::{Fault, Value};

pub(super) type Read<T> = Result<T, Fault>;

pub(super) struct LayoutReader<'d, 't, 's> {
    pub(super) decoder: &'d mut Decoder<'t, 's>,
    pub(super) model: &'s data::Model,
    /// The offset in the whole input at which the readers count 0.
    start: u64,
}

/// What earlier bits say about a field.
#[derive(Clone, Default)]
pub(super) struct Known {
    pub(super) length: Option<usize>,
    pub(super) count: Option<usize>,
    pub(super) is_odd: Option<bool>,
    pub(super) kind: Option<u64>,
    is_present: bool,
    /// That its length or count is outside its range, if that is tolerated.
    fault: Option<Fault>,
}

/// A layout, part of the way through it.
pub(super) struct Fields<'s> {
    layout: &'s Layout,
    /// Where the layout starts.
    start: usize,
    known: Vec<Known>,
    /// By field, the code of each flag, number and enum that has been read.
    codes: Vec<u64>,
    entries: Vec<(std::borrow::Cow<'s, str>, Value<'s>)>,
    /// The length that confines the layout, from its slot until the end of that slot's figure.
    total: Option<(usize, &'s Slot)>,
    /// That this length is outside its range, if that is tolerated.
    fault: Option<Fault>,
}

impl<'s> Fields<'s> {
    pub(super) fn new(layout: &'s Layout, start: usize) -> Self {
        let count = layout.keys().len();
        let (known, codes) = (vec![Known::default(); count], vec![0; count]);
        Self {
            layout,
            start,
            known,
            codes,
            entries: Vec::with_capacity(count),
            total: None,
            fault: None,
        }
    }
}

impl<'d, 't, 's> LayoutReader<'d, 't, 's> {
    pub(super) fn new(decoder: &'d mut Decoder<'t, 's>, start: u64) -> Self {
        Self { model: &decoder.spec().data, decoder, start }
    }

    pub(super) fn offset(&self, position: usize) -> u64 {
        self.start + position as u64
    }

    pub(super) fn fault(&self, kind: ErrorKind, position: usize) -> Fault {
        self.decoder.fault(kind, self.offset(position))
    }

    /// Places an error of the runtime at the end of the path.
    pub(super) fn check<T>(&self, outcome: Result<T, Error>) -> Read<T> {
        outcome.map_err(|error| self.fault(error.kind(), error.offset()))
    }

    /// Runs `read` for the field or alternative called `key`.
    pub(super) fn at_key<T>(
        &mut self,
        key: &'s str,
        treatment: Option<&Treatment>,
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        self.decoder.path.push(Step::Key(key));
        let outcome = read(self);
        self.decoder.path.pop();
        outcome.map_err(|mut fault| {
            // An error of generated code has room for a treatment or a tag, not for both.
            fault.0.tag = fault.0.tag.filter(|_| treatment.is_none());
            fault.in_field(key)
        })
    }

    /// Runs `read`, which must use up `input`.
    pub(super) fn all_of<'a, T>(
        &mut self,
        mut input: Reader<'a>,
        read: impl FnOnce(&mut Self, &mut Reader<'a>) -> Read<T>,
    ) -> Read<T> {
        let value = read(self, &mut input)?;
        self.check(input.finish()).map(|()| value)
    }

    pub(super) fn named(&mut self, id: data::Id, input: &mut Reader) -> Read<Value<'s>> {
        self.decoder.enter_type(self.offset(input.position()))?;
        let definition = &self.model[id];
        let value = match &definition.body {
            Body::Layout(layout) => self.layout(layout, input),
            Body::Choice(choice) => self.choice(&definition.docs.spelling, choice, input),
            _ => self.whole_enum(id, input).map(|(value, _)| value),
        };
        self.decoder.leave_type();
        value
    }

    fn layout(&mut self, layout: &'s Layout, input: &mut Reader) -> Read<Value<'s>> {
        let mut fields = Fields::new(layout, input.position());
        self.members(&layout.members, &mut fields, input)?;
        Ok(with_fault(fields.fault, Value::Map(fields.entries)))
    }

    fn members(
        &mut self,
        members: &'s [Member],
        fields: &mut Fields<'s>,
        input: &mut Reader,
    ) -> Read<()> {
        for (at, member) in members.iter().enumerate() {
            self.member(member, fields, input)?;
            if let Some((total, slot)) = fields.total.take() {
                let confined = input.confine(fields.start, total);
                let confined = self.in_slot(slot, fields.layout, |this| this.check(confined))?;
                return self.all_of(confined, |this, input| {
                    this.members(&members[at + 1..], fields, input)
                });
            }
        }
        Ok(())
    }

    pub(super) fn member(
        &mut self,
        member: &'s Member,
        fields: &mut Fields<'s>,
        input: &mut Reader,
    ) -> Read<()> {
        match member {
            Member::Figure(figure) => self.figure(figure, fields, input),
            Member::Filler { octets, .. } => self.check(input.take(*octets)).map(drop),
            Member::Literal { docs, text } => {
                self.at_key(&docs.spelling, None, |this| this.check(input.literal(text)))
            }
            Member::Field(field) => self.field(field, fields, input),
            Member::Pointers(parts) => {
                let mut pointers = self.check(PointerReader::new(input, parts.len()))?;
                for field in parts {
                    self.add(field, fields, |this, _| this.pointed(field, &mut pointers))?;
                }
                self.check(pointers.finish(input))
            }
        }
    }

    fn figure(
        &mut self,
        figure: &'s Figure,
        fields: &mut Fields<'s>,
        input: &mut Reader,
    ) -> Read<()> {
        let word = input.word(figure.octets.len(), order(figure.low_first));
        let word = match figure.first_named() {
            Some(slot) => self.in_slot(slot, fields.layout, |this| this.check(word))?,
            None => self.check(word)?,
        };
        for slot in figure.read_order() {
            match slot.role {
                Role::Extension { last, next: None } if word.flag(slot.low) != last => {
                    self.check(input.extension(slot.low, last))?;
                }
                _ => self.in_slot(slot, fields.layout, |this| this.slot(slot, word, fields))?,
            }
        }
        Ok(())
    }

    /// Runs `read` for `slot`. The path of a measure is that of the field that it measures.
    fn in_slot<T>(
        &mut self,
        slot: &'s Slot,
        layout: &'s Layout,
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        let spelling = slot.docs.spelling.as_str();
        let key = slot.role.field().map_or(spelling, |field| &layout[field].key);
        self.at_key(key, None, |this| read(this).map_err(|fault| fault.in_field(spelling)))
    }

    fn slot(&mut self, slot: &'s Slot, word: Word, fields: &mut Fields<'s>) -> Read<()> {
        let (bits, position) = (word.bits(slot.high, slot.low), word.offset());
        match &slot.role {
            Role::Spare | Role::Extension { next: None, .. } => {}
            Role::Constant(code) => {
                let explain = |fault: Fault| fault.explained(outside("it", bits, &(*code..=*code)));
                self.check(word.expect(slot.high, slot.low, *code)).map_err(explain)?;
            }
            Role::Extension { last, next: Some(next) } => {
                fields.known[next.index()].is_present = word.flag(slot.low) != *last;
            }
            Role::TotalLength(codes) => {
                fields.fault = self.in_range("the length", bits, codes, position)?;
                fields.total = Some((to_size(bits), slot));
            }
            Role::Value(field, scalar) => {
                let value = match scalar {
                    Scalar::Flag => Value::Bool(bits == 1),
                    Scalar::Number(codes) => self.number(bits, codes, position)?,
                    Scalar::Enum(id) => self.enum_value(*id, bits, position)?,
                };
                fields.codes[field.index()] = bits;
                fields.entries.push((fields.layout[*field].key.as_str().into(), value));
            }
            Role::Measure(field, measure) => {
                let known = &mut fields.known[field.index()];
                match measure {
                    Measure::Length(codes) => {
                        known.fault = self.in_range("the length", bits, codes, position)?;
                        known.length = Some(to_size(bits));
                    }
                    Measure::Count(codes) => {
                        known.fault = self.in_range("the count", bits, codes, position)?;
                        known.count = Some(to_size(bits));
                    }
                    Measure::Parity { odd, even } => {
                        known.is_odd =
                            Some(self.check(word.is_odd(slot.high, slot.low, *odd, *even))?);
                    }
                    Measure::Presence => known.is_present = bits == 1,
                    Measure::Kind => {
                        if let Some(Part::Field(Field { contents: Contents::Named(id), .. })) =
                            fields.layout.parts().nth(field.index())
                            && let Body::Choice(choice) = &self.model[*id].body
                        {
                            self.variant_place(choice, bits, position)?;
                        }
                        known.kind = Some(bits);
                    }
                }
            }
        }
        Ok(())
    }

    /// The fault of a number that is none of `codes`, if that is tolerated.
    pub(super) fn in_range(
        &mut self,
        what: &str,
        number: u64,
        codes: &Codes,
        position: usize,
    ) -> Read<Option<Fault>> {
        if codes.contains(&number) {
            return Ok(None);
        }
        let fault =
            self.fault(ErrorKind::OutOfRange, position).explained(outside(what, number, codes));
        self.decoder.tolerate(fault).map(Some)
    }

    fn field(&mut self, field: &'s Field, fields: &mut Fields<'s>, input: &mut Reader) -> Read<()> {
        let holds = |Condition { field, test }: &Condition| {
            passes(self.model, test, fields.codes[field.index()])
        };
        let is_present = match &field.presence {
            Presence::Always => true,
            Presence::Announced => fields.known[field.id.index()].is_present,
            Presence::When(condition) => holds(condition),
            Presence::Optional(condition) => {
                condition.as_ref().is_none_or(holds)
                    && input.starts_with(self.model.start(&field.contents))
            }
        };
        if !is_present {
            return Ok(());
        }
        self.add(field, fields, |this, known| match known.length {
            Some(length) => {
                let confined = this.check(input.split(length))?;
                this.all_of(confined, |this, input| {
                    this.contents_and_code(&field.contents, known, input)
                })
            }
            None => this.contents_and_code(&field.contents, known, input),
        })
    }

    /// Adds to `fields` what `read` gives for `field`: its value, and its code if it has one.
    fn add(
        &mut self,
        field: &'s Field,
        fields: &mut Fields<'s>,
        read: impl FnOnce(&mut Self, &Known) -> Read<(Value<'s>, u64)>,
    ) -> Read<()> {
        let key = fields.layout[field.id].key.as_str();
        let known = std::mem::take(&mut fields.known[field.id.index()]);
        let (value, code) =
            self.at_key(key, field.treatment.as_ref(), |this| read(this, &known))?;
        fields.codes[field.id.index()] = code;
        let is_foreign = matches!(field.contents, Contents::Embedded(_) | Contents::Carried(_));
        fields.entries.push((key.into(), with_fault(known.fault.filter(|_| !is_foreign), value)));
        Ok(())
    }

    /// A field that a pointer leads to.
    fn pointed(
        &mut self,
        field: &'s Field,
        pointers: &mut PointerReader,
    ) -> Read<(Value<'s>, u64)> {
        let mut read =
            |input: &mut Reader| self.contents_and_code(&field.contents, &Known::default(), input);
        let outcome = match field.contents {
            Contents::List { end: Some(_), .. } => (pointers.optional(|input| Ok(read(input))))
                .map(|list| list.unwrap_or(Ok((Value::List(Vec::new()), 0)))),
            _ => pointers.sized(|input| {
                let outcome = read(input);
                if outcome.is_err() {
                    // The fault inside comes before that of the octets that it leaves.
                    input.rest();
                }
                Ok(outcome)
            }),
        };
        self.check(outcome)?
    }
}

fn to_size(number: u64) -> usize {
    usize::try_from(number).unwrap_or(usize::MAX)
}

/// `value` with any tolerated `fault`, unless it shows one of its own.
pub(super) fn with_fault(fault: Option<Fault>, value: Value) -> Value {
    match fault {
        Some(fault) if !matches!(value, Value::Broken(..)) => Value::Broken(fault, Box::new(value)),
        _ => value,
    }
}
