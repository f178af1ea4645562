//! Writing types, their tags and lists.

use ringback_model::asn1::{Ranges, TypeId};
use ringback_runtime::ber::{self, MAX_DEPTH, Tag, Writer};

use super::output::Output;
use super::plan::{Form, Plan, Type};
use super::wrong_size;
use crate::Value;
use crate::encoder::{Encoded, Encoder};
use crate::path::Step;

pub(super) struct Writing<'w, 't, 's> {
    pub(super) encoder: &'w mut Encoder<'t, 's>,
    pub(super) plan: &'s Plan,
    pub(super) output: Output,
    pub(super) is_writing_default: bool,
    /// How many lists and recursive values lie around the position.
    depth: u8,
}

pub(crate) fn encode(encoder: &mut Encoder, id: TypeId, value: &Value) -> Encoded<Vec<u8>> {
    encode_use(encoder, &encoder.spec().asn1.definition(id).ty, value)
}

pub(super) fn encode_use<'s>(
    encoder: &mut Encoder<'_, 's>,
    ty: &'s Type,
    value: &Value,
) -> Encoded<Vec<u8>> {
    let plan = &encoder.spec().asn1;
    let mut writing =
        Writing { encoder, plan, output: Output::default(), is_writing_default: false, depth: 0 };
    writing.value(ty, None, value).map(|()| writing.output.0)
}

impl<'s> Writing<'_, '_, 's> {
    /// Writes `value` as a `ty`, whose first tag `outermost` replaces.
    pub(super) fn value(&mut self, ty: &'s Type, outermost: Option<Tag>, value: &Value) -> Encoded {
        let (wrappers, tag) = ty.tags(outermost);
        self.wrapped(wrappers, |this| this.form(&ty.form, tag, value))
    }

    /// Runs `write` inside constructed values with these `tags`.
    pub(super) fn wrapped(
        &mut self,
        tags: impl IntoIterator<Item = Tag>,
        write: impl FnOnce(&mut Self) -> Encoded,
    ) -> Encoded {
        let starts: Vec<_> = tags.into_iter().flat_map(|tag| self.output.begin(tag)).collect();
        write(self)?;
        let ended = starts.into_iter().rev().try_for_each(|start| self.output.end(start));
        self.written(ended)
    }

    pub(super) fn written(&self, outcome: ber::Step) -> Encoded {
        outcome.or_else(|ber::Stop| self.encoder.refuse("the value cannot be written"))
    }

    /// Runs `write` one step further down the path.
    pub(super) fn within<T>(&mut self, step: Step<'s>, write: impl FnOnce(&mut Self) -> T) -> T {
        self.encoder.path.push(step);
        let outcome = write(self);
        self.encoder.path.pop();
        outcome
    }

    fn form(&mut self, form: &'s Form, tag: Tag, value: &Value) -> Encoded {
        match form {
            Form::Simple(simple) => self.simple(simple, tag, value),
            Form::Holder(simple, held) => self.holder(simple, held, tag, value, &Value::Null),
            Form::Defined { id, is_nested: false } => self.defined(*id, tag, value),
            Form::Defined { id, is_nested: true } => {
                self.deeper(|this| this.defined(*id, tag, value))
            }
            Form::List { item, size, capacity: Some(_) } => self.list(*item, size, tag, value),
            Form::List { item, size, .. } => self.deeper(|this| this.list(*item, size, tag, value)),
            Form::Choice(members) => self.choice(members, value),
            Form::Sequence(members) | Form::Set(members) => {
                self.encoder.check_keys(value, members.keys.iter().map(String::as_str))?;
                self.members(members, tag, value)
            }
        }
    }

    fn defined(&mut self, id: TypeId, tag: Tag, value: &Value) -> Encoded {
        self.encoder.enter_type()?;
        let outermost = Some(tag).filter(|tag| *tag != ber::UNTAGGED);
        let outcome = self.value(&self.plan.definition(id).ty, outermost, value);
        self.encoder.leave_type();
        outcome
    }

    /// Refuses what no decoder of ours would read.
    fn deeper(&mut self, write: impl FnOnce(&mut Self) -> Encoded) -> Encoded {
        if self.depth == MAX_DEPTH {
            return self
                .encoder
                .refuse(format!("nesting too deep: the limit is {MAX_DEPTH} levels"));
        }
        self.depth += 1;
        let outcome = write(self);
        self.depth -= 1;
        outcome
    }

    fn list(&mut self, item: TypeId, size: &Ranges, tag: Tag, value: &Value) -> Encoded {
        let broken = value.as_broken();
        let items = self.encoder.items(broken.unwrap_or(value))?;
        if broken.is_none() {
            self.check_size("items", items.len(), size)?;
        }
        self.wrapped([tag], |this| {
            items.iter().enumerate().try_for_each(|(at, value)| {
                this.within(Step::Index(at), |this| this.defined(item, ber::UNTAGGED, value))
            })
        })
    }

    pub(super) fn check_size(&self, unit: &str, len: usize, size: &Ranges) -> Encoded {
        if size.contains(len as i128) {
            Ok(())
        } else {
            self.encoder.refuse(wrong_size(unit, len, size))
        }
    }
}
