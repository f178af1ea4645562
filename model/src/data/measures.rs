//! The bits that say something about later fields: lengths, counts, parities, presences and kinds.

use super::contents::Setting;
use super::layouts::Fields;
use super::resolver::{Class, Resolver};
use super::{
    BAD_MEASURE, CodePart, Contents, DUPLICATE_CODE, Extent, Field, FieldId, Id, Length, Measure,
    Role, Slot,
};
use crate::diagnostic::Code;
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::spec::data::{self as ast, Form};

/// The most lengths over several fields that one layout may have.
const MAX_EXTENTS: usize = 64;

impl<'s> Resolver<'_, 's, '_> {
    pub(super) fn length(&mut self, length: &ast::Length, bits: u32) -> Option<Length> {
        let unit = length.unit.map_or(Some(1), |unit| self.within(unit, 1..=4096, "a unit"))?;
        let offset =
            length.offset.map_or(Some(0), |offset| self.within(offset, 0..=4096, "an offset"))?
                as i64;
        let offset = if length.is_offset_negative { -offset } else { offset };
        Some(Length { codes: self.codes(length.range, bits)?, unit, offset })
    }

    pub(super) fn extent(
        &mut self,
        [first, last]: &[Name; 2],
        length: &ast::Length,
        bits: u32,
        span: Span,
        fields: &mut Fields<'s>,
    ) -> Option<(String, Role)> {
        let extent = Extent {
            first: self.ok(fields.later_members(first))?.first,
            last: self.ok(fields.later_members(last))?.last,
        };
        if extent.first > extent.last {
            let message = format!("`{}` comes after `{}`", first.text, last.text);
            return self.fail(BAD_MEASURE.error(first.span, message));
        }
        if fields.extents.len() == MAX_EXTENTS {
            let message = format!("a layout has at most {MAX_EXTENTS} lengths over several fields");
            return self.fail(Code::LIMIT.error(span, message));
        }
        fields.extents.push((extent, span));
        let role = Role::ExtentLength(fields.extents.len() - 1, self.length(length, bits)?);
        Some((format!("length of {}..{}", first.text, last.text), role))
    }

    /// What two lengths cover must lie apart, or one inside the other.
    pub(super) fn check_extents(&mut self, fields: &Fields) -> Option<()> {
        let total = fields
            .total_length
            .map(|(span, at)| (Extent { first: at + 1, last: usize::MAX }, span));
        for (outer, span) in &fields.extents {
            let crosses = |(other, _): &(Extent, Span)| {
                outer.first < other.first && other.first <= outer.last && outer.last < other.last
            };
            let holds_total =
                |(rest, _): &(Extent, Span)| (outer.first..=outer.last).contains(&(rest.first - 1));
            if let Some((_, other)) =
                fields.extents.iter().copied().find(crosses).or(total.filter(holds_total))
            {
                let fault =
                    BAD_MEASURE.error(*span, "this length covers only a part of what another does");
                return self.fail(fault.also(other, "the other is here"));
            }
        }
        Some(())
    }

