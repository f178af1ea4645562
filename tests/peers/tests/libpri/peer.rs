//! libpri, under the least application that makes it user A's or user B's side.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::ffi::{CStr, c_char, c_int, c_long, c_longlong, c_void};
use std::time::Duration;

use ringback_services::Service;

use crate::{Deed, Link, Side};

type Pri = *mut c_void;
type Call = *mut c_void;
type Io = extern "C" fn(Pri, *mut u8, c_int) -> c_int;

#[derive(Clone, Copy)]
#[repr(C)]
struct Report {
    name: *const c_char,
    call: Call,
    cc_id: c_long,
    value: c_int,
}

#[link(name = "shim", kind = "static")]
#[link(name = "pri")]
unsafe extern "C" {
    safe fn shim_set_clock(microseconds: c_longlong);
    safe fn shim_most_reports() -> c_int;
    fn shim_deadline(pri: Pri) -> c_longlong;
    fn shim_new(bus: c_int, qsig: c_int, network: c_int, read: Io, write: Io) -> Pri;
    fn shim_call(pri: Pri, from: *const c_char, to: *const c_char, cc_id: c_long) -> Call;
    fn shim_flatten(event: *mut c_void, reports: *mut Report) -> c_int;

    fn pri_set_error(log: extern "C" fn(Pri, *const c_char));
    fn pri_set_message(log: extern "C" fn(Pri, *const c_char));
    fn pri_check_event(pri: Pri) -> *mut c_void;
    fn pri_schedule_run(pri: Pri) -> *mut c_void;
    fn pri_proceeding(pri: Pri, call: Call, channel: c_int, info: c_int) -> c_int;
    fn pri_acknowledge(pri: Pri, call: Call, channel: c_int, info: c_int) -> c_int;
    fn pri_hangup(pri: Pri, call: Call, cause: c_int) -> c_int;
    fn pri_cc_recall_mode(pri: Pri, mode: c_int);
    fn pri_cc_retain_signaling_req(pri: Pri, retention: c_int);
    fn pri_cc_available(pri: Pri, call: Call) -> c_long;
    fn pri_cc_req(pri: Pri, cc_id: c_long, mode: c_int) -> c_int;
    fn pri_cc_req_rsp(pri: Pri, cc_id: c_long, status: c_int) -> c_int;
    fn pri_cc_remote_user_free(pri: Pri, cc_id: c_long);
    fn pri_cc_status(pri: Pri, cc_id: c_long, status: c_int);
    fn pri_cc_status_req_rsp(pri: Pri, cc_id: c_long, status: c_int);
    fn pri_cc_cancel(pri: Pri, cc_id: c_long);
}

const NO_REQUEST: c_long = -1;
const CHANNEL: c_int = 1;
const NORMAL_CLEARING: c_int = 16;
const USER_BUSY: c_int = 17;
const SPECIFIC_RECALL: c_int = 1;
const ACCEPT: c_int = 0;
const LONG_TERM_DENIAL: c_int = 3;
/// libpri expects room for the frame check sequence, and never reads it.
const FCS: [u8; 2] = [0; 2];

/// What libpri's callbacks reach. A thread has one libpri at a time.
#[derive(Default)]
struct Wire {
    incoming: Option<Vec<u8>>,
    outgoing: VecDeque<Vec<u8>>,
    errors: Vec<String>,
}

thread_local! {
    static WIRE: RefCell<Wire> = RefCell::default();
}

extern "C" fn read(_: Pri, buffer: *mut u8, room: c_int) -> c_int {
    let frame = WIRE.with_borrow_mut(|it| it.incoming.take()).unwrap_or_default();
    // SAFETY: libpri lends a buffer of this size.
    let buffer = unsafe { std::slice::from_raw_parts_mut(buffer, room as usize) };
    buffer[..frame.len()].copy_from_slice(&frame);
    frame.len() as c_int
}

extern "C" fn write(_: Pri, buffer: *mut u8, length: c_int) -> c_int {
    // SAFETY: libpri lends a frame of this length.
    let frame = unsafe { std::slice::from_raw_parts(buffer, length as usize - FCS.len()) };
    WIRE.with_borrow_mut(|it| it.outgoing.push_back(frame.to_vec()));
    length
}

extern "C" fn complain(_: Pri, text: *const c_char) {
    // SAFETY: libpri lends a C string.
    let text = unsafe { CStr::from_ptr(text) }.to_string_lossy();
    WIRE.with_borrow_mut(|it| it.errors.push(text.trim().to_owned()));
}

extern "C" fn ignore(_: Pri, _: *const c_char) {}

/// Every `unsafe` block of its methods gives libpri only the controller, which is never freed, and
/// calls that libpri has not yet reported as cleared.
pub struct Peer {
    pri: Pri,
    link: Link,
    side: Side,
    call: Option<Call>,
    cc_id: c_long,
    /// Its own user: A or B.
    is_busy: bool,
    denies: bool,
    has_suspended: bool,
    is_completing: bool,
    /// The sub-commands of call completion that libpri has reported, without `CC_`.
    pub events: Vec<String>,
}

impl Peer {
    pub fn new(link: Link, side: Side) -> Self {
        WIRE.take();
        shim_set_clock(0);
        let (is_bus, is_network) = (link == Link::Multipoint, link.is_libpri_network(side));
        let pri = unsafe {
            pri_set_error(complain);
            pri_set_message(ignore);
            let (bus, qsig) = (is_bus.into(), link.is_qsig().into());
            let pri = shim_new(bus, qsig, is_network.into(), read, write);
            pri_cc_recall_mode(pri, SPECIFIC_RECALL);
            pri_cc_retain_signaling_req(pri, (link == Link::QsigRetained).into());
            pri
        };
        Self {
            pri,
            link,
            side,
            call: None,
            cc_id: NO_REQUEST,
            is_busy: false,
            denies: false,
            has_suspended: false,
            is_completing: false,
            events: Vec::new(),
        }
    }

