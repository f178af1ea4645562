//! What a field or a variant holds.

use super::resolver::{Class, Resolver, Target, counted};
use super::{BAD_MEASURE, Codes, Contents, DOES_NOT_FIT, Id, Measure};
use crate::ModuleId;
use crate::diagnostic::Code;
use crate::source::Span;
use crate::syntax::spec::Path;
use crate::syntax::spec::data::{self as ast, Form, Range};

/// The most octets or digits in a field of fixed size.
pub(super) const MAX_FIXED: u64 = 4096;

/// What the surroundings of a field say about it.
#[derive(Clone, Copy, Default)]
pub(super) struct Setting<'m> {
    pub(super) measures: &'m [Measure],
    /// The nearest extension bit before it, and its value in a last octet.
    pub(super) extension: Option<(u32, bool)>,
}

impl Resolver<'_, '_, '_> {
    pub(super) fn contents(
        &mut self,
        module: ModuleId,
        contents: &ast::Contents,
        setting: Setting,
    ) -> Option<Contents> {
        Some(match &contents.form {
            Form::Named(path) => {
                self.named(module, path, setting.measures.contains(&Measure::Kind))?
            }
            Form::Decimal(path) => Contents::Decimal(self.coded_enum(module, path)?.0),
            Form::Number { bits, low_first, range } => {
                let bits = self.octet_width(*bits, 64)?;
                Contents::Number { bits, low_first: *low_first, range: self.codes(*range, bits)? }
            }
            Form::Array(count) => {
                Contents::Array(self.within(*count, 1..=MAX_FIXED, "a number of octets")? as usize)
            }
            Form::Octets { size } => Contents::Octets { size: self.size(*size)? },
            Form::ExtensionOctets => {
                let (bit, last) = setting.extension.unwrap_or((8, true));
                Contents::ExtensionOctets { bit, last }
            }
            Form::Text { stops, size } => {
                Contents::Text { stops: stops.clone(), size: self.size(*size)? }
            }
            &Form::Digits { packed, decimal, count, size } => {
                let count = match count {
                    Some(count) => Some(self.within(count, 1..=MAX_FIXED, "a number of digits")?),
                    None => None,
                };
                let counts =
                    |it: &Measure| matches!(it, Measure::Count(_) | Measure::Parity { .. });
                if packed && count.is_none() && !setting.measures.iter().any(counts) {
                    let message = "nothing says whether the last half octet is a digit";
                    let help = "give the field a `count of` or a `parity of`, or a fixed count";
                    return self.fail(BAD_MEASURE.error(contents.span, message).help(help));
                }
                Contents::Digits { packed, decimal, count, size: self.size(size)? }
            }
            Form::List { item, end } => {
                let end = match end {
                    Some(end) => Some(self.code(*end, 8)? as u8),
                    None => None,
                };
                let Contents::Named(id) = self.named(module, item, false)? else {
                    let fault = Code::WRONG_KIND.error(item.span, "this is an ASN.1 type");
                    return self.fail(fault.help("write `carries list of`"));
                };
                Contents::List { item: id, end }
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

    /// A type that stands in whole octets. The code of a `selected` choice stands elsewhere.
    fn named(&mut self, module: ModuleId, path: &Path, selected: bool) -> Option<Contents> {
        let id = match self.find(module, path)? {
            Target::Asn1(embedded) => return Some(Contents::Embedded(embedded)),
            Target::Spec(id) => id,
        };
        let (coded, help) = match self.class(id) {
            Class::Map => return self.fail(Code::WRONG_KIND.error(path.span, "a map is no type")),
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
    pub(super) fn coded_enum(&mut self, module: ModuleId, path: &Path) -> Option<(Id, u32)> {
        let id = self.find_enum(module, path)?;
        Some((id, self.bits_of(id, path.span)?))
    }

    fn bits_of(&mut self, id: Id, span: Span) -> Option<u32> {
        let bits = self.model.enum_(id)?.bits;
        bits.or_else(|| self.fail(Code::WRONG_KIND.error(span, "this enum has no codes")))
    }

    fn size(&mut self, size: Option<Range>) -> Option<Option<Codes>> {
        if size.is_some() { self.codes(size, 31).map(Some) } else { Some(None) }
    }
}
