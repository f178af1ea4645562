//! Debian's libpri, from its static archive, which is the faster of its two builds.
//!
//! Its message structure is private, so the decoded fields are not read. That favours libpri.

use std::ffi::{c_int, c_void};
use std::hint::black_box;
use std::ptr;

use super::{Entrant, Protocol};
use crate::timing::job;

type Callback = extern "C" fn(*mut c_void, *mut c_void, c_int) -> c_int;

/// Larger than any version's `struct rose_message`.
#[repr(align(16))]
struct Decoded([u8; 4096]);

#[link(name = "pri", kind = "static", modifiers = "-bundle")]
unsafe extern "C" {
    fn pri_new_cb(
        fd: c_int,
        node: c_int,
        switch: c_int,
        read: Callback,
        write: Callback,
        user: *mut c_void,
    ) -> *mut c_void;
    fn rose_decode(
        pri: *mut c_void,
        start: *const u8,
        end: *const u8,
        message: *mut u8,
    ) -> *const u8;
    fn rose_encode(pri: *mut c_void, start: *mut u8, end: *mut u8, message: *const u8) -> *mut u8;
}

extern "C" fn ignore(_: *mut c_void, _: *mut c_void, len: c_int) -> c_int {
    len
}

pub(super) fn entrant(protocol: Protocol, octets: &'static [u8]) -> Entrant {
    const NETWORK: c_int = 1;
    let switch = if protocol == Protocol::Dss1 { 5 } else { 10 };
    // SAFETY: with callbacks, libpri does not use the descriptor.
    let pri = unsafe { pri_new_cb(-1, NETWORK, switch, ignore, ignore, ptr::null_mut()) };
    assert!(!pri.is_null());
    let decode = move |decoded: &mut Decoded| {
        let input = black_box(octets).as_ptr_range();
        // SAFETY: both ranges are valid, and `decoded` is large enough.
        assert_eq!(
            unsafe { rose_decode(pri, input.start, input.end, decoded.0.as_mut_ptr()) },
            input.end
        );
    };
    let (mut scratch, mut ready) = (Box::new(Decoded([0; 4096])), Box::new(Decoded([0; 4096])));
    decode(&mut ready);
    let encode = move |buffer: &mut [u8]| {
        let output = buffer.as_mut_ptr_range();
        // SAFETY: the range is valid, and `ready` is what `rose_decode` made.
        let end =
            unsafe { rose_encode(pri, output.start, output.end, black_box(ready.0.as_ptr())) };
        end.addr().checked_sub(output.start.addr()).expect("libpri encodes what it decoded")
    };
    let mut buffer = [0; 256];
    let len = encode(&mut buffer);
    Entrant {
        codec: "libpri",
        digest: None,
        encoded: buffer[..len].to_vec(),
        decode: job(move || decode(&mut scratch)),
        encode: job(move || _ = black_box(encode(black_box(&mut buffer)))),
    }
}
