//! Maps from one enum to another. Every value must have exactly one row.

use std::collections::HashMap;

use super::resolver::{Declared, Resolver, some_of};
use super::{Body, INCOMPLETE_MAP, Id, Key, Map, MapRow, REDUNDANT_ROW, Reading};
use crate::Docs;
use crate::diagnostic::Code;
use crate::syntax::spec::data::{self as ast, Value};

impl Resolver<'_, '_, '_> {
    pub(super) fn define_maps(&mut self, declared: &[Declared]) {
        for item in declared {
            if let ast::Body::Map { from, to, rows } = &item.item.kind.body {
                let enums = self.find_enum(item.module, from).zip(self.find_enum(item.module, to));
                let map = enums.and_then(|(from, to)| self.map(item.id, from, to, rows));
                self.define(item.id, map.map(Body::Map));
            }
        }
    }

    fn map(&mut self, id: Id, from: Id, to: Id, rows: &[ast::MapRow]) -> Option<Map> {
        let (mut seen, mut rest, mut built) = (HashMap::new(), None, Vec::new());
        for row in rows {
            if let Some(rest) = rest {
                let fault = REDUNDANT_ROW.error(row.span, "this row is never reached");
                self.report(fault.also(rest, "this one takes all that is left"));
                continue;
            }
            rest = row.from.is_empty().then_some(row.span);
            let mut key = |value: &Value| {
                let (key, span) = match value {
                    Value::Named(name) => (Key::Value(self.find_value(from, name)?), name.span),
                    Value::Code(code) => (self.kept_code(from, *code)?, code.span),
                };
                if let Some(first) = seen.insert(key, span) {
                    let fault = REDUNDANT_ROW.error(span, "this value is mapped twice");
                    self.report(fault.also(first, "it is also mapped here"));
                }
                Some(key)
            };
            let keys: Vec<_> = row.from.iter().map(&mut key).collect();
            let ends = keys.into_iter().collect::<Option<_>>().zip(self.find_value(to, &row.to));
            built.push(ends.map(|(from, to)| MapRow { docs: Docs::new("", &row.notes), from, to }));
        }
        let rows = built.into_iter().collect::<Option<_>>()?;
        let source = self.model.enum_(from)?;
        let missing: Vec<_> = (source.values.iter().enumerate())
            .filter(|(place, _)| !seen.contains_key(&Key::Value(*place)))
            .map(|(_, value)| format!("`{}`", value.docs.spelling))
            .chain(source.other.iter().map(|_| "the reserved codes".to_owned()))
            .collect();
        match (rest, missing.is_empty()) {
            (Some(rest), true) => {
                self.fail(REDUNDANT_ROW.error(rest, "the other rows leave no value for `_`"))
            }
            (None, false) => {
                let message = format!("this map has no row for {}", some_of(missing));
                let fault = INCOMPLETE_MAP.error(self.model[id].span, message);
                self.fail(fault.help("add rows, or end with `_ -> value`"))
            }
            _ => Some(Map { from, to, rows }),
        }
    }

    fn kept_code(&mut self, id: Id, code: ast::Number) -> Option<Key> {
        let kept =
            self.model.enum_(id)?.unnamed.iter().filter(|it| matches!(it.reading, Reading::Kept));
        if kept.flat_map(|it| &it.codes).any(|codes| codes.contains(&code.value)) {
            return Some(Key::Other(code.value));
        }
        let name = &self.model[id].docs.spelling;
        let message = format!("{} is no code that `{name}` keeps as `reserved`", code.value);
        self.fail(
            Code::UNDEFINED_NAME.error(code.span, message).help("write a named value by its name"),
        )
    }
}
