//! Octets that are divided into bits. Every bit must be in exactly one row.

use super::layouts::Fields;
use super::resolver::{Class, Resolver, Target, counted, some_of};
use super::{
    BACKWARD_RANGE, BAD_MEASURE, DOES_NOT_FIT, Figure, OVERLAPPING_BITS, Role, Scalar, Slot,
    UNASSIGNED_BITS,
};
use crate::Docs;
use crate::diagnostic::Code;
use crate::source::Span;
use crate::syntax::spec::Path;
use crate::syntax::spec::data::{self as ast, BitRow, OctetNumbers, Range};

impl<'s> Resolver<'_, 's, '_> {
    pub(super) fn figure(
        &mut self,
        figure: &'s ast::Figure,
        fields: &mut Fields<'s>,
    ) -> Option<Figure> {
        let (octets, span) = match &figure.numbers {
            OctetNumbers::One(number) => (vec![number.text.clone()], number.span),
            OctetNumbers::Narrow(width) => {
                (vec![String::new(); self.width(*width)?.div_ceil(8) as usize], width.span)
            }
            OctetNumbers::Several(numbers) => {
                let all = self.codes(Some(*numbers), 64)?;
                if numbers.last - numbers.first >= 8 {
                    return self
                        .fail(Code::LIMIT.error(numbers.span, "a figure has at most 8 octets"));
                }
                (all.map(|number| number.to_string()).collect(), numbers.span)
            }
        };
        let width = match figure.numbers {
            OctetNumbers::Narrow(width) => {
                self.check_narrow(&figure.rows)?;
                width.value
            }
            _ => octets.len() as u64 * 8,
        };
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
        let slots: Vec<_> = slots.into_iter().collect::<Option<_>>().filter(|_| placed)?;
        Some(Figure {
            docs: Docs::new("", &figure.notes),
            octets,
            low_first: figure.low_first,
            optional_part: self.optional_part(&slots, fields, span)?,
            slots,
        })
    }

    /// A layout of bits has no octets after it, and borrows none.
    fn check_narrow(&mut self, rows: &[BitRow]) -> Option<()> {
        use ast::Role::{Extension, Piece, TotalLength};
        let is_amiss = |row: &&BitRow| {
            matches!(
                row.role,
                Extension { .. } | TotalLength(_) | Piece(_, ast::Piece::Digit { .. })
            )
        };
        let Some(row) = rows.iter().find(is_amiss) else { return Some(()) };
        self.fail(DOES_NOT_FIT.error(row.bits.span, "this row needs a layout of whole octets"))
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
            ast::Role::TotalLength(length) => {
                if let Some((first, _)) = fields.total_length.replace((span, fields.at)) {
                    let fault = BAD_MEASURE.error(span, "a layout has one `total length`");
                    return self.fail(fault.also(first, "the first is here"));
                }
                return Some((
                    "total length".to_owned(),
                    Role::TotalLength(self.length(length, bits)?),
                ));
            }
            ast::Role::ExtentLength(ends, length) => {
                return self.extent(ends, length, bits, span, fields);
            }
            ast::Role::Piece(name, piece) => return self.piece(name, *piece, bits, span, fields),
            ast::Role::Measure(target, measure) => {
                return self.measure(target, measure, bits, span, fields);
            }
            ast::Role::Flag(name) => {
                (name, self.exactly(1, bits, span, "a flag").map(|()| Scalar::Flag))
            }
            ast::Role::Number(name, range) => (name, self.codes(*range, bits).map(Scalar::Number)),
            ast::Role::Signed(name) => (name, Some(Scalar::Signed)),
            ast::Role::Named(name, path) => (name, self.named_bits(path, bits, span, fields)),
        };
        self.ok(fields.unique.check(name));
        Some((name.text.clone(), Role::Value(fields.id(name), scalar?)))
    }

    fn named_bits(
        &mut self,
        path: &Path,
        bits: u32,
        span: Span,
        fields: &Fields,
    ) -> Option<Scalar> {
        let (id, needed, scalar) = match self.find(fields.module, path)? {
            Target::Spec(id) if let Class::Narrow(needed) = self.class(id) => {
                (id, needed.min(u32::MAX.into()) as u32, Scalar::Layout(id))
            }
            Target::Spec(id) if self.class(id) == Class::Layout => {
                let fault = Code::WRONG_KIND.error(path.span, "this layout has whole octets");
                return self.fail(fault.help(format!(
                    "one for a row of bits has a width: `layout Name: {bits} bits`"
                )));
            }
            target => {
                let (id, needed) = self.coded_enum(target, path.span)?;
                (id, needed, Scalar::Enum(id))
            }
        };
        let what = format!("`{}`", self.model[id].docs.spelling);
        self.exactly(needed, bits, span, &what).map(|()| scalar)
    }

    pub(super) fn exactly(&mut self, needed: u32, bits: u32, span: Span, what: &str) -> Option<()> {
        if needed == bits {
            return Some(());
        }
        let message = format!("{what} takes {}, not {bits}", counted(needed.into(), "bit"));
        self.fail(DOES_NOT_FIT.error(span, message))
    }
}
