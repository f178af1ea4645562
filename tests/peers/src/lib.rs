//! What the tests against other implementations share.

pub mod chromium;
pub mod tshark;
