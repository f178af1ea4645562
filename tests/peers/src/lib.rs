//! What the tests against other implementations share.

pub mod tshark;
