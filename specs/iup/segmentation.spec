//! ISUP messages that are too long for one EIM.

standard "ND1104:2004/11"

use signals
use timers

/// The longest signalling information field that is sent on a 62 octet link.
limit ShortField @6.3.6.1.1 { range 61..=61  default 61 }

/// The longest signalling information field on a 272 octet link.
limit LongField @6.3.6.1.1 { range 272..=272  default 272 }

/// The octets of every segment but the last.
limit SegmentLength @6.3.6.2.2 { range 52..=52  default 52 }

/// How many segments a message may have.
limit Segments @6.3.6.2.1 { range 6..=6  default 6 }

/// How an ISUP message is sent.
machine Segmentation strict @6.3.6.2 {
    /// Its EIM is no longer than the link allows.
    guard fits
    /// It needs more segments than a message may have.
    guard too_long
    /// Tells the host that the message was not sent.
    action report_fault
    /// An ISUP message is to be sent.
    event message
    /// The message as it is, in one EIM or in as many EISMs as it needs.
    signal EIM, EISM-sequence

    /// The only state. A sequence is sent in one go (6.3.6.2.6).
    state Idle {
        on message if fits { send EIM }                                             @6.3.6.1.1
        on message if too_long { report_fault }                                     @6.3.6.2.1
        on message { send EISM-sequence }                                           @6.3.6.1.2
    }
}

/// The segments that come in on one circuit.
machine EismReassembly: Segments @6.3.6.3 {
    /// The segment has the length of one that is not the last.
    guard full(segment)
    /// It says that none remains.
    guard last(remaining)
    /// Its count of those remaining is one less than that of the one before.
    guard in_sequence(remaining)
    /// The node holds as many unfinished messages as it may.
    guard overloaded
    /// An EISM with an invalid count or length.
    event invalid_segment
    /// Any message but an EISM.
    event other_message
    /// The call is over.
    event circuit_freed
    /// Adds the segment to those that are held.
    action keep(segment, remaining)
    /// Drops those.
    action discard
    /// Handles them as one EIM.
    action deliver
    /// Tells the host that a sequence was dropped for lack of room.
    action report_overload

    /// No segment is held.
    state Idle {
        on first_segment if overloaded { report_overload }          assumed "ND1104 sets no limit"
        on first_segment if full and not last -> Receiving { keep }                 @6.3.6.3.1
        on first_segment | next_segment | invalid_segment {}                        @6.3.6.3.5
    }
    /// More segments are to come.
    state Receiving {
        entry { start TO-20 }
        exit  { stop TO-20 }
        on first_segment if full and not last -> Receiving { discard; keep }        @6.3.6.3.7
        on first_segment -> Idle { discard }                                        @6.3.6.3.7
        on next_segment if not in_sequence -> Idle { discard }                      @6.3.6.3.6
        on next_segment if last -> Idle { keep; deliver }                           @6.3.6.3.3
        on next_segment if full -> Receiving { keep }                               @6.3.6.3.2
        on next_segment -> Idle { discard }                                         @6.3.6.3.9
        on invalid_segment -> Idle { discard }                                      @3.2.6.2.11
        on other_message -> Idle { discard }                                        @6.3.6.3.8
        on TO-20 -> Idle { discard }                                                @6.3.6.3.4
        on circuit_freed -> Idle { discard }                                        @6.3.4.1
    }
}
