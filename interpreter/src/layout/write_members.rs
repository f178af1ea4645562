//! Writing a layout, member by member.

use ringback_model::data::{
    CodePart, Codes, Contents, Field, FieldId, Figure, Joined, Layout, Length, Measure, Member,
    Part, Presence, Role, Scalar, Slot, largest,
};
use ringback_runtime::layout::wire::{
    Boundary, OctetSet, Order, PointerWriter, SeptetCount, Surroundings, Word,
};
use ringback_runtime::layout::{Digits, Septets};

use super::output::Output;
use super::references::{Values, has_choice_of_type};
use super::write::{Given, LayoutWriter};
use super::{order, packing, scale};
use crate::Value;
use crate::encoder::Encoded;
use crate::path::Step;

/// A layout, part of the way through it.
struct Fields<'s, 'v> {
    layout: &'s Layout,
    start: usize,
    /// Whether the layout is shown as broken, so that its own lengths need not keep their ranges.
    is_broken: bool,
    surroundings: Surroundings,
    /// By field, its value if it is there.
    values: Vec<Option<Given<'v>>>,
    /// By field, the bits of each code or value that goes into other places than its own.
    bits: Vec<u64>,
    /// By field, the octets that each has taken.
    lengths: Vec<usize>,
    /// By member, where each starts, and at last where the last one ends.
    positions: Vec<usize>,
    /// The figures whose measures are filled in at the end.
    figures: Vec<(&'s Figure, Word)>,
    /// The fields whose end only the next octet tells, each with the place of its member.
    boundaries: Vec<(usize, FieldId, Option<Boundary>)>,
}

impl<'s> LayoutWriter<'_, '_, 's> {
    fn values<'f, 'v>(
        &self,
        fields: &'f Fields<'s, 'v>,
    ) -> Values<'s, impl Fn(FieldId) -> Option<&'v Value<'v>> + use<'f, 'v, 's>> {
        let get = |field: FieldId| fields.values[field.index()].map(|given| given.value);
        Values { model: self.model, surroundings: fields.surroundings, get }
    }

    pub(super) fn layout(&mut self, layout: &'s Layout, whole: Given) -> Encoded {
        if layout.is_transparent
            && let Some(field) = layout.fields().next()
        {
            return self.contents(&field.contents, whole, false);
        }
        let mut fields = self.take_apart(layout, whole)?;
        for (at, member) in layout.members.iter().enumerate() {
            if let Member::Padding { is_counted: false, .. } = member {
                self.close(&mut fields, 0, at);
            }
            self.member(member, at, &mut fields)?;
            fields.positions.push(self.output.position());
            for extent in layout.closing(at) {
                self.close(&mut fields, layout.extents[extent].first, at);
            }
        }
        if layout.is_confined && !layout.has_uncounted_padding() {
            self.close(&mut fields, 0, layout.members.len() - 1);
        }
        for &(figure, mut word) in &fields.figures {
            figure.slots.iter().try_for_each(|slot| self.set_measure(&mut word, slot, &fields))?;
            self.output.write(|output| output.store(word));
        }
        for &(_, field, boundary) in &fields.boundaries {
            let outcome = self.output.write(|output| output.check_boundary(boundary));
            let message = format!(
                "what follows the place of `{}` would be read as a part of it",
                layout[field].key
            );
            self.explain(outcome, &message)?;
        }
        Ok(())
    }

    fn take_apart<'v>(&mut self, layout: &'s Layout, whole: Given<'v>) -> Encoded<Fields<'s, 'v>> {
        self.encoder.check_keys(whole.value, layout.keys())?;
        let (mut values, mut bits) = (Vec::new(), Vec::new());
        for part in layout.parts() {
            let key = &layout[part.id()].key;
            let given = match (part, whole.value.get(key)) {
                (_, None) if part.is_optional() => None,
                (_, None) => return self.encoder.missing(key),
                (Part::Field(field), Some(value)) if has_choice_of_type(field) => {
                    Some(Given { value, is_broken: false })
                }
                (Part::Field(field), Some(value)) => Some(self.given_for(&field.contents, value)),
                (Part::Bits(_, Scalar::Layout(id), _), Some(value)) => {
                    Some(self.given_for(&Contents::Named(*id), value))
                }
                (_, Some(value)) => Some(Self::given(value, false)),
            };
            bits.push(given.map_or(Ok(0), |given| {
                self.at(Step::Key(key), |this| this.bits_apart(part, given))
            })?);
            values.push(given);
        }
        Ok(Fields {
            layout,
            start: self.output.position(),
            is_broken: whole.is_broken,
            surroundings: self.output.progress.surroundings,
            lengths: vec![0; values.len()],
            values,
            bits,
            positions: vec![self.output.position()],
            figures: Vec::new(),
            boundaries: Vec::new(),
        })
    }

