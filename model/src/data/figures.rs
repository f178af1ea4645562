//! Octets that are divided into bits. Every bit must be in exactly one row.

use super::contents::Setting;
use super::layouts::Fields;
use super::resolver::{Class, Resolver, counted, some_of};
use super::{
    BACKWARD_RANGE, BAD_MEASURE, Contents, DOES_NOT_FIT, DUPLICATE_CODE, Figure, Measure,
    OVERLAPPING_BITS, Role, Scalar, Slot, UNASSIGNED_BITS,
};
use crate::Docs;
use crate::diagnostic::Code;
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::spec::data::{self as ast, BitRow, Form, OctetNumbers, Range};

impl<'s> Resolver<'_, 's, '_> {
    pub(super) fn figure(
        &mut self,
        figure: &'s ast::Figure,
        fields: &mut Fields<'s>,
    ) -> Option<Figure> {
        let (octets, span) = match &figure.numbers {
            OctetNumbers::One(number) => (vec![number.text.clone()], number.span),
            OctetNumbers::Several(numbers) => {
                let all = self.codes(Some(*numbers), 64)?;
                if numbers.last - numbers.first >= 8 {
                    return self
                        .fail(Code::LIMIT.error(numbers.span, "a figure has at most 8 octets"));
                }
                (all.map(|number| number.to_string()).collect(), numbers.span)
            }
        };
        let width = octets.len() as u64 * 8;
        let placed = self.place_rows(&figure.rows, width, span);
        let slot = |row: &'s BitRow| {
            let Range { first: high, last: low, .. } = row.bits;
            // The rest of a misplaced row is still checked, and later rows may name it.
            let bits = high.abs_diff(low).min(63) as u32 + 1;
            let (spelling, role) = self.role(row, bits, width, fields)?;
            let treatment = self.treatment(fields.module, row.treatment.as_ref());
            let (docs, high, low) = (Docs::new(&spelling, &row.notes), high as u32, low as u32);
            Some(Slot { docs, high, low, role, treatment })
        };
        let slots: Vec<_> = figure.rows.iter().map(slot).collect();
        let slots = slots.into_iter().collect::<Option<_>>().filter(|_| placed)?;
        Some(Figure {
            docs: Docs::new("", &figure.notes),
            octets,
            low_first: figure.low_first,
            slots,
        })
    }

    fn place_rows(&mut self, rows: &[BitRow], width: u64, figure: Span) -> bool {
        let mut owners = vec![None; width as usize];
        let mut sound = true;
        for Range { first: high, last: low, span } in rows.iter().map(|row| row.bits) {
            let fault = if high < low {
                let fault = BACKWARD_RANGE.error(span, "bits go from the highest to the lowest");
                fault.help(format!("write `{low}..{high}`"))
            } else if low == 0 || high > width {
                DOES_NOT_FIT.error(span, format!("the bits here are numbered {width} to 1"))
            } else {
                let claim = |bit: u64| Some((bit, owners[bit as usize - 1].replace(span)?));
                let Some((bit, earlier)) = (low..=high).filter_map(claim).max() else { continue };
                let fault = OVERLAPPING_BITS.error(span, format!("bit {bit} is in two rows"));
                fault.also(earlier, "it is also in this one")
            };
            self.report(fault);
            sound = false;
        }
        let free: Vec<_> =
            (1..=width).rev().filter(|bit| owners[*bit as usize - 1].is_none()).collect();
        if sound && !free.is_empty() {
            let noun = if free.len() == 1 { "bit" } else { "bits" };
            let message = format!("no row has {noun} {}", some_of(free.iter().map(u64::to_string)));
            self.report(UNASSIGNED_BITS.error(figure, message).help("mark unused bits as `spare`"));
        }
        sound && free.is_empty()
    }

    /// What a row of `bits` bits in a figure of `width` bits is called, and what it does.
    fn role(
        &mut self,
        row: &'s BitRow,
        bits: u32,
        width: u64,
        fields: &mut Fields<'s>,
    ) -> Option<(String, Role)> {
        let span = row.bits.span;
        let (name, scalar) = match &row.role {
            ast::Role::Spare => return Some(("spare".to_owned(), Role::Spare)),
            ast::Role::Constant(name, code) => {
                self.ok(fields.unique.check(name));
                return Some((name.text.clone(), Role::Constant(self.code(*code, bits)?)));
            }
            ast::Role::Extension { inverted } => {
                let next = fields.extend(row.bits.first as u32, !inverted, span);
                let next = self.ok(next)?;
                if width != 8 {
                    let message = "an extension bit needs a figure of one octet";
                    return self.fail(DOES_NOT_FIT.error(span, message));
                }
                self.exactly(1, bits, span, "an extension bit")?;
                return Some(("ext".to_owned(), Role::Extension { last: !inverted, next }));
            }
            ast::Role::TotalLength(range) => {
                if let Some(first) = fields.total_length.replace(span) {
                    let fault = BAD_MEASURE.error(span, "a layout has one `total length`");
                    return self.fail(fault.also(first, "the first is here"));
                }
                return Some((
                    "total length".to_owned(),
                    Role::TotalLength(self.codes(*range, bits)?),
                ));
            }
            ast::Role::Measure(target, measure) => {
                return self.measure(target, measure, bits, span, fields);
            }
            ast::Role::Flag(name) => {
                (name, self.exactly(1, bits, span, "a flag").map(|()| Scalar::Flag))
            }
            ast::Role::Number(name, range) => (name, self.codes(*range, bits).map(Scalar::Number)),
            ast::Role::Enum(name, path) => {
                let scalar = self.coded_enum(fields.module, path).and_then(|(id, needed)| {
                    let what = format!("`{}`", self.model[id].docs.spelling);
                    self.exactly(needed, bits, span, &what).map(|()| Scalar::Enum(id))
                });
                (name, scalar)
            }
        };
        self.ok(fields.unique.check(name));
        let id = fields.id(name);
        fields.testable.insert(&name.text, scalar.clone());
        Some((name.text.clone(), Role::Value(id, scalar?)))
    }

    fn exactly(&mut self, needed: u32, bits: u32, span: Span, what: &str) -> Option<()> {
        if needed == bits {
            return Some(());
        }
        let message = format!("{what} takes {}, not {bits}", counted(needed.into(), "bit"));
        self.fail(DOES_NOT_FIT.error(span, message))
    }

    fn measure(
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
        let (word, measure) = match measure {
            ast::Measure::Length(range) => ("length", Measure::Length(self.codes(*range, bits)?)),
            ast::Measure::Count(range) => ("count", Measure::Count(self.codes(*range, bits)?)),
            ast::Measure::Parity(None) => ("parity", Measure::Parity { odd: 1, even: 0 }),
            ast::Measure::Parity(Some([odd, even])) if odd.value == even.value => {
                return self
                    .fail(DUPLICATE_CODE.error(even.span, "odd and even have the same code"));
            }
            ast::Measure::Parity(Some([odd, even])) => {
                let (odd, even) = (self.code(*odd, bits)?, self.code(*even, bits)?);
                ("parity", Measure::Parity { odd, even })
            }
            ast::Measure::Presence => {
                ("presence", self.exactly(1, bits, span, "a presence").map(|()| Measure::Presence)?)
            }
            ast::Measure::Kind => ("kind", Measure::Kind),
        };
        let earlier = fields.measures.get(target.text.as_str()).map_or(&[][..], Vec::as_slice);
        if let Some(objection) = objection(&measure, field, earlier) {
            let fault = BAD_MEASURE.error(span, format!("`{}` {objection}", target.text));
            return self.fail(fault.also(field.name.span, "the field is here"));
        }
        if measure == Measure::Kind {
            let setting = Setting { measures: &[Measure::Kind], extension: None };
            let kind = match self.contents(fields.module, &field.contents, setting)? {
                Contents::Named(id) => Some(self.class(id)),
                _ => None,
            };
            let Some(Class::Choice { kind }) = kind else {
                let message =
                    format!("`{}` is no choice with codes, so it has no kind", target.text);
                return self.fail(BAD_MEASURE.error(span, message));
            };
            let what = format!("the kind of `{}`", target.text);
            self.exactly(self.model.enum_(kind)?.bits?, bits, span, &what)?;
        }
        fields.measured_amiss.remove(target.text.as_str());
        fields.measures.entry(&target.text).or_default().push(measure.clone());
        Some((format!("{word} of {}", target.text), Role::Measure(fields.id(target), measure)))
    }
}

/// Why `field`, which has the `earlier` measures, cannot have `measure` too.
fn objection(measure: &Measure, field: &ast::Field, earlier: &[Measure]) -> Option<&'static str> {
    use Measure::{Count, Kind, Length, Parity, Presence};
    let clashes = |other: &Measure| {
        !matches!(
            (measure, other),
            (Length(_), Kind | Parity { .. }) | (Kind | Parity { .. }, Length(_))
        )
    };
    let (digits, packed) = match field.contents.form {
        Form::Digits { count: None, packed, .. } => (true, packed),
        _ => (false, false),
    };
    Some(match measure {
        _ if earlier.iter().any(clashes) => "is measured already",
        Presence if field.presence.is_some() => "has a condition already",
        _ if field.presence.is_some() => "may be absent, so it cannot be measured",
        Count(_) if !digits => "is no string of digits whose count varies",
        Parity { .. } if !packed => "is no string of BCD digits whose count varies",
        _ => return None,
    })
}
