//! The timers of call completion on SS7.
//!
//! Where the standard gives only a range, the default is our choice.
//! CCBS has no T1 or T8 here: T-RETENTION and T-CCBS4 of EN 300 359-1 do their jobs.

standard "EN 300 356-20"

/// How long the originating exchange keeps the details of an unanswered call after it is cleared.
timer CCNR-T1 @11.1 { range 15s..  default 30s }

/// How long the originating exchange waits for the answer to a CCNR request.
timer CCNR-T2 @11.1 {
    range 1s..=9s  default 6s
    assumed "the standard says a few seconds; this outlasts T-STATUS and ends before T-ACTIVATE"
}

/// How long a CCNR request lasts.
timer CCNR-T3 @11.1 { range 60min..=180min  default 180min }

/// How long user A has to accept a CCNR recall.
timer CCNR-T4 @11.1 { range 10s..=20s  default 20s }

/// How long the destination exchange keeps a CCNR request whose end it never hears of.
timer CCNR-T7 @11.2 { fixed 190min  longer than CCNR-T3 }

/// The idle guard: how long user B has to use a freed channel before a CCNR recall.
timer CCNR-T8 @11.2 { range 0s..=15s  default 5s }

/// How long the destination exchange waits for the CCNR call.
timer CCNR-T9 @11.2 {
    range 20s..  default 30s  longer than CCNR-T4
    assumed "the standard says 20 seconds and some more for the call to be set up"
}

/// Takes the place of CCNR-T3 or CCNR-T7 when the local user is in a private network.
timer CCNR-Tsup @11.3 { fixed 190min }

/// How long the originating exchange waits for the answer to a CCBS request.
timer CCBS-T2 { range 1s..=9s  default 6s  assumed "Q.733.3 was not available; as CCNR-T2" }

/// How long a CCBS request lasts.
timer CCBS-T3 { range 15min..=45min  default 45min  assumed "Q.733.3 was not available; as T-CCBS2" }

/// How long user A has to accept a CCBS recall.
timer CCBS-T4 { range 10s..=20s  default 20s  assumed "Q.733.3 was not available; as T-CCBS3" }

/// How long the destination exchange keeps a CCBS request whose end it never hears of.
timer CCBS-T7 { default 60min  longer than CCBS-T3  assumed "Q.733.3 was not available; as T-CCBS5" }

/// How long the destination exchange waits for the CCBS call.
timer CCBS-T9 {
    range 20s..  default 30s  longer than CCBS-T4
    assumed "Q.733.3 was not available; as CCNR-T9"
}

/// Takes the place of CCBS-T3 or CCBS-T7 when the local user is in a private network.
timer CCBS-Tsup { default 60min  assumed "Q.733.3 was not available; as T-CCBS5 and T-CCBS6" }

/// How long the segments of one SCCP message may take to arrive.
timer T-reassembly { default 10s  assumed "Q.714 was not available" }

/// How long the originating exchange waits for the TC-END that follows a completed call.
timer X-END { default 10s  assumed "the standard leaves this wait to the service duration timer" }