    /// The bits of a value that stands in pieces, or of a code that stands before its contents.
    fn bits_apart(&mut self, part: Part<'s>, given: Given) -> Encoded<u64> {
        match part {
            Part::Joined(_, Joined::Number { bits }, _) => {
                self.number(given, &(0..=largest(bits)), bits)
            }
            Part::Joined(_, Joined::Digits { count, filler }, _) => {
                let digits = self.encoder.text(given.value, "a string of digits")?;
                let size = u64::from(count) - u64::from(filler.is_some())..=count.into();
                self.in_size("digits", digits.len(), Some(&size))?;
                let halves = self
                    .output
                    .write(|output| output.scattered(Digits::new(digits), count, filler));
                self.check(halves)
            }
            Part::Field(field @ Field { contents: Contents::Named(id), .. })
                if field.is_selected()
                    && let Some(choice) = self.model.choice(*id) =>
            {
                self.select(choice, given.value).map(|selected| selected.code)
            }
            _ => Ok(0),
        }
    }

    /// Notes that a length ends the members from the place `first` to `last`.
    fn close(&mut self, fields: &mut Fields, first: usize, last: usize) {
        let members = &fields.layout.members[first..=last];
        if members.iter().flat_map(Member::fields).any(|field| self.model.ends_openly(field)) {
            self.output.write(|output| output.delimit());
        }
        for (_, _, boundary) in fields.boundaries.iter_mut().filter(|(at, ..)| *at >= first) {
            *boundary = self.output.write(|output| output.passed(*boundary));
        }
    }

    fn member(&mut self, member: &'s Member, at: usize, fields: &mut Fields<'s, '_>) -> Encoded {
        match member {
            Member::Figure(figure) => {
                if figure
                    .optional_part
                    .is_some_and(|(field, part)| bits_of(fields, field, part) == 0)
                {
                    return Ok(());
                }
                let order = order(figure.low_first);
                let mut word = self.output.write(|output| output.word(figure.octets.len(), order));
                figure.slots.iter().try_for_each(|slot| self.set_slot(&mut word, slot, fields))?;
                self.output.write(|output| output.store(word));
                fields.figures.push((figure, word));
            }
            Member::Filler { octets, .. } => self.output.put(&vec![0; *octets]),
            Member::Padding { octets, .. } => {
                self.output.write(|output| output.pad(fields.start, *octets))
            }
            Member::Literal { text, .. } => self.output.put(text.as_bytes()),
            Member::Field(field) => {
                self.field(field, fields)?;
                if self.model.ends_openly(field) {
                    fields.boundaries.push((
                        at,
                        field.id,
                        self.output.write(|output| output.boundary()),
                    ));
                }
            }
            Member::Pointers(parts) => {
                let mut pointers = self.output.write(|output| {
                    PointerWriter::with_width(output, parts.len(), parts[0].pointer_octets)
                });
                for field in parts {
                    self.with_value(field.id, fields, |this, given| {
                        this.pointed(field, given, fields, &mut pointers)
                    })?;
                }
            }
        }
        Ok(())
    }

    /// Runs `write` for the value of `field`, if it has one.
    fn with_value(
        &mut self,
        field: FieldId,
        fields: &Fields<'s, '_>,
        write: impl FnOnce(&mut Self, Given) -> Encoded,
    ) -> Encoded {
        let Some(given) = fields.values[field.index()] else { return Ok(()) };
        self.at(Step::Key(&fields.layout[field].key), |this| write(this, given))
    }

