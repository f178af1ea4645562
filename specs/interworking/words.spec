//! The vocabulary that every signalling system speaks inside an exchange.
//!
//! A request joins two legs: one faces user A, the other user B. A basic call joins two as well.

/// What one leg of a request or call says to the other.
vocabulary Word {
    /// Towards A, as a call fails: user B is busy, and CCBS may be requested.
    ccbs_available
    /// Towards A, as a call fails: user B is busy, and CCBS may not be requested.
    ccbs_unavailable
    /// Towards A, as a call alerts: CCNR may be requested.
    ccnr_available
    /// Towards A, as a call alerts: CCNR may not be requested.
    ccnr_unavailable
    /// Towards B, as a call is set up: this call completes a request.
    call

    /// Towards B: watch the busy user.
    ccbs_request
    /// Towards B: watch the user who did not answer.
    ccnr_request
    /// Towards A: the request is queued.
    accepted
    /// Towards A: the request is refused, and a later one may succeed.
    short_term_denial
    /// Towards A: the request is refused, and a later one would be too.
    long_term_denial
    /// Towards A: user B can take the call.
    remote_user_free
    /// Towards B: user A is being recalled.
    recalling
    /// Towards B: user A is busy.
    suspend
    /// Towards B: user A is free again.
    resume

    /// Towards A, before a path is reserved: is user A free? The answer is "resume" or "suspend".
    check_a
    /// Towards B, as a path is reserved: is user B free? If so, the answer is "remote_user_free".
    reserve
    /// Towards A: the path or the call that was to complete a request has found user B busy.
    busy_again

    /// Either way: the request is over, because its call got through.
    completed
    /// Either way: the request is over, without a call.
    cancel
    /// Either way: the request is over, because it grew too old.
    duration_expired
    /// Either way: the request is over, because user A let the recall pass.
    recall_expired
}

/// What a request says about the original call.
vocabulary Detail {
    /// User B's number.
    called_number
    /// User B's subaddress.
    called_subaddress
    /// User A's number.
    calling_number
    /// User A's subaddress.
    calling_subaddress
    /// That user A's number may be shown. Without it, the number is restricted.
    presentation
    /// The only bearer capability, or the one to fall back to.
    bearer
    /// The preferred bearer capability, where there are two.
    preferred_bearer
    /// The high and low layer compatibility.
    compatibility
    /// That the request may outlive a call that finds user B busy again.
    retention
}

/// What happens to a leg of a request, apart from signals and words.
vocabulary Occurrence {
    /// The call that completes the request has come in.
    call_made
    /// That call is about to leave at the leg's port.
    call_routed
    /// It is alerting user B.
    call_alerting
    /// User B has answered it.
    call_answered
    /// It has found user B busy.
    call_busy
    /// It was cleared while it was alerting.
    call_unanswered
    /// It has failed for another reason.
    call_failed
    /// It is being diverted from user B.
    call_forwarded
    /// An invoke in that call or in a path has been rejected, or has got an error that has no row.
    call_error
    /// The reserved path has gone.
    path_cleared

    /// A component is malformed or unknown, or answers nothing that was asked.
    faulty_component
    /// The peer has rejected a component, whichever it was.
    reject
    /// SCCP could not deliver a message.
    TC-NOTICE
    /// The signalling connection has gone.
    cleared
    /// Nothing can be sent at the port any more.
    link_lost
    /// The port is out of service, or the subscription has ended.
    withdrawn
}

/// What raises the question whether a basic call may be completed later.
vocabulary Occasion {
    /// The call is cleared before its answer, with a cause that the map "failure" takes for busy.
    user_busy
    /// The call has begun to alert.
    alerting
}
