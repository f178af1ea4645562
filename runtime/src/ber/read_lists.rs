//! Reading lists and recursive values.

use super::header::{self, before, is_short_identifier, short_length};
use super::value::HAS_QUICK_PATHS;
use super::{Bounds, Mode, QuickItem, Reader, Step, Stop, Tag, Value};
use crate::{ErrorKind, InlineList, ListOf, Nested};

impl<'a, M: Mode> Reader<'a, M> {
    /// Checks a list and returns a view of it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn list<T: Value<'a>, B: Bounds<usize>>(
        &mut self,
        tag: Tag,
        size: B,
    ) -> Step<ListOf<'a, T>> {
        let start = self.rest;
        let (contents, len) = if const { M::ALL_OF_BER } {
            self.items_in_any_form(tag, Self::check_item::<T>)?
        } else {
            self.items(tag, Self::check_item::<T>)?
        };
        self.constrain::<B, _>(size.admits(&len), ErrorKind::BadSize, start)?;
        Ok(ListOf::checked(contents, len))
    }

    /// The full reader has this code once, and not for each type of item.
    #[inline(never)]
    fn items_in_any_form(
        &mut self,
        tag: Tag,
        check: fn(&mut Self) -> Step,
    ) -> Step<(&'a [u8], usize)> {
        self.items(tag, check)
    }

    /// The contents of a list and how many items it has. `check` passes over one item.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn items(&mut self, tag: Tag, check: impl Fn(&mut Self) -> Step) -> Step<(&'a [u8], usize)> {
        let outside = self.enter(tag)?;
        let (whole, mut len) = (self.rest, 0);
        if self.is_checked() {
            (len, self.rest) = match whole {
                // Most inner lists have one item.
                [lead, size, rest @ ..]
                    if is_short_identifier(*lead)
                        && let Some((_, after @ [])) = short_length(*size, rest) =>
                {
                    (1, after)
                }
                _ => header::pass_checked(whole, usize::MAX).ok_or(Stop)?,
            };
        } else {
            self.deeper(|r| {
                while !r.is_empty() {
                    check(r)?;
                    len += 1;
                }
                Ok(())
            })?;
        }
        let contents = before(whole, self.rest);
        self.leave(outside).map(|()| (contents, len))
    }

    /// Passes over the next item of a long list, if it is a valid `T`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check_item<T: Value<'a>>(&mut self) -> Step {
        let quickly = |rest, depth| {
            let mut r = Reader { rest, mode: QuickItem, depth };
            T::blank().read_apart(&mut r).map(|()| r.rest)
        };
        if const { !M::ALL_OF_BER } {
            return quickly(self.rest, self.depth).map(|rest| self.rest = rest);
        }
        // One rare form need not slow a whole file down. Only the outermost list tries both ways, so
        // that the cost does not grow with the depth.
        if const { HAS_QUICK_PATHS }
            && self.depth == 1
            && !self.mode.takes_notes()
            && let Ok(rest) = quickly(self.rest, self.depth)
        {
            self.rest = rest;
            return Ok(());
        }
        T::blank().read(self)
    }

    /// Reads a short list into an empty one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn inline_list<T: Value<'a>, const N: usize>(
        &mut self,
        tag: Tag,
        list: &mut InlineList<T, N>,
        size: impl Bounds<usize>,
    ) -> Step {
        let start = self.rest;
        let outside = self.enter(tag)?;
        let mut len = 0;
        for slot in list.slots_mut() {
            if self.is_empty() {
                break;
            }
            // The loop is unrolled, so only a slight item is worth its code each time.
            let item = slot.insert(T::blank());
            if const { N > 1 && size_of::<T>() > 16 } {
                item.read_apart(self)
            } else {
                item.read(self)
            }?;
            len += 1;
        }
        list.set_len(len);
        self.require(self.is_empty(), ErrorKind::BadSize, start)?;
        self.leave(outside)?;
        self.require(size.admits(&len), ErrorKind::BadSize, start)
    }

    /// Checks a value that may contain its own type, and returns a view of it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn nested<T: Value<'a>>(&mut self, tag: Tag) -> Step<Nested<'a, T>> {
        let whole = self.rest;
        if self.is_checked() {
            (_, self.rest) = header::pass_checked(whole, 1).ok_or(Stop)?;
        } else {
            self.deeper(|r| T::blank().read_as(r, tag))?;
        }
        Ok(Nested::checked(before(whole, self.rest)))
    }
}
