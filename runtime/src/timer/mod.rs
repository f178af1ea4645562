//! The timers of `.spec` files.
