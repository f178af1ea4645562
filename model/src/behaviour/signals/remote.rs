//! Patterns for ROSE components, which are written by their operation or error.

use super::lower::Lowerer;
use super::types::{Member, Type, Types};
use super::{Apdu, BAD_PATTERN, Dialect, Form, Pattern};
use crate::ItemPath;
use crate::asn1::{Carries, Remote, Row};
use crate::behaviour::lookup::{qualified, undefined};
use crate::diagnostic::Code;
use crate::names::Case;
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::spec::Path;
use crate::syntax::spec::behaviour::signals::{self as syntax, Component, PatternKind};

/// A signal names an operation or error that the set of its component does not hold.
const NOT_IN_SET: Code = Code("not-in-set");
/// A result or error is sent for an operation that does not have it, or that cannot be pending.
pub(in crate::behaviour) const BAD_ANSWER: Code = Code("bad-answer");

impl<'m> Types<'m> {
    pub(in crate::behaviour) fn remote(self, path: &ItemPath) -> Option<&'m Remote> {
        self.asn1.contents(path.module)?.remotes.iter().find(|remote| remote.path == *path)
    }

    fn lists(self, operation: &ItemPath, error: &ItemPath) -> bool {
        let answers = self.remote(operation).and_then(|remote| remote.answers.as_ref());
        answers.is_some_and(|answers| answers.errors.iter().any(|(own, _)| own == error))
    }
}

impl Dialect {
    /// Its operations, and then its errors.
    pub(super) fn rows<'m>(
        &self,
        types: Types<'m>,
    ) -> impl Iterator<Item = &'m Row> + Clone + use<'m> {
        let tables = [self.invoke.table(types), self.error.table(types)];
        tables.into_iter().flatten().flat_map(|(_, rows)| rows)
    }
}

impl<'l> Lowerer<'l, '_, '_> {
    /// The forms of one alternative of a row that is no carrier.
    pub(super) fn forms(&mut self, pattern: &syntax::Pattern, ty: &Type) -> Option<Vec<Form>> {
        match (&pattern.kind, self.dialect) {
            (PatternKind::Remote { component, name, value, of }, Some(dialect)) => {
                let value = value.as_deref();
                let form = match (component, name.parts.as_slice(), of) {
                    (Component::Error, [any], Some(of)) if any.text == "any" => {
                        self.any_error(dialect, of)
                    }
                    (Component::Error, ..) => self.error(dialect, name, value, of.as_ref()),
                    (_, _, Some(of)) => {
                        self.fail(BAD_PATTERN.error(of.span, "only an error has `of`"))
                    }
                    (Component::Invoke, ..) => self.invoke(dialect, name, value),
                    (Component::Result, ..) => self.result(dialect, name, value),
                };
                Some(vec![form?])
            }
            (PatternKind::Remote { .. }, None) => {
                let message = "the contents of this set are no ROSE components";
                self.fail(BAD_PATTERN.error(pattern.span, message))
            }
            (PatternKind::Named(name, problem), Some(dialect)) if name.text == "reject" => {
                let problem = match problem {
                    Some(problem) => self.member(Some(problem), dialect.reject.subject()?)?,
                    None => Pattern::Problem,
                };
                Some(rejects(dialect, &problem))
            }
            (_, Some(_)) => {
                let fault = BAD_PATTERN.error(pattern.span, "expected a component");
                self.fail(fault.help("begin with `invoke`, `result`, `error` or `reject`"))
            }
            (_, None) => Some(vec![Form { pattern: self.pattern(pattern, ty)?, apdu: None }]),
        }
    }

    /// The form for an operation or error that has no row. What it carries is an open part.
    pub(super) fn implied(&mut self, component: Option<Component>, name: &Path) -> Option<Form> {
        let dialect = self.dialect?;
        let remote = self.find(dialect, name)?;
        let component = component.unwrap_or(match remote.answers {
            Some(_) => Component::Invoke,
            None => Component::Error,
        });
        let result = remote.answers.as_ref().and_then(|answers| answers.result.as_ref());
        let (carries, suffix) = match component {
            Component::Result => (result.unwrap_or(&Carries::Nothing), " result"),
            _ => (&remote.carries, ""),
        };
        let text = Case::Snake.apply(&format!("{}{suffix}", remote.path.name.as_str()));
        let part = Name { text: text.as_str().to_owned(), span: name.span };
        let open = syntax::Pattern { kind: PatternKind::Open(part), span: name.span };
        let value = carries.ty().map(|_| &open);
        match component {
            Component::Invoke => self.invoke(dialect, name, value),
            Component::Result => self.result(dialect, name, value),
            Component::Error => self.error(dialect, name, value, None),
        }
    }

    fn invoke(
        &mut self,
        dialect: &Dialect,
        name: &Path,
        value: Option<&syntax::Pattern>,
    ) -> Option<Form> {
        let operation = &self.operation(dialect, name, "invoke")?.path;
        let subject = self.subject(dialect.invoke.table(self.types)?, operation, value)?;
        let apdu = Some(Apdu::Invoke(operation.clone()));
        Some(Form { pattern: dialect.pattern(&dialect.invoke, subject), apdu })
    }

