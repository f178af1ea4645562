//! The variant is in `protocols/`, and `tests/` shows the services following it.
