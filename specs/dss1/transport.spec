//! How components travel when they belong to no basic call.

standard "EN 300 196-1"

use dss1_signals
use timers

/// The components that no procedure of call completion takes, at the user or the network.
machine StrayComponent: Access
    assumed "EN 300 196-1 was not available; these are the rules of ROSE"
{
    /// The message was sent to every terminal.
    guard broadcast
    /// It is malformed, unknown, repeated, or answers nothing that was asked.
    event faulty
    /// It is a reject, sound or not.
    event reject

    /// The only state.
    state Idle {
        on faulty if broadcast {}
        on faulty { send reject }
        /// A reject is never answered.
        on reject {}
    }
}

/// A signalling connection: a call reference without a bearer.
machine Connection: ConnectionMessages @8.3.2.1
    assumed "EN 300 196-1 was not available; clearing is as in Q.931"
{
    /// Gives the message's components to the request.
    action deliver
    /// Gives "cleared" to the request.
    action report_cleared
    /// Keeps the request's elements, for each RELEASE that is sent.
    action keep_clearing
    /// Nothing can be sent at the port any more.
    event link_lost

    /// The call reference is free.
    state Null {
        on open -> Open { send REGISTER }
        on REGISTER -> Open
        on FACILITY | RELEASE { send RELEASE-COMPLETE(invalid-call-reference) }
        on RELEASE-COMPLETE {}
    }
    /// Components may pass.
    state Open {
        on FACILITY { deliver }
        on transfer { send FACILITY }
        on close -> Releasing { keep_clearing }
        on RELEASE -> Null { send RELEASE-COMPLETE; deliver; report_cleared }
        on RELEASE-COMPLETE | link_lost -> Null { deliver; report_cleared }
    }
    /// RELEASE has been sent.
    state Releasing {
        entry { send RELEASE; start T308 }
        on T308 -> ReleasingAgain
    }
    /// RELEASE has been repeated.
    state ReleasingAgain {
        entry { send RELEASE; start T308 }
        on T308 -> Null
    }
    group Closing: Releasing | ReleasingAgain {
        exit { stop T308 }
        on RELEASE | RELEASE-COMPLETE | link_lost -> Null
    }
}
