//! Enveloped ISUP: the nodes where it begins and ends, and those between them.

standard "ND1104:2004/11"

use signals
use timers

/// How many PNMs the outgoing network answers on one call.
limit Negotiations @6.3.1.50.7 { range 5..=255  default 5 }

/// The called party number of an enveloped IAM. The digits travel in IUP.
layout UnusedCalledNumber @6.2.2 example "03 90 00" {
    octet 1 {
        bit  8     odd = 0
        bits 7..1  nature_of_address = 3
    }
    octet 2 {
        bit  8     internal_number_barred = 1
        bits 7..5  numbering_plan = 1
        bits 4..1  spare
    }
    octet 3 { bits 8..1 address_signals = 0 }
}

/// The parameters of UK ISUP that Enveloped ISUP writes.
enum NationalParameter: 8 bits @6.3.1.40.1 assumed "UK ISUP gives the code and was not available" {
    0xFE  national_forward_call_indicators
    _     reserved
}

/// What UK ISUP carries of the indicators of an IUP IAM.
layout NationalForwardCallIndicators @6.3.1.40.1
    assumed "UK ISUP was not available, so the bits are in the order in which ND1104 names them"
{
    octet 1 {
        bits 8..5  others                      number
        bit  4     protection                  flag
        bit  3     priority_access             flag
        bit  2     network_translated_address  flag
        /// While it is clear, the number may not be disclosed.
        bit  1     cli_blocking                flag
    }
    further  8 bits
}