    pub(super) fn measure(
        &mut self,
        target: &'s Name,
        measure: &ast::Measure,
        bits: u32,
        span: Span,
        fields: &mut Fields<'s>,
    ) -> Option<(String, Role)> {
        let field = self.ok(fields.later(target))?;
        // Until the measure proves sound, its field raises no fault for the lack of it.
        fields.measured_amiss.insert(&target.text);
        let (word, measure, part) = match measure {
            ast::Measure::Length(length) => {
                ("length", Measure::Length(self.length(length, bits)?), &None)
            }
            ast::Measure::HalfOctets(range) => {
                ("half octets", Measure::HalfOctets(self.codes(*range, bits)?), &None)
            }
            ast::Measure::Count(range) => {
                ("count", Measure::Count(self.codes(*range, bits)?), &None)
            }
            ast::Measure::Parity(None) => ("parity", Measure::Parity { odd: 1, even: 0 }, &None),
            ast::Measure::Parity(Some([odd, even])) if odd.value == even.value => {
                return self
                    .fail(DUPLICATE_CODE.error(even.span, "odd and even have the same code"));
            }
            ast::Measure::Parity(Some([odd, even])) => {
                let (odd, even) = (self.code(*odd, bits)?, self.code(*even, bits)?);
                ("parity", Measure::Parity { odd, even }, &None)
            }
            ast::Measure::Presence(part) => {
                self.exactly(1, bits, span, "a presence")?;
                let measure = match part {
                    Some(part) => {
                        Measure::PartPresence(self.code_part(field, Some(part), span, fields)?)
                    }
                    None => Measure::Presence,
                };
                ("presence", measure, part)
            }
            ast::Measure::Kind(part) => {
                let held = self.code_part(field, part.as_ref(), span, fields)?;
                let what = part.as_ref().map_or("the kind", |_| "this part of the kind");
                self.exactly(held.bits, bits, span, &format!("{what} of `{}`", target.text))?;
                ("kind", if part.is_some() { Measure::KindPart(held) } else { Measure::Kind }, part)
            }
        };
        let part = part.as_ref().map(|part| format!(".{}", part.text)).unwrap_or_default();
        let role = self.add_measure(field, measure, span, fields)?;
        Some((format!("{word} of {}{part}", target.text), role))
    }

    pub(super) fn add_measure(
        &mut self,
        field: &'s ast::Field,
        measure: Measure,
        span: Span,
        fields: &mut Fields<'s>,
    ) -> Option<Role> {
        let name = field.name.text.as_str();
        let (_, contents) = self.unaliased(fields.module, &field.contents)?;
        let earlier = fields.measures.get(name).map_or(&[][..], Vec::as_slice);
        if let Some(objection) = objection(&measure, field, &contents.form, earlier) {
            let fault = BAD_MEASURE.error(span, format!("`{name}` {objection}"));
            let fault = fault.also(field.name.span, "the field is here");
            let is_length_of_absent =
                field.presence.is_some() && matches!(measure, Measure::Length(_));
            let help =
                format!("for a length of 0 when it is absent, write `length of {name}..{name}`");
            return self.fail(if is_length_of_absent { fault.help(help) } else { fault });
        }
        fields.measured_amiss.remove(name);
        fields.measures.entry(name).or_default().push(measure.clone());
        Some(Role::Measure(fields.id(&field.name), measure))
    }

    /// The part called `name` of the code of `field`, or else all of that code.
    fn code_part(
        &mut self,
        field: &ast::Field,
        name: Option<&Name>,
        span: Span,
        fields: &Fields,
    ) -> Option<CodePart> {
        let setting = Setting { measures: &[Measure::Kind], ..Setting::default() };
        let (choice, kind) = match self.contents(fields.module, &field.contents, setting)? {
            Contents::Named(id) if let Class::Choice { kind } = self.class(id) => (id, kind),
            _ => {
                let message =
                    format!("`{}` is no choice with codes, so it has no kind", field.name.text);
                return self.fail(BAD_MEASURE.error(span, message));
            }
        };
        let bits = self.model.enum_(kind)?.bits?;
        let Some(name) = name else { return Some(CodePart { shift: 0, bits }) };
        let parts = self.code_parts(choice);
        let found = parts.iter().find(|(known, _)| *known == name.text).map(|(_, part)| *part);
        found.or_else(|| {
            let message =
                format!("the code of `{}` has no part called `{}`", field.name.text, name.text);
            self.fail(
                BAD_MEASURE
                    .error(name.span, message)
                    .suggest(&name.text, parts.iter().map(|(known, _)| known)),
            )
        })
    }

