//! What the machines of one circuit hear and tell each other.
//!
//! A call has a Bearer, and may have one protocol on top of it. A word goes to that protocol if its
//! state has a row for it, and else to the Bearer. What the protocol tells, the Bearer hears: so
//! "tell REL" is the standard's "as though a REL had been received". In a protocol's rows,
//! "send clear(reason)" has the Bearer release the call, by CNA or REL as its state requires.

standard "ND1104:2004/11"

use dpnss
use exclusions
use messages as iup
use ss7.isup

/// A message received, a wish of the call's user, or news from another machine.
vocabulary Signal {
    IAM  IFAM  SAM  FAM  SND  SAD  SASUI  ACM  SIM-A  ANS  REL  CCF  CDB  OCM  CONFUSION
    SendService  Service
    /// A CNA, or a message that stands for one with a certain reason.
    CNA
    /// Congestion, Terminal Congestion or Repeat Attempt.
    Congestion
    /// An ACI that only asks.
    ACI-7
    /// An ACI that says whether NEED messages may follow.
    ACI-8
    /// Any other ACI.
    ACI
    /// An ASUI, or a message of call supervision that ND1104 leaves to ND1006.
    other_message

    NEED-ISRM  NEED-NAM  NEED-CCM  NEED-CRM
    /// A NEED with any other DPNSS message.
    NEED

    /// A PNM that asks for the ISUP IAM.
    PNM
    /// A PNM that asks for nothing.
    PNM-empty
    EIM-IAM  EIM-ACM  EIM-CON  EIM-ANM  EIM-REL
    /// An EIM whose message calls for release: RLC.
    EIM-fatal  @6.3.3.1
    /// An EIM whose message Enveloped ISUP does not use, or cannot be read.
    EIM-unused  @6.3.3.1
    /// An EIM with any other ISUP message.
    EIM

    /// A message with a value that calls for CONFUSION.
    confusing_value  @3.2.6.2
    /// A message with a value that fails the call.
    fatal_value  @3.2.6.2
    /// Any other message that cannot be read.
    unreadable  @3.2.6.2

    /// The user makes a call.
    setup
    /// The user has dialled more.
    digits
    /// The called user is being rung.
    alert
    /// The called user answers.
    answer
    /// The user clears, with the reason at hand.
    release
    /// The user has a message of ND1006 to send.
    send_other
    send_OCM  send_NAM  send_CCM  send_CRM
    /// The user has any other DPNSS message to send.
    send_NEED
    send_ACM  send_CON  send_ANM  send_REL  send_INF
    /// The user has any other ISUP message to send.
    send_EIM
    /// The service has no more use for DPNSS on this call.
    simple_call

    /// Digits have come, and are to be analysed.
    address
    /// The analysis needs more digits.
    more_digits
    /// An incoming call is given to this protocol.
    admitted
    /// The set-up is getting on.
    progress
    /// An enveloped ACM has gone or come. From here ISUP waits for the answer.
    enveloped_ACM
    /// The call goes on as if an ACM had been sent.
    as_if_ACM
    /// The call goes on as if an ANS had gone or come.
    as_if_ANS
    /// The call goes on as if a CNA or REL had been sent.
    as_if_released
    /// The call is over, though its circuit may not be free yet.
    ended
    /// The route can send nothing any more.
    link_lost
}

/// The word for each message that comes in. The others concern no call.
signals Heard: iup.Message as Signal {
    IAM = IAM    IFAM = IFAM    SAM = SAM    FAM = FAM
    SND = SND    SAD = SAD      SASUI = SASUI
    ACM = ACM    ANS = ANS      REL = REL    CCF = CCF    CDB = CDB
    OCM = OCM    CONFUSION = CONFUSION       SendService = SendService    Service = Service

    SIM-A      = SIM { contained: sim_a } | SIM { contained: sim_a_6 }
    CNA        = CNA | SubscriberEngaged | SubscriberOutOfOrder | SubscriberTransferred
    Congestion = Congestion | TerminalCongestion | RepeatAttempt

    ACI-7 = ACI { contained: none }
    ACI-8 = ACI { contained: called_line_and_category }
    ACI   = ACI

    NEED-ISRM  = NEED { data: ISRM-C }
    NEED-NAM   = NEED { data: NAM }
    NEED-CCM   = NEED { data: CCM }
    NEED-CRM   = NEED { data: CRM }
    NEED       = NEED { data: any }
    unreadable = NEED

    PNM       = PNM { send_isup_iam: true }
    PNM-empty = PNM

    EIM-fatal  = EIM { message: mapped exclusions.message_handling = release_call } @6.3.3.1
    EIM-IAM    = EIM { message: IAM }
    EIM-ACM    = EIM { message: ACM }
    EIM-CON    = EIM { message: CON }
    EIM-ANM    = EIM { message: ANM }
    EIM-REL    = EIM { message: REL }
    EIM        = EIM { message: mapped exclusions.message_handling = used }
    EIM-unused = EIM                                                                @6.3.3.1

    other_message =
        ASUI | SIM | UUD | ONN | CLR | RAN | CFC | OOR | Howler | ExtendCall | unknown
}

