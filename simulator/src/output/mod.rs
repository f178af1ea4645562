//! A run as a diagram or a capture.

mod ladder;
pub(crate) mod pcap;
mod svg;

use std::time::Duration;

use crate::error::printable;
use crate::run::{Run, What};

/// A ladder diagram. The command draws captures with it too.
#[derive(Debug)]
pub struct Diagram {
    about: String,
    columns: Vec<String>,
    rungs: Vec<Rung>,
}

impl Diagram {
    /// Has no rungs yet. There must be a column.
    pub fn new(about: &str, columns: &[String]) -> Self {
        let columns = columns.iter().map(|name| printable(name)).collect();
        Self { about: printable(about), columns, rungs: Vec::new() }
    }

    /// Adds a message between columns.
    pub fn arrow(&mut self, time: Option<Duration>, from: usize, to: Vec<usize>, text: &str) {
        let shape = if to == [from] { Shape::Note } else { Shape::Arrow { to, is_lost: false } };
        self.rungs.push(Rung {
            time: time.map(clock).unwrap_or_default(),
            from,
            text: printable(text),
            shape,
        });
    }

    pub(crate) fn of(run: &Run, with_transitions: bool) -> Self {
        let columns = run.columns.iter().map(|&node| run.names[node].clone()).collect();
        Self { about: run.about.clone(), columns, rungs: rungs(run, with_transitions) }
    }

    /// With narrow lanes, and the words at the right.
    pub fn text(&self) -> String {
        ladder::draw(self)
    }

    /// As a whole SVG file.
    pub fn svg(&self) -> String {
        svg::draw(self)
    }
}

/// One line of a diagram. Numbers are columns.
#[derive(Debug)]
struct Rung {
    time: String,
    from: usize,
    text: String,
    shape: Shape,
}

#[derive(Debug)]
enum Shape {
    /// A broadcast has a head at each receiver.
    Arrow {
        to: Vec<usize>,
        is_lost: bool,
    },
    Deed,
    Note,
    Transition,
}

fn rungs(run: &Run, with_transitions: bool) -> Vec<Rung> {
    let column = |node| run.columns.iter().position(|it| *it == node).unwrap_or(0);
    let rungs = run.entries.iter().filter_map(|entry| {
        let (text, shape) = match &entry.what {
            What::Frame { frame, label, is_lost, .. } => {
                let to = run.links[frame.link.0].receivers(frame).into_iter().map(column).collect();
                (label.clone(), Shape::Arrow { to, is_lost: *is_lost })
            }
            What::Deed(text) => (text.clone(), Shape::Deed),
            What::Note(text) => (text.clone(), Shape::Note),
            What::Transition(record) if with_transitions => (record.to_string(), Shape::Transition),
            What::Arrival(_) | What::Transition(_) => return None,
        };
        Some(Rung {
            time: clock(entry.at),
            from: column(entry.node),
            text: printable(&text),
            shape,
        })
    });
    rungs.collect()
}

/// Minutes and seconds.
fn clock(at: Duration) -> String {
    format!("{}:{:02}.{:03}", at.as_secs() / 60, at.as_secs() % 60, at.subsec_millis())
}
