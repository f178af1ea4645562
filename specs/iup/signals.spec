//! What the machines of one circuit hear and tell each other.
//!
//! A call has a Bearer, and may have one protocol on top of it. A word goes to that protocol if its
//! state has a row for it, and else to the Bearer. What the protocol tells, the Bearer hears: so
//! "tell REL" is the standard's "as though a REL had been received". In a protocol's rows,
//! "send clear(reason)" has the Bearer release the call, by CNA or REL as its state requires.

standard "ND1104:2004/11"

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
