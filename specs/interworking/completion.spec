//! What an exchange concludes from a basic call, whichever signalling systems it joins.

standard "EN 300 359-1"

use words

/// What user A's side is told beside the word of user B's side.
machine CallCompletion: Word strict {
    /// The call is marked as the completion of a request, here or elsewhere.
    guard completion
    /// The call has alerted user B.
    guard alerted
    events Occasion

    /// The only state.
    state Idle {
        on user_busy if completion and not alerted { tell busy_again }              @8.4.3.2
        on user_busy {}                                                             @8.1.1
    }
}
