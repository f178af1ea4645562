//! Leaving out the faulty items of `.spec` files. ASN.1 does the same as it is lowered.

use std::collections::HashSet;

use crate::Inputs;
use crate::amendment::item_name;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::{FileId, Sources, Span};
use crate::syntax::{self, spec};

/// Each round leaves out the items that need those of the round before. After this many, the faults
/// that remain are errors.
const MAX_ROUNDS: usize = 32;

/// Takes faulty items out of `modules`, until what is left has no fault. Returns what was `parsed`
/// with a warning for each, and the files that lost an item.
pub(crate) fn prune_specs(
    modules: &mut [syntax::Module],
    sources: &Sources,
    inputs: &Inputs,
    parsed: Diagnostics,
) -> (Diagnostics, HashSet<FileId>) {
    let mut pruning =
        Pruning { sources, warnings: Vec::new(), names: HashSet::new(), items: HashSet::new() };
    let (mut diagnostics, mut others) = (Diagnostics::default(), parsed);
    for fault in others.split_off(0) {
        if !fault.is_error() || !pruning.leave_out(modules, &fault) {
            diagnostics.push(fault);
        }
    }
    for _ in 0..MAX_ROUNDS {
        let mut round = diagnostics.clone();
        crate::build(modules, sources, inputs, true, &mut round);
        pruning.names = pruning.items.iter().map(|item| item_name(sources.text(*item))).collect();
        if round.errors().filter(|fault| pruning.leave_out(modules, fault)).count() == 0 {
            break;
        }
    }
    diagnostics.extend(pruning.warnings);
    (diagnostics, pruning.items.iter().map(|item| item.file).collect())
}

struct Pruning<'s> {
    sources: &'s Sources,
    warnings: Vec<Diagnostic>,
    /// The names of the items that earlier rounds left out.
    names: HashSet<&'s str>,
    items: HashSet<Span>,
}

impl Pruning<'_> {
    /// Leaves out the item that `fault` is in, and tells whether it is in one.
    fn leave_out(&mut self, modules: &mut [syntax::Module], fault: &Diagnostic) -> bool {
        let span = fault.span();
        let Some(module) = modules.iter_mut().find_map(|module| as_spec(module, span.file)) else {
            return false;
        };
        let before = module.outline.partition_point(|item| item.start <= span.start);
        let Some(&item) = module.outline[..before].last() else { return false };
        let needed =
            self.sources.text(span).rsplit('.').next().filter(|name| self.names.contains(name));
        if needed.is_none() {
            self.warnings.push(fault.clone().into_warning());
        }
        if self.items.insert(item) {
            let name = item_name(self.sources.text(item));
            let why = needed.map_or("for the fault in it".to_owned(), |needed| {
                format!("since it needs `{needed}`")
            });
            self.warnings
                .push(Code::LEFT_OUT.warning(span, format!("`{name}` is left out, {why}")));
            module.uses.retain(|import| !item.contains(import.span));
            module.data.retain(|definition| !item.contains(definition.span));
            module.behaviour.retain(|definition| !item.contains(definition.span));
            // A use of it must now be a fault, so that the user is left out too.
            module.broken.clear();
        }
        true
    }
}

fn as_spec(module: &mut syntax::Module, file: FileId) -> Option<&mut spec::Module> {
    match module {
        syntax::Module::Spec(module) if module.name.span.file == file => Some(module),
        _ => None,
    }
}
