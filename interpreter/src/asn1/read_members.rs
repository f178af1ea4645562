//! Reading CHOICE, SEQUENCE and SET.

use std::mem;

use ringback_model::asn1::{Key, TypeId};
use ringback_runtime::ErrorKind;
use ringback_runtime::ber::{self, Supply, Tag};

use super::UNKNOWN_ALTERNATIVE;
use super::plan::{Coded, Form, Member, Members, Presence, Role, Simple, Type};
use super::read::{Read, Reading};
use crate::Value;
use crate::path::Step;

/// Most members of a large type are absent, so no more entries than this are reserved.
const RESERVED_ENTRIES: usize = 8;

impl<'s, S: Supply> Reading<'_, '_, 's, S> {
    pub(super) fn map(&mut self, members: &Members, read: impl FnOnce(&mut Self) -> Read) -> Read {
        self.tree.open_map(members.keys.len().min(RESERVED_ENTRIES));
        read(self)?;
        self.close(None)
    }

    /// Runs `read` for the member called `field`, which has the JSON key `key`.
    fn within<T>(&mut self, key: &'s str, field: &'s str, read: impl FnOnce(&mut Self) -> T) -> T {
        let outside = mem::replace(&mut self.field, field);
        self.decoder.path.push(Step::Key(key));
        self.tree.key(key);
        let outcome = read(self);
        self.decoder.path.pop();
        self.field = outside;
        outcome
    }

    fn plain(&mut self, Member { name, ty, .. }: &'s Member) -> Read {
        self.within(name, name, |this| this.value(ty, None))?;
        self.send_if_large()
    }

    pub(super) fn choice(&mut self, members: &'s Members) -> Read {
        let next = self.cursor.tag();
        self.tree.open_map(1);
        match members.list.iter().find(|member| self.is_next(&member.ty, next)) {
            Some(member) => self.plain(member)?,
            None if members.extension.is_some() => {
                let value = self.simple(&Simple::Any, ber::UNTAGGED)?;
                self.tree.entry(UNKNOWN_ALTERNATIVE, value);
            }
            None => return Err(self.unexpected().into()),
        }
        self.close(None)
    }

    pub(super) fn sequence(&mut self, members: &'s Members, tag: Tag) -> Read {
        self.constructed(tag, |this| {
            let (mut codes, mut next) = (Vec::new(), this.cursor.tag());
            for (at, member) in members.list.iter().enumerate() {
                if this.skip_extensions(members, at)? {
                    next = this.cursor.tag();
                }
                let is_present = matches!(member.presence, Presence::Mandatory)
                    || this.is_next(&member.ty, next);
                match &member.role {
                    Role::Key { open } => codes.push((at, this.key(member, &members.list[*open])?)),
                    Role::Open { key, coded } => {
                        if let Some((_, code)) = codes.iter().find(|(place, _)| place == key) {
                            this.open(member, coded, code, is_present)?;
                        }
                    }
                    _ if is_present => this.member(member)?,
                    _ => {
                        this.add_default(member);
                        continue;
                    }
                }
                next = this.cursor.tag();
            }
            this.skip_extensions(members, members.list.len()).map(drop)
        })
    }

    /// Passes over unknown members if `at` is where later versions add them, and tells whether it is.
    fn skip_extensions(&mut self, members: &'s Members, at: usize) -> Read<bool> {
        let Some(extension) = members.extension.as_ref().filter(|extension| extension.point == at)
        else {
            return Ok(false);
        };
        while !self.cursor.is_empty() && !extension.known.contains(&self.cursor.tag()) {
            self.skip_unknown(members)?;
        }
        Ok(true)
    }

    fn skip_unknown(&mut self, members: &'s Members) -> Read {
        let outside = mem::replace(&mut self.field, &members.owner);
        let skipped = self.cursor.read(self.depth, |r| r.any().map(drop));
        let skipped = skipped.map_err(|refusal| self.fault(refusal));
        self.field = outside;
        Ok(skipped?)
    }

