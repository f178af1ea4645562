//! Where in a value something is, by the keys and indexes of its JSON.

use std::fmt;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Step<'s> {
    Key(&'s str),
    Index(usize),
}

/// It displays as `calls[412].imsi`.
#[derive(Debug, Default)]
pub(crate) struct Path<'s>(Vec<Step<'s>>);

impl<'s> Path<'s> {
    pub(crate) fn push(&mut self, step: Step<'s>) {
        self.0.push(step);
    }

    pub(crate) fn pop(&mut self) {
        self.0.pop();
    }
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(at, step)| match step {
            Step::Key(key) if at == 0 => f.write_str(key),
            Step::Key(key) => write!(f, ".{key}"),
            Step::Index(index) => write!(f, "[{index}]"),
        })
    }
}
