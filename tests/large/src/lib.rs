//! The code generated from the large published sets of the corpus, each behind its feature.

#![no_std]

include!(concat!(env!("OUT_DIR"), "/sets.rs"));
