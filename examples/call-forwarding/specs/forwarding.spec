//! Activating and deactivating call forwarding, at the network's side of a subscriber's line.
//!
//! This is a sketch of the service: its timers and its check of the number are not the standard's.

standard "EN 300 207-1"

use dss1.q931
use Diversion-Operations as cf
use General-Errors as general

timer T-CHECK { range 1s..=10s  default 3s }
timer T-LEASE { range 1min..  default 1h }

/// Components in FACILITY messages with the dummy call reference.
signals Connectionless: q931.Message of cf.Component {
    carrier FACILITY = {
        call_reference: dummy, message_type: FACILITY, elements: [facility(remote_operations [_])]
    }
    carrier RESULT = {
        call_reference: dummy, message_type: FACILITY,
        elements: [facility(remote_operations [result _])]
    }
    carrier ERROR = {
        call_reference: dummy, message_type: FACILITY,
        elements: [facility(remote_operations [error _])]
    }
}

/// The forwarding of one line.
machine Network: Connectionless @9.1 {
    /// The line has a subscription to call forwarding.
    guard subscribed
    /// Keeps the number to forward to.
    action remember(activation_diversion)
    /// Asks the switch whether that number can be reached.
    action check_number
    /// Drops the number.
    action forget
    /// The switch has answered.
    event number_ok, number_bad

    /// Calls are not forwarded.
    state Idle {
        on FACILITY(cf.activationDiversion) if subscribed -> Checking { remember; check_number }
        on FACILITY(cf.activationDiversion) { send ERROR(general.notSubscribed) }
        on FACILITY(cf.deactivationDiversion) { send ERROR(cf.notActivated) }
    }
    /// The activation awaits the switch's answer.
    state Checking {
        entry { start T-CHECK }
        exit  { stop T-CHECK }
        on number_ok -> Active { send RESULT(cf.activationDiversion) }
        on number_bad | T-CHECK -> Idle { send ERROR(cf.invalidDivertedToNr); forget }
        on FACILITY(cf.activationDiversion) { send ERROR(cf.invalidDivertedToNr) }
        on FACILITY(cf.deactivationDiversion) { send ERROR(cf.notActivated) }
    }
    /// Calls are forwarded.
    state Active {
        entry { start T-LEASE }
        exit  { stop T-LEASE; forget }
        on FACILITY(cf.activationDiversion) -> Checking { remember; check_number }
        on FACILITY(cf.deactivationDiversion) -> Idle { send RESULT(cf.deactivationDiversion) }
        on T-LEASE -> Idle
    }
}
