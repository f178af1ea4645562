//! Subtype constraints, reduced to ranges of values, sizes and characters.

use super::references::bound;
use super::types::Site;
use super::{Entity, Env, Lowering};
use crate::asn1::{Kind, Ranges, Type, Value};
use crate::diagnostic::Code;
use crate::source::Span;
use crate::syntax::asn1::{self as ast, Element};

/// A constraint permits no value at all, or does not suit its type.
pub(super) const BAD_CONSTRAINT: Code = Code("bad-constraint");

/// What the values in a constraint stand for.
#[derive(Clone, Copy)]
enum Subject<'t> {
    Type(&'t Type),
    Size,
    Character,
}

/// Permits at least what a constraint does.
#[derive(Clone)]
struct Limits {
    /// Of values, of sizes and of characters.
    ranges: [Ranges; 3],
    /// Whether it permits nothing more.
    is_exact: bool,
    /// The root of an extensible SIZE.
    root: Option<Ranges>,
}

const VALUES: usize = 0;
const SIZES: usize = 1;
const CHARACTERS: usize = 2;

impl Limits {
    fn none(is_exact: bool) -> Self {
        Self { ranges: [Ranges::all(), Ranges::all(), Ranges::all()], is_exact, root: None }
    }

    fn on(axis: usize, ranges: Ranges, is_exact: bool) -> Self {
        let mut limits = Self::none(is_exact);
        limits.ranges[axis] = ranges;
        limits
    }

    fn of(kind: &Kind) -> Self {
        match kind {
            Kind::Integer(integer) => Self::on(VALUES, integer.range.clone(), true),
            Kind::Octets { size } | Kind::Bits { size, .. } | Kind::List { size, .. } => {
                Self::on(SIZES, size.clone(), true)
            }
            Kind::Text(text) => Self {
                ranges: [Ranges::all(), text.size.clone(), text.alphabet.clone()],
                ..Self::none(true)
            },
            _ => Self::none(false),
        }
    }

    /// Whether it is exactly a limit on `axis`.
    fn is_only(&self, axis: usize) -> bool {
        self.is_exact && self.ranges.iter().enumerate().all(|(at, it)| at == axis || it.is_all())
    }

    fn intersection(self, other: &Self) -> Self {
        let ranges = [VALUES, SIZES, CHARACTERS]
            .map(|axis| self.ranges[axis].intersection(&other.ranges[axis]));
        Self {
            ranges,
            is_exact: self.is_exact && other.is_exact,
            root: self.root.or(other.root.clone()),
        }
    }

    fn union(parts: &[Self]) -> Self {
        let ranges = [VALUES, SIZES, CHARACTERS]
            .map(|axis| Ranges::of(parts.iter().flat_map(|it| it.ranges[axis].iter())));
        let is_exact =
            [VALUES, SIZES].into_iter().any(|axis| parts.iter().all(|it| it.is_only(axis)));
        Self { ranges, is_exact, root: None }
    }

    fn except(self, excluded: &Self) -> Self {
        match [VALUES, SIZES].into_iter().find(|&axis| excluded.is_only(axis)) {
            Some(axis) => {
                self.intersection(&Self::on(axis, excluded.ranges[axis].complement(), true))
            }
            None => Self { is_exact: false, ..self },
        }
    }
}

impl<'s> Lowering<'_, 's, '_> {
    /// `ty` with only the values of `set`. What cannot be tested is listed as unchecked.
    pub(super) fn constrain(
        &mut self,
        mut ty: Type,
        set: &ast::ElementSet,
        span: Span,
        env: &Env<'s>,
    ) -> Option<Type> {
        let mut peeled = self.peel(&ty);
        let mut limits = self.limits(&set.elements, Subject::Type(&peeled), env)?;
        if set.extensible {
            // A later version may send any value, so the root only hints at their size.
            if let (Kind::Integer(integer), Some((low, high))) =
                (&mut peeled.kind, limits.ranges[VALUES].hull())
            {
                integer.is_small |=
                    i32::try_from(low).is_ok() && u32::try_from(high.max(0)).is_ok();
            }
            let root = limits.ranges[..CHARACTERS].iter().find(|it| !it.is_all()).cloned();
            limits = Limits { root: root.or(limits.root), ..Limits::none(false) };
        }
        let before = Limits::of(&peeled.kind);
        let Limits { ranges: [values, sizes, characters], root, .. } = before.intersection(&limits);
        let natural = Ranges::between(0, i128::MAX);
        if [&values, &sizes.intersection(&natural), &characters]
            .iter()
            .any(|it| it.hull().is_none())
        {
            return self.fail(BAD_CONSTRAINT.error(span, "this constraint permits no value"));
        }
        let unconstrained = peeled.clone();
        peeled.root = root.or(peeled.root.filter(|_| !limits.is_exact));
        match &mut peeled.kind {
            Kind::Integer(integer) => integer.range = values,
            Kind::Octets { size } | Kind::Bits { size, .. } | Kind::List { size, .. } => {
                *size = sizes
            }
            Kind::Text(text) => (text.size, text.alphabet) = (sizes, characters),
            _ => limits.is_exact = false,
        }
        // A constraint that changes nothing leaves a reference as it is.
        if peeled != unconstrained || !matches!(ty.kind, Kind::Defined(_)) {
            ty = peeled;
        }
        ty.unchecked.extend(Some(span).filter(|_| !limits.is_exact));
        Some(ty)
    }

