//! Writing CHOICE, SEQUENCE and SET.

use ringback_model::asn1::{Held, Key, TypeId};
use ringback_runtime::ber::{self, Tag};

use super::UNKNOWN_ALTERNATIVE;
use super::plan::{Coded, Form, Member, Members, Presence, Role, Row, Simple};
use super::write::Writing;
use crate::Value;
use crate::encoder::Encoded;
use crate::path::Step;

impl<'s> Writing<'_, '_, 's> {
    pub(super) fn choice(&mut self, members: &'s Members, value: &Value) -> Encoded {
        let names = members.list.iter().map(|member| member.name.as_str());
        let unknown = members.extension.as_ref().map(|_| UNKNOWN_ALTERNATIVE);
        let (place, contents) = self.encoder.alternative(value, names.chain(unknown))?;
        match members.list.get(place) {
            Some(member) => self.plain(member, contents),
            None => self.within(Step::Key(UNKNOWN_ALTERNATIVE), |this| {
                this.simple(&Simple::Any, ber::UNTAGGED, contents)
            }),
        }
    }

    fn plain(&mut self, member: &'s Member, value: &Value) -> Encoded {
        self.within(Step::Key(&member.name), |this| this.value(&member.ty, None, value))
    }

    /// Writes a SEQUENCE or SET from the entries of `map`.
    pub(super) fn members(&mut self, members: &'s Members, tag: Tag, map: &Value) -> Encoded {
        self.wrapped([tag], |this| {
            members.list.iter().try_for_each(|member| match &member.role {
                Role::Key { open } => this.key(member, &members.list[*open], map),
                Role::Open { coded, .. } => this.open(member, coded, map),
                Role::CodedResult(id) => this.coded_result(member, *id, map),
                Role::Plain
                    if let Form::Holder(simple, held @ Held::Coded { .. }) = &member.ty.form
                        && let Some(value) = map.get(&member.name) =>
                {
                    let (wrappers, tag) = member.ty.tags(None);
                    this.within(Step::Key(&member.name), |this| {
                        this.wrapped(wrappers, |this| this.holder(simple, held, tag, value, map))
                    })
                }
                Role::Plain | Role::InvokeId { .. } => this.member(member, map.get(&member.name)),
            })
        })
    }

    fn member(&mut self, member: &'s Member, value: Option<&Value>) -> Encoded {
        match (value, &member.role, &member.presence) {
            (None, _, Presence::Mandatory) => self.encoder.missing(&member.name),
            (None, ..) => Ok(()),
            (Some(value), Role::InvokeId { present, absent }, _) => {
                let alternative = if *value == Value::Null { absent } else { present };
                self.plain(member, &Value::tagged(alternative, value.clone()))
            }
            (Some(value), _, Presence::Default(default)) => {
                // Two values are equal just if they encode alike.
                let start = self.output.0.len();
                self.plain(member, value)?;
                let (end, was_writing_default) = (self.output.0.len(), self.is_writing_default);
                self.is_writing_default = true;
                let is_written = self.plain(member, default).is_ok();
                self.is_writing_default = was_writing_default;
                let is_default = is_written && self.output.0[start..end] == self.output.0[end..];
                self.output.0.truncate(if is_default { start } else { end });
                Ok(())
            }
            (Some(value), ..) => self.plain(member, value),
        }
    }

    fn coded_result(&mut self, member: &'s Member, id: TypeId, map: &Value) -> Encoded {
        let Some(pair) = self.plan.members(id) else { return Ok(()) };
        let is_given = pair.keys.iter().any(|key| map.get(key).is_some());
        if !is_given && !matches!(member.presence, Presence::Mandatory) {
            return Ok(());
        }
        let (wrappers, tag) = member.ty.tags(None);
        self.wrapped(wrappers, |this| this.members(pair, tag, map))
    }

    /// The code that `map` gives, by itself or by its name, with its row if the table has one.
    fn selected(&mut self, coded: &'s Coded, map: &Value) -> Encoded<(Key, Option<&'s Row>)> {
        let table = self.plan.table(coded.table);
        let code = map.get(&coded.code).map(|code| {
            self.within(Step::Key(&coded.code), |this| {
                this.code_of(code.as_broken().unwrap_or(code))
            })
        });
        let code = code.transpose()?;
        let Some((key, name)) = coded.name.as_ref().and_then(|key| Some((key, map.get(key)?)))
        else {
            return match code {
                Some(code) => Ok((code.clone(), table.row(&code))),
                None => self.encoder.missing(coded.name.as_ref().unwrap_or(&coded.code)),
            };
        };
        self.encoder.within(Step::Key(key), |encoder| {
            let name = encoder.text(name, "a name")?;
            let named: Vec<_> = table.rows.iter().filter(|row| row.name == name).collect();
            let chosen = named.iter().find(|row| Some(&row.code) == code.as_ref());
            match (chosen, named.as_slice(), &code) {
                (Some(row), ..) | (_, [row], None) => Ok((row.code.clone(), Some(*row))),
                (_, [], _) => {
                    encoder.unknown(key, name, table.rows.iter().map(|row| row.name.as_str()))
                }
                (_, [row, ..], Some(code)) => {
                    encoder.refuse(format!("`{name}` has the code {}, not {code}", row.code))
                }
                (.., None) => encoder
                    .refuse(format!("several are called `{name}`: give `{}` too", coded.code)),
            }
        })
    }

    fn key(&mut self, member: &'s Member, open: &'s Member, map: &Value) -> Encoded {
        let Role::Open { coded, .. } = &open.role else { return Ok(()) };
        let by_name = match self.selected(coded, map)?.0 {
            Key::Local(number) => Value::Integer(number.into()),
            global => Value::Text(global.to_string().into()),
        };
        let code = map.get(&coded.code).unwrap_or(&by_name);
        self.within(Step::Key(&coded.code), |this| this.value(&member.ty, None, code))
    }

    fn open(&mut self, member: &'s Member, coded: &'s Coded, map: &Value) -> Encoded {
        let (_, row) = self.selected(coded, map)?;
        let Some(value) = map.get(&coded.value) else {
            let is_optional = !matches!(member.presence, Presence::Mandatory)
                && row.is_none_or(|row| row.may_be_absent);
            return if is_optional { Ok(()) } else { self.encoder.missing(&coded.value) };
        };
        self.within(Step::Key(&coded.value), |this| {
            this.wrapped(member.ty.tags(None).0, |this| match row {
                Some(Row { ty: Some(ty), .. }) => this.value(ty, None, value),
                Some(row) => this.encoder.refuse(format!("`{}` has no {}", row.name, coded.value)),
                None => this.simple(&Simple::Any, ber::UNTAGGED, value),
            })
        })
    }
}
