//! The code generated from `specs/`: small samples of each construct, for the tests beside it.

#![no_std]

ringback_runtime::include_generated!();