    /// The named parts of the code of `choice`, whose width is known to be sound.
    fn code_parts(&self, choice: Id) -> Vec<(&'s str, CodePart)> {
        use ast::Body::{Choice, Elements, Messages};
        let Some(Choice { fields, .. } | Elements { fields, .. } | Messages { fields, .. }) =
            self.items.get(&choice).map(|item| &item.body)
        else {
            return Vec::new();
        };
        let mut below = 0;
        let part = |(name, width): &'s (Name, ast::Number)| {
            let part = CodePart { shift: below, bits: width.value as u32 };
            below += part.bits;
            (name.text.as_str(), part)
        };
        fields.iter().rev().map(part).collect()
    }

    /// A code that is given in parts must have them all.
    pub(super) fn check_code_parts(&mut self, field: &Field) -> Option<()> {
        let has_parts =
            field.has(|measure| matches!(measure, Measure::KindPart(_) | Measure::PartPresence(_)));
        let (true, Contents::Named(choice)) = (has_parts, &field.contents) else { return Some(()) };
        let is_missing =
            |(_, part): &(&str, CodePart)| !field.measures.contains(&Measure::KindPart(*part));
        let Some((part, _)) = self.code_parts(*choice).into_iter().find(is_missing) else {
            return Some(());
        };
        let message = format!("no earlier bits are the `kind of {}.{part}`", field.docs.spelling);
        self.fail(BAD_MEASURE.error(field.span, message))
    }

    /// The part of a code that a figure with these `slots` holds, if a presence bit has it.
    pub(super) fn optional_part(
        &mut self,
        slots: &[Slot],
        fields: &Fields,
        span: Span,
    ) -> Option<Option<(FieldId, CodePart)>> {
        let is_announced = |slot: &Slot| match slot.role {
            Role::Measure(field, Measure::KindPart(part))
                if fields.measures_of(field).contains(&Measure::PartPresence(part)) =>
            {
                Some((field, part))
            }
            _ => None,
        };
        let part = slots.iter().find_map(is_announced);
        if part.is_some()
            && slots.iter().filter(|slot| !matches!(slot.role, Role::Spare)).count() > 1
        {
            let message =
                "these octets may be absent, so they can hold only their part of the kind";
            return self.fail(BAD_MEASURE.error(span, message));
        }
        Some(part)
    }
}

/// Why `field`, which holds `form` and has the `earlier` measures, cannot have `measure` too.
fn objection(
    measure: &Measure,
    field: &ast::Field,
    form: &Form,
    earlier: &[Measure],
) -> Option<&'static str> {
    use Measure::{
        Count, FirstDigit, HalfOctets, Kind, KindPart, Length, Parity, PartPresence, Presence,
    };
    let goes_with = |one: &Measure, other: &Measure| match (one, other) {
        (Length(_), Kind | KindPart(_) | PartPresence(_) | Parity { .. } | FirstDigit)
        | (FirstDigit, Count(_) | Parity { .. }) => true,
        (Length(_), Count(_)) => matches!(form, Form::List { .. } | Form::Septets { .. }),
        (KindPart(one), KindPart(other)) | (PartPresence(one), PartPresence(other)) => one != other,
        (PartPresence(_), KindPart(_)) => true,
        _ => false,
    };
    let clashes = |other: &Measure| !goes_with(measure, other) && !goes_with(other, measure);
    let (is_countable, is_packed) = match form {
        Form::Digits(ast::Digits { count: None, packed, .. }) => (true, *packed),
        Form::List { end: None, size, .. } => {
            (size.is_none_or(|size| size.first != size.last), false)
        }
        Form::Septets { .. } => (true, false),
        _ => (false, false),
    };
    Some(match measure {
        _ if earlier.iter().any(clashes) => "is measured already",
        PartPresence(part) if earlier.contains(&KindPart(*part)) => {
            "has had that part of its kind already"
        }
        Presence if field.presence.is_some() => "has a condition already",
        _ if field.presence.is_some() => "may be absent, so it cannot be measured",
        Count(_) if !is_countable => {
            "is no string of digits or septets, and no list, whose count varies"
        }
        Parity { .. } | FirstDigit if !is_packed => "is no string of BCD digits whose count varies",
        HalfOctets(_) if !matches!(form, Form::Septets { .. }) => {
            "is no `gsm7 text`; digits have a `count of`"
        }
        _ => return None,
    })
}
