//! A run as a diagram or a capture.

pub(crate) mod ladder;
pub(crate) mod pcap;
pub(crate) mod svg;

use std::time::Duration;

use crate::error::printable;
use crate::run::{Run, What};

/// One line of a diagram. Numbers are columns.
struct Rung {
    time: String,
    from: usize,
    text: String,
    shape: Shape,
}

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
