//! Building a value from the outside in, so that a large one can be sent on in pieces.

use std::borrow::Cow;
use std::io;

use crate::records::Sink;
use crate::{Fault, Piece, Value};

#[derive(Default)]
pub(super) struct Tree<'s> {
    /// The maps and lists that are not yet closed, outermost first.
    open: Vec<Open<'s>>,
    /// How many of those a sink has been told of.
    sent: usize,
    root: Option<Value<'s>>,
    /// How many values were added since pieces were last sent.
    pub(super) held: usize,
}

struct Open<'s> {
    /// What is complete in it and not yet sent.
    contents: Contents<'s>,
    /// In a map, the key of the value that comes next.
    key: &'s str,
}

enum Contents<'s> {
    Map(Vec<(Cow<'s, str>, Value<'s>)>),
    List(Vec<Value<'s>>),
}

impl<'s> Tree<'s> {
    pub(super) fn open_map(&mut self, capacity: usize) {
        self.open.push(Open { contents: Contents::Map(Vec::with_capacity(capacity)), key: "" });
    }

    pub(super) fn open_list(&mut self) {
        self.open.push(Open { contents: Contents::List(Vec::new()), key: "" });
    }

    pub(super) fn key(&mut self, key: &'s str) {
        if let Some(map) = self.open.last_mut() {
            map.key = key;
        }
    }

    pub(super) fn add(&mut self, value: Value<'s>) {
        self.held += 1;
        match self.open.last_mut() {
            Some(Open { contents: Contents::Map(entries), key }) => {
                entries.push(((*key).into(), value));
            }
            Some(Open { contents: Contents::List(items), .. }) => items.push(value),
            None => self.root = Some(value),
        }
    }

    pub(super) fn entry(&mut self, key: &'s str, value: Value<'s>) {
        self.key(key);
        self.add(value);
    }

    /// The entries of the innermost map that are not yet sent.
    pub(super) fn entries(&mut self) -> &mut [(Cow<'s, str>, Value<'s>)] {
        match self.open.last_mut() {
            Some(Open { contents: Contents::Map(entries), .. }) => entries,
            _ => &mut [],
        }
    }

    /// Whether a sink has been told of the innermost map or list.
    pub(super) fn is_innermost_sent(&self) -> bool {
        self.open.len() == self.sent
    }

    /// Closes the innermost map or list. Its `fault` is shown with it unless it was sent in part.
    pub(super) fn close(
        &mut self,
        fault: Option<Fault>,
        sink: Option<Sink<'_, 's>>,
    ) -> io::Result<()> {
        if let Some(sink) = sink.filter(|_| self.is_innermost_sent()) {
            self.send(sink)?;
            self.sent -= 1;
            return sink(match self.open.pop().map(|open| open.contents) {
                Some(Contents::List(_)) => Piece::CloseList,
                _ => Piece::CloseMap,
            });
        }
        let value = match self.open.pop().map(|open| open.contents) {
            Some(Contents::Map(entries)) => Value::Map(entries),
            Some(Contents::List(items)) => Value::List(items),
            None => return Ok(()),
        };
        self.add(match fault {
            Some(fault) => Value::Broken(fault, Box::new(value)),
            None => value,
        });
        Ok(())
    }

    /// Sends all that is complete, and the starts of the maps and lists that are open.
    pub(super) fn send(&mut self, sink: Sink<'_, 's>) -> io::Result<()> {
        let (count, sent) = (self.open.len(), self.sent);
        for (at, Open { contents, key }) in
            self.open.iter_mut().enumerate().skip(sent.saturating_sub(1))
        {
            match contents {
                Contents::Map(entries) => {
                    if at >= sent {
                        sink(Piece::OpenMap)?;
                    }
                    for (key, value) in entries.drain(..) {
                        sink(Piece::Key(&key))?;
                        sink(Piece::Value(&value))?;
                    }
                    if at + 1 < count {
                        sink(Piece::Key(key))?;
                    }
                }
                Contents::List(items) => {
                    if at >= sent {
                        sink(Piece::OpenList)?;
                    }
                    items.drain(..).try_for_each(|item| sink(Piece::Value(&item)))?;
                }
            }
        }
        (self.sent, self.held) = (count, 0);
        Ok(())
    }

    /// After a fault: closes the maps and lists that a sink has been told of.
    pub(super) fn abandon(&mut self, sink: Sink<'_, 's>) -> io::Result<()> {
        self.open.truncate(self.sent);
        while !self.open.is_empty() {
            self.close(None, Some(&mut *sink))?;
        }
        Ok(())
    }

    /// The whole value, unless it was sent in pieces.
    pub(super) fn into_root(self) -> Option<Value<'s>> {
        self.root
    }
}
