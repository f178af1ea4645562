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

/// How long the terminating exchange holds user B for a call that does not come.
timer X-RECALL {
    default 90s  longer than T3  longer than T4
    assumed "without it, a lost operation would stop queue B until T2 runs out"
}

/// How long user A's terminal gets to clear a call, if the next recall is due already.
timer X-CLEARING {
    default 4s  assumed "asked at once, it would answer busy, and nothing would resume the request"
}

/// How long to wait for the first answer to the SETUP of a signalling connection.
timer T303 { default 4s  assumed "ETS 300 239 was not available; the value is libpri's" }

/// The longest life of a signalling connection.
timer X-CONNECTION {
    default 200min  longer than CCBS-T2  longer than CCNR-T2
    assumed "a transit exchange would else keep a connection whose clearing was lost"
}
