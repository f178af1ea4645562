//! What the tests against other implementations share.
