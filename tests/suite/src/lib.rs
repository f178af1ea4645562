//! What the tests of the bundled protocols share.
