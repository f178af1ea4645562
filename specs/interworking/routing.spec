//! Where a new request goes within an exchange.

use words

/// A request that has come in, before it has a leg that faces user B.
machine Routing: Word strict {
    /// A route leads to the called number.
    guard routed
    /// That route leads back into the network that the request came from.
    guard loops_back
    /// Gives the request to the port of that route.
    action pass_on

    /// The only state.
    state Idle {
        on ccbs_request | ccnr_request if routed and not loops_back { pass_on }
        on ccbs_request | ccnr_request { tell long_term_denial }    @"EN 300 359-1" 9.1.2.2
            assumed "as for any destination to which the service is not available"
    }
}
