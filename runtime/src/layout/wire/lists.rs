//! Reading and writing lists.

use super::{
    ANY_SIZE, Boundary, Codesets, OctetSet, Read, Reader, Size, Surroundings, Write, Writer, ensure,
};
use crate::layout::List;
use crate::layout::list::Items;
use crate::{Error, ErrorKind};

/// What a list must keep to, beyond having sound items.
#[derive(Debug)]
pub struct ListRules<'r, T> {
    /// The octet that closes it.
    pub end: Option<u8>,
    /// Whether its number of items is known before it is read.
    pub is_counted: bool,
    pub size: Size,
    /// The codes that some item must have, with their names. There are at most 64.
    pub required: &'r [(u64, &'static &'static str)],
    pub code: fn(&T) -> u64,
}

impl<T> ListRules<'_, T> {
    pub const NONE: Self =
        Self { end: None, is_counted: false, size: ANY_SIZE, required: &[], code: |_| 0 };

    /// A bit for each required code that `item` has.
    fn met_by(&self, item: &T) -> u64 {
        let code = (self.code)(item);
        self.required.iter().position(|(required, _)| *required == code).map_or(0, |at| 1 << at)
    }

    /// Checks a list at `offset` that has `count` items, which have `met` these requirements.
    pub(super) fn check(&self, count: usize, met: u64, offset: usize) -> Result<(), Error> {
        ensure(self.size.contains(&count), ErrorKind::BadSize, offset)?;
        match self.required.get(met.trailing_ones() as usize) {
            Some((_, name)) => Err(Error::new(ErrorKind::Missing, offset).in_field(name)),
            None => Ok(()),
        }
    }
}

impl<'a> Reader<'a> {
    /// A reader for the items of a list that starts here.
    #[inline]
    pub fn items(&self) -> Result<Self, Error> {
        let mut items = self.ahead();
        items.surroundings = self.surroundings.in_list(self.position())?;
        Ok(items)
    }

    /// Whether a list has another item here. If it is counted, it has `left` more.
    #[inline]
    pub fn has_item(&self, left: Option<usize>, end: Option<u8>, start: (u8, u8)) -> bool {
        match (left, end) {
            (Some(left), _) => left > 0,
            (None, Some(end)) => !self.starts_with((0xFF, end)),
            (None, None) => self.starts_with(start),
        }
    }

    /// Items for as long as one could start, or else up to the octet `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn list<T: Read<'a>>(&mut self, end: Option<u8>) -> Result<List<'a, T>, Error> {
        self.pass_items(None, end, T::skip)
    }

    pub fn ruled_list<T: Read<'a>>(
        &mut self,
        count: Option<usize>,
        rules: &ListRules<T>,
    ) -> Result<List<'a, T>, Error> {
        let (offset, mut found, mut met) = (self.position(), 0, 0);
        let list = self.pass_items(count, rules.end, |input| {
            found += 1;
            if rules.required.is_empty() {
                return T::skip(input);
            }
            T::read(input).map(|item| met |= rules.met_by(&item))
        })?;
        rules.check(found, met, offset).map(|()| list)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass_items<T: Read<'a>>(
        &mut self,
        mut left: Option<usize>,
        end: Option<u8>,
        mut pass: impl FnMut(&mut Self) -> Result<(), Error>,
    ) -> Result<List<'a, T>, Error> {
        let mut ahead = self.items()?;
        while ahead.has_item(left, end, T::START) {
            let start = ahead.position();
            pass(&mut ahead)?;
            ensure(ahead.position() > start, ErrorKind::Unexpected, start)?;
            left = left.map(|left| left - 1);
        }
        let octets = self.take(ahead.position() - self.position())?;
        self.take(end.is_some().into())?;
        Ok(List(Items::Octets(octets, ahead.surroundings)))
    }
}

/// What a writer knew before a list whose items are being written.
#[derive(Debug)]
pub struct OpenList(Codesets, Surroundings);

impl Writer<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn list<'a, T: Read<'a> + Write>(
        &mut self,
        list: &List<'a, T>,
        end: Option<u8>,
    ) -> Result<(), Error> {
        self.items(list, end)?;
        if end.is_none() && T::START.0 != 0 {
            self.forbid(const { OctetSet::matching(T::START) }, ErrorKind::Unexpected);
        }
        Ok(())
    }

    pub fn ruled_list<'a, T: Read<'a> + Write>(
        &mut self,
        list: &List<'a, T>,
        rules: &ListRules<T>,
    ) -> Result<(), Error> {
        let (count, met) =
            list.iter().fold((0, 0), |(count, met), item| (count + 1, met | rules.met_by(&item)));
        rules.check(count, met, self.position)?;
        if rules.is_counted { self.items(list, None) } else { self.list(list, rules.end) }
    }

    #[inline]
    fn items<T: Write>(&mut self, list: &List<T>, end: Option<u8>) -> Result<(), Error> {
        let open = self.open_list()?;
        match list.0 {
            Items::Octets(octets, surroundings) => {
                // They were read under other values of the fields that they depend on.
                let fit = surroundings.agree(self.surroundings, T::TESTS);
                ensure(fit || octets.is_empty(), ErrorKind::Unexpected, self.position)?;
                self.put(octets);
            }
            Items::Values(values) => {
                for value in values {
                    let (start, before) =
                        (self.position, self.boundary().filter(|_| T::HAS_OPEN_BOUNDARY));
                    value.write(self)?;
                    self.check_item(start, before, end)?;
                }
            }
        }
        self.close_list(open, end)
    }

    #[inline]
    pub fn open_list(&mut self) -> Result<OpenList, Error> {
        let open = OpenList(core::mem::take(&mut self.codesets), self.surroundings);
        self.surroundings = self.surroundings.in_list(self.position)?;
        Ok(open)
    }

    /// Refuses the item that was written from `start`, if it would be read as more of what stands
    /// `before` it, or as its list's `end`.
    #[inline]
    pub fn check_item(
        &self,
        start: usize,
        before: Option<Boundary>,
        end: Option<u8>,
    ) -> Result<(), Error> {
        self.check_boundary(before)?;
        let written = self.buffer.get(start..self.position);
        let ends_early = end.is_some() && written.and_then(<[_]>::first) == end.as_ref();
        ensure(!ends_early, ErrorKind::Unexpected, start)
    }

    #[inline]
    pub fn close_list(&mut self, open: OpenList, end: Option<u8>) -> Result<(), Error> {
        OpenList(self.codesets, self.surroundings) = open;
        let Some(end) = end else { return Ok(()) };
        let before = self.boundary();
        self.put(&[end]);
        self.check_boundary(before)
    }
}
