//! What TC and SCCP do on their own account.

use ss7_signals
use timers

/// The TC messages that no request takes.
machine StrayTransaction: Strays assumed "Q.774 was not available" {
    /// The peer holds a dialogue open in which there is no request, or no longer one.
    event left_open
    /// SCCP has returned a message of no known dialogue.
    event unknown(TC-NOTICE)
    /// A message cannot be read beyond its originating transaction identifier.
    event unknown_type, bad_portion
    /// A TC-BEGIN proposes the application context of another service.
    event foreign_context

    /// The only state.
    state Idle {
        on unknown(TC-CONTINUE) { send TC-P-ABORT(unrecognizedTransactionID) }
        on unknown(TC-END) | unknown(TC-ABORT) | unknown(TC-NOTICE) {}
        on unknown_type { send TC-P-ABORT(unrecognizedMessageType) }
        on bad_portion { send TC-P-ABORT(badlyFormattedTransactionPortion) }
        on foreign_context { send TC-U-ABORT }
        on left_open { send TC-U-ABORT }                          @"EN 300 356-20" 7.5.4.2
    }
}

/// The segments of one message, as XUDT carries them.
machine Reassembly: Segments assumed "Q.714 was not available" {
    /// The segment's count of those remaining is one less than the last one's.
    guard in_sequence(remaining)
    /// The node holds as many unfinished messages as it may.
    guard overloaded
    /// No segment remains.
    guard last(remaining)
    /// Adds the segment's data to that of the earlier ones.
    action keep(remaining)
    /// Hands the whole message to TC.
    action deliver
    /// Tells the host that a message was dropped for lack of room.
    action report_overload
    /// Nothing can come from the network any more.
    event link_lost

    /// No segment is held.
    state Idle {
        on first_segment if last { keep; deliver }
        on first_segment if overloaded { report_overload }
        on first_segment -> Collecting { keep }
        on next_segment {}
    }
    /// More segments are to come.
    state Collecting {
        entry { start T-reassembly }
        exit  { stop T-reassembly }
        on next_segment if in_sequence and last -> Idle { keep; deliver }
        on next_segment if in_sequence { keep }
        on next_segment | first_segment | T-reassembly | link_lost -> Idle
    }
}
