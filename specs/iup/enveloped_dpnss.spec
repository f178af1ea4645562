//! The Enveloped DPNSS protocol, and the protocol between operators.

standard "ND1104:2004/11"

use signals

/// DPNSS messages on a bearer call, at either end.
machine EnvelopedDpnss: Signal, Sent @3.2.2.2 {
    /// The call came without a calling line, and the network's option is to ask for it.
    guard wants_identity
    /// The ACI says that NEED messages may follow.
    guard need_available
    /// The ISRM is for Ring Back When Free or voice messaging.
    guard known_service
    /// The host runs other DPNSS services for the called line.
    guard host_service
    /// Ring Back When Free keeps the line from other calls.
    guard blocked
    /// The call is for signalling alone, so no user would clear it.
    guard virtual_call
    /// Tells the user that the call is in no state for this.
    action refuse
    /// Keeps the calling line, if the message at hand gives it.
    action keep_identity
    /// Gives the call and its ISRM to Ring Back When Free or to voice messaging.
    action hand_to_service
    /// Offers the call to the host.
    action offer
    /// Gives the DPNSS message to the call's service, or to the host.
    action deliver
    /// Tells the call's service that the call has ended with CRM(CT), or without a CRM.
    action report_clearing, report_failure

    /// There is no call.
    state Idle {
        on setup -> AwaitingAci { tell setup }                                      @5.3.2.1.1
        on admitted if wants_identity -> AwaitingIdentity { send ACI-7 }            @3.2.2.2.10.1
        on admitted -> AwaitingIsrm { send ACI-8 }                                  @3.2.2.2.10.2
    }

    /// The outgoing network waits for leave to send its ISRM.
    state AwaitingAci {
        on ACI-8 if need_available -> Requested { send NEED(ISRM); tell progress }  @3.2.2.2.20
        on ACI-8 { send clear(service_unavailable) }                                @5.3.9.1
            assumed "ND1104 has no rule for an ACI that withholds NEED transfer"
        on ACM | ANS { send clear(network_termination) }                            @3.2.2.2.20.1
    }
    /// It has sent the ISRM, and has no ACM.
    state Requested {
        on send_NEED { send NEED; tell progress }                                   @3.2.2.2.40
        on ACM -> Proceeding { tell ACM }                                           @3.2.2.2.80
    }
    /// It has the ACM.
    state Proceeding {
        on NEED-CCM -> Connected { deliver }                                        @3.2.2.2.120
        on ANS if not virtual_call -> Simple { tell ANS }                           @3.2.2.2.90
    }

    /// The incoming network has asked for the calling line.
    state AwaitingIdentity {
        on ACI | CONFUSION -> AwaitingIsrm { keep_identity; send ACI-8 }            @3.2.2.2.10.1
    }
    /// It waits to learn the service.
    state AwaitingIsrm {
        on NEED-ISRM if known_service -> Offered { hand_to_service }                @3.2.2.2.30
        on NEED-ISRM if not host_service
            -> Idle { send NEED(CRM SU); send clear(service_unavailable) }          @5.3.9.1
            assumed "the clause gives the CNA, but no CRM"
        on NEED-ISRM if blocked
            -> Idle { send NEED(CRM BY); send clear(subscriber_engaged) }           @5.3.5.1
            assumed "the clause gives the CNA, but no CRM"
        on NEED-ISRM -> Offered { offer; deliver }                                  @3.2.2.2.30
    }
    /// The service has the ISRM, and has sent no NAM.
    state Offered {
        on send_NAM -> Acknowledged { send NEED; tell alert }                       @3.2.2.2.60
        on alert | answer { refuse }                                                @3.2.2.2.40
    }
    /// The NAM and the ACM have been sent.
    state Acknowledged {
        on send_CCM -> Connected { send NEED; tell answer }                         @3.2.2.2.110
        on answer -> Simple { tell answer }                                         @3.2.2.2.90
    }

    /// A CCM has passed, and DPNSS messages may go on.
    state Connected {
        on ANS if not virtual_call { tell ANS }                                     @3.2.2.2.130
    }
    /// The call goes on without DPNSS messages.
    state Simple

    group Answerable: Proceeding | Connected {
        on ANS { send clear(network_termination) }                                  @5.3.2.2.1
            assumed "ND1104 ends a virtual call with CRM and CNA, and has no rule for its answer"
    }
    group Silent: AwaitingAci | Simple {
        on send_CRM -> Idle { tell release }                                        @5.3.2.2.3
    }
    group Open: Requested | Proceeding | Offered | Acknowledged | Connected {
        on NEED | NEED-NAM | NEED-CCM { deliver }                                   @3.2.2.2.40
        on send_NEED { send NEED }                                                  @3.2.2.2.90
        on send_CRM -> Idle { send NEED; tell release }                             @5.3.2.2
        on release -> Idle { send NEED(CRM CT); report_clearing; tell release }     @5.2.6
        /// The sender's CNA or REL follows.
        on NEED-CRM -> Idle { deliver; tell as_if_released }                        @5.3.2.2
        on simple_call -> Simple                                                    @5.3.6.6
    }
    group InUse: AwaitingAci | Requested | Proceeding | AwaitingIdentity | AwaitingIsrm | Offered
        | Acknowledged | Connected | Simple
    {
        on ended -> Idle { report_failure }                                         @5.3.8
    }
}

/// A call between the operators of two networks, at either end.
machine OperatorCall: Signal, Sent @3.2.2.1 {
    /// The host has a service with this code.
    guard known_service
    /// Offers the call to the host.
    action offer
    /// Gives the OCM to the host.
    action report_condition

    /// There is no call.
    state Idle {
        on setup -> AwaitingQuestion { tell setup }                                 @3.2.2.1
        on admitted -> AwaitingService { send SendService }
            assumed "ND1006 has the negotiation and was not available"
    }
    /// The outgoing network waits to be asked for the service.
    state AwaitingQuestion {
        on SendService -> Negotiated { send Service; tell progress }
            assumed "ND1006 has the negotiation and was not available"
    }
    /// It has named the service.
    state Negotiated {
        on ACM -> Established { tell ACM }                                          @3.2.2.1.20
        on CONFUSION -> Idle { send clear(service_unavailable) }
            assumed "ND1006 has the negotiation and was not available"
    }
    /// The incoming network has asked for the service.
    state AwaitingService {
        on Service if known_service -> Offered { offer }                            @3.2.2.1
        on Service { send CONFUSION }                                               @3.2.6.2.5
    }
    /// Its operator has been offered the call.
    state Offered {
        on alert -> Established { tell alert }                                      @3.2.2.1.10
        on answer -> Established { tell answer }                                    @3.2.2.1.30
    }
    /// The ACM has passed. Conditions go either way, before and after the answer.
    state Established {
        on OCM { report_condition }                                                 @3.2.2.1.30
        on send_OCM { send OCM }                                                    @3.2.2.1.60
    }

    group InUse: AwaitingQuestion | Negotiated | AwaitingService | Offered | Established {
        on ended -> Idle                                                            @3.2.2.1.80
    }
}
