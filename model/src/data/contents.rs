//! What a field or a variant holds.

use super::resolver::{Class, Resolver, Target, counted};
use super::{BAD_MEASURE, Codes, Contents, DOES_NOT_FIT, Digits, Id, List, Measure, Packing};
use crate::ModuleId;
use crate::diagnostic::Code;
use crate::source::Span;
use crate::syntax::spec::data::{self as ast, Form, Range, TypeName};

/// The most octets or digits in a field of fixed size.
pub(super) const MAX_FIXED: u64 = 4096;

/// What the surroundings of a field say about it.
#[derive(Clone, Copy, Default)]
pub(super) struct Setting<'m> {
    pub(super) measures: &'m [Measure],
    /// The nearest extension bit before it, and its value in a last octet.
    pub(super) extension: Option<(u32, bool)>,
    /// Whether it has only the low half of an octet.
    pub(super) is_half: bool,
}

impl Setting<'_> {
    fn has(self, wanted: fn(&Measure) -> bool) -> bool {
        self.measures.iter().any(wanted)
    }
}

impl<'s> Resolver<'_, 's, '_> {
    /// `contents`, or those that they stand for if they name an alias, with the alias's module.
    pub(super) fn unaliased<'c>(
        &mut self,
        module: ModuleId,
        contents: &'c ast::Contents,
    ) -> Option<(Option<ModuleId>, &'c ast::Contents)>
    where
        's: 'c,
    {
        if let Form::Named(name) = &*contents.form
            && let Target::Spec(id) = self.find_type(module, name)?
            && let Some((module, aliased)) = self.aliased(id)
        {
            return Some((Some(module), aliased));
        }
        Some((None, contents))
    }

    pub(super) fn contents(
        &mut self,
        module: ModuleId,
        contents: &ast::Contents,
        setting: Setting,
    ) -> Option<Contents> {
        if let (Some(module), aliased) = self.unaliased(module, contents)? {
            return self.in_alias(aliased.span, |this| this.contents(module, aliased, setting));
        }
        if setting.is_half {
            return self.half(module, contents);
        }
        Some(match &*contents.form {
            Form::Named(name) => {
                let is_selected =
                    setting.has(|measure| matches!(measure, Measure::Kind | Measure::KindPart(_)));
                self.named(module, name, is_selected)?
            }
            Form::Decimal(name) => {
                let target = self.find_type(module, name)?;
                Contents::Decimal(self.coded_enum(target, name.span)?.0)
            }
            Form::Number { bits, low_first, range } => {
                let bits = self.octet_width(*bits, 64)?;
                Contents::Number { bits, low_first: *low_first, range: self.codes(*range, bits)? }
            }
            &Form::Signed { bits, low_first } => {
                Contents::Signed { bits: self.octet_width(bits, 64)?, low_first }
            }
            Form::Array(count) => {
                Contents::Array(self.within(*count, 1..=MAX_FIXED, "a number of octets")? as usize)
            }
            Form::Octets { size } => Contents::Octets { size: self.size(*size)? },
            Form::ExtensionOctets => {
                let (bit, last) = setting.extension.unwrap_or((8, true));
                Contents::ExtensionOctets { bit, last }
            }
            &Form::Text { ref stops, is_ended, is_utf8, size } => {
                Contents::Text { stops: stops.clone(), is_ended, is_utf8, size: self.size(size)? }
            }
            Form::Septets { size } => Contents::Septets { size: self.size(*size)? },
            Form::Digits(digits) => {
                Contents::Digits(self.digits(digits, setting, contents.span)?)
            }
            Form::List { item, end, size, required } => {
                let end = match end {
                    Some(end) => Some(self.code(*end, 8)? as u8),
                    None => None,
                };
                let Contents::Named(id) = self.named(module, item, false)? else {
                    let fault = Code::WRONG_KIND.error(item.span, "this is an ASN.1 type");
                    return self.fail(fault.help("write `carries list of`"));
                };
                let is_fixed = end.is_none() && size.is_some_and(|size| size.first == size.last);
                let is_counted =
                    is_fixed || setting.has(|measure| matches!(measure, Measure::Count(_)));
                let (size, wanted) = (self.size(*size)?, required.clone());
                Contents::List(List { item: id, end, is_counted, size, required: None, wanted })
            }
            Form::Carried { item, many } => match (self.named(module, item, false)?, many) {
                (item, false) => Contents::Carried(Box::new(item)),
                (Contents::Embedded(item), true) => Contents::CarriedList(item),
                _ => {
                    let fault = Code::WRONG_KIND.error(item.span, "this is no ASN.1 type");
                    return self.fail(fault.help("write `list of`, without `carries`"));
                }
            },
        })
    }

    fn digits(&mut self, digits: &ast::Digits, setting: Setting, span: Span) -> Option<Digits> {
        let &ast::Digits { packed, is_telephony, decimal, count, filler, size } = digits;
        let count = match count {
            Some(count) => Some(self.within(count, 1..=MAX_FIXED, "a number of digits")?),
            None => None,
        };
        let filler = match filler {
            Some(filler) if !packed => {
                return self.fail(
                    DOES_NOT_FIT
                        .error(filler.span, "IA5 digits fill their octets, and have no filler"),
                );
            }
            Some(filler) => Some(self.code(filler, 4)? as u8),
            None => is_telephony.then_some(0xF),
        };
        let is_counted = count.is_some()
            || setting.has(|measure| matches!(measure, Measure::Count(_) | Measure::Parity { .. }));
        if packed && !is_counted && filler.is_none() {
            let message = "nothing says whether the last half octet is a digit";
            let help =
                "give the field a `count of`, a `parity of`, a fixed count or a `(filler: 0xF)`";
            return self.fail(BAD_MEASURE.error(span, message).help(help));
        }
        let packing = packed.then(|| Packing {
            is_telephony,
            filler: filler.unwrap_or(0),
            ends_at_filler: !is_counted,
            has_first_apart: setting.measures.contains(&Measure::FirstDigit),
        });
        Some(Digits { packing, decimal, count, size: self.size(size)? })
    }

    /// The contents of an element that shares an octet with its code.
    fn half(&mut self, module: ModuleId, contents: &ast::Contents) -> Option<Contents> {
        match &*contents.form {
            Form::Number { bits: ast::Number { value: 4, .. }, range, .. } => {
                return Some(Contents::Number {
                    bits: 4,
                    low_first: false,
                    range: self.codes(*range, 4)?,
                });
            }
            Form::Named(name) if let Target::Spec(id) = self.find_type(module, name)? => {
                let is_half = match self.class(id) {
                    Class::Enum => self.model.enum_(id)?.bits == Some(4),
                    class => class == Class::Narrow(4),
                };
                if is_half {
                    return Some(Contents::Named(id));
                }
            }
            _ => {}
        }
        let fault =
            DOES_NOT_FIT.error(contents.span, "this element has half an octet for its contents");
        self.fail(fault.help("give it `4 bits`, or an enum or a layout of 4 bits"))
    }

    /// A type that stands in whole octets. The code of a `selected` choice stands elsewhere.
    pub(super) fn named(
        &mut self,
        module: ModuleId,
        path: &TypeName,
        selected: bool,
    ) -> Option<Contents> {
        let id = match self.find_type(module, path)? {
            Target::Asn1(embedded) => return Some(Contents::Embedded(embedded)),
            Target::Spec(id) => id,
        };
        let (coded, help) = match self.class(id) {
            Class::Map => return self.fail(Code::WRONG_KIND.error(path.span, "a map is no type")),
            Class::Narrow(bits) if bits % 8 != 0 => {
                let message = format!("it has {}, not whole octets", counted(bits, "bit"));
                return self.fail(
                    DOES_NOT_FIT
                        .error(path.span, message)
                        .help("put it among the `bits` of an octet"),
                );
            }
            Class::Enum => (id, "put it among the `bits` of an octet"),
            Class::Choice { kind } if !selected => {
                (kind, "give it a `kind of` in an earlier octet")
            }
            _ => return Some(Contents::Named(id)),
        };
        let bits = self.bits_of(coded, path.span)?;
        if bits % 8 != 0 {
            let message = format!("its code has {}, not whole octets", counted(bits.into(), "bit"));
            return self.fail(DOES_NOT_FIT.error(path.span, message).help(help));
        }
        Some(Contents::Named(id))
    }

    /// An enum with codes, and their width.
    pub(super) fn coded_enum(&mut self, target: Target, span: Span) -> Option<(Id, u32)> {
        match target {
            Target::Spec(id) if self.class(id) == Class::Enum => {
                Some((id, self.bits_of(id, span)?))
            }
            _ => self.fail(Code::WRONG_KIND.error(span, "this must name an `enum`")),
        }
    }

    fn bits_of(&mut self, id: Id, span: Span) -> Option<u32> {
        let bits = self.model.enum_(id)?.bits;
        bits.or_else(|| self.fail(Code::WRONG_KIND.error(span, "this enum has no codes")))
    }

    fn size(&mut self, size: Option<Range>) -> Option<Option<Codes>> {
        if size.is_some() { self.codes(size, 31).map(Some) } else { Some(None) }
    }
}
