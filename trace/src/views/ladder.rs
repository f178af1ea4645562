//! Arranging messages as a ladder diagram, a page at a time.

use std::mem;
use std::time::Duration;

use crate::Record;

/// Collects messages into pages. A page's nodes are not known before its last message is.
#[derive(Debug)]
pub struct Ladder {
    max_rungs: usize,
    max_columns: usize,
    start: Option<Duration>,
    page: Page,
}

/// A ladder diagram.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Page {
    /// The nodes from left to right, with those that talk to each other side by side.
    pub columns: Vec<String>,
    /// The messages from top to bottom.
    pub rungs: Vec<Rung>,
    /// The column of the first node that dials a number.
    caller: Option<usize>,
}

/// One message in a [`Page`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Rung {
    /// Since the first message of the first page.
    pub time: Option<Duration>,
    /// The sender's column.
    pub from: usize,
    /// The receivers' columns.
    pub to: Vec<usize>,
    /// The text of its [`Summary`](crate::Summary).
    pub text: String,
}

impl Ladder {
    /// A page ends before it would have more messages or nodes than these.
    pub fn new(max_rungs: usize, max_columns: usize) -> Self {
        Self { max_rungs, max_columns, start: None, page: Page::default() }
    }

    /// Gives the page so far, if `record` does not fit on it.
    pub fn add(&mut self, record: &Record) -> Option<Page> {
        let summary = record.summary();
        let nodes = || [&summary.from].into_iter().chain(&summary.to);
        let new_nodes = nodes().filter(|node| !self.page.columns.contains(node)).count();
        let is_full = self.page.rungs.len() >= self.max_rungs
            || self.page.columns.len() + new_nodes > self.max_columns;
        let full = is_full.then(|| self.finish()).flatten();

        let columns = &mut self.page.columns;
        let mut column = |node: &String| {
            columns.iter().position(|known| known == node).unwrap_or_else(|| {
                columns.push(node.clone());
                columns.len() - 1
            })
        };
        let (from, to) = (column(&summary.from), summary.to.iter().map(column).collect());
        self.page.caller = self.page.caller.or(summary.dials.then_some(from));
        let time =
            record.place.time.map(|time| time.saturating_sub(*self.start.get_or_insert(time)));
        self.page.rungs.push(Rung { time, from, to, text: summary.text });
        full
    }

    /// Ends the page, and gives it unless it is empty.
    pub fn finish(&mut self) -> Option<Page> {
        let mut page = mem::take(&mut self.page);
        let order = page.order();
        let moved =
            |column: &mut usize| *column = order.iter().position(|old| old == column).unwrap_or(0);
        for rung in &mut page.rungs {
            rung.to.iter_mut().chain([&mut rung.from]).for_each(moved);
        }
        page.columns = order.iter().map(|old| mem::take(&mut page.columns[*old])).collect();
        (!page.rungs.is_empty()).then_some(page)
    }
}

impl Page {
    /// The columns in the order of a walk along the links. It starts at an end, the caller's if it can.
    fn order(&self) -> Vec<usize> {
        let count = self.columns.len();
        let mut neighbours = vec![Vec::new(); count];
        for rung in &self.rungs {
            for (one, other) in rung.to.iter().flat_map(|to| [(rung.from, *to), (*to, rung.from)]) {
                if !neighbours[one].contains(&other) {
                    neighbours[one].push(other);
                }
            }
        }
        let mut pending: Vec<_> = (0..count).rev().collect();
        pending
            .sort_by_key(|column| (neighbours[*column].len() == 1, self.caller == Some(*column)));
        let mut order = Vec::new();
        while let Some(column) = pending.pop() {
            if !order.contains(&column) {
                order.push(column);
                // Nodes at the end of a link come first, so that the walk need not return for them.
                let mut next: Vec<_> = neighbours[column].iter().rev().copied().collect();
                next.sort_by_key(|other| neighbours[*other].len() == 1);
                pending.extend(next);
            }
        }
        order
    }
}
