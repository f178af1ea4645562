//! asn1c, through `asn1c.c`.

use std::ffi::c_void;
use std::hint::black_box;

use super::Entrant;
use crate::timing::job;

unsafe extern "C" {
    fn asn1c_digest(octets: *const u8, len: usize) -> u64;
    fn asn1c_ready(message: usize, octets: *const u8, len: usize) -> *mut c_void;
    fn asn1c_encode(message: usize, ready: *mut c_void, buffer: *mut u8, len: usize) -> usize;
}

pub(super) fn entrant(name: &str, octets: &'static [u8]) -> Option<Entrant> {
    let message = ["a", "b", "c"].iter().position(|it| *it == name)?;
    // SAFETY, for all three: the ranges are valid, and `ready` is of the type that `message` selects.
    let digest = move || unsafe { asn1c_digest(black_box(octets).as_ptr(), octets.len()) };
    let ready = unsafe { asn1c_ready(message, octets.as_ptr(), octets.len()) };
    let encode = move |buffer: &mut [u8]| unsafe {
        asn1c_encode(message, ready, buffer.as_mut_ptr(), buffer.len())
    };
    let mut buffer = [0; 256];
    let len = encode(&mut buffer);
    Some(Entrant {
        codec: "asn1c",
        digest: Some(digest()),
        encoded: buffer[..len].to_vec(),
        decode: job(move || _ = black_box(digest())),
        encode: job(move || _ = black_box(encode(black_box(&mut buffer)))),
    })
}
