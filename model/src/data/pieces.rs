//! Numbers and digits that stand in several places.

use std::collections::BTreeMap;

use super::layouts::Fields;
use super::resolver::Resolver;
use super::{
    BACKWARD_RANGE, BAD_MEASURE, DOES_NOT_FIT, FieldId, Joined, Measure, Member, OVERLAPPING_BITS,
    Piece, Role, UNASSIGNED_BITS, largest,
};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::spec::data::{self as ast, Number};

/// What the rows so far hold of one field.
pub(super) struct Pieces {
    name: Name,
    are_digits: bool,
    /// A bit for each of the field's bits that has a row.
    placed: u64,
    /// The filler, and how many bits lie below the digit that it may stand for.
    filler: Option<(Number, u32)>,
}

impl<'s> Resolver<'_, 's, '_> {
    pub(super) fn piece(
        &mut self,
        name: &'s Name,
        piece: ast::Piece,
        bits: u32,
        span: Span,
        fields: &mut Fields<'s>,
    ) -> Option<(String, Role)> {
        let (shift, filler) = match piece {
            ast::Piece::Digit { place, filler } => {
                self.exactly(4, bits, span, "a digit")?;
                (4 * (self.within(place, 1..=16, "the place of a digit")? as u32 - 1), filler)
            }
            ast::Piece::Bits(range) if range.first < range.last => {
                return self.fail(
                    BACKWARD_RANGE.error(range.span, "bits go from the highest to the lowest"),
                );
            }
            ast::Piece::Bits(range) => {
                let [high, low] =
                    [range.first, range.last].map(|value| Number { value, span: range.span });
                let (high, low) =
                    (self.within(high, 1..=64, "a bit")?, self.within(low, 1..=64, "a bit")?);
                self.exactly((high - low + 1) as u32, bits, span, "this part of the number")?;
                (low as u32 - 1, None)
            }
        };
        let are_digits = matches!(piece, ast::Piece::Digit { .. });
        if fields.is_later(name) {
            fields.measured_amiss.insert(&name.text);
            if !are_digits || shift > 0 || filler.is_some() {
                let message = format!(
                    "`{}` has octets of its own, so only its `digit 1` may stand apart",
                    name.text
                );
                return self.fail(BAD_MEASURE.error(span, message));
            }
            let role =
                self.add_measure(fields.later(name).ok()?, Measure::FirstDigit, span, fields)?;
            return Some((format!("digit 1 of {}", name.text), role));
        }
        let id = fields.id(name);
        let is_first = !fields.pieces.contains_key(&id);
        if is_first {
            self.ok(fields.unique.check(name));
        }
        let pieces = fields.pieces.entry(id).or_insert(Pieces {
            name: name.clone(),
            are_digits,
            placed: 0,
            filler: None,
        });
        let own = largest(bits) << shift;
        if pieces.are_digits != are_digits {
            let fault =
                DOES_NOT_FIT.error(span, format!("`{}` has both digits and bits", name.text));
            return self.fail(fault.also(pieces.name.span, "its first row is here"));
        }
        if pieces.placed & own != 0 {
            return self.fail(
                OVERLAPPING_BITS
                    .error(span, format!("this part of `{}` is in two rows", name.text)),
            );
        }
        pieces.placed |= own;
        if let Some(filler) = filler {
            self.code(filler, 4)?;
            // The lowest is kept, so that `join` refuses all but one on the last digit.
            pieces.filler =
                pieces.filler.filter(|(_, known)| *known < shift).or(Some((filler, shift)));
        }
        Some((name.text.clone(), Role::Piece(id, Piece { shift, is_first, is_last: false })))
    }

    /// Checks that each field has all its pieces, and marks the last of them in `members`.
    pub(super) fn join(
        &mut self,
        all: BTreeMap<FieldId, Pieces>,
        members: &mut [Member],
    ) -> Option<BTreeMap<FieldId, Joined>> {
        let mut joined = BTreeMap::new();
        let figures = members.iter_mut().filter_map(|member| match member {
            Member::Figure(figure) => Some(figure),
            _ => None,
        });
        for slot in figures.flat_map(|figure| &mut figure.slots).rev() {
            if let Role::Piece(id, piece) = &mut slot.role
                && !joined.contains_key(id)
            {
                piece.is_last = true;
                joined.insert(*id, self.joined(&all[id])?);
            }
        }
        Some(joined)
    }

    fn joined(&mut self, pieces: &Pieces) -> Option<Joined> {
        let bits = pieces.placed.trailing_ones();
        if pieces.placed.count_ones() > bits {
            let missing = if pieces.are_digits {
                format!("digit {}", bits / 4 + 1)
            } else {
                format!("bit {}", bits + 1)
            };
            let message = format!("no row has {missing} of `{}`", pieces.name.text);
            return self.fail(UNASSIGNED_BITS.error(pieces.name.span, message));
        }
        match pieces.filler {
            _ if !pieces.are_digits => Some(Joined::Number { bits }),
            Some((filler, shift)) if shift + 4 < bits => self.fail(
                DOES_NOT_FIT
                    .error(filler.span, "only the last digit may have a filler in its place"),
            ),
            filler => Some(Joined::Digits {
                count: (bits / 4) as u8,
                filler: filler.map(|(filler, _)| filler.value as u8),
            }),
        }
    }
}
