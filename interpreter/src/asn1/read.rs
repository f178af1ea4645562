//! Reading types, their tags and lists.

use std::io;

use ringback_model::asn1::{Ranges, TypeId};
use ringback_runtime::ber::{self, Cursor, MAX_DEPTH, Refusal, Supply, Tag};
use ringback_runtime::{Error, ErrorKind};

use super::plan::{Form, Plan, Type};
use super::tree::Tree;
use crate::decoder::{Decoder, Tolerance};
use crate::path::Step;
use crate::records::Sink;
use crate::{Fault, Piece, Value};

/// A value of a stream is sent on in pieces once it has taken this many octets, or has this many
/// parts. After that, each smaller value inside it is sent as soon as it is whole.
const WHOLE_OCTETS: u64 = 1 << 20;
const WHOLE_VALUES: usize = 100_000;

/// Why reading ends early.
pub(super) enum Stop {
    Fault(Fault),
    Sink(io::Error),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

pub(super) type Read<T = ()> = Result<T, Stop>;

pub(super) struct Reading<'r, 't, 's, S> {
    pub(super) decoder: &'r mut Decoder<'t, 's>,
    pub(super) plan: &'s Plan,
    pub(super) cursor: &'r mut Cursor<S>,
    pub(super) tree: Tree<'s>,
    sink: Option<Sink<'r, 's>>,
    /// The position at which pieces are next sent, at the latest.
    send_at: u64,
    /// The innermost member, as generated code names it in a fault.
    pub(super) field: &'s str,
    /// How many lists and recursive values lie around the position.
    pub(super) depth: u8,
}

pub(crate) fn decode_prefix<'s>(
    decoder: &mut Decoder<'_, 's>,
    id: TypeId,
    octets: &[u8],
    start: u64,
) -> Result<(Value<'s>, usize), Fault> {
    let definition = decoder.spec().asn1.definition(id);
    decode_use(decoder, &definition.ty, &definition.name, octets, start)
}

/// Reads one use of a type, which is called `name`, and tells how many octets it took.
pub(super) fn decode_use<'s>(
    decoder: &mut Decoder<'_, 's>,
    ty: &'s Type,
    name: &'s str,
    octets: &[u8],
    start: u64,
) -> Result<(Value<'s>, usize), Fault> {
    let mut cursor = Cursor::new(octets, start);
    let mut reading = Reading::new(decoder, &mut cursor, name, None);
    if let Err(Stop::Fault(fault)) = reading.value(ty, None) {
        return Err(fault);
    }
    let value = reading.tree.into_root().unwrap_or(Value::Null);
    Ok((value, octets.len() - cursor.supply().len()))
}

/// The outer error is that of `sink`.
pub(crate) fn decode_streaming<'s>(
    decoder: &mut Decoder<'_, 's>,
    id: TypeId,
    cursor: &mut Cursor<impl Supply>,
    sink: Sink<'_, 's>,
) -> io::Result<Result<(), Fault>> {
    let definition = decoder.spec().asn1.definition(id);
    let mut reading = Reading::new(decoder, cursor, &definition.name, Some(&mut *sink));
    let outcome = reading.value(&definition.ty, None);
    let mut tree = reading.tree;
    match outcome {
        Ok(()) => tree.into_root().map_or(Ok(()), |value| sink(Piece::Value(&value))).map(Ok),
        Err(Stop::Fault(fault)) => tree.abandon(sink).map(|()| Err(fault)),
        Err(Stop::Sink(error)) => Err(error),
    }
}

impl<'r, 't, 's, S: Supply> Reading<'r, 't, 's, S> {
    fn new(
        decoder: &'r mut Decoder<'t, 's>,
        cursor: &'r mut Cursor<S>,
        field: &'s str,
        sink: Option<Sink<'r, 's>>,
    ) -> Self {
        let (plan, send_at) = (&decoder.spec().asn1, cursor.position() + WHOLE_OCTETS);
        Self { decoder, plan, cursor, tree: Tree::default(), sink, send_at, field, depth: 0 }
    }

    /// Adds a value of `ty` to the tree. `outermost` replaces its first tag.
    #[inline]
    pub(super) fn value(&mut self, ty: &'s Type, outermost: Option<Tag>) -> Read {
        if ty.wrappers.is_empty() {
            return self.form(&ty.form, outermost.unwrap_or(ty.tag));
        }
        self.wrapped_value(ty, outermost)
    }

    #[inline(never)]
    fn wrapped_value(&mut self, ty: &'s Type, outermost: Option<Tag>) -> Read {
        let (wrappers, tag) = ty.tags(outermost);
        if let [wrapper] = ty.wrappers[..] {
            return self.constructed(outermost.unwrap_or(wrapper), |this| this.form(&ty.form, tag));
        }
        self.wrapped(wrappers, |this| this.form(&ty.form, tag))
    }

    /// Runs `read` inside the constructed values with these `tags`.
    pub(super) fn wrapped<T>(
        &mut self,
        tags: impl Iterator<Item = Tag>,
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        let outsides: Result<Vec<_>, _> = tags.map(|tag| self.cursor.enter(tag)).collect();
        let outsides = outsides.map_err(|refusal| self.fault(refusal))?;
        let value = read(self)?;
        let left = outsides.into_iter().rev().try_for_each(|outside| self.cursor.leave(outside));
        left.map(|()| value).map_err(|refusal| self.fault(refusal).into())
    }

