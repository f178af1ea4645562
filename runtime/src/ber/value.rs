//! What generated types implement, and how `Decode` and `Encode` follow from it.

use core::mem::MaybeUninit;

use super::buffer::Buffer;
use super::careful::Careful;
use super::reader::CHECKED;
use super::{Failure, Full, Mode, Quick, QuickItem, Reader, Step, Stop, Tag, UNTAGGED, Writer};
use crate::{Decode, Encode, Error, ErrorKind};

/// Whether the quick reader and writer are tried first. A debug build does without them: they would
/// double its code, and gain nothing without optimization.
pub(super) const HAS_QUICK_PATHS: bool = cfg!(any(not(debug_assertions), feature = "quick-paths"));

/// A value of up to this size is cheaper to copy than to return from a function of its own.
const MAX_COPIED_SIZE: usize = 64;

/// The cheapest value of a type, for a reader to fill in. Members with a DEFAULT have it.
///
/// Values are read in place: building them on the way out would copy them at every level.
pub trait Blank {
    /// That value. It need not meet the type's constraints.
    fn blank() -> Self;
}

/// Short for [`Blank::blank`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn blank<T: Blank>() -> T {
    T::blank()
}

macro_rules! blank_by_default {
    ($($ty:ty),*) => {$(
        impl Blank for $ty {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn blank() -> Self {
                Self::default()
            }
        }
    )*};
}

blank_by_default!(
    (),
    bool,
    u8,
    u16,
    u32,
    u64,
    i8,
    i16,
    i32,
    i64,
    crate::Octets<'_>,
    crate::Text<'_>
);

macro_rules! blank_as {
    ($($name:ident = $value:expr),*) => {$(
        impl Blank for crate::$name<'_> {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn blank() -> Self {
                $value
            }
        }
    )*};
}

blank_as!(
    Any = Self::checked(&[]),
    Bits = Self::new(&[], 0),
    Code = Self::Local(0),
    Integer = Self::new(0),
    Oid = Self::checked(&[]),
    RelativeOid = Self::checked(&[])
);

impl<T> Blank for Option<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn blank() -> Self {
        None
    }
}

impl<T> Blank for crate::ListOf<'_, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn blank() -> Self {
        Self::default()
    }
}

impl<T> Blank for crate::Nested<'_, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn blank() -> Self {
        Self::checked(&[])
    }
}

impl<T: Copy, const N: usize> Blank for crate::InlineList<T, N> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn blank() -> Self {
        Self::new()
    }
}

/// An ASN.1 type.
pub trait Value<'a>: Blank + Copy + 'a {
    /// Its name in its module.
    const NAME: &'static &'static str;

    /// Its outermost tag. An untagged CHOICE or open type ignores the tag it is given.
    const TAG: Tag = UNTAGGED;

    /// For an untagged CHOICE, the tags that start with the octet `ff`. A file uses that as filler too.
    const LONG_PRIVATE_TAGS: &'static [Tag] = &[];

    /// Whether its code is too long to repeat wherever the type is used.
    const IS_LARGE: bool = false;

    /// Reads into `self`, which is blank.
    fn fill(&mut self, r: &mut Reader<'a, impl Mode>, tag: Tag) -> Step;

    /// Writes `self`.
    fn emit(&self, w: &mut impl Writer, tag: Tag) -> Step;

    /// Whether a value of this type comes next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_next(r: &Reader<'a, impl Mode>) -> bool {
        if Self::TAG == UNTAGGED { !r.is_empty() } else { r.at(Self::TAG) }
    }

    /// Calls [`fill`](Self::fill), which is inlined only where that pays.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_as<M: Mode>(&mut self, r: &mut Reader<'a, M>, tag: Tag) -> Step {
        if const { Self::IS_LARGE || M::ALL_OF_BER || cfg!(debug_assertions) } {
            r.fill_apart(self, tag)
        } else {
            self.fill(r, tag)
        }
    }

    /// Calls [`emit`](Self::emit), which is inlined only where that pays.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_as<W: Writer>(&self, w: &mut W, tag: Tag) -> Step {
        if const { Self::IS_LARGE || !W::IS_HOT || cfg!(debug_assertions) } {
            w.apart(
                #[cfg_attr(not(debug_assertions), inline(always))]
                move |w| self.emit(w, tag),
            )
        } else {
            self.emit(w, tag)
        }
    }

    /// Reads into `self` with the type's own tag.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read<M: Mode>(&mut self, r: &mut Reader<'a, M>) -> Step {
        if const { Self::IS_LARGE && !M::ALL_OF_BER } {
            self.read_apart(r)
        } else {
            self.read_as(r, Self::TAG)
        }
    }

    /// The same in a function of its own, in which that tag is a constant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_apart<M: Mode>(&mut self, r: &mut Reader<'a, M>) -> Step {
        if const { M::ALL_OF_BER || cfg!(debug_assertions) } {
            return self.read_as(r, Self::TAG);
        }
        r.fill_apart_with_own_tag(self)
    }

    /// Writes `self` with the type's own tag.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<W: Writer>(&self, w: &mut W) -> Step {
        if const { Self::IS_LARGE && W::IS_HOT && !cfg!(debug_assertions) } {
            // A function of its own for the type's own tag, which is then a constant in it.
            return w.apart(
                #[cfg_attr(not(debug_assertions), inline(always))]
                move |w| self.emit(w, Self::TAG),
            );
        }
        self.write_as(w, Self::TAG)
    }
}