    fn result(
        &mut self,
        dialect: &Dialect,
        name: &Path,
        value: Option<&syntax::Pattern>,
    ) -> Option<Form> {
        let operation = self.operation(dialect, name, "result")?;
        let Some(carries) = operation.answers.as_ref()?.result.as_ref() else {
            let message = format!("`{}` reports no success", operation.docs.spelling);
            return self.fail(BAD_ANSWER.error(name.span, message));
        };
        let coded = self.subject(dialect.result.table(self.types)?, &operation.path, value)?;
        // An empty result has no code, so only the pending invoke says whose it is.
        let subject = match (dialect.result.is_optional, value, carries) {
            (false, ..) => coded,
            (true, Some(_), _) => Pattern::Present(Box::new(coded)),
            (true, None, Carries::Always(_)) => {
                Pattern::Sent(Box::new(Pattern::Present(Box::new(coded))))
            }
            (true, None, _) => Pattern::left_out(),
        };
        let apdu = Some(Apdu::Result(operation.path.clone()));
        Some(Form { pattern: dialect.pattern(&dialect.result, subject), apdu })
    }

    fn error(
        &mut self,
        dialect: &Dialect,
        name: &Path,
        value: Option<&syntax::Pattern>,
        of: Option<&Path>,
    ) -> Option<Form> {
        let error = self.find(dialect, name)?;
        let spelling = &error.docs.spelling;
        if error.answers.is_some() {
            let message = format!("`{spelling}` is an operation, and no error");
            return self.fail(Code::WRONG_KIND.error(name.span, message));
        }
        let operations = match of {
            Some(of) => {
                let operation = self.operation(dialect, of, "error")?;
                if !self.types.lists(&operation.path, &error.path) {
                    let message =
                        format!("`{}` has no error `{spelling}`", operation.docs.spelling);
                    return self.fail(BAD_ANSWER.error(name.span.to(of.span), message));
                }
                vec![operation.path.clone()]
            }
            None => {
                let all =
                    dialect.invoke.table(self.types)?.1.iter().filter_map(|row| row.remote.clone());
                all.filter(|operation| self.types.lists(operation, &error.path)).collect()
            }
        };
        let subject = self.subject(dialect.error.table(self.types)?, &error.path, value)?;
        let apdu =
            Apdu::Error { error: Some(error.path.clone()), operations, is_stated: of.is_some() };
        Some(Form { pattern: dialect.pattern(&dialect.error, subject), apdu: Some(apdu) })
    }

    fn any_error(&mut self, dialect: &Dialect, of: &Path) -> Option<Form> {
        let operations = vec![self.operation(dialect, of, "error")?.path.clone()];
        let pattern = dialect.pattern(&dialect.error, Pattern::Any("the error".to_owned()));
        Some(Form { pattern, apdu: Some(Apdu::Error { error: None, operations, is_stated: true }) })
    }

    fn subject(
        &mut self,
        (table, rows): (&ItemPath, &[Row]),
        remote: &ItemPath,
        value: Option<&syntax::Pattern>,
    ) -> Option<Pattern> {
        let row = rows.iter().find(|row| row.remote.as_ref() == Some(remote))?;
        self.variant(table, &Member::of_row(row), value)
    }

    fn operation(&mut self, dialect: &Dialect, name: &Path, component: &str) -> Option<&'l Remote> {
        let remote = self.find(dialect, name)?;
        if remote.answers.is_none() {
            let message = format!("`{}` is an error, and has no {component}", remote.docs.spelling);
            let fault = Code::WRONG_KIND.error(name.span, message);
            return self.fail(fault.help("name an operation here, or send this as an error"));
        }
        Some(remote)
    }

    /// The operation or error of the set that `path` names.
    fn find(&mut self, dialect: &Dialect, path: &Path) -> Option<&'l Remote> {
        let rows = dialect.rows(self.types);
        let spellings = rows.clone().map(|row| &row.docs.spelling);
        let found = if let [name] = path.parts.as_slice() {
            let mut named = rows.filter(|row| row.docs.spelling == name.text);
            match (named.next(), named.next()) {
                (Some(only), None) => only.remote.clone()?,
                (Some(_), Some(_)) => return self.ambiguous(name.span, &name.text),
                (None, _) => {
                    let noun = "operation or error in this set";
                    return self.fail(undefined(noun, name, spellings, self.context.diagnostics));
                }
            }
        } else {
            let (module, name) = qualified(self.context, self.module, &path.parts)?;
            let found = self.types.asn1.find_object(module, name, self.context.diagnostics)?;
            if rows.clone().all(|row| row.remote.as_ref() != Some(&found)) {
                let component = dialect.component.name.as_str();
                let message = format!("`{component}` cannot hold `{}`", name.text);
                let help = "add it to the operations or errors that the component is made with";
                return self.fail(NOT_IN_SET.error(path.span, message).help(help));
            }
            found
        };
        self.types.remote(&found)
    }

    fn ambiguous<T>(&mut self, span: Span, name: &str) -> Option<T> {
        let message = format!("more than one operation or error of this set is called `{name}`");
        let fault = Code::AMBIGUOUS_NAME.error(span, message);
        self.fail(fault.help("put the module's name and a dot before it"))
    }
}

pub(super) fn rejects(dialect: &Dialect, problem: &Pattern) -> Vec<Form> {
    let form = |pattern| Form { pattern, apdu: Some(Apdu::Reject) };
    dialect.rejects(problem).into_iter().map(form).collect()
}
