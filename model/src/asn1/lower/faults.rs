//! Which definitions and objects a fault spoils, so that the rest can be used without them.

use super::objects::{ClassId, ObjectSet};
use super::{Env, Lowering};
use crate::asn1::{Kind, Type, TypeId};
use crate::diagnostic::Diagnostic;
use crate::names::Identifier;
use crate::source::Span;
use crate::{Context, Docs, ItemPath};

pub(super) struct Faults {
    /// Where the errors of parsing are, in order.
    syntax: Vec<Span>,
    /// How often something was used whose fault is reported already.
    pub(super) uses: usize,
    /// How many errors and uses belong to steps that are over.
    settled: usize,
    pub(super) definitions: Vec<TypeId>,
    /// The type of each member whose own type is faulty.
    pub(super) placeholder: Option<TypeId>,
}

impl Faults {
    pub(super) fn new(context: &Context) -> Self {
        let mut syntax: Vec<_> = context.diagnostics.errors().map(Diagnostic::span).collect();
        syntax.sort();
        Self { syntax, uses: 0, settled: 0, definitions: Vec::new(), placeholder: None }
    }

    /// Whether the text at `span` was read in spite of an error.
    pub(super) fn has_syntax_error(&self, span: Span) -> bool {
        let next = self
            .syntax
            .partition_point(|error| (error.file, error.start) < (span.file, span.start));
        self.syntax.get(next).is_some_and(|error| error.file == span.file && error.start < span.end)
    }
}

impl<'s> Lowering<'_, 's, '_> {
    fn open_faults(&self) -> usize {
        (self.context.diagnostics.error_count() + self.faults.uses)
            .wrapping_sub(self.faults.settled)
    }

    /// Runs `step` and tells whether it met a fault. Such a fault does not spoil the steps around it.
    pub(super) fn isolated<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        let before = self.open_faults();
        let outcome = step(self);
        let met = self.open_faults().wrapping_sub(before);
        self.faults.settled = self.faults.settled.wrapping_add(met);
        (outcome, met != 0)
    }

    /// Runs `step`, which gives `id` its shape.
    pub(super) fn defining(&mut self, id: TypeId, step: impl FnOnce(&mut Self) -> Option<()>) {
        let span = self.model[id].span;
        let (outcome, is_faulty) = self.isolated(|this| this.descend(span, step));
        self.faults.definitions.extend((is_faulty || outcome.is_none()).then_some(id));
    }

    /// Runs `step` on behalf of something that the user did not ask for. `soften` says what becomes
    /// of each error.
    pub(super) fn speculatively(
        &mut self,
        step: impl FnOnce(&mut Self),
        soften: impl Fn(Diagnostic) -> Option<Diagnostic>,
    ) {
        let reported = self.context.diagnostics.len();
        step(self);
        self.catch_up();
        let found = self.context.diagnostics.split_off(reported).into_iter();
        let kept =
            found.filter_map(|fault| if fault.is_error() { soften(fault) } else { Some(fault) });
        self.context.diagnostics.extend(kept);
    }

    pub(super) fn placeholder_type(&mut self, env: &Env, span: Span) -> Type {
        let id = self.faults.placeholder.unwrap_or_else(|| {
            let path = ItemPath { module: env.home, name: Identifier::exact("Faulty") };
            self.declare(path, Docs::default(), span)
        });
        self.faults.placeholder = Some(id);
        Kind::Defined(id).into()
    }

    /// Runs `step`, which reads a part of a set. If that is faulty, a faulty object stands for it.
    pub(super) fn set_part(
        &mut self,
        class: ClassId,
        span: Span,
        env: &Env<'s>,
        step: impl FnOnce(&mut Self) -> Option<ObjectSet>,
    ) -> Option<ObjectSet> {
        if !self.context.is_salvaging {
            return step(self);
        }
        match self.isolated(step) {
            (Some(set), false) => Some(set),
            _ => Some(ObjectSet::of(class, [self.add_faulty_object(class, span, env)])),
        }
    }
}