/// One call at the node where Enveloped ISUP is originated or terminated.
///
/// Once a call has reverted to plain IUP this machine is idle, and the Bearer discards Group 8
/// messages (6.3.4.3.1.5, 6.3.4.3.2.5).
machine EnvelopedIsup: Signal, Sent @6.3 {
    /// The SHP is 8.
    guard essential
    /// The route leads to a network that has Enveloped ISUP.
    guard route_envelopes
    /// As many PNMs have been answered as may be.
    guard asked_enough
    /// The whole number has come.
    guard complete
    /// The digits so far lead to where Enveloped ISUP is not terminated.
    guard declined
    /// Ring Back When Free keeps the line from other calls.
    guard blocked
    /// The ACI asks for what an INR can.
    guard maps_to_inr
    /// A parameter of the INF has an ACI of its own.
    guard maps_to_aci
    /// More than one has.
    guard maps_to_several
    /// This node has sent an ACI of type 7, and has no answer yet.
    guard aci_awaited
    /// The ISUP message is an SGM.
    guard sgm
    /// The user's message is a SIM-A.
    guard sim_a
    /// The user's message is an ACI or a CONFUSION.
    guard information
    /// The message is an ASUI.
    guard asui
    /// Sets the PRI to 1.
    action request_enveloping
    /// Tells the user that the call goes on as plain IUP.
    action report_reversion
    /// Gives the call to the machine Admission again.
    action analyse_anew
    /// Keeps the ISUP IAM, until the number is complete.
    action keep_iam
    /// Keeps the SGM, to follow the IAM wherever that goes.
    action keep_sgm
    /// Tells the user that the call cannot do this.
    action refuse
    /// Hands the user the ISUP message, without the parameters of 6.3.3.2.
    action deliver
    /// Hands the user a REL with the cause that ND1008 gives for the reason.
    action deliver_release
    /// Hands the user a REL with the cause for "service unavailable".
    action deliver_unavailable
    /// Hands the user the IAM with its digits, and then any SGM.
    action deliver_iam
    /// Hands the user the INR that ND1008 gives for the ACI.
    action deliver_inr
    /// The user's ISUP message, the kept IAM and SGM, or a REL, by the machine Segmentation.
    signal EIM, EIM(IAM), EIM(REL)
    /// One for each parameter of the INF that has an ACI.
    signal ACI

    /// There is no enveloping.
    state Idle {
        on setup if route_envelopes -> AwaitingPnm { request_enveloping; tell setup } @6.3.1.10
        on setup if essential { refuse }                                            @6.1.1
        on setup { report_reversion; tell setup }                                   @6.1.1
        on admitted -> AwaitingIam { send PNM }                                     @6.3.1.20.1
    }

    /// The outgoing network has asked for Enveloped ISUP. The Bearer discards any EIM.
    state AwaitingPnm {
        on PNM -> AwaitingAcm { send EIM(IAM); tell progress }                      @6.3.1.30.1
        on send_REL -> Idle { tell release }                                        @6.3.1.30.6
        on send_EIM if sgm { keep_sgm }                                             @6.3.6.1.5
        on send_EIM { refuse }                                                      @6.3.1.30
    }
    /// It has sent the ISUP IAM.
    state AwaitingAcm {
        on EIM-ACM -> AwaitingAnm { tell enveloped_ACM; deliver }                   @6.3.1.50.1
        on EIM-CON -> Active { tell as_if_ANS; deliver }                            @6.3.1.50.2
        on EIM-REL -> Idle { deliver; tell CNA }                                    @6.3.1.50.3
        on PNM if asked_enough { send clear(network_termination) }                  @6.3.1.50.7
        on PNM { send EIM(IAM); tell progress }                                     @6.3.4.3.1.3
    }
    /// It has the ISUP ACM.
    state AwaitingAnm {
        on EIM-ANM -> Active { tell as_if_ANS; deliver }                            @6.3.1.70.1
    }

    /// The incoming network has sent its PNM.
    state AwaitingIam {
        entry { start TO-14 }
        exit  { stop TO-14 }
        on EIM-IAM if not complete -> AwaitingDigits { keep_iam }                   @6.3.2.40
        on EIM-IAM if blocked -> Idle { send clear(subscriber_engaged) }            @5.3.5.1
        on EIM-IAM -> Offered { keep_iam; deliver_iam }                             @6.3.1.40.1
        /// So also 6.3.2.40.9, if the SHP is 8.
        on SAM | FAM if declined -> Idle { analyse_anew }                           @6.3.2.40.8
        on SAM | FAM {}                                                             @6.3.2.40.3
        on TO-14 -> Idle { send clear(network_termination) }                        @6.3.1.40.3
    }
    /// It has the ISUP IAM, but not the whole number.
    state AwaitingDigits {
        on SAM | FAM if declined -> Idle { analyse_anew }                           @6.3.2.40.8
        on SAM | FAM if not complete {}                                             @6.3.2.40
        on EIM if sgm { keep_sgm }                                                  @6.3.6.1.5
        on EIM {}                                                                   @6.3.2.40.10
        on SAM | FAM if blocked -> Idle { send clear(subscriber_engaged) }          @5.3.5.1
        on SAM | FAM -> Offered { deliver_iam }                                     @6.3.2.40.6
    }
    /// Its user has the ISUP IAM.
    state Offered {
        on send_ACM -> Alerting { send EIM; tell enveloped_ACM }                    @6.3.1.40.1.1
        on send_CON -> Active { send EIM; tell as_if_ANS }                          @6.3.1.40.1.2
        on release -> Idle { tell release }                                         @6.3.1.40.1.5
        on alert | answer if essential { refuse }                                   @6.1.2
        on alert -> Idle { tell alert }                                             @6.1.2
        on answer -> Idle { tell answer }                                           @6.1.2
        on send_other if sim_a and essential { refuse }                             @6.1.2
        on send_other if sim_a -> Idle { tell send_other }                          @6.3.4.3.2.5
        on send_other { tell send_other }                                           @6.1.2
    }
    /// It has sent the ISUP ACM.
    state Alerting {
        on send_ANM -> Active { send EIM; tell as_if_ANS }                          @6.3.1.60.1
    }

    /// The call is answered. The rows of 6.3.1.80 and 6.3.1.90 are the same.
    state Active

    group Reversible: AwaitingPnm | AwaitingAcm {
        on ACM | SIM-A if essential
            -> Idle { deliver_unavailable; send clear(network_termination) }        @6.3.4.3.1.6
        on ACM -> Idle { report_reversion; tell ACM }                               @6.3.1.30.3
        on SIM-A -> Idle { report_reversion; tell SIM-A }                           @6.3.1.50.9
        on release -> Idle { tell release }                                         @6.3.1.50.6.1
    }
    group Invited: AwaitingIam | AwaitingDigits | Offered {
        on SIM-A | confusing_value | fatal_value {}                                 @6.3.4.3.2.3
        on other_message if not asui {}                                             @6.3.4.3.2.3
        on other_message { tell other_message }                                     @6.3.4.3.2.3
    }
    group Established: AwaitingAnm | Alerting | Active {
        /// So also 6.3.4.3.2.4. The Bearer has no row for the other messages by now.
        on other_message | SIM-A | ANS | confusing_value | fatal_value {}           @6.3.4.3.1.7
        on send_other if information { tell send_other }                            @6.1.2
        on alert | answer | send_other { refuse }                                   @6.1.2
        on release -> Idle { send EIM(REL); tell as_if_released }                   @6.3.1.70.5
    }
    group Enveloping: AwaitingAcm | AwaitingAnm | Offered | Alerting | Active {
        on EIM | EIM-ACM | EIM-CON | EIM-ANM { deliver }                            @6.3.1.80.2
        on send_EIM { send EIM }                                                    @6.3.1.80.3
        on send_REL -> Idle { send EIM; tell as_if_released }                       @6.3.1.80.4
        on send_INF if maps_to_several { send EIM; send CONFUSION }                 @6.3.5.2.2
        on send_INF if maps_to_aci { send EIM; send ACI }                           @6.3.5.2.2
        on send_INF { send EIM }                                                    @6.3.5.2.2
        on ACI-7 if maps_to_inr { deliver_inr }                                     @6.3.5.3.2
        on ACI-7 { send CONFUSION }                                                 @6.1.2
        on ACI | ACI-8 | CONFUSION if aci_awaited { tell ACI }                      @6.3.5.3.4
        on ACI | ACI-8 | CONFUSION {}                                               @6.3.5.3.4
    }
    group Agreed: AwaitingAcm | AwaitingAnm | AwaitingIam | AwaitingDigits | Offered | Alerting
        | Active
    {
        on EIM-REL -> Idle { deliver; tell REL }                                    @6.3.1.80.1
        on EIM-fatal -> Idle { deliver_release; send EIM(REL); tell as_if_released } @6.3.3.1.1
        on EIM-unused {}                                                            @6.3.3.1.2
    }
    group InUse: AwaitingPnm | AwaitingAcm | AwaitingAnm | AwaitingIam | AwaitingDigits | Offered
        | Alerting | Active
    {
        /// By an IUP REL, CNA, Congestion or CDB, or by a timer of the Bearer.
        on ended -> Idle { deliver_release }                                        @6.3.1.80.5
    }
}