/// The word for a message that does not decode. Any other treatment makes it "unreadable".
signals Faults: iup.Treatment as Signal @3.2.6.2 {
    confusing_value = return_confusion
    fatal_value     = fail_call
}

/// The word for a message of ND1006 that the user gives. Only "send_other" is sent.
signals ToSend: iup.Message as Signal {
    ACI-8      = ACI { contained: called_line_and_category }
    send_other = ACI | CONFUSION | SASUI
               | ASUI | SIM | UUD | ONN | CLR | RAN | CFC | OOR | Howler | ExtendCall | unknown
}

/// The word for an ISUP message that the user gives. "EIM-unused" is not sent.
signals ToEnvelop: isup.Message as Signal @6.3.3.1 {
    /// The IAM is given as the call is made.
    EIM-unused = IAM
    send_ACM   = ACM
    send_CON   = CON
    send_ANM   = ANM
    send_REL   = REL
    send_INF   = INF
    send_EIM   = mapped exclusions.message_handling = used
}

/// The word for a DPNSS message that the user gives.
signals ToCarry: dpnss.Message as Signal @3.2.2.2 {
    send_NAM  = NAM
    send_CCM  = CCM
    send_CRM  = CRM
    send_NEED = any
}

/// Where the reason for the end of a call comes from.
enum Ending {
    /// The message gives it.
    stated
    /// The map "implied_reason" gives it.
    implied
}

/// The messages that end a call.
signals Endings: iup.Message as Ending {
    stated  = CNA { reason: ?reason }
            | REL { reason: ?reason }
            | CDB { scp: { information: reason_for_termination { reason: ?reason } } }
    implied = Congestion | TerminalCongestion | RepeatAttempt | EIM { message: REL }
            | SubscriberEngaged | SubscriberOutOfOrder | SubscriberTransferred
}

/// What the machines of a circuit send.
signals Sent: iup.Message {
    send IAM  = IAM(?initial_address)
    send IFAM = IFAM(?initial_address)
    send SAM  = SAM { digits: ?unsent_digits }
    send FAM  = FAM { digits: ?unsent_digits }
    send SAD  = SAD
    send ASUI = ASUI(line_identity(?identity))
    send ACM  = ACM { charge: true }
    send ANS  = ANS { type_of_answer: chargeable }
    send CCF  = CCF

    send CNA                      = CNA { reason: ?reason }
    send CNA(congestion)          = CNA { reason: congestion }
    send CNA(network_termination) = CNA { reason: network_termination }
    send REL                      = REL { reason: ?final_reason }
    send REL(network_termination) = REL { reason: network_termination }

    /// A protocol's CNA goes to the Bearer, which releases the call for its reason.
    send clear(address_incomplete)  = CNA { reason: address_incomplete }
    send clear(congestion)          = CNA { reason: congestion }
    send clear(network_termination) = CNA { reason: network_termination }
    send clear(number_unobtainable) = CNA { reason: number_unobtainable }
    send clear(service_termination) = CNA { reason: service_termination }
    send clear(service_unavailable) = CNA { reason: service_unavailable }
    send clear(subscriber_engaged)  = CNA { reason: subscriber_engaged }

    send CONFUSION = CONFUSION { qualifier: 0 }
    /// It holds the identity that was asked for.
    send ACI-1 = ACI { requested: none, contained: calling_line { line: ?calling_line } }
               | ACI { requested: none, contained: caller_identity { line: ?caller_identity } }
               | ACI { requested: none, contained: last_diverting_line { line: ?diverting_line } }
    send ACI-7     = ACI { requested: calling_line, contained: none }
    send ACI-7(calling_line)        = ACI { requested: calling_line, contained: none }
    send ACI-7(caller_identity)     = ACI { requested: caller_identity, contained: none }
    send ACI-7(last_diverting_line) = ACI { requested: last_diverting_line, contained: none }
    /// The called line is left out, as its user may not want it known.
    send ACI-8 =
        ACI { requested: none, contained: called_line_and_category { need_available: true } }

    send NEED         = NEED { qualifier: ?qualifier, data: ?carried }
    send NEED(ISRM)   = NEED { qualifier: ?qualifier, data: ?isrm }
    send NEED(CRM SU) = NEED { qualifier: ?qualifier, data: CRM { clearing_cause: SU } }
    send NEED(CRM BY) = NEED { qualifier: ?qualifier, data: CRM { clearing_cause: BY } }
    send NEED(CRM CT) = NEED { qualifier: ?qualifier, data: CRM { clearing_cause: CT } }

    send SendService = SendService
    send Service     = Service { service_code: ?service_code }
    send OCM         = OCM(?condition)
    send PNM         = PNM { send_isup_iam: true }
}

/// The parts of an ISUP message that is too long for one EIM.
signals Segments: iup.Message @6.3.6 {
    first_segment =
        EISM { segmentation: { first: true, remaining: ?remaining }, segment: ?segment }
    next_segment =
        EISM { segmentation: { first: false, remaining: ?remaining }, segment: ?segment }
}