    /// Sets the bits of a slot that do not depend on how later fields are written.
    fn set_slot(&mut self, word: &mut Word, slot: &'s Slot, fields: &Fields<'s, '_>) -> Encoded {
        let is_there = |field: FieldId| fields.values[field.index()].is_some();
        let bits = match slot.role {
            Role::Constant(code) => code,
            Role::Extension { last, next } => (last != next.is_some_and(is_there)).into(),
            Role::Piece(field, piece) => fields.bits[field.index()] >> piece.shift,
            Role::Measure(field, Measure::Presence) => is_there(field).into(),
            Role::Measure(field, Measure::Kind) => fields.bits[field.index()],
            Role::Measure(field, Measure::KindPart(part)) => bits_of(fields, field, part),
            Role::Measure(field, Measure::PartPresence(part)) => {
                (bits_of(fields, field, part) != 0).into()
            }
            Role::Value(field, ref scalar) => {
                return self.with_value(field, fields, |this, given| {
                    this.scalar(scalar, given, slot.bits())
                        .map(|bits| word.set_piece(slot.high, slot.low, bits))
                });
            }
            _ => 0,
        };
        word.set_piece(slot.high, slot.low, bits);
        Ok(())
    }

    fn scalar(&mut self, scalar: &Scalar, given: Given, bits: u32) -> Encoded<u64> {
        match scalar {
            Scalar::Flag => self.encoder.flag(given.value).map(u64::from),
            Scalar::Number(codes) => self.number(given, codes, bits),
            Scalar::Signed => self.signed(given.value, bits).map(i64::cast_unsigned),
            Scalar::Enum(id) => self.enum_code(*id, given),
            Scalar::Layout(id) => {
                let outside = std::mem::take(&mut self.output);
                let outcome = self.named_given(*id, given);
                let octets = Output::finish(std::mem::replace(&mut self.output, outside));
                outcome.map(|()| {
                    octets.into_iter().fold(0, |bits, octet| bits << 8 | u64::from(octet))
                })
            }
        }
    }

    /// Sets the bits of a slot that do, once all is written.
    fn set_measure(&mut self, word: &mut Word, slot: &'s Slot, fields: &Fields<'s, '_>) -> Encoded {
        let (layout, positions) = (fields.layout, &fields.positions);
        let (length, octets) = match &slot.role {
            Role::TotalLength(length) => (
                length,
                positions[layout.members.len() - usize::from(layout.has_uncounted_padding())]
                    - fields.start,
            ),
            Role::ExtentLength(extent, length) => {
                let extent = layout.extents[*extent];
                (length, positions[extent.last + 1] - positions[extent.first])
            }
            Role::Measure(field, measure) => {
                return self.with_value(*field, fields, |this, given| {
                    this.set_field_measure(word, slot, (*field, measure), given, fields)
                });
            }
            _ => return Ok(()),
        };
        self.length(length, octets, slot, fields.is_broken).map(|bits| word.set(slot.low, bits))
    }

    fn set_field_measure(
        &self,
        word: &mut Word,
        slot: &Slot,
        (field, measure): (FieldId, &Measure),
        given: Given,
        fields: &Fields,
    ) -> Encoded {
        let Part::Field(Field { contents, .. }) = fields.layout.part(field) else { return Ok(()) };
        let text = if let Value::Text(text) = given.value { text } else { "" };
        let count = || match (contents, given.value) {
            (_, Value::List(items)) => ("the number of items", items.len()),
            (Contents::Septets { .. }, _) => ("the number of septets", Septets::new(text).len()),
            _ => ("the number of digits", text.chars().count()),
        };
        let fit = |(what, count): (&str, usize), codes| {
            self.fit(what, count as u64, codes, slot, given.is_broken)
        };
        let bits = match measure {
            Measure::Length(length) => {
                self.length(length, fields.lengths[field.index()], slot, given.is_broken)?
            }
            Measure::HalfOctets(codes) => fit(
                ("the length in half octets", SeptetCount::half_octets(Septets::new(text))),
                codes,
            )?,
            Measure::Count(codes) => fit(count(), codes)?,
            Measure::Parity { odd, even } => {
                if count().1 % 2 == 1 {
                    *odd
                } else {
                    *even
                }
            }
            Measure::FirstDigit
                if let Contents::Digits(digits) = contents
                    && let Some(packing) =
                        packing(digits, if given.is_broken { 0xF } else { digits.highest() }) =>
            {
                return self.check(word.set_first_digit(slot.low, Digits::new(text), packing));
            }
            _ => 0,
        };
        word.set(slot.low, bits);
        Ok(())
    }