    /// `ty` with only the values in the braces of `set`.
    pub(super) fn value_set(&mut self, ty: Type, set: &ast::Value, env: &Env<'s>) -> Option<Type> {
        let elements = match &set.kind {
            ast::ValueKind::Block(block) => block.set(self.context.diagnostics)?,
            _ => ast::ElementSet { elements: Element::Value(set.clone()), extensible: false },
        };
        self.constrain(ty, &elements, set.span, env)
    }

    fn limits(&mut self, element: &Element, subject: Subject, env: &Env<'s>) -> Option<Limits> {
        let mut each = |parts: &[Element]| {
            let limits: Vec<_> = parts.iter().map(|part| self.limits(part, subject, env)).collect();
            limits.into_iter().collect::<Option<Vec<_>>>()
        };
        Some(match element {
            Element::All => Limits::none(true),
            Element::Other => Limits::none(false),
            Element::Union(parts) if parts.is_empty() => Limits::none(false),
            Element::Union(parts) => Limits::union(&each(parts)?),
            Element::Intersection(parts) => {
                each(parts)?.iter().fold(Limits::none(true), Limits::intersection)
            }
            Element::Except(kept, excluded) => {
                self.limits(kept, subject, env)?.except(&self.limits(excluded, subject, env)?)
            }
            Element::Size(inner) => self.inner_limits(inner, subject, SIZES, env)?,
            Element::Alphabet(inner) => self.inner_limits(inner, subject, CHARACTERS, env)?,
            Element::Type(syntax) => {
                let ty = self.ty(syntax, env, &Site::new(format!("{}-Subtype", env.root)))?;
                self.subtype_limits(&ty, subject)
            }
            Element::Value(value) => {
                if let ast::ValueKind::Reference(reference) = &value.kind
                    && (!reference.fields.is_empty() || !reference.name.is_lower_case())
                {
                    match self.reference(reference, env)? {
                        Entity::Type(ty) => return Some(self.subtype_limits(&ty, subject)),
                        Entity::Absent => return Some(Limits::none(false)),
                        _ => {}
                    }
                }
                match self.numbers(value, subject, env)? {
                    Some(numbers) => {
                        Limits::on(VALUES, Ranges::of(numbers.into_iter().map(|it| (it, it))), true)
                    }
                    None => Limits::none(false),
                }
            }
            Element::Range(ends) => {
                let mut end = |end: &ast::End, unbounded, step: i128| match &end.value {
                    None => Some(Some(unbounded)),
                    Some(value) => self.numbers(value, subject, env).map(|numbers| {
                        numbers?
                            .first()
                            .map(|number| number.saturating_add(step * i128::from(end.excluded)))
                    }),
                };
                let (low, high) = (end(&ends[0], i128::MIN, 1), end(&ends[1], i128::MAX, -1));
                match low?.zip(high?) {
                    Some((low, high)) => Limits::on(VALUES, Ranges::between(low, high), true),
                    None => Limits::none(false),
                }
            }
        })
    }

    fn inner_limits(
        &mut self,
        inner: &ast::Constraint,
        subject: Subject,
        axis: usize,
        env: &Env<'s>,
    ) -> Option<Limits> {
        let suits = match subject {
            Subject::Type(Type { kind: Kind::Text(_) | Kind::Defined(_), .. }) => true,
            Subject::Type(Type {
                kind: Kind::Octets { .. } | Kind::Bits { .. } | Kind::List { .. },
                ..
            }) => axis == SIZES,
            _ => false,
        };
        if !suits {
            let message = if axis == SIZES {
                "only a string or a list has a SIZE"
            } else {
                "only a character string takes FROM"
            };
            return self.fail(BAD_CONSTRAINT.error(inner.span, message));
        }
        let subject = if axis == SIZES { Subject::Size } else { Subject::Character };
        let Limits { ranges: [values, ..], is_exact, .. } =
            self.limits(&inner.set.elements, subject, env)?;
        Some(if inner.set.extensible {
            Limits { root: Some(values).filter(|_| axis == SIZES), ..Limits::none(false) }
        } else {
            Limits::on(axis, values, is_exact)
        })
    }

    fn subtype_limits(&mut self, ty: &Type, subject: Subject) -> Limits {
        let peeled = self.peel(ty);
        let limits = Limits::of(&peeled.kind);
        let is_exact = limits.is_exact && peeled.unchecked.is_empty();
        match (subject, &peeled.kind) {
            (Subject::Character, Kind::Text(text)) => {
                Limits::on(VALUES, text.alphabet.clone(), !text.alphabet.is_all())
            }
            (Subject::Character, _) => Limits::none(false),
            (Subject::Type(Type { kind: Kind::Text(ours), .. }), Kind::Text(theirs)) => {
                Limits { is_exact: is_exact && ours.string == theirs.string, ..limits }
            }
            _ => Limits { is_exact, ..limits },
        }
    }

    /// `value` as a number, or as the numbers of its characters, if the subject is of that kind.
    fn numbers(
        &mut self,
        value: &ast::Value,
        subject: Subject,
        env: &Env<'s>,
    ) -> Option<Option<Vec<i128>>> {
        // The parameter that it comes from may be left open.
        if let ast::ValueKind::Reference(reference) = &value.kind
            && (bound(reference, env).is_some() || !reference.fields.is_empty())
            && self.reference(reference, env)? == Entity::Absent
        {
            return Some(None);
        }
        Some(match subject {
            Subject::Size => Some(vec![self.integer(value, env)?]),
            Subject::Character => {
                Some(self.text(value, env)?.chars().map(|it| u32::from(it).into()).collect())
            }
            Subject::Type(ty) => match self.value(value, ty, env)? {
                Value::Integer(number) if matches!(ty.kind, Kind::Integer(_)) => Some(vec![number]),
                _ => None,
            },
        })
    }
}
