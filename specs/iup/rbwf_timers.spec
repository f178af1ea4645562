//! The timers of Ring Back When Free. Where table 5.1 gives a range, the default is our choice.

standard "ND1104:2004/11"

/// How long the incoming network keeps a request.
timer TO-01 @Table-5.1 { fixed 185min  longer than TO-02 }

/// How long the outgoing network keeps a request.
timer TO-02 @Table-5.1 { range 5min..=180min  default 45min }

/// How long user B has to make a call before the Free Notification is sent.
timer TO-03 @Table-5.1 { range 1s..=15s  default 5s }

/// How long the incoming network waits for the call after its Free Notification is acknowledged.
timer TO-04 @Table-5.1 { fixed 40s }

/// How long user A has to answer the ring back.
timer TO-05 @Table-5.1 { range 1s..=30s  default 20s }

/// How long the outgoing network waits for the answer to Ring Out.
timer TO-06 @Table-5.1 { fixed 5s }

/// How long either network waits before it tries again after congestion.
timer TO-07 @Table-5.1 { fixed 120s }
