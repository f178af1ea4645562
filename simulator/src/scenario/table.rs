//! TOML values that know their place, and tables that notice the keys nobody asked for.

use std::time::Duration;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::words;
use crate::error::{Fault, Span};

#[derive(Clone, Debug)]
pub(crate) struct Value {
    pub(crate) span: Span,
    kind: Kind,
}

#[derive(Clone, Debug)]
enum Kind {
    Text(String),
    Integer(i64),
    Float(f64),
    Flag(bool),
    List(Vec<Value>),
    Table(Table),
    Other,
}

/// A string of the scenario.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    pub(crate) text: String,
    pub(crate) span: Span,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    pub(crate) span: Span,
    entries: Vec<(Text, Value)>,
    asked: Vec<&'static str>,
}

impl Table {
    /// Reads a document. One that is not the user's own gets no places.
    pub(crate) fn parse(text: &str, is_own: bool) -> Result<Self, Fault> {
        let table = DeTable::parse(text)
            .map_err(|error| Fault::new(&error.span().unwrap_or_default(), error.message()))?;
        Ok(Self::convert(0..0, table.into_inner(), is_own))
    }

    fn convert(span: Span, table: DeTable, is_own: bool) -> Self {
        let entry = |(key, value): (Spanned<_>, _)| {
            let span = if is_own { key.span() } else { 0..0 };
            (Text { text: format!("{}", key.get_ref()), span }, Value::convert(value, is_own))
        };
        Self { span, entries: table.into_iter().map(entry).collect(), asked: Vec::new() }
    }

    /// Puts the entries of `other` in place of this table's. Tables are merged in turn.
    pub(crate) fn merge(&mut self, other: Self) {
        self.span = other.span;
        for (key, value) in other.entries {
            let Some(own) = self.entries.iter_mut().find(|it| it.0.text == key.text) else {
                self.entries.push((key, value));
                continue;
            };
            (own.0, own.1.span) = (key, value.span);
            match (&mut own.1.kind, value.kind) {
                (Kind::Table(own), Kind::Table(other)) => own.merge(other),
                (own, other) => *own = other,
            }
        }
    }

    pub(crate) fn take<T: FromValue>(&mut self, key: &'static str) -> Result<Option<T>, Fault> {
        self.asked.push(key);
        let at = self.entries.iter().position(|it| it.0.text == key);
        at.map(|at| T::from_value(self.entries.remove(at).1)).transpose()
    }

    pub(crate) fn require<T: FromValue>(&mut self, key: &'static str) -> Result<T, Fault> {
        self.take(key)?.ok_or_else(|| Fault::new(&self.span, format!("`{key}` is missing")))
    }

    /// Overwrites `setting` if the key is there.
    pub(crate) fn set<T: FromValue>(
        &mut self,
        key: &'static str,
        setting: &mut T,
    ) -> Result<(), Fault> {
        self.take(key).map(|value| value.into_iter().for_each(|value| *setting = value))
    }

    /// The one of `choices` that the key names.
    pub(crate) fn choose<T: Clone>(
        &mut self,
        key: &'static str,
        choices: &[(&str, T)],
    ) -> Result<Option<T>, Fault> {
        self.take::<Text>(key)?.map(|it| it.choose(key, choices)).transpose()
    }

    pub(crate) fn into_entries<T: FromValue>(self) -> Result<Vec<(Text, T)>, Fault> {
        self.entries.into_iter().map(|(key, value)| Ok((key, T::from_value(value)?))).collect()
    }

    /// Fails on a key that was never asked for.
    pub(crate) fn finish(&self) -> Result<(), Fault> {
        let Some((key, _)) = self.entries.first() else { return Ok(()) };
        Err(Fault::unknown(&key.span, "key", &key.text, self.asked.iter().copied()))
    }
}

impl Text {
    pub(crate) fn choose<T: Clone>(&self, noun: &str, choices: &[(&str, T)]) -> Result<T, Fault> {
        let chosen = choices.iter().find(|it| it.0 == self.text).map(|it| it.1.clone());
        chosen.ok_or_else(|| {
            Fault::unknown(&self.span, noun, &self.text, choices.iter().map(|it| it.0))
        })
    }
}

impl Value {
    fn convert(value: Spanned<DeValue>, is_own: bool) -> Self {
        let span = if is_own { value.span() } else { 0..0 };
        let kind = match value.into_inner() {
            DeValue::String(text) => Kind::Text(text.into_owned()),
            DeValue::Boolean(flag) => Kind::Flag(flag),
            DeValue::Integer(it) => {
                i64::from_str_radix(it.as_str(), it.radix()).map_or(Kind::Other, Kind::Integer)
            }
            DeValue::Float(it) => it.as_str().parse().map_or(Kind::Other, Kind::Float),
            DeValue::Array(items) => {
                Kind::List(items.into_iter().map(|it| Self::convert(it, is_own)).collect())
            }
            DeValue::Table(table) => Kind::Table(Table::convert(span.clone(), table, is_own)),
            DeValue::Datetime(_) => Kind::Other,
        };
        Self { span, kind }
    }
}

pub(crate) trait FromValue: Sized {
    fn from_value(value: Value) -> Result<Self, Fault>;
}

fn expected<T>(span: &Span, what: &str) -> Result<T, Fault> {
    Err(Fault::new(span, format!("expected {what}")))
}

impl FromValue for bool {
    fn from_value(Value { span, kind }: Value) -> Result<Self, Fault> {
        if let Kind::Flag(flag) = kind { Ok(flag) } else { expected(&span, "`true` or `false`") }
    }
}

impl FromValue for Text {
    fn from_value(Value { span, kind }: Value) -> Result<Self, Fault> {
        let Kind::Text(text) = kind else { return expected(&span, "a string in quotes") };
        Ok(Self { text, span })
    }
}

impl FromValue for Duration {
    fn from_value(value: Value) -> Result<Self, Fault> {
        words::duration(&Text::from_value(value)?)
    }
}

impl FromValue for Table {
    fn from_value(Value { span, kind }: Value) -> Result<Self, Fault> {
        if let Kind::Table(table) = kind { Ok(table) } else { expected(&span, "a table") }
    }
}

impl<T: FromValue> FromValue for Vec<T> {
    fn from_value(Value { span, kind }: Value) -> Result<Self, Fault> {
        let Kind::List(items) = kind else { return expected(&span, "a list in brackets") };
        items.into_iter().map(T::from_value).collect()
    }
}

/// A value with its place, for a check that comes later.
impl<T: FromValue> FromValue for (T, Span) {
    fn from_value(value: Value) -> Result<Self, Fault> {
        let span = value.span.clone();
        Ok((T::from_value(value)?, span))
    }
}

/// A probability.
impl FromValue for f64 {
    fn from_value(Value { span, kind }: Value) -> Result<Self, Fault> {
        match kind {
            Kind::Integer(whole @ (0 | 1)) => Ok(whole as f64),
            Kind::Float(share) if (0.0..=1.0).contains(&share) => Ok(share),
            _ => expected(&span, "a number from 0 to 1"),
        }
    }
}

macro_rules! whole_numbers {
    ($($type:ty),*) => {$(
        impl FromValue for $type {
            fn from_value(Value { span, kind }: Value) -> Result<Self, Fault> {
                let whole = if let Kind::Integer(it) = kind { it.try_into().ok() } else { None };
                whole.map_or_else(|| expected(&span, &format!("a number from 0 to {}", Self::MAX)), Ok)
            }
        }
    )*};
}

whole_numbers!(u8, u32, u64, usize);
