//! Counts that an operator chooses within a range.

use super::lookup::{Directory, Entry};
use super::{Context, Docs, ItemPath, claim};
use crate::diagnostic::Code;
use crate::names::Case;
use crate::syntax::spec::behaviour as syntax;

/// A limit's range does not hold its default.
const LIMIT_RANGE: Code = Code("limit-range");

pub struct Limit {
    pub path: ItemPath,
    pub docs: Docs,
    pub min: u64,
    pub max: u64,
    pub default: u64,
}

pub(super) fn build(context: &mut Context, directory: &Directory) -> Vec<Limit> {
    let limit = |Entry { module, name, item, syntax }: &Entry<syntax::Limit>| {
        let [(min, start), (max, end), (default, span)] = syntax.values[..] else { return None };
        if !(min..=max).contains(&default) {
            let message = format!("the default of `{}` is outside its range", name.text);
            let fault = LIMIT_RANGE.error(span, message).also(start.to(end), "the range");
            context.diagnostics.push(fault);
        }
        let path = claim(context, *module, Case::Screaming, &name.text);
        let docs = Docs::new(&name.text, &item.notes).quoting(item.span);
        Some(Limit { path, docs, min, max, default })
    };
    directory.limits.entries.iter().filter_map(limit).collect()
}