    pub(super) fn set(&mut self, members: &'s Members, tag: Tag) -> Read {
        let mut seen = vec![false; members.list.len()];
        let refuse = |this: &mut Self, kind, Member { name, .. }: &'s Member| -> Read {
            this.within(name, name, |this| Err(this.fault(this.cursor.refusal(kind)).into()))
        };
        self.constructed(tag, |this| {
            while !this.cursor.is_empty() {
                let next = this.cursor.tag();
                match members.list.iter().position(|member| this.is_next(&member.ty, next)) {
                    Some(at) if seen[at] => refuse(this, ErrorKind::Duplicate, &members.list[at])?,
                    Some(at) => {
                        seen[at] = true;
                        this.member(&members.list[at])?;
                    }
                    None if members.extension.is_some() => this.skip_unknown(members)?,
                    None => {
                        this.field = &members.owner;
                        return Err(this.unexpected().into());
                    }
                }
            }
            for (member, _) in members.list.iter().zip(&seen).filter(|(_, seen)| !**seen) {
                match member.presence {
                    Presence::Mandatory => refuse(this, ErrorKind::Missing, member)?,
                    _ => this.add_default(member),
                }
            }
            Ok(())
        })?;
        let place = |key: &str| members.keys.iter().position(|known| known == key);
        self.tree.entries().sort_by_cached_key(|(key, _)| place(key));
        Ok(())
    }

    fn add_default(&mut self, member: &'s Member) {
        let Presence::Default(value) = &member.presence else { return };
        let value = self.shown(&member.ty, value.clone());
        self.tree.entry(&member.name, value);
    }

    /// A default of `ty`, with what its strings hold in place of their octets.
    fn shown(&mut self, ty: &'s Type, mut value: Value<'s>) -> Value<'s> {
        match (&ty.form, &mut value) {
            (Form::Holder(_, held), _) => return self.contents(held, value, false),
            (Form::Defined { id, .. }, _) => {
                return self.shown(&self.plan.definition(*id).ty, value);
            }
            (Form::List { item, .. }, Value::List(items)) => {
                for slot in items {
                    *slot = self
                        .shown(&self.plan.definition(*item).ty, mem::replace(slot, Value::Null));
                }
            }
            (
                Form::Choice(members) | Form::Sequence(members) | Form::Set(members),
                Value::Map(entries),
            ) => {
                for (key, slot) in entries {
                    if let Some(member) = members.list.iter().find(|member| member.name == *key) {
                        *slot = self.shown(&member.ty, mem::replace(slot, Value::Null));
                    }
                }
            }
            _ => {}
        }
        value
    }

    fn member(&mut self, member: &'s Member) -> Read {
        match &member.role {
            Role::CodedResult(id) => self.coded_result(member, *id),
            Role::InvokeId { .. } => {
                self.within(&member.name, &member.name, |this| this.value(&member.ty, None))?;
                if let Some((_, choice)) = self.tree.entries().last_mut()
                    && let Value::Map(alternative) = choice
                    && let Some((_, number)) = alternative.pop()
                {
                    *choice = number;
                }
                Ok(())
            }
            _ => self.plain(member),
        }
    }

    fn coded_result(&mut self, member: &'s Member, id: TypeId) -> Read {
        let Some(pair) = self.plan.members(id) else { return Ok(()) };
        let (wrappers, tag) = member.ty.tags(None);
        let outside = mem::replace(&mut self.field, &member.name);
        let outcome = self.wrapped(wrappers, |this| this.sequence(pair, tag));
        self.field = outside;
        outcome
    }

    /// Reads the code of the member `open`, and gives it with its form in JSON.
    fn key(&mut self, member: &'s Member, open: &'s Member) -> Read<(Key, Value<'s>)> {
        let (Form::Simple(Simple::Code(code)), Role::Open { coded, .. }) =
            (&member.ty.form, &open.role)
        else {
            return Err(self.unexpected().into());
        };
        let (wrappers, tag) = member.ty.tags(None);
        self.within(&coded.code, &member.name, |this| {
            this.wrapped(wrappers, |this| Ok(this.code(code, tag)?))
        })
    }

    fn open(
        &mut self,
        member: &'s Member,
        coded: &'s Coded,
        (code, shown): &(Key, Value<'s>),
        is_present: bool,
    ) -> Read {
        let row = self.plan.table(coded.table).row(code);
        self.tree.entry(&coded.code, shown.clone());
        if let (Some(key), Some(row)) = (&coded.name, row) {
            self.tree.entry(key, Value::Text(row.name.as_str().into()));
        }
        self.within(&coded.value, &member.name, |this| {
            if !is_present {
                return match row {
                    Some(row) if !row.may_be_absent => {
                        Err(this.fault(this.cursor.refusal(ErrorKind::Missing)).into())
                    }
                    _ => Ok(()),
                };
            }
            this.wrapped(member.ty.tags(None).0, |this| match row.map(|row| &row.ty) {
                Some(Some(ty)) => this.value(ty, None),
                Some(None) => {
                    let tag = Some(this.cursor.tag()).filter(|tag| *tag != ber::UNTAGGED);
                    Err(this
                        .fault(ber::Refusal { tag, ..this.cursor.refusal(ErrorKind::Unexpected) })
                        .into())
                }
                None => {
                    let value = this.simple(&Simple::Any, ber::UNTAGGED)?;
                    this.tree.add(value);
                    Ok(())
                }
            })
        })
    }
}
