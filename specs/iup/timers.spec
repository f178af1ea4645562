//! The timers of the IUP bearer call and of reassembly.
//!
//! Ring Back When Free has a TO-02 and a TO-05 of its own, which are other timers.

standard "ND1104:2004/11"

/// How long the outgoing network waits for Answer after Address Complete.
timer TO-02 @3.2.2 { default 120s  assumed "ND1006 was not available; the value is one stack's default" }

/// How long the incoming network lets a call go unanswered after Address Complete.
timer TO-05 @3.2.2 { default 45s  assumed "ND1006 was not available; the value is one stack's default" }

/// How long the outgoing network waits for Address Complete. Progress in the set-up restarts it.
timer TO-09 @3.2.2 { default 30s  assumed "ND1006 was not available; the value is one stack's default" }

/// How long the incoming network waits for the enveloped IAM after Protocol Negotiation.
timer TO-14 @6.3.1 { default 30s  assumed "ND1006 was not available; the value is one stack's default" }

/// The limit on the whole set-up, up to Address Complete. Nothing restarts it.
timer TO-16 @3.2.2 {
    default 60s  longer than TO-09
    assumed "ND1006 gives the value and was not available"
}

/// How long the next segment of an enveloped ISUP message may take.
timer TO-20 @3.5 { range 1s..=2s  default 1.5s }

/// How long an incoming call may wait for its digits, its protocol and its user.
timer X-SETUP {
    default 90s  longer than TO-16
    assumed "without it, a call whose REL is lost would hold its circuit for ever"
}

/// How long the answer to a CNA or REL may take.
timer X-RELEASE { default 10s  assumed "ND1006 was not available" }

/// How long a call may pass through an intermediate node.
timer X-TRANSIT { default 24h  assumed "it stands in for the circuit supervision of ND1006" }
