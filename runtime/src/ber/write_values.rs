//! Writing the simple types and lists. Each method refuses a value outside its constraint.

use core::hint::cold_path;

use super::{Bounds, Charset, Int, Step, Tag, Value, Writer};
use crate::value::integer::shortest;
use crate::{
    Any, Bits, Code, ErrorKind, InlineList, Integer, ListOf, Octets, Oid, RelativeOid, Text,
};

/// The methods that every [`Writer`] has.
pub trait WriteValues: Writer {
    /// Writes a NULL.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn null(&mut self, tag: Tag) -> Step {
        self.primitive(tag, &[])
    }

    /// Writes a BOOLEAN.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn boolean(&mut self, tag: Tag, value: bool) -> Step {
        self.primitive(tag, &[if value { 0xff } else { 0 }])
    }

    /// Writes an INTEGER or an ENUMERATED.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn integer<T: Int>(&mut self, tag: Tag, value: T, range: impl Bounds<T>) -> Step {
        self.simple(
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |w| {
                w.require(range.admits(&value), ErrorKind::OutOfRange)?;
                if let Ok(value) = value.try_into() {
                    return w.primitive(tag, &i8::to_be_bytes(value));
                }
                cold_path();
                match value.try_into() {
                    Ok(value) => w.primitive(tag, &i16::to_be_bytes(value)),
                    Err(_) => {
                        w.piecewise(tag, move |w| w.put(shortest(&i128::to_be_bytes(value.into()))))
                    }
                }
            },
        )
    }

    /// Writes an INTEGER of any size.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn big_integer(&mut self, tag: Tag, value: &Integer, range: impl Bounds<i128>) -> Step {
        self.require(range.admits(&value.saturated()), ErrorKind::OutOfRange)?;
        self.apart(move |w| value.with_be_bytes(|contents| w.primitive(tag, contents)))
    }

    /// Writes an OCTET STRING.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn octets(&mut self, tag: Tag, value: &Octets, size: impl Bounds<usize>) -> Step {
        self.simple(
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |w| {
                let Some(contents) = value.as_slice() else {
                    cold_path();
                    return w.converted(tag, move |w| {
                        w.require(size.admits(&value.len()), ErrorKind::BadSize)?;
                        value.segments().try_for_each(|it| w.put(it))
                    });
                };
                w.require(size.admits(&contents.len()), ErrorKind::BadSize)?;
                w.primitive(tag, contents)
            },
        )
    }

    /// Writes a character string.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text<A: Bounds<char>>(
        &mut self,
        tag: Tag,
        value: &Text,
        charset: Charset,
        size: impl Bounds<usize>,
        alphabet: A,
    ) -> Step {
        self.simple(
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |w| {
                let Some(contents) = charset.plain(value).filter(|_| A::ADMITS_ALL) else {
                    cold_path();
                    let write = move |w: &mut Self| {
                        let len = charset.count(*value, &|it| alphabet.admits(&it));
                        w.require(len.is_some(), ErrorKind::BadCharacter)?;
                        w.require(len.is_some_and(|len| size.admits(&len)), ErrorKind::BadSize)?;
                        value
                            .chars()
                            .try_for_each(|it| w.put(charset.coding().encode(it, &mut [0; 4])))
                    };
                    // For other types this is the usual way, and no reason to start again.
                    let is_unusual = A::ADMITS_ALL && charset.is_ascii();
                    return if is_unusual {
                        w.converted(tag, write)
                    } else {
                        w.piecewise(tag, write)
                    };
                };
                w.require(size.admits(&contents.len()), ErrorKind::BadSize)?;
                w.primitive(tag, contents)
            },
        )
    }

    /// Writes a BIT STRING.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bits(&mut self, tag: Tag, value: &Bits, size: impl Bounds<usize>) -> Step {
        self.require(size.admits(&value.len()), ErrorKind::BadSize)?;
        self.apart(move |w| {
            let start = w.begin_primitive(tag, 1 + value.len().div_ceil(8))?;
            w.put_array([(value.len().wrapping_neg() % 8) as u8])?;
            match value.whole() {
                Some((full, last)) => w.put(full).and_then(|()| w.put(last.as_slice())),
                None => value.octets().try_for_each(|octet| w.put_array([octet])),
            }?;
            start.map_or(Ok(()), |start| w.end(start))
        })
    }

    /// Writes an OBJECT IDENTIFIER.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn oid(&mut self, tag: Tag, value: &Oid) -> Step {
        self.primitive(tag, value.contents())
    }

    /// Writes a RELATIVE-OID.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn relative_oid(&mut self, tag: Tag, value: &RelativeOid) -> Step {
        self.primitive(tag, value.contents())
    }

    /// Writes a local or a global code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn key(&mut self, local: Tag, global: Tag, value: &Code) -> Step {
        match value {
            Code::Local(number) => self.integer(local, *number, ..),
            Code::Global(oid) => self.oid(global, oid),
        }
    }

    /// Refuses a local code outside `range`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn key_within(&mut self, range: impl Bounds<i64>, value: &Code) -> Step<&mut Self> {
        self.require(value.is_within(&range), ErrorKind::OutOfRange).map(|()| self)
    }

    /// Writes a code that must be an INTEGER.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn local_key(&mut self, tag: Tag, value: &Code) -> Step {
        match value {
            Code::Local(number) => self.integer(tag, *number, ..),
            Code::Global(_) => self.require(false, ErrorKind::OutOfRange),
        }
    }

    /// Writes a code that must be an OBJECT IDENTIFIER.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn global_key(&mut self, tag: Tag, value: &Code) -> Step {
        match value {
            Code::Global(oid) => self.oid(tag, oid),
            Code::Local(_) => self.require(false, ErrorKind::OutOfRange),
        }
    }

    /// Refuses a value unless its mandatory open type is `present`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mandatory(&mut self, present: bool) -> Step {
        self.require(present, ErrorKind::Missing)
    }

    /// Writes a value as it was read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn any(&mut self, value: &Any) -> Step {
        self.put(value.as_bytes())
    }

    /// Writes what goes with a code that is in no table.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unknown(&mut self, value: &Option<Any>) -> Step {
        self.put(value.map_or(&[], |it| it.as_bytes()))
    }

    /// Writes a list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list<'a, T: Value<'a>>(
        &mut self,
        tag: Tag,
        value: &ListOf<'a, T>,
        size: impl Bounds<usize>,
    ) -> Step {
        self.require(size.admits(&value.len()), ErrorKind::BadSize)?;
        self.apart(move |w| {
            let start = w.begin(tag)?;
            value.try_for_each(|item| item.write(w))?;
            w.end(start)
        })
    }

    /// Writes a short list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn inline_list<'a, T: Value<'a>, const N: usize>(
        &mut self,
        tag: Tag,
        value: &InlineList<T, N>,
        size: impl Bounds<usize>,
    ) -> Step {
        self.require(size.admits(&value.len()), ErrorKind::BadSize)?;
        let start = self.begin(tag)?;
        for slot in value.slots() {
            let Some(item) = slot else { break };
            item.write(self)?;
        }
        self.end(start)
    }
}

impl<W: Writer> WriteValues for W {}
