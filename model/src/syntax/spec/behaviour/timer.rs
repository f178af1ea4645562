//! `timer NAME { range 1s..=15s  default 5s }`

use std::time::Duration;

use super::{Node, Rule, each, name};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::Name;

/// Far above any signalling timer, and far below what a clock can add.
const MAX_HOURS: u64 = 24 * 366;

#[derive(Debug)]
pub struct Timer {
    pub name: Name,
    pub default: Time,
    pub min: Option<Time>,
    pub max: Option<Time>,
    pub rivals: Vec<Rival>,
}

#[derive(Clone, Copy, Debug)]
pub struct Time {
    pub value: Duration,
    pub span: Span,
}

/// `longer than NAME` or `shorter than NAME`
#[derive(Debug)]
pub struct Rival {
    pub name: Name,
    pub is_outlasted: bool,
    pub span: Span,
}

pub(super) fn parse(node: &Node) -> Result<Timer, Diagnostic> {
    let default = time(&node.get(Rule::duration))?;
    let bounds = match node.find(Rule::timer_range) {
        Some(range) => each(&range, Rule::duration, time)?,
        None if node.has(Rule::kw_fixed) => vec![default; 2],
        None => Vec::new(),
    };
    let rival = |it: Node| Rival {
        name: name(&it),
        is_outlasted: it.has(Rule::kw_longer),
        span: it.span(),
    };
    Ok(Timer {
        name: name(node),
        default,
        min: bounds.first().copied(),
        max: bounds.get(1).copied(),
        rivals: node.all(Rule::timer_rival).map(rival).collect(),
    })
}

fn time(node: &Node) -> Result<Time, Diagnostic> {
    let number = node.text().trim_end_matches(char::is_alphabetic);
    let unit: u64 = match &node.text()[number.len()..] {
        "ms" => 1,
        "s" => 1000,
        "min" => 60_000,
        _ => 3_600_000,
    };
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    let milliseconds = || {
        let scaled = format!("{whole}{fraction}").parse::<u64>().ok()?.checked_mul(unit)?;
        let scale = 10_u64.checked_pow(fraction.len().try_into().ok()?)?;
        (scaled % scale == 0 && scaled / scale <= MAX_HOURS * 3_600_000).then(|| scaled / scale)
    };
    let value = milliseconds().map(Duration::from_millis).ok_or_else(|| {
        let message = format!("a time must be whole milliseconds, and at most {MAX_HOURS}h");
        Code::LIMIT.error(node.span(), message)
    })?;
    Ok(Time { value, span: node.span() })
}
