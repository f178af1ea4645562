//! The timers of call completion on QSIG. No source confirms a range, so none is enforced.

standard "ETS 300 366"

/// How long the originating exchange waits for the answer to a request.
timer T1 @6.8.1 { default 30s  assumed "the clause's text was not available; the value is libpri's" }

/// How long a CCBS request lasts.
timer CCBS-T2 @6.8.1 {
    default 60min  assumed "the clause's text was not available; the value is libpri's"
}

/// How long a CCNR request lasts.
timer CCNR-T2 @6.8.1 {
    default 195min  assumed "the clause's text was not available; the value is libpri's"
}

/// How long user A has to accept a recall.
timer T3 @6.8.1 { default 30s  assumed "the clause's text was not available; the value is libpri's" }

/// How long the reservation of a path may take.
timer T4 @6.8.1 { default 40s  assumed "the clause's text was not available; the value is libpri's" }
