//! Reading a layout, member by member.

use ringback_model::data::{
    Contents, Field, FieldId, Figure, Joined, Layout, Length, Measure, Member, Part, Presence,
    Role, Scalar, Slot,
};
use ringback_runtime::ErrorKind;
use ringback_runtime::layout::wire::{PointerReader, Reader, Surroundings, Word};

use super::read::{LayoutReader, Read, with_fault};
use super::references::{Values, has_choice_of_type};
use super::{order, outside, scale};
use crate::path::Step;
use crate::{Fault, Value};

/// What earlier bits say about a field.
#[derive(Clone, Default)]
pub(super) struct Known {
    length: Option<usize>,
    pub(super) half_octets: Option<usize>,
    pub(super) count: Option<usize>,
    pub(super) is_odd: Option<bool>,
    pub(super) first_digit: Option<u8>,
    pub(super) kind: Option<u64>,
    is_present: bool,
    /// The pieces of its value so far.
    pieces: u64,
    /// The lowest bit of each part of its code that a presence bit says is absent.
    absent_parts: u64,
    /// That its length or count is outside its range, if that is tolerated.
    fault: Option<Fault>,
}

/// A layout, part of the way through it.
pub(super) struct Fields<'s> {
    layout: &'s Layout,
    /// Where the layout starts.
    start: usize,
    surroundings: Surroundings,
    known: Vec<Known>,
    values: Vec<Option<Value<'s>>>,
    /// By extent, its length and the slot that gave it.
    extents: Vec<Option<(usize, &'s Slot)>>,
    /// The same for the whole layout, from that slot until the end of its figure.
    total: Option<(usize, &'s Slot)>,
    /// That one of these lengths is outside its range, if that is tolerated.
    fault: Option<Fault>,
    /// The fields whose octets are read once all others are, and where each stands.
    carriers: Vec<(&'s Field, usize)>,
}

impl<'s> Fields<'s> {
    pub(super) fn new(layout: &'s Layout, input: &Reader) -> Self {
        Self {
            layout,
            start: input.position(),
            surroundings: input.surroundings,
            known: vec![Known::default(); layout.keys().len()],
            values: vec![None; layout.keys().len()],
            extents: vec![None; layout.extents.len()],
            total: None,
            fault: None,
            carriers: Vec::new(),
        }
    }
}

impl<'s> LayoutReader<'_, '_, 's> {
    fn values<'v>(
        &self,
        fields: &'v Fields<'s>,
    ) -> Values<'s, impl Fn(FieldId) -> Option<&'v Value<'v>> + use<'v, 's>> {
        let get =
            |field: FieldId| -> Option<&'v Value<'v>> { fields.values[field.index()].as_ref() };
        Values { model: self.model, surroundings: fields.surroundings, get }
    }

    pub(super) fn layout(&mut self, layout: &'s Layout, input: &mut Reader) -> Read<Value<'s>> {
        if layout.is_transparent
            && let Some(field) = layout.fields().next()
        {
            let value = self.contents(&field.contents, &Known::default(), input);
            return value.map_err(|fault| fault.in_field(&field.docs.spelling));
        }
        let mut fields = Fields::new(layout, input);
        self.members(&mut fields, input)?;
        for (field, position) in std::mem::take(&mut fields.carriers) {
            let declared = self.values(&fields).carried(field);
            let segment = self.values(&fields).segment(field);
            self.decoder.segment = self.decoder.segment.take().or(segment);
            let value = &mut fields.values[field.id.index()];
            if let (Some(declared), Some(Value::Octets(octets))) = (declared, &value)
                && (!field.is_tag_tested || self.decoder.knows_tag(declared, octets))
            {
                self.decoder.path.push(Step::Key(&layout[field.id].key));
                *value = Some(self.carried(declared, octets, position));
                self.decoder.path.pop();
            }
        }
        let entries =
            layout.keys().zip(fields.values).filter_map(|(key, value)| Some((key.into(), value?)));
        Ok(with_fault(fields.fault, Value::Map(entries.collect())))
    }

    fn members(&mut self, fields: &mut Fields<'s>, input: &mut Reader) -> Read<()> {
        let layout = fields.layout;
        // What follows each length that confines `input`, the innermost last.
        let mut outside = Vec::new();
        for (at, member) in layout.members.iter().enumerate() {
            for (length, slot) in
                layout.opening(at).into_iter().filter_map(|extent| fields.extents[extent])
            {
                let inside = self.in_slot(slot, layout, |this| this.check(input.split(length)))?;
                outside.push(std::mem::replace(input, inside));
            }
            if let Member::Padding { is_counted: false, .. } = member {
                self.leave(input, &mut outside)?;
            }
            self.member(member, fields, input)?;
            if let Some((total, slot)) = fields.total.take() {
                let inside = self
                    .in_slot(slot, layout, |this| this.check(input.confine(fields.start, total)))?;
                outside.push(std::mem::replace(input, inside));
            }
            for (_, slot) in
                layout.closing(at).into_iter().filter_map(|extent| fields.extents[extent])
            {
                self.in_slot(slot, layout, |this| this.leave(input, &mut outside))?;
            }
        }
        self.leave(input, &mut outside)
    }

    /// Goes on after what the innermost length covers, if there is one.
    fn leave<'a>(&self, input: &mut Reader<'a>, outside: &mut Vec<Reader<'a>>) -> Read<()> {
        outside.pop().map_or(Ok(()), |after| self.check(std::mem::replace(input, after).finish()))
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
            Member::Padding { octets, .. } => self.check(input.pad(fields.start, *octets)),
            Member::Literal { docs, text } => {
                self.at_key(&docs.spelling, None, |this| this.check(input.literal(text)))
            }
            Member::Field(field) => self.field(field, fields, input),
            Member::Pointers(parts) => {
                let mut pointers = self.check(PointerReader::with_width(
                    input,
                    parts.len(),
                    parts[0].pointer_octets,
                ))?;
                for field in parts {
                    self.add(field, fields, |this, fields| {
                        this.pointed(field, fields, &mut pointers)
                    })?;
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
        if let Some((field, part)) = figure.optional_part
            && let known = &mut fields.known[field.index()]
            && known.absent_parts >> part.shift & 1 == 1
        {
            known.kind.get_or_insert(0);
            return Ok(());
        }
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
            Role::TotalLength(length) => {
                fields.total =
                    Some((self.length(length, bits, position, &mut fields.fault)?, slot));
            }
            Role::ExtentLength(extent, length) => {
                fields.extents[*extent] =
                    Some((self.length(length, bits, position, &mut fields.fault)?, slot));
            }
            Role::Value(field, scalar) => {
                fields.values[field.index()] = Some(match scalar {
                    Scalar::Flag => Value::Bool(bits == 1),
                    Scalar::Number(codes) => self.number(bits, codes, position)?,
                    Scalar::Signed => Value::Integer(self.check(word.signed(slot.high, slot.low))?),
                    Scalar::Enum(id) => self.enum_value(*id, bits, position)?,
                    Scalar::Layout(id) => {
                        word.as_octets(slot.high, slot.low, |input| self.named(*id, input))?
                    }
                });
            }
            Role::Piece(field, piece) => {
                let pieces = &mut fields.known[field.index()].pieces;
                *pieces |= bits << piece.shift;
                fields.values[field.index()] =
                    piece.is_last.then(|| match fields.layout.joined(*field) {
                        Joined::Number { .. } => Value::Integer((*pieces).into()),
                        Joined::Digits { count, filler } => {
                            Value::Text(Reader::gathered(*pieces, count, filler).to_string().into())
                        }
                    });
            }
            Role::Measure(field, measure) => {
                if *measure == Measure::Kind
                    && let Part::Field(Field { contents: Contents::Named(id), .. }) =
                        fields.layout.part(*field)
                    && let Some(choice) = self.model.choice(*id)
                {
                    self.variant_place(choice, bits, position)?;
                }
                self.measure(measure, slot, word, &mut fields.known[field.index()])?;
            }
        }
        Ok(())
    }

    fn measure(
        &mut self,
        measure: &Measure,
        slot: &Slot,
        word: Word,
        known: &mut Known,
    ) -> Read<()> {
        let (bits, position) = (word.bits(slot.high, slot.low), word.offset());
        let mut count = |codes| {
            let fault = self.in_range("the count", bits, codes, position)?;
            known.fault = known.fault.take().or(fault);
            Ok(Some(usize::try_from(bits).unwrap_or(usize::MAX)))
        };
        match measure {
            Measure::HalfOctets(codes) => known.half_octets = count(codes)?,
            Measure::Count(codes) => known.count = count(codes)?,
            Measure::Length(length) => {
                known.length = Some(self.length(length, bits, position, &mut known.fault)?)
            }
            Measure::Parity { odd, even } => {
                known.is_odd = Some(self.check(word.is_odd(slot.high, slot.low, *odd, *even))?);
            }
            Measure::FirstDigit => known.first_digit = Some(bits as u8),
            Measure::Presence => known.is_present = bits == 1,
            Measure::Kind => known.kind = Some(bits),
            Measure::KindPart(part) => *known.kind.get_or_insert(0) |= bits << part.shift,
            Measure::PartPresence(part) => known.absent_parts |= (bits ^ 1) << part.shift,
        }
        Ok(())
    }

    /// The octets that `bits` stand for. A fault that is tolerated goes to `tolerated`.
    fn length(
        &mut self,
        length: &Length,
        bits: u64,
        position: usize,
        tolerated: &mut Option<Fault>,
    ) -> Read<usize> {
        let fault = self.in_range("the length", bits, &length.codes, position)?;
        *tolerated = tolerated.take().or(fault);
        scale(length).octets(bits).ok_or_else(|| self.fault(ErrorKind::BadLength, position))
    }

    fn field(&mut self, field: &'s Field, fields: &mut Fields<'s>, input: &mut Reader) -> Read<()> {
        let holds = |condition| self.values(fields).holds(condition);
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
        self.add(field, fields, |this, fields| match fields.known[field.id.index()].length {
            Some(length) => {
                let confined = this.check(input.split(length))?;
                this.all_of(confined, |this, input| this.field_contents(field, fields, input))
            }
            None => this.field_contents(field, fields, input),
        })
    }

    fn field_contents(
        &mut self,
        field: &'s Field,
        fields: &mut Fields<'s>,
        input: &mut Reader,
    ) -> Read<Value<'s>> {
        if has_choice_of_type(field) || field.segmentation.is_some() {
            fields.carriers.push((field, input.position()));
        }
        if has_choice_of_type(field) {
            return Ok(Value::Octets(input.rest().to_vec()));
        }
        let outside = std::mem::replace(&mut input.surroundings, self.values(fields).inside(field));
        let value = self.contents(&field.contents, &fields.known[field.id.index()], input);
        input.surroundings = outside;
        value
    }

    /// Adds to `fields` what `read` gives for `field`.
    fn add(
        &mut self,
        field: &'s Field,
        fields: &mut Fields<'s>,
        read: impl FnOnce(&mut Self, &mut Fields<'s>) -> Read<Value<'s>>,
    ) -> Read<()> {
        let value =
            self.at_key(&fields.layout[field.id].key, field.treatment.as_ref(), |this| {
                read(this, fields)
            })?;
        // Around a value of another layer, a fault would be taken for that value's own.
        let is_foreign = matches!(field.contents, Contents::Embedded(_) | Contents::Carried(_))
            || has_choice_of_type(field);
        let fault = fields.known[field.id.index()].fault.take().filter(|_| !is_foreign);
        fields.values[field.id.index()] = Some(with_fault(fault, value));
        Ok(())
    }

    /// A field that a pointer leads to.
    fn pointed(
        &mut self,
        field: &'s Field,
        fields: &mut Fields<'s>,
        pointers: &mut PointerReader,
    ) -> Read<Value<'s>> {
        let position = pointers.position();
        let mut read = |input: &mut Reader| self.field_contents(field, fields, input);
        if let Contents::List(list) = &field.contents
            && list.end.is_some()
        {
            let outcome = pointers.optional(|input| Ok(read(input)));
            return self.check(outcome)?.unwrap_or_else(|| self.list(list, Vec::new(), position));
        }
        let outcome = pointers.with_length(field.length_octets, |input| {
            let outcome = read(input);
            if outcome.is_err() {
                // The fault inside comes before that of the octets that it leaves.
                input.rest();
            }
            Ok(outcome)
        });
        self.check(outcome)?
    }
}
