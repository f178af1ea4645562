//! The code generated from the specs beside this folder. It needs neither `std` nor a heap.

#![no_std]

ringback_runtime::include_generated!();
