//! How the operations of call completion travel between private exchanges.
//!
//! The generic functional protocol (ETS 300 239) was not available. The messages are those that
//! libpri sends and accepts.

standard "ETS 300 239"

use qsig_signals
use timers
use QSIG-Components as components
use SS-CC-Operations-asn1-97 as cc
use dss1.timers as dss1_timers

/// The bearer capability in the SETUP of a signalling connection.
layout ConnectionBearer assumed "as libpri sends it" example "a8 80" {
    octet 3 {
        bit  8     ext
        /// ISO/IEC.
        bits 7..6  coding_standard      = 1
        /// Unrestricted digital information.
        bits 5..1  transfer_capability  = 8
    }
    octet 4 {
        bit  8     ext
        bits 7..6  transfer_mode  = 0
        /// No bearer.
        bits 5..1  transfer_rate  = 0
    }
}

/// The channel identification in the SETUP and CALL PROCEEDING of a signalling connection: the D
/// channel alone.
layout ConnectionChannel assumed "as libpri sends it" example "ac" {
    octet 3 {
        bit  8     ext
        bit  7     interface_given  = 0
        /// Whether the interface is other than a basic access.
        bit  6     primary_rate     flag
        bit  5     spare
        bit  4     exclusive        = 1
        bit  3     d_channel        = 1
        bits 2..1  selection        = 0
    }
}

/// The progress indicator that confirms a reserved path, and so stops T310 at each transit.
layout PathProgress @"ETS 300 366" 6.2.3 example "81 88" {
    octet 3 {
        bit  8     ext
        bits 7..6  coding_standard  = 0
        bit  5     spare
        /// The private network that serves the local user.
        bits 4..1  location         = 1  assumed "the clause gives only the description"
    }
    octet 4 {
        bit  8     ext
        /// In-band information is available.
        bits 7..1  description  = 8
    }
}

/// What a Facility element is sent for.
enum Apdu { request; ccCancel; ccExecPossible; ccPathReserve; ccRingout; ccSuspend; ccResume; answer }

/// Which of those a component is.
signals Apdus: components.Component as Apdu {
    request        = invoke cc.ccbsRequest(any) | invoke cc.ccnrRequest(any)
    ccCancel       = invoke cc.ccCancel(any)
    ccExecPossible = invoke cc.ccExecPossible(any)
    ccPathReserve  = invoke cc.ccPathReserve(any)
    ccRingout      = invoke cc.ccRingout(any)
    ccSuspend      = invoke cc.ccSuspend(any)
    ccResume       = invoke cc.ccResume(any)
}

/// What the receiver is to do if it does not know the operation.
enum Interpretation {
    discard
    clear
    /// No interpretation APDU is sent, which means that an unknown invoke is rejected.
    unstated
}

/// The interpretation APDU that says each of those.
signals Interpretations: components.FacilityItem as Interpretation {
    discard = interpretation(discardAnyUnrecognisedInvokePdu)
    clear   = interpretation(clearCallIfAnyInvokePduNotRecognised)
}

/// The interpretation APDU that goes with each operation.
map interpretation: Apdu -> Interpretation @"ETS 300 366" 6.3.2 assumed "as libpri sends them" {
    request | ccCancel | ccExecPossible -> clear
    ccRingout | ccSuspend | ccResume    -> discard
    ccPathReserve                       -> clear  assumed "else user B would ring before user A"
    answer                              -> unstated
}

/// A component on a signalling connection that no procedure takes.
machine UnknownOperation: Qsig assumed "the values of the interpretation APDU name these outcomes" {
    /// The interpretation APDU before the invoke says so.
    guard asks_to_discard, asks_to_clear
    /// It invokes an operation that is not known.
    event invoke
    /// It is malformed or out of place, or answers nothing that was asked.
    event faulty

    /// The only state.
    state Idle {
        on invoke if asks_to_discard {}
        on invoke if asks_to_clear { send RELEASE(reject) }
        on invoke | faulty { send FACILITY(reject) }
    }
}

