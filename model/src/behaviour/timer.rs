//! Timers: their ranges, defaults and relations.

use std::time::Duration;

use super::lookup::{Directory, Entry, is_broken, undefined};
use super::{Context, Docs, ItemPath, Symbols, claim};
use crate::diagnostic::{Code, Diagnostics};
use crate::names::Case;
use crate::syntax::spec::behaviour::timer as syntax;

/// A timer's range holds no value, or does not hold its default.
const TIMER_RANGE: Code = Code("timer-range");
/// The defaults of two timers break the relation that one of them declares.
const TIMER_RELATION: Code = Code("timer-relation");

/// The timers of one file.
pub struct TimerSet {
    /// The enum that names them.
    pub path: ItemPath,
    /// The configuration type.
    pub settings: ItemPath,
    /// The static that describes them.
    pub specs: ItemPath,
    pub names: Symbols,
    /// In the order of `names`.
    pub timers: Vec<Timer>,
}

pub struct Timer {
    pub default: Duration,
    pub min: Duration,
    pub max: Option<Duration>,
    /// Places in its set.
    pub longer_than: Vec<usize>,
}

/// A declared timer: its set, and its place there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimerId {
    pub set: usize,
    pub place: usize,
}

/// A duration as a spec would write it.
pub fn spell(duration: Duration) -> String {
    match duration.as_millis() {
        whole @ 1.. if whole % 60_000 == 0 => format!("{}min", whole / 60_000),
        short @ 1..1000 => format!("{short}ms"),
        _ => format!("{}s", duration.as_secs_f64()),
    }
}

pub(super) fn build(context: &mut Context, directory: &Directory) -> Vec<TimerSet> {
    let files = directory.timers.entries.chunk_by(|a, b| a.module == b.module);
    files.map(|entries| set(context, entries)).collect()
}

fn set(context: &mut Context, entries: &[Entry<syntax::Timer>]) -> TimerSet {
    let module = entries[0].module;
    let mut set = TimerSet {
        path: claim(context, module, Case::Camel, "Timer"),
        settings: claim(context, module, Case::Camel, "Timers"),
        specs: claim(context, module, Case::Screaming, "Timer specs"),
        names: Symbols::default(),
        timers: Vec::new(),
    };
    for Entry { name, item, syntax, .. } in entries {
        check_range(syntax, context.diagnostics);
        set.names.add(Docs::new(&name.text, &item.notes).quoting(item.span));
        set.timers.push(Timer {
            default: syntax.default.value,
            min: syntax.min.map_or(Duration::ZERO, |it| it.value),
            max: syntax.max.map(|it| it.value),
            longer_than: Vec::new(),
        });
    }
    for (own, entry) in entries.iter().enumerate() {
        for rival in &entry.syntax.rivals {
            let Some(other) = set.names.find(&rival.name.text) else {
                if !is_broken(context, module, &rival.name) {
                    let (noun, known) = ("timer in this file", set.names.spellings());
                    let fault = undefined(noun, &rival.name, known, context.diagnostics);
                    context.diagnostics.push(fault);
                }
                continue;
            };
            let (long, short) = if rival.is_outlasted { (own, other) } else { (other, own) };
            set.timers[long].longer_than.push(short);
            let [long, short] = [long, short].map(|place| entries[place].syntax);
            if long.default.value <= short.default.value {
                let message =
                    format!("`{}` must be longer than `{}`", long.name.text, short.name.text);
                let default = |it: &syntax::Timer| {
                    format!("`{}` is {}", it.name.text, spell(it.default.value))
                };
                let fault = (TIMER_RELATION.error(rival.span, message))
                    .also(long.default.span, default(long))
                    .also(short.default.span, default(short));
                context.diagnostics.push(fault);
            }
        }
    }
    set
}

fn check_range(timer: &syntax::Timer, diagnostics: &mut Diagnostics) {
    let Some(min) = timer.min else { return };
    let range = min.span.to(timer.max.unwrap_or(min).span);
    let max = timer.max.map_or(Duration::MAX, |it| it.value);
    if max < min.value {
        diagnostics.push(TIMER_RANGE.error(range, "this range ends before it starts"));
    } else if !(min.value..=max).contains(&timer.default.value) {
        let message = format!("the default of `{}` is outside its range", timer.name.text);
        diagnostics.push(TIMER_RANGE.error(timer.default.span, message).also(range, "the range"));
    }
}
