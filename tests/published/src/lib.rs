//! The code generated from each published module set and each case of the corpus. It is empty
//! unless `RINGBACK_CORPUS` is set.

#![no_std]

#[cfg(corpus)]
include!(concat!(env!("OUT_DIR"), "/corpus.rs"));
