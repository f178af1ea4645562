//! The timers of call completion on DSS1.
//! Where the standard gives only a range, the default is our choice.

standard "EN 300 359-1"

/// How long network A keeps the details of a call that met a busy user.
timer T-RETENTION @12 { range 15s..  default 30s }

/// How long network A waits for user A's terminals to give their status.
timer T-CCBS1 @12 { fixed 4s }

/// How long network B waits for user B's terminals to give their status.
timer T-STATUS @12 { fixed 4s }

/// How long a CCBS request lasts.
timer T-CCBS2 @12 { range 15min..=45min  default 45min }

/// How long user A has to accept a recall.
timer T-CCBS3 @12 { range 10s..=20s  default 20s }

/// The idle guard: how long user B has to use a freed channel before user A is recalled.
timer T-CCBS4 @12 { range 0s..=15s  default 5s }

/// The longest life of a CCBS signalling connection at the destination T reference point.
timer T-CCBS5 @12 { fixed 60min }

/// The longest life of a CCBS signalling connection at the originating T reference point.
timer T-CCBS6 @12 { fixed 60min }

/// How long user A waits for the answer to a request.
timer T-ACTIVATE @12 { fixed 10s }

/// How long user A waits for the answer to a deactivation.
timer T-DEACTIVATE @12 { fixed 4s }

/// How long user A waits for the answer to an interrogation.
timer T-INTERROGATE @12 { fixed 4s }

/// How long a CCNR request lasts.
timer T-CCNR2 {
    range 60min..=180min  default 180min
    assumed "EN 301 065-1 was not available; the range is that of CCNR-T3 in EN 300 356-20"
}

/// The longest life of a CCNR signalling connection at the destination T reference point.
timer T-CCNR5 {
    default 195min  longer than T-CCNR2
    assumed "EN 301 065-1 was not available; the value is libpri's"
}

/// The longest life of a CCNR signalling connection at the originating T reference point.
timer T-CCNR6 {
    default 195min  longer than T-CCNR2
    assumed "EN 301 065-1 was not available; the value is libpri's"
}

/// How long to wait for RELEASE COMPLETE on a signalling connection.
timer T308 { default 4s  assumed "Q.931 was not available; the value is libpri's" }

/// How long the requesting side leaves it to its peer to clear the connection of a completed call.
timer X-RELEASE { default 10s  assumed "the standard leaves this wait to T-CCBS5 and T-CCBS6" }