    /// Runs `read` inside the constructed value with `tag`.
    pub(super) fn constructed<T>(
        &mut self,
        tag: Tag,
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        let outside = self.cursor.enter(tag).map_err(|refusal| self.fault(refusal))?;
        let value = read(self)?;
        self.cursor.leave(outside).map(|()| value).map_err(|refusal| self.fault(refusal).into())
    }

    fn form(&mut self, form: &'s Form, tag: Tag) -> Read {
        match form {
            Form::Simple(simple) => {
                let value = self.simple(simple, tag)?;
                self.tree.add(value);
                Ok(())
            }
            Form::Holder(simple, held) => {
                let value = self.holder(simple, held, tag)?;
                self.tree.add(value);
                Ok(())
            }
            Form::Defined { id, is_nested: false } => self.defined(*id, tag),
            Form::Defined { id, is_nested: true } => self.deeper(|this| this.defined(*id, tag)),
            Form::List { item, size, capacity } => self.list(*item, size, *capacity, tag),
            Form::Choice(members) => self.choice(members),
            Form::Sequence(members) => self.map(members, |this| this.sequence(members, tag)),
            Form::Set(members) => self.map(members, |this| this.set(members, tag)),
        }
    }

    fn defined(&mut self, id: TypeId, tag: Tag) -> Read {
        self.decoder.enter_type(self.cursor.position())?;
        let outcome =
            self.value(&self.plan.definition(id).ty, Some(tag).filter(|tag| *tag != ber::UNTAGGED));
        self.decoder.leave_type();
        outcome
    }

    fn deeper<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth == MAX_DEPTH {
            return Err(self.fault(self.cursor.refusal(ErrorKind::TooDeep)).into());
        }
        self.depth += 1;
        let outcome = read(self);
        self.depth -= 1;
        outcome
    }

    fn list(&mut self, item: TypeId, size: &Ranges, capacity: Option<usize>, tag: Tag) -> Read {
        let start = self.cursor.position();
        // Generated code has no room for a further item, and does not look at it.
        let room = capacity.filter(|_| self.decoder.tolerance == Tolerance::Strict);
        let items = |this: &mut Self| {
            let mut len = 0;
            while !this.cursor.is_empty() {
                if room == Some(len) {
                    return Err(this.size_fault(start, "items", len + 1, size).into());
                }
                this.decoder.path.push(Step::Index(len));
                let outcome = this.defined(item, ber::UNTAGGED);
                this.decoder.path.pop();
                outcome?;
                this.send_if_large()?;
                len += 1;
            }
            Ok(len)
        };
        self.tree.open_list();
        let len = self.constructed(tag, |this| match capacity {
            Some(_) => items(this),
            None => this.deeper(items),
        })?;
        let fault =
            (!size.contains(len as i128)).then(|| self.size_fault(start, "items", len, size));
        let fault = fault.map(|fault| self.decoder.tolerate(fault)).transpose()?;
        self.close(fault)
    }

    pub(super) fn close(&mut self, fault: Option<Fault>) -> Read {
        let sink = self.sink.as_mut().map(|sink| &mut **sink as Sink);
        self.tree.close(fault, sink).map_err(Stop::Sink)
    }

    #[inline]
    pub(super) fn send_if_large(&mut self) -> Read {
        let is_due = self.tree.is_innermost_sent()
            || self.tree.held >= WHOLE_VALUES
            || self.cursor.position() >= self.send_at;
        if is_due { self.send() } else { Ok(()) }
    }

    fn send(&mut self) -> Read {
        let Some(sink) = self.sink.as_mut() else { return Ok(()) };
        self.send_at = self.cursor.position() + WHOLE_OCTETS;
        // Each fault stands in its place, and a record names only the first.
        self.decoder.faults.truncate(1);
        self.tree.send(&mut **sink).map_err(Stop::Sink)
    }

    /// Whether a value of `ty` comes next, where `next` is the next tag.
    pub(super) fn is_next(&mut self, ty: &Type, next: Tag) -> bool {
        match &ty.first_tags {
            Some(tags) => tags.contains(&next),
            None => !self.cursor.is_empty(),
        }
    }

    #[cold]
    pub(super) fn fault(&self, Refusal { kind, offset, tag }: Refusal) -> Fault {
        let mut fault = self.decoder.fault(kind, offset).in_field(self.field);
        // Generated code names only a tag that fits into its error.
        fault.0.tag = tag.and_then(|tag| Error::new(kind, 0).with_tag(tag).tag());
        match kind {
            ErrorKind::TooDeep => fault.explained(format!("the limit is {MAX_DEPTH} levels")),
            _ => fault,
        }
    }

    pub(super) fn unexpected(&mut self) -> Fault {
        let refusal = self.cursor.unexpected();
        self.fault(refusal)
    }

    pub(super) fn fault_at(&self, kind: ErrorKind, offset: u64) -> Fault {
        self.fault(Refusal { kind, offset, tag: None })
    }

    pub(super) fn size_fault(&self, start: u64, unit: &str, len: usize, size: &Ranges) -> Fault {
        self.fault_at(ErrorKind::BadSize, start).explained(super::wrong_size(unit, len, size))
    }
}
