//! Parts of a message are decoded as they are written, so that is when their faults show.

use std::cell::{Cell, RefCell};

/// The key under which a record, or a part of a message, says why it does not decode.
pub(super) const KEY: &str = "fault";

/// The first fault of a record.
pub(super) struct FirstFault {
    text: RefCell<Option<String>>,
    is_next: Cell<bool>,
    /// Whether the record has values of the user's types, whose fields may have any name.
    is_settled: bool,
}

impl FirstFault {
    pub(super) fn new(known: Option<String>) -> Self {
        Self { text: RefCell::new(known), is_next: Cell::new(false), is_settled: false }
    }

    /// For a record whose first fault, if it has any, is `known` before it is written.
    pub(super) fn settled(known: Option<String>) -> Self {
        Self { is_settled: true, ..Self::new(known) }
    }

    pub(super) fn see_key(&self, key: &str) {
        self.is_next.set(!self.is_settled && key == KEY && self.text.borrow().is_none());
    }

    /// Takes the text after a key, in any number of pieces.
    pub(super) fn see_text(&self, text: &str) {
        if self.is_next.get() {
            self.text.borrow_mut().get_or_insert_default().push_str(text);
        }
    }

    pub(super) fn get(&self) -> Option<String> {
        self.text.borrow().clone()
    }
}
