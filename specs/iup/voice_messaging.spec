//! Voice messaging.
//!
//! The customer's network needs no machine for a deposit or a retrieval: its call is the Bearer's,
//! to an address of "digit_plans", and the Bearer answers the ACI (7.3.1.30, 7.3.2.30).

standard "ND1104:2004/11"

use dpnss_signals
use signals

/// A call to the platform, at the network that hosts it.
machine PlatformCall: Signal, Sent @7.3 {
    /// The called address follows the digit plan.
    guard planned
    /// It holds the customer's number.
    guard by_digits
    /// It asks for local retrieval.
    guard retrieval
    /// The CLI blocking indicator is 1, and the network's option is to ask with code 12.
    guard asks_caller_identity
    /// The ACI holds what was asked for.
    guard answers
    /// The customer is known, and has a mailbox.
    guard has_mailbox
    /// The network's option is to refuse after an ACM.
    guard refuses_late
    /// Gives the call to the platform, with its customer.
    action connect

    /// There is no call.
    state Idle {
        on admitted if not planned { send clear(number_unobtainable) }
            assumed "ND1104 has no rule for an address outside the plan"
        on admitted if by_digits and has_mailbox -> Connected { connect; tell answer } @7.3.1.40.2.1
        on admitted if by_digits and refuses_late
            { tell alert; send clear(service_termination) }                         @7.3.1.40.2.2.2
        on admitted if by_digits { send clear(service_unavailable) }                @7.3.1.40.2.2.1
        on admitted if not retrieval -> Identifying { send ACI-7(last_diverting_line) } @7.3.1.20.1
        on admitted if asks_caller_identity
            -> Identifying { send ACI-7(caller_identity) }                          @7.3.2.20.2
        on admitted -> Identifying { send ACI-7(calling_line) }                     @7.3.2.20.1
    }
    /// The customer's identity has been asked for. The rows of 7.3.2.40 are the same.
    state Identifying {
        on ACI if not answers {}                                                    @7.1
        on ACI if has_mailbox -> Connected { connect; tell answer }                 @7.3.1.40.1.1
        on ACI | CONFUSION if refuses_late
            -> Idle { tell alert; send clear(service_termination) }                 @7.3.1.40.1.2.2
        on ACI | CONFUSION -> Idle { send clear(service_unavailable) }              @7.3.1.40.1.2.1
    }
    /// The platform has the call.
    state Connected {
        on release -> Idle { send clear(service_termination) }                      @7.3.1.70
    }

    group InUse: Identifying | Connected {
        on ended -> Idle                                                            @7.3.1.80
    }
}

/// The control of a customer's dial tone or no-reply timeout, at either network.
machine LineControlCall: Dpnss @7.3.3 {
    /// The called number is no line's.
    guard spare
    /// The customer has voice messaging.
    guard registered
    /// The change cannot be made just now.
    guard congested
    /// It cannot be made because of a fault.
    guard faulty
    /// Has the host make the change.
    action apply(control)
    /// Tells the platform.
    action report_applied, report_not_registered, report_congestion, report_fault, report_spare
    /// Tells the platform that the change was not made, for another reason.
    action report_failure
    /// The platform asks for a change.
    event control
    /// The bearer call ended without a CRM.
    event failure

    /// The only state. The bearer call remembers whose answer it brings.
    state Idle {
        on control { send ISRM(NSI) }                                               @7.3.3.30
        on CRM(ACK) { report_applied }                                              @7.3.3.50.1
        on CRM(FNR) | CRM(SU) { report_not_registered }                             @7.3.3.50.2
        on CRM(STU) { report_congestion }                                           @7.3.3.50.3
        on CRM(NT) { report_fault }                                                 @7.3.3.50.4
        on CRM(NU) { report_spare }                                                 @7.3.3.50.5
        on CRM(other) | failure { report_failure }                                  @7.3.3.50.6

        on ISRM(NSI) if spare { send CRM(NU) }                                      @7.3.3.40.3
        on ISRM(NSI) if not registered { send CRM(FNR) }                            @7.3.3.40.2
        on ISRM(NSI) if congested { send CRM(STU) }                                 @7.3.3.40.4
        on ISRM(NSI) if faulty { send CRM(NT) }                                     @7.3.3.50.4
        on ISRM(NSI) { apply; send CRM(ACK) }                                       @7.3.3.40.1
    }
}
