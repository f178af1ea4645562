//! How components travel when they belong to no basic call.

standard "EN 300 196-1"

use timers

/// The components that no procedure of call completion takes, at the user or the network.
machine StrayComponent assumed "EN 300 196-1 was not available; these are the rules of ROSE" {
    /// The only state.
    state Idle {
        /// It is malformed, unknown, repeated, or answers nothing that was asked.
        on faulty if broadcast {}
        on faulty { send reject }
        /// A reject is never answered.
        on reject {}
    }
}

/// A signalling connection: a call reference without a bearer.
machine Connection @8.3.2.1 assumed "EN 300 196-1 was not available; clearing is as in Q.931" {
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
        on close -> Releasing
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
