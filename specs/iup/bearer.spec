//! The bearer call, as far as the procedures of ND1104 need it, and the choice of a protocol for it.

standard "ND1104:2004/11"

use signals
use timers

/// One call on one circuit, in either direction.
///
/// A CNA is answered with REL, and a REL with CCF.
machine Bearer: Signal, Sent assumed "ND1006 defines the bearer call and was not available" {
    /// The node holds as many calls as it may.
    guard overloaded
    /// No digit will follow those at hand.
    guard final
    /// The other side has asked for digits, and enough of them are at hand.
    guard digits_due
    /// The other side has been asked for all digits.
    guard digits_asked
    /// The call has no protocol or user yet.
    guard collecting
    /// The ACI asks for an identity that the calling side keeps.
    guard has_information
    /// The CDB names a new number.
    guard translated
    /// Notes that the other side has the digits at hand. Only SAD asks for more than one message.
    action count_sent
    /// Makes the guard "digits_asked" hold.
    action note_asked
    /// Tells the host.
    action report_alerting, report_answer, report_message, report_fault, report_overload
    /// Tells the host that the call may be made anew.
    action suggest_new_attempt
    /// The message that the user has given.
    signal other

    /// The circuit is free.
    state Idle {
        on setup if final -> AwaitingAcm { send IFAM; count_sent }                  @3.2.1
        on setup -> AwaitingAcm { send IAM; count_sent }                            @3.2.1
        on IAM | IFAM if overloaded { send CNA(congestion); report_overload }
        on IAM | IFAM -> Seized { tell address }                                    @3.2.1
        on REL | EIM-REL { send CCF }                                               @6.3.4.1
    }

    /// An outgoing call is being set up.
    state AwaitingAcm {
        entry { start TO-09; start TO-16 }
        exit  { stop TO-09; stop TO-16 }
        on progress { start TO-09 }                                                 @3.2.2.2.20
        on digits | SND | SAD if digits_due and final
            { send FAM; count_sent; start TO-09 }                                   @6.3.2.50.1
        on digits | SND | SAD if digits_due { send SAM; count_sent; start TO-09 }   @6.3.2.30.1
        on digits | SND | SAD {}                                                    @6.3.2.30.1
        on SASUI { send ASUI }                                                      @3.2.1
        on ACM -> AwaitingAnswer { start TO-02; report_alerting }                   @3.2.2.2.80
        on enveloped_ACM -> AwaitingAnswer                                          @6.3.1.50.1
        on CNA -> Releasing { send REL }                                            @3.2.4
        on CDB if not translated -> Releasing { send REL }                          @2.4.35
        on Congestion | CDB -> Releasing { send REL; suggest_new_attempt }          @6.3.1.30.4
        on TO-09 | TO-16 -> Releasing { send REL(network_termination) }             @6.3.1.30.5
    }
    /// The called user of an outgoing call is being rung.
    state AwaitingAnswer {
        exit { stop TO-02 }
        on ANS -> Answered { report_answer }                                        @3.2.2.2.130
        on TO-02 -> Releasing { send REL(network_termination) }
    }

    /// An incoming call is being set up.
    state Seized {
        entry { start X-SETUP }
        exit  { stop X-SETUP }
        on SAM | FAM if collecting { tell address }                                 @6.3.2.40
        on more_digits if not digits_asked and not final { send SAD; note_asked }   @6.3.2.20
        on SAM | FAM | more_digits {}
        on alert -> Alerting { send ACM; start TO-05 }                              @3.2.2.2.60
        on as_if_ACM -> Alerting { start TO-05 }                                    @6.3.3.1.3.2
        on enveloped_ACM -> Alerting                                                @6.3.1.40.1.1
        on answer -> Answered { send ACM; send ANS }                                @7.3.1.40.1.1
        on release -> Releasing { send CNA }                                        @5.3.2.2.2
        on X-SETUP -> Releasing { send CNA(network_termination) }
    }
    /// The called user of an incoming call is being rung.
    state Alerting {
        exit { stop TO-05 }
        /// Ring Back When Free sends its ACM before user B is rung, who gets the whole time.
        on alert { start TO-05 }                                                    @5.3.6.2.1
        on answer -> Answered { send ANS }                                          @3.2.2.2.110
        on TO-05 -> Releasing { send REL(network_termination) }
    }

    /// The users are connected.
    state Answered

    /// The other side is to confirm the release.
    state Releasing {
        entry { start X-RELEASE }
        exit  { stop X-RELEASE }
        on X-RELEASE -> Repeating { send REL }
    }
    /// It has been asked a second time.
    state Repeating {
        entry { start X-RELEASE }
        exit  { stop X-RELEASE }
        on X-RELEASE -> Idle
    }

    group Unanswered: AwaitingAcm | AwaitingAnswer | Seized | Alerting {
        on as_if_ANS -> Answered                                                    @6.1.2
    }
    group Live: AwaitingAcm | AwaitingAnswer | Seized | Alerting | Answered {
        exit { tell ended }
        on release -> Releasing { send REL }                                        @5.3.2.2.2
        on as_if_released -> Releasing                                              @6.1.2
        on REL -> Idle { send CCF }                                                 @3.2.4
        on link_lost -> Idle
        on ACI-7 if has_information { send ACI-1 }                                  @7.3.1.30
        on ACI-7 { send CONFUSION }                                                 @6.1.2
        on other_message | SIM-A | ACI | CONFUSION { report_message }               @3.2.3
        on send_other { send other }                                                @3.2.3
        on confusing_value { send CONFUSION }                                       @3.2.6.2
        on fatal_value -> Releasing { report_fault; send REL(network_termination) } @3.2.6.2.7
        on unreadable {}                                                            @3.2.6.2.10
        on NEED | NEED-ISRM | NEED-NAM | NEED-CCM | NEED-CRM {}                     @5.3.6.6
    }
    group Clearing: Releasing | Repeating {
        on REL | EIM-REL -> Idle { send CCF }                                       @6.3.3.1.3.1
        on CNA { send REL }                                                         @3.2.4
        on CCF | link_lost -> Idle                                                  @3.2.4
    }

    /// Enveloped ISUP was not requested, is not agreed yet, or has been given up.
    on PNM | PNM-empty | EIM | EIM-IAM | EIM-ACM | EIM-CON | EIM-ANM | EIM-REL | EIM-fatal
        | EIM-unused {}                                                             @6.3.4
}