    /// The bits that stand for a length of `octets`.
    fn length(&self, length: &Length, octets: usize, slot: &Slot, is_broken: bool) -> Encoded<u64> {
        let what =
            if length.is_plain() { "the length in octets" } else { "the length that is sent" };
        match scale(length).length(octets) {
            Some(bits) => self.fit(what, bits, &length.codes, slot, is_broken),
            None => self
                .encoder
                .refuse(format!("the `{}` cannot stand for {octets} octets", slot.docs.spelling)),
        }
    }

    fn fit(
        &self,
        what: &str,
        bits: u64,
        codes: &Codes,
        slot: &Slot,
        is_broken: bool,
    ) -> Encoded<u64> {
        let codes = if is_broken { &(0..=largest(slot.bits())) } else { codes };
        self.in_range(what, bits.into(), codes)
    }

    fn field(&mut self, field: &'s Field, fields: &mut Fields<'s, '_>) -> Encoded {
        let is_present = fields.values[field.id.index()].is_some();
        let key = &fields.layout[field.id].key;
        match &field.presence {
            Presence::When(condition) | Presence::Optional(Some(condition))
                if !self.values(fields).holds(condition) =>
            {
                let message =
                    format!("the key `{key}` has no place here, as its condition does not hold");
                return if is_present { self.encoder.refuse(message) } else { Ok(()) };
            }
            Presence::When(_) if !is_present => return self.encoder.missing(key),
            Presence::Optional(_) if !is_present => {
                let start = OctetSet::matching(self.model.start(&field.contents));
                self.output.write(|output| output.absent(start));
            }
            _ => {}
        }
        let start = self.output.position();
        self.with_value(field.id, fields, |this, given| this.field_contents(field, given, fields))?;
        fields.lengths[field.id.index()] = self.output.position() - start;
        if field.has_length() && self.model.has_open_boundary(&field.contents) {
            self.output.write(|output| output.delimit());
        }
        Ok(())
    }

    fn field_contents(
        &mut self,
        field: &'s Field,
        given: Given,
        fields: &Fields<'s, '_>,
    ) -> Encoded {
        if has_choice_of_type(field) {
            return match self.values(fields).carried(field) {
                Some(declared) => self.carried(declared, given.value),
                None => self.octets(given, None),
            };
        }
        self.output.progress.surroundings = self.values(fields).inside(field);
        let outcome = match &field.contents {
            Contents::Named(id)
                if field.is_selected()
                    && let Some(choice) = self.model.choice(*id) =>
            {
                self.select(choice, given.value)
                    .and_then(|selected| self.selected_contents(&selected))
            }
            contents => {
                let is_counted = field
                    .has(|measure| matches!(measure, Measure::Count(_) | Measure::HalfOctets(_)));
                self.contents(contents, given, is_counted)
            }
        };
        self.output.progress.surroundings = fields.surroundings;
        outcome
    }

    /// A field that a pointer leads to.
    fn pointed(
        &mut self,
        field: &'s Field,
        given: Given,
        fields: &Fields<'s, '_>,
        pointers: &mut PointerWriter,
    ) -> Encoded {
        let terminated = match &field.contents {
            Contents::List(list) => list.end.map(|_| list),
            _ => None,
        };
        if let Some(list) = terminated
            && self.checked_items(list, given)?.is_empty()
        {
            pointers.skip();
            return self.check_required(list, &[]);
        }
        let pointed = self.output.write(|output| pointers.point_here(output));
        self.explain(pointed, "the fields before it are too long for its pointer to reach it")?;
        if terminated.is_some() {
            return self.field_contents(field, given, fields);
        }
        let mut word =
            self.output.write(|output| output.word(field.length_octets, Order::LowFirst));
        let start = self.output.position();
        self.field_contents(field, given, fields)?;
        let length = (self.output.position() - start) as i128;
        word.set(
            1,
            self.in_range(
                "the length in octets",
                length,
                &(0..=largest(8 * field.length_octets as u32)),
            )?,
        );
        self.output.write(|output| {
            output.store(word);
            output.delimit();
        });
        Ok(())
    }
}

fn bits_of(fields: &Fields, field: FieldId, part: CodePart) -> u64 {
    fields.bits[field.index()] >> part.shift & largest(part.bits)
}