impl<'a, T: Value<'a>> Decode<'a> for T {
    #[inline]
    fn decode_prefix(input: &'a [u8]) -> Result<(Self, &'a [u8]), Error> {
        let mut value = T::blank();
        match read_prefix(&mut value, input, T::TAG) {
            Ok(rest) => Ok((value, rest)),
            Err(failure) => Err(failure.error),
        }
    }

    #[inline]
    fn decode(input: &'a [u8]) -> Result<Self, Error> {
        if const { size_of::<T>() > MAX_COPIED_SIZE } {
            return decode_in_place(input);
        }
        Self::decode_with(input, |value| *value)
    }

    #[inline]
    fn decode_with<U>(input: &'a [u8], consume: impl FnOnce(&Self) -> U) -> Result<U, Error> {
        let mut value = T::blank();
        read_whole(&mut value, input).map(|()| consume(&value))
    }
}

/// Returns a value without copying it, which would take the size of its largest alternative.
///
/// The optimizer puts a variable in the place of the result only if a single call initializes it.
/// That is why neither function may be inlined.
#[inline(never)]
fn decode_in_place<'a, T: Value<'a>>(input: &'a [u8]) -> Result<T, Error> {
    #[inline(never)]
    fn initialize<'a, 's, T: Value<'a>>(
        slot: &'s mut MaybeUninit<Result<T, Error>>,
        input: &'a [u8],
    ) -> &'s Result<T, Error> {
        let outcome = slot.write(Ok(T::blank()));
        if let Ok(value) = outcome
            && let Err(error) = read_whole(value, input)
        {
            *outcome = Err(error);
        }
        outcome
    }
    *initialize(&mut MaybeUninit::uninit(), input)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn read_whole<'a, T: Value<'a>>(value: &mut T, input: &'a [u8]) -> Result<(), Error> {
    match read_quickly(value, input, T::TAG) {
        Ok([]) => Ok(()),
        _ => read_whole_in_full(value, input),
    }
}

/// Reads the first value of `input` into the blank `value`, and returns what follows it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn read_prefix<'a, T: Value<'a>>(
    value: &mut T,
    input: &'a [u8],
    tag: Tag,
) -> Result<&'a [u8], Failure> {
    read_quickly(value, input, tag).or_else(|Stop| read_in_full(value, input, tag))
}

/// Reads the first item of a list that was accepted before into the blank `item`, and returns what
/// follows it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn read_checked_item<'a, T: Value<'a>>(
    item: &mut T,
    input: &'a [u8],
) -> Option<&'a [u8]> {
    if const { !HAS_QUICK_PATHS } {
        return read_checked(item, input, T::TAG);
    }
    let mut r = Reader::new(input, QuickItem);
    r.set_depth(CHECKED);
    item.read_apart(&mut r).map(|()| r.rest()).ok().or_else(|| read_checked(item, input, T::TAG))
}

/// The same for a value with any `tag`, in any form.
#[cold]
#[inline(never)]
pub(crate) fn read_checked<'a, T: Value<'a>>(
    value: &mut T,
    input: &'a [u8],
    tag: Tag,
) -> Option<&'a [u8]> {
    *value = T::blank();
    let read = |r: &mut Reader<'a, Full>| {
        r.set_depth(CHECKED);
        value.read_as(r, tag).map(|()| r.rest())
    };
    Full::run(input, T::NAME, read).ok()
}

#[inline]
fn read_quickly<'a, T: Value<'a>>(value: &mut T, input: &'a [u8], tag: Tag) -> Step<&'a [u8]> {
    if const { !HAS_QUICK_PATHS } {
        return Err(Stop);
    }
    let mut r = Reader::new(input, Quick);
    value.fill(&mut r, tag).map(|()| r.rest())
}

#[cold]
#[inline(never)]
fn read_in_full<'a, T: Value<'a>>(
    value: &mut T,
    input: &'a [u8],
    tag: Tag,
) -> Result<&'a [u8], Failure> {
    *value = T::blank();
    Full::run(input, T::NAME, |r| value.read_as(r, tag).map(|()| r.rest()))
}

#[cold]
#[inline(never)]
fn read_whole_in_full<'a, T: Value<'a>>(value: &mut T, input: &'a [u8]) -> Result<(), Error> {
    match read_in_full(value, input, T::TAG).map_err(|failure| failure.error)? {
        [] => Ok(()),
        rest => {
            Err(Error::new(ErrorKind::TrailingOctets, input.len() - rest.len()).in_field(T::NAME))
        }
    }
}

impl<'a, T: Value<'a>> Encode for T {
    #[inline]
    fn encode(&self, buffer: &mut [u8]) -> Result<usize, Error> {
        if const { !HAS_QUICK_PATHS } {
            return encode_in_full(self, buffer);
        }
        let (capacity, mut w) = (buffer.len(), Buffer::new(buffer));
        match self.emit(&mut w, T::TAG) {
            Ok(()) => Ok(capacity - w.room()),
            Err(Stop) => encode_in_full(self, buffer),
        }
    }

    #[inline]
    fn encoded_len(&self) -> usize {
        Careful::write(self, &mut []).len()
    }
}

#[cold]
#[inline(never)]
fn encode_in_full<'a, T: Value<'a>>(value: &T, buffer: &mut [u8]) -> Result<usize, Error> {
    Careful::write(value, buffer).finish()
}