    pub fn errors(&self) -> Vec<String> {
        WIRE.with_borrow(|it| it.errors.clone())
    }

    pub fn poll_frame(&mut self) -> Option<Vec<u8>> {
        WIRE.with_borrow_mut(|it| it.outgoing.pop_front())
    }

    pub fn handle_frame(&mut self, frame: &[u8]) {
        WIRE.with_borrow_mut(|it| it.incoming = Some([frame, &FCS].concat()));
        self.take(unsafe { pri_check_event(self.pri) });
    }

    pub fn deadline(&self) -> Option<Duration> {
        unsafe { shim_deadline(self.pri) }.try_into().ok().map(Duration::from_micros)
    }

    pub fn advance(&mut self, now: Duration) {
        shim_set_clock(now.as_micros() as c_longlong);
        while self.deadline().is_some_and(|it| it <= now) {
            self.take(unsafe { pri_schedule_run(self.pri) });
        }
    }

    pub fn act(&mut self, deed: Deed) {
        let Self { pri, cc_id, .. } = *self;
        match deed {
            Deed::Call | Deed::Accept => {
                let request = if deed == Deed::Accept { cc_id } else { NO_REQUEST };
                let call = unsafe { shim_call(pri, c"1001".as_ptr(), c"2001".as_ptr(), request) };
                assert!(!call.is_null(), "libpri makes no call");
                (self.call, self.is_completing) = (Some(call), deed == Deed::Accept);
            }
            Deed::HangUp => {
                let call = self.call.take().expect("there is a call");
                unsafe { pri_hangup(pri, call, NORMAL_CLEARING) };
            }
            Deed::Request(service) => {
                let failed = unsafe { pri_cc_req(pri, cc_id, (service == Service::Ccnr).into()) };
                assert_eq!(failed, 0, "libpri makes no request");
            }
            Deed::Cancel => unsafe { pri_cc_cancel(pri, cc_id) },
            Deed::Deny => self.denies = true,
            Deed::Busy => self.is_busy = true,
            Deed::Free => {
                self.is_busy = false;
                if self.side == Side::B {
                    unsafe { pri_cc_remote_user_free(pri, cc_id) }
                } else if std::mem::take(&mut self.has_suspended) {
                    unsafe { pri_cc_status(pri, cc_id, 0) }
                }
            }
        }
    }

    /// Copies the event out before anything calls libpri again.
    fn take(&mut self, event: *mut c_void) {
        if event.is_null() {
            return;
        }
        let mut reports = Vec::with_capacity(shim_most_reports() as usize);
        // SAFETY: the shim fills in as many reports as it says, and names them by literals.
        unsafe {
            let count = shim_flatten(event, reports.as_mut_ptr());
            reports.set_len(count as usize);
        }
        for report in reports {
            self.react(unsafe { CStr::from_ptr(report.name) }.to_str().unwrap(), report);
        }
    }

    fn react(&mut self, name: &str, Report { call, cc_id, value, .. }: Report) {
        let pri = self.pri;
        if name == "CC_AVAILABLE" && self.cc_id == NO_REQUEST {
            self.cc_id = cc_id;
        }
        // The call that completes the request gets an offer of its own, which is left to lapse.
        if let Some(command) = name.strip_prefix("CC_").filter(|_| cc_id == self.cc_id) {
            let values: &[_] = match command {
                "REQ" => &["(ccbs)", "(ccnr)"],
                "REQ_RSP" => &["(accepted)", "(timeout)", "(error)", "(reject)"],
                "STATUS" | "STATUS_REQ_RSP" => &["(free)", "(busy)"],
                _ => &[""],
            };
            self.events.push(format!("{command}{}", values[value as usize]));
        }
        match name {
            "CC_REQ" => {
                unsafe {
                    pri_cc_req_rsp(pri, cc_id, if self.denies { LONG_TERM_DENIAL } else { ACCEPT })
                };
            }
            "CC_STATUS_REQ" => unsafe { pri_cc_status_req_rsp(pri, cc_id, self.is_busy.into()) },
            "CC_REMOTE_USER_FREE" if self.is_busy && self.link != Link::Multipoint => {
                self.has_suspended = true;
                unsafe { pri_cc_status(pri, cc_id, 1) }
            }
            "CC_STATUS" if value == 0 => unsafe { pri_cc_remote_user_free(pri, cc_id) },
            "CC_CALL" => self.is_completing = true,
            "RING" if value == 0 => self.ring(call),
            // Nothing in QSIG ends a request whose call has got through, and libpri does not either.
            "RINGING" if self.is_completing && self.link.is_qsig() => unsafe {
                pri_cc_cancel(pri, self.cc_id)
            },
            "HANGUP_REQ" | "HANGUP" => {
                self.call.take_if(|it| *it == call);
                unsafe { pri_hangup(pri, call, value) };
            }
            _ => {}
        }
    }

    /// As user B's side. It is the application that ends a request whose call has come.
    fn ring(&mut self, call: Call) {
        unsafe {
            pri_proceeding(self.pri, call, CHANNEL, 0);
            if !self.is_completing {
                self.cc_id = pri_cc_available(self.pri, call);
            }
            if self.is_busy {
                pri_hangup(self.pri, call, USER_BUSY);
            } else {
                pri_acknowledge(self.pri, call, CHANNEL, 0);
            }
            if self.is_completing {
                pri_cc_cancel(self.pri, self.cc_id);
            }
        }
    }
}