/// One of the two circuits of a call that this node passes on.
///
/// Digits and release go link by link. An EISM sequence is put together, and cut anew for the next
/// link.
machine IntermediateNode: Signal, Sent @6.3.3.1.3 {
    /// The onward route has a free circuit, and the node has room for the call.
    guard circuit_free
    /// The call goes on to a network without Enveloped ISUP.
    guard at_boundary
    /// Sends the message on the other circuit.
    action pass_on
    /// Takes a circuit of the onward route, and gives its machine "setup".
    action seize_other
    /// Gives the other circuit the digits at hand, and "digits".
    action pass_digits
    /// Gives the other circuit "as_if_ACM", "as_if_ANS" or "as_if_released".
    action other_alerts, other_answers, other_released
    /// Gives the other circuit "release".
    action release_other

    /// The circuit is joined to no other.
    state Idle {
        on admitted if circuit_free -> Incoming { seize_other; tell more_digits }   @6.3.3.1.3.2
        on admitted { send clear(congestion) }     assumed "ND1006 was not available"
        on setup -> Outgoing { tell setup }                                         @6.3.3.1.3.2
    }
    /// The circuit faces the caller.
    state Incoming {
        entry { start X-TRANSIT }
        exit  { stop X-TRANSIT }
        on X-TRANSIT -> Idle { release_other; tell release }
            assumed "no user here would clear a call that both neighbours have forgotten"
        on SAM | FAM { pass_digits }               assumed "ND1006 was not available"
    }
    /// The circuit faces the called user, and has had no ACM.
    state Outgoing {
        on PNM if not at_boundary { pass_on; tell progress }                        @6.3.3.1.3.2
        on EIM-ACM | EIM-CON | EIM-REL if at_boundary {}                            @6.1.1
        on ACM | EIM-ACM -> Through { pass_on; tell ACM; other_alerts }             @6.3.3.1.3.2
        on EIM-CON -> Through { pass_on; tell as_if_ANS; other_answers }            @6.3.3.1.3.2
        /// The sender takes it for a CNA (6.3.1.40.1.3).
        on EIM-REL | CDB -> Idle { pass_on; other_released; tell CNA }              @6.3.3.1.3.2
            assumed "the clause does not mention CDB"
    }
    /// It has had one.
    state Through {
        on EIM-ANM if at_boundary {}                                                @6.1.1
        on ANS | EIM-ANM { pass_on; tell ANS; other_answers }                       @6.3.3.1.3.2
    }

    group Joined: Incoming | Outgoing | Through {
        on PNM | PNM-empty | EIM | EIM-IAM | EIM-ACM | EIM-CON | EIM-ANM | EIM-REL | EIM-fatal
            | EIM-unused if at_boundary {}                                          @6.1.1
        on EIM-REL -> Idle { pass_on; other_released; tell REL }                    @6.3.3.1.3.2
        on PNM | PNM-empty | EIM | EIM-IAM | EIM-ACM | EIM-CON | EIM-ANM | EIM-fatal | EIM-unused
            { pass_on }                                                             @6.3.3.1.3.2
        on ACI | ACI-7 | ACI-8 | CONFUSION | SASUI | SIM-A | OCM | SendService | Service
            | other_message | NEED | NEED-ISRM | NEED-NAM | NEED-CCM | NEED-CRM { pass_on }
            assumed "3.2.5 defines no transit procedures"
        /// Only the end nodes read the data of a NEED.
        on unreadable { pass_on }                                                   @2.3.20
        on as_if_released -> Idle { tell as_if_released }                           @6.3.3.1.3.2
        on release -> Idle { tell release }        assumed "ND1006 was not available"
        on ended -> Idle { release_other }         assumed "ND1006 was not available"
    }
}