/// What becomes of an incoming call, given its digits so far.
machine Admission: Signal, Sent {
    /// The SHP says that Enveloped ISUP is essential.
    guard essential
    /// The PRI is 0.
    guard no_request
    /// The call goes on over another route.
    guard transit
    /// That route leads to a network without Enveloped ISUP.
    guard at_boundary
    /// The PRI fails the call at a node that passes it on.
    guard fatal_request
    /// The digits lead nowhere yet.
    guard incomplete
    /// No digit will follow.
    guard final
    /// Ring Back When Free keeps the line from other calls.
    guard blocked
    /// The SHP asks for Enveloped DPNSS.
    guard dpnss
    /// Enveloped ISUP is requested, and this node will terminate it.
    guard accepted
    /// More digits will tell whether it does.
    guard undecided
    /// The node has Enveloped DPNSS, and the CPI is 1.
    guard dpnss_usable
    /// The number is neither a line's nor a platform's.
    guard spare
    /// The SHP asks for an operator service.
    guard operator
    /// The SHP is that of telephony or ISDN.
    guard basic
    /// The number is the voice messaging platform's.
    guard platform
    /// Sets the PRI to 0.
    action withdraw_request
    /// Gives the call to the machine IntermediateNode, EnvelopedIsup or EnvelopedDpnss.
    action pass_through, use_isup, use_dpnss
    /// Gives the call to the machine PlatformCall or OperatorCall.
    action use_platform, use_operator
    /// Offers the call to the host.
    action offer
    /// Gives this machine "plain".
    action go_on_plain
    /// The call ends here, without Enveloped ISUP.
    event plain

    /// The only state.
    state Idle {
        on address if essential and no_request { send clear(service_unavailable) }  @6.3.4.2.2.1
        on address if transit and at_boundary and essential
            { send clear(service_unavailable) }                                     @6.1.1
        on address if transit and fatal_request { send clear(service_unavailable) } @3.2.6.2.2
        on address if transit and at_boundary { withdraw_request; pass_through }    @6.1.1
        on address if transit { pass_through }                                      @3.2.6.2.2
        on address if incomplete and final { send clear(address_incomplete) }
            assumed "ND1006 was not available"
        on address if blocked and not dpnss { send clear(subscriber_engaged) }      @5.3.5.1
        on address if accepted and incomplete { tell more_digits; use_isup }        @6.3.2.20.1
        on address if accepted { use_isup }                                         @6.3.1.20.1
        on address if essential and not undecided { send clear(service_unavailable) } @6.3.1.20.3
        on address if incomplete { tell more_digits }                               @6.3.2.20.3
        on address { go_on_plain }                                                  @6.3.1.20.2

        on plain if dpnss and dpnss_usable { use_dpnss }                            @3.2.2.2.10
        on plain if dpnss { send clear(service_unavailable) }                       @3.2.2.2.10.3
        on plain if spare { send clear(number_unobtainable) }
            assumed "ND1006 was not available"
        on plain if platform and basic { use_platform }                             @7.3.1.20
        on plain if operator and not platform { use_operator }                      @3.2.2.1
        on plain if basic { offer }                                                 @5.3.3
        on plain { send clear(service_unavailable) }                                @5.3.9.1
    }
}