/// A call independent signalling connection.
machine SignallingConnection: ConnectionMessages
    assumed "opening is as in libpri, and clearing as in Q.931"
{
    /// Gives the message's components to the connection's user.
    action deliver
    /// Gives "cleared" to that user.
    action report_cleared
    /// Open a connection, or clear it.
    event open, close
    /// Nothing can be sent on the link any more.
    event link_lost
    /// Send something that accepts the connection, if it is still to be accepted.
    event answer
    /// Send something that leaves the connection as it is.
    event transfer
    /// Open a connection for one operation, after which the peer clears it.
    event notify
    /// The connection is needed no more, unless it has been accepted.
    event dismiss

    /// The call reference is free.
    state Null {
        on open -> Calling { send SETUP }
        on notify -> Notifying { send SETUP }
        on SETUP -> Called { send CALL-PROCEEDING; deliver }
        on CALL-PROCEEDING | CONNECT | FACILITY | RELEASE
            { send RELEASE-COMPLETE(invalid-call-reference) }
        on CONNECT-ACKNOWLEDGE | RELEASE-COMPLETE {}
        on STATUS-ENQUIRY { send STATUS(null) }
    }
    /// SETUP has been sent.
    state Calling {
        entry { start T303 }
        exit  { stop T303 }
        on CALL-PROCEEDING -> Proceeding
        on T303 -> Releasing { report_cleared }
    }
    /// The next exchange has the SETUP.
    state Proceeding {
        on STATUS-ENQUIRY { send STATUS(outgoing-call-proceeding) }
    }
    /// SETUP has been sent, with all that there is to say.
    state Notifying {
        entry { start T303 }
        exit  { stop T303 }
        on CALL-PROCEEDING {}
        on CONNECT | T303 -> Releasing
    }
    /// SETUP has come.
    state Called {
        on answer -> Active { send CONNECT }
        on dismiss -> Releasing { report_cleared }
        on STATUS-ENQUIRY { send STATUS(incoming-call-proceeding) }
    }
    /// Both ends have accepted the connection.
    state Active {
        on CONNECT-ACKNOWLEDGE | STATUS | dismiss {}
        on STATUS-ENQUIRY { send STATUS(active) }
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

    group Initiated: Calling | Notifying {
        on STATUS-ENQUIRY { send STATUS(call-initiated) }
    }
    group Outgoing: Calling | Proceeding {
        on CONNECT -> Active { send CONNECT-ACKNOWLEDGE; deliver }
    }
    group Up: Calling | Proceeding | Notifying | Called | Active {
        entry { start X-CONNECTION }
        exit  { stop X-CONNECTION }
        on FACILITY { deliver }
        on answer | transfer { send FACILITY }
        on close -> Releasing
        on X-CONNECTION -> Releasing { report_cleared }
        on RELEASE -> Null { send RELEASE-COMPLETE; deliver; report_cleared }
        on RELEASE-COMPLETE | link_lost -> Null { deliver; report_cleared }
    }
    group Closing: Releasing | ReleasingAgain {
        exit { stop T308 }
        on CALL-PROCEEDING | CONNECT-ACKNOWLEDGE {}
        on STATUS-ENQUIRY { send STATUS(release-request) }
        on RELEASE | RELEASE-COMPLETE | link_lost -> Null
    }
}

/// A transit exchange joins two signalling connections and passes their Facility elements on
/// unread. It has no state of call completion.
machine TransitPinx: Relayed @"ETS 300 366" 6.2.3
    assumed "each message is passed on as the same message"
{
    /// The onward link has a call reference for a connection.
    guard call_reference_free
    /// The connection was cleared by a message with a cause.
    guard has_cause
    /// What the row sends goes back to where the message came from, without its elements.
    action refuse
    /// One of the two connections has gone.
    event cleared

    /// The only state.
    state Idle {
        on SETUP if not call_reference_free { refuse; send RELEASE(resource-unavailable) }
        on SETUP { send SETUP }
        on CONNECT { send CONNECT }
        on FACILITY { send FACILITY }
        on cleared if has_cause { send RELEASE }
        on cleared { send RELEASE(normal-unspecified) }
    }
}
