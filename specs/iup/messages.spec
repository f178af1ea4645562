//! IUP messages: those that ND1104 adds, and the base messages that its procedures use.
//!
//! ND1006 defines the base messages and was not available. They rest on vendors' documentation,
//! and cite a clause of ND1104 only where it adds to them.

standard "ND1104:2004/11"

use dpnss
use ss7.isup

/// What to do on receiving a reserved or invalid value that is not read as another.
enum Treatment @3.2.6.2 {
    /// Send CONFUSION, and go on with the call.
    return_confusion
    /// Fail the call and report a fault.
    fail_call
    /// Drop the message, and go on with the call.
    discard_message
    /// Drop all segments of the message, and go on with the call.
    discard_sequence
}

/// A message with its label, as MTP3 carries it.
layout Frame @2.3 example "01 80 00 10 02 03 04 30 00" {
    label    Label
    message  Message
}

/// The ends and the circuit of a message. It can be read even when the message cannot.
layout Label assumed "ND1006 was not available" {
    octets 1..5 low first {
        /// The circuit identification code. MTP3 takes its low four bits to select a link.
        bits 40..29  cic  number
        /// The originating point code.
        bits 28..15  opc  number
        /// The destination point code.
        bits 14..1   dpc  number
    }
}

/// A message from its header on.
messages Message = header(h0: 8 bits, h1: 8 bits) @2.2

/// Initial address.
message IAM = header(h0: 0, h1: 0): InitialAddress assumed "ND1006 was not available"
/// Initial and final address.
message IFAM = header(h0: 0, h1: 1): InitialAddress assumed "ND1006 was not available"
/// Subsequent address.
message SAM = header(h0: 0, h1: 2): SubsequentAddress assumed "ND1006 was not available"
/// Final address.
message FAM = header(h0: 0, h1: 3): SubsequentAddress assumed "ND1006 was not available"
/// Additional set-up information.
message ASUI = header(h0: 1, h1: 4): SetUpInformation assumed "ND1006 was not available"

/// Send N digits.
message SND = header(h0: 2, h1: 2) assumed "ND1006 was not available" {
    octet 1 {
        bits 8..5  spare
        bits 4..1  digits_wanted  1..=15
    }
}

/// Send all digits.
message SAD = header(h0: 2, h1: 3) assumed "ND1006 was not available" {
    spare 1 octet
}

/// Send additional set-up information.
message SASUI = header(h0: 2, h1: 4): SetUpRequest assumed "ND1006 was not available"

/// Address complete.
message ACM = header(h0: 3, h1: 0) assumed "ND1006 was not available" {
    octet 1 {
        bits 8..7  spare
        bits 6..1  called_party_category  CalledPartyCategory
    }
    octet 2 {
        bit  8     spare
        bit  7     charge  flag
        bits 6..1  spare
    }
    octet 3 {
        bit  8     spare
        bit  7     echo_control        flag
        bit  6     spare
        /// 0 if the call met analogue signalling; otherwise the kind of digital path.
        bits 5..2  interworking        number
        bit  1     last_party_release  flag
    }
}

message Congestion = header(h0: 3, h1: 2) assumed "ND1006 was not available"
message TerminalCongestion = header(h0: 3, h1: 3) assumed "ND1006 was not available"

/// Connection not admitted.
message CNA = header(h0: 3, h1: 4) assumed "ND1006 was not available" {
    reason  Reason
    spare   1 octet
}

message RepeatAttempt = header(h0: 3, h1: 5) assumed "ND1006 was not available"
message SubscriberEngaged = header(h0: 3, h1: 6) assumed "ND1006 was not available"
message SubscriberOutOfOrder = header(h0: 3, h1: 7) assumed "ND1006 was not available"
message SubscriberTransferred = header(h0: 3, h1: 8) assumed "ND1006 was not available"

/// Call drop back: release the forward path, and set the call up anew with this information.
message CDB = header(h0: 3, h1: 10) @2.3.7 {
    call_log            CallLogIndicators
    scp                 ScpInformation
    calling_line        CallingLineInformation
    translated_address  TranslatedAddress
}

/// Answer.
message ANS = header(h0: 4, h1: 0) assumed "ND1006 was not available" {
    octet 1 {
        bits 8..5  spare
        bits 4..1  type_of_answer  TypeOfAnswer
    }
}

/// Clear.
message CLR = header(h0: 4, h1: 1) assumed "ND1006 was not available"
/// Re-answer.
message RAN = header(h0: 4, h1: 2) assumed "ND1006 was not available"

/// Release.
message REL = header(h0: 4, h1: 3) assumed "ND1006 was not available" {
    /// Always send it. Older exchanges may leave it out.
    reason  Reason  optional
}

/// Coin and fee check.
message CFC = header(h0: 4, h1: 4) assumed "ND1006 was not available"
/// Operator override.
message OOR = header(h0: 4, h1: 5) assumed "ND1006 was not available"
message Howler = header(h0: 4, h1: 6) assumed "ND1006 was not available"
message ExtendCall = header(h0: 4, h1: 7) assumed "ND1006 was not available"
/// Circuit free.
message CCF = header(h0: 5, h1: 0) assumed "ND1006 was not available"
message Blocking = header(h0: 5, h1: 1) assumed "ND1006 was not available"
message Unblocking = header(h0: 5, h1: 2) assumed "ND1006 was not available"
message BlockingAcknowledgement = header(h0: 5, h1: 3) assumed "ND1006 was not available"
message UnblockingAcknowledgement = header(h0: 5, h1: 4) assumed "ND1006 was not available"
message Overload = header(h0: 5, h1: 5) assumed "ND1006 was not available"

/// Says that a message was not understood.
message CONFUSION = header(h0: 7, h1: 0) assumed "ND1006 was not available" {
    /// 0 says nothing more.
    qualifier  8 bits
}

/// ISDN composite service information: SIM-A, SIM-B or SIM-C.
message SIM = header(h0: 7, h1: 1) assumed "ND1006 was not available" {
    contained    SimContents
    /// The information requested code.
    requested    8 bits
    information  octets
}

/// The information contained code of a SIM.
enum SimContents: 8 bits assumed "ND1006 was not available" {
    0  sim_a
    6  sim_a_6
    _  reserved
}

message SendService = header(h0: 7, h1: 2) assumed "ND1006 was not available"

/// Names the service that a call is for.
message Service = header(h0: 7, h1: 3) @3.2.6.2.5 {
    /// A code that the receiver does not know calls for CONFUSION.
    service_code  8 bits  assumed "ND1006 says which codes are reserved, so the decoder refuses none"
}

/// Additional call information, of any type.
message ACI = header(h0: 7, h1: 4) @2.3.1.8 {
    octet 1 { bits 8..1 kind of contained @2.4.2 }
    /// Type 8 may ask for nothing, the calling line or the caller's identity.
    requested  InformationKind  @2.4.2
    contained  Information
}

/// Operator condition.
message OCM = header(h0: 7, h1: 5) @2.3.21 {
    condition  OperatorCondition
    qualifier  ConditionQualifier
}

/// User-to-user data.
message UUD = header(h0: 7, h1: 6) @2.3.41 {
    reserved 1 octet
    octet 1 @2.4.31 {
        bits 8..7  spare
        bits 6..1  length of data  1..=45  else return_confusion  @3.2.6.2.6
    }
    data  octets  @2.4.31
}

/// Nodal end-to-end data.
message NEED = header(h0: 7, h1: 11) @2.3.20 {
    qualifier  ContentQualifier
    reserved   1 octet
    octet 1 @2.4.21 {
        bits 8..7  spare
        bits 6..1  length of data  1..=45  else return_confusion  @3.2.6.2.3
    }
    data  carries dpnss.Message  @2.4.21
}

/// OSS node to node, for use inside BT's network. Its contents are not published.
message ONN = header(h0: 7, h1: 14): octets @2.3.45

/// Protocol negotiation.
message PNM = header(h0: 8, h1: 1) @2.3.44 {
    octets 1..2 low first @2.4.40 {
        bits 16..2  reserved  @3.2.6.2.13
        /// Asks the preceding node for the enveloped ISUP IAM.
        bit  1      send_isup_iam  flag
    }
}

/// Enveloped ISUP.
message EIM = header(h0: 8, h1: 2) @2.3.42 {
    octets 1..2 low first @2.4.37
        assumed "the figure is lost: the low eight bits of the length are taken to come first"
    {
        bits 16..10  spare
        bits 9..1    length of message  1..=263  else discard_message  @3.2.6.2.10
    }
    message  carries isup.Message  @2.4.37
}

/// Enveloped ISUP, segmented.
message EISM = header(h0: 8, h1: 130) @2.3.43 {
    segmentation  SegmentationInformation
    octet 1 @2.4.39 {
        /// Clause 3.2.6.2.12 drops the message, and 6.3.6.3.9 its whole sequence with it.
        bits 8..1  length of segment  1..=52  else discard_sequence  @6.3.6.3.9
    }
    segment  octets segmented as isup.Message {
        first      segmentation.first
        remaining  segmentation.remaining
    }  @2.4.39
}

/// The body of IAM and IFAM.
layout InitialAddress @2.4.16 example "01 00 03 03 10 0b 20 70 49 06 00 02" {
    octet 1 {
        bit  8     spare
        bit  7     enhanced_diversion      flag
        bits 6..1  calling_party_category  CallingPartyCategory
    }
    octet 2 {
        bit  8  protection         flag
        bit  7  meter_delay_guard  flag
        bit  6  spare
        bit  5  priority_access    flag
        bit  4  interworking       flag
        bit  3  international      flag
        /// The CLI blocking indicator. While it is clear, the number may not be disclosed.
        bit  2  cli_blocking       flag
        bit  1  presence of calling_line
    }
    octets 3..4 low first {
        bits 16..13  interconnect_information    number
        bit  12      network_translated_address  flag
        bit  11      echo_control                flag
        bits 10..8   call_type                   CallType
        bit  7       reserved
        bit  6       long_propagation_delay      flag
            assumed "one source has it in bit 6 and an older one in bit 7"
        bit  5       release_protocol            flag
        bits 4..1    service_handling            ServiceHandlingProtocol
    }
    octet 5 {
        bit  8     presentation_number  flag
        bits 7..5  call_path            CallPath
        /// 0 allows both alternative routing and a retry; 1 to 5 restrict them.
        bits 4..1  routing_control      number
    }
    called_address  CalledAddress
    calling_line    LineIdentity
}

/// The kind of the calling line.
enum CallingPartyCategory: 6 bits assumed "ND1006 was not available" {
    0   unknown
    1   ordinary_residential
    2   ordinary_business
    /// One of three kinds of coin box.
    3   coin_box_3
    4   coin_box_4
    5   coin_box_5
    6   isdn_residential
    7   isdn_business
    8   prepayment_payphone_public
    9   prepayment_payphone_residential
    10  prepayment_payphone_business
    11  service_line
    13  operator_services_operator
    14  amc_operator_nnd_ind
    15  amc_operator_nnd
    _   reserved
}

/// The protocol that a call is to be set up with.
enum ServiceHandlingProtocol: 4 bits @2.4.16 {
    0  basic_telephony
    1  isdn
    2  request_service
    3  nodal_end_to_end_data
    4  in_use_by_etl
    8  enveloped_isup_essential
    _  reserved  assumed "ND1006 may allocate these, so they are kept and not read as 0"
}

/// What kind of call it is.
enum CallType: 3 bits @2.4.16 {
    0  no_information
    1  diverted
    2  forwarded_on_no_reply
    3  forwarded_on_busy_or_not_reachable
    4  vps_virtual_call
    /// Reserved for that use. As it is allocated, it is not read as 0.
    5  vps_real_call
    6  public_network_dpnss_call
    7  reserved  assumed "ND1006 may allocate it, so it is kept and not read as 0"
}

/// The path that a call needs.
enum CallPath: 3 bits @5.2.1.1 {
    0  any_route
    1  digital_path_essential
    2  audio_3_1_khz
    _  reserved  assumed "ND1006 may allocate these, so they are kept and not read as 0"
}

/// Where a call goes.
layout CalledAddress @2.4.9 {
    octet 1 {
        bits 8..6  protocol_request  ProtocolRequest
        bits 5..1  count of digits   0..=20
    }
    digits  bcd digits
}

/// Whether the calling side would like Enveloped ISUP.
///
/// Three of the reserved values have names, as their treatment depends on the node's role.
enum ProtocolRequest: 3 bits @2.4.9 {
    0      not_requested
    1      enveloped_isup_preferred
    2      reserved_2
    3      reserved_3
    4      reserved_4
    5..=7  reserved as not_requested  @3.2.6.2.2
}

/// What a node makes of a protocol request.
enum RequestHandling @3.2.6.2.2 {
    not_requested
    enveloped_isup_preferred
    /// Return CNA with the reason "service unavailable".
    fail_call
}

/// At a node of the incoming network that does not terminate Enveloped ISUP. A value that does not
/// fail the call is passed on.
map request_at_intermediate_node: ProtocolRequest -> RequestHandling @3.2.6.2.2 {
    enveloped_isup_preferred    -> enveloped_isup_preferred
    reserved_2 | reserved_4     -> fail_call
    not_requested | reserved_3  -> not_requested
}

/// At the node of the incoming network that terminates Enveloped ISUP.
map request_at_terminating_node: ProtocolRequest -> RequestHandling @3.2.6.2.2 {
    enveloped_isup_preferred | reserved_2  -> enveloped_isup_preferred
    _                                      -> not_requested
}

/// At the last node before a network without Enveloped ISUP. The PRI goes on as 0.
map request_at_boundary_node: ProtocolRequest -> RequestHandling @6.1.1 {
    reserved_2 | reserved_4  -> fail_call
    _                        -> not_requested
}

/// The body of SAM and FAM.
layout SubsequentAddress assumed "ND1006 was not available" {
    spare 1 octet
    octet 2 {
        bits 8..6  spare
        bits 5..1  count of digits  0..=18
    }
    digits  bcd digits
}

/// The number of a line. One that is absent has no digits.
layout LineIdentity assumed "ND1006 was not available" {
    octet 1 {
        bits 8..5  count of digits
        /// The identity qualifier.
        bit  4     withheld           flag
        bit  3     incomplete         flag
        bits 2..1  nature_of_address  NatureOfAddress
    }
    digits  bcd digits
}

/// How much of a whole number the digits are.
enum NatureOfAddress: 2 bits assumed "ND1006 was not available" {
    0  unspecified  assumed "no source names it; it is sent when there are no digits"
    2  national
    3  international
    _  reserved
}

/// Where a call entered the network, for when the calling number is not known.
layout PartialLineIdentity assumed "ND1006 was not available" {
    /// The type of switch in two digits, the operator in three and the switch in three.
    switch  8 bcd digits
    /// The route and the circuit.
    route   5 octets
}

/// What a SASUI asks for.
enum SetUpRequest: 8 bits assumed "ND1006 was not available" {
    1  calling_line_identity
    _  reserved
}

/// What an ASUI holds.
choice SetUpInformation: 8 bits assumed "ND1006 was not available" {
    1  line_identity:          LineIdentity
    2  partial_line_identity:  PartialLineIdentity
    _  reserved
}

/// Whether an answered call is charged.
enum TypeOfAnswer: 4 bits assumed "ND1006 was not available" {
    0  not_chargeable
    1  chargeable
    _  reserved as chargeable
}

/// Why a call is refused or released.
enum Reason: 8 bits @2.4.34 assumed "ND1006 has all but three of the codes" {
    0   number_unobtainable
    1   address_incomplete
    2   network_termination
    3   service_unavailable
    4   subscriber_incompatible
    5   subscriber_transferred
    7   congestion
    8   subscriber_engaged
    9   subscriber_out_of_service
    10  incoming_calls_barred
    12  network_protective_controls
    13  diverted_call_rejected
    14  selective_barring
    15  telephony_congestion
    16  telephony_engaged
    17  telephony_out_of_service
    18  remote_procedure_error
    19  service_incompatible
    24  facility_not_registered
    30  address_extension_error
    31  no_reply
    32  service_termination
    34  protocol_violation
    36  operator_priority_access
    41  closed_user_group_barred
    45  dte_controlled_not_ready
    46  dte_uncontrolled_not_ready
    47  null
    48  subscriber_call_termination
    53  flow_controlled
    54  out_of_catchment_area
    55  translation_out_of_service
    _   reserved
}

/// What an ACI holds. The code is the information contained code, which settles the ACI's type.
choice Information: 8 bits @2.4.2 {
    /// Type 7: the ACI only asks.
    0   none
    1   calling_line:                LineInformation
    2   called_line:                 LineInformation
    3   partial_calling_line:        PartialLineIdentity
    4   partial_called_line:         PartialLineIdentity
    5   calling_line_with_marks:     LineWithMarks
    6   called_line_with_marks:      LineWithMarks
    7   called_service_marks:        ServiceMarks
    8   originating_facility_marks:  2 octets
    9   terminating_facility_marks:  2 octets
    /// Type 8.
    10  called_line_and_category:    CalledLineAndCategory
    11  last_diverting_line:         LineInformation  @7.3.1.30
        assumed "ND1104 gives no layout, so that of code 1 is taken"
    12  caller_identity:             LineInformation  @7.3.2.20.2
        assumed "ND1104 shows only that it identifies the caller, so the layout of code 1 is taken"
    _   reserved  assumed "ND1006 may allocate these, so they are kept and not read as 0"
}

/// The information of an ACI of type 1.
layout LineInformation assumed "ND1006 was not available" {
    spare 2 octets
    octet 3 {
        bit  8     operator_involved  flag
        bits 7..1  spare
    }
    line  LineIdentity
}

/// The information of an ACI of type 3.
layout LineWithMarks assumed "ND1006 was not available" {
    marks  2 octets
    octet 3 {
        bit  8     operator_involved  flag
        bit  7     spare
        bits 6..1  tariff_group       number
    }
    line  LineIdentity
}

/// The information of an ACI of type 4.
layout ServiceMarks assumed "ND1006 was not available" {
    marks  2 octets
    octet 3 {
        bits 8..7  spare
        bits 6..1  tariff_group  number
    }
}

/// The information of an ACI of type 8, which says whether NEED messages may follow.
layout CalledLineAndCategory @2.3.1.8 example "00 00 81 00" {
    reserved 1 octet
    octet 1 @2.4.6 {
        /// Its meaning is agreed between two operators.
        bits 8..5  interconnect_information  number  @3.2.6.2.1
        bits 4..1  spare
    }
    octet 2 @2.4.6 {
        bit  8     need_available         flag
        bit  7     interworking           flag
        bits 6..1  called_party_category  CalledPartyCategory
    }
    line  LineIdentity
}

/// The kind of the called line.
enum CalledPartyCategory: 6 bits @2.4.6 {
    0        unknown
    1        ordinary_residential
    2        ordinary_business
    3        pay_on_answer_coin_box
    4        administration_diverted_ordinary
    5        administration_diverted_payphone
    6        isdn_residential
    7        isdn_business
    8        prepayment_payphone_public
    9        prepayment_payphone_residential
    10       prepayment_payphone_business
    11       service_line
    12       centrex
    13       operator_services_operator
    14       amc_operator_nnd_ind
    15       amc_operator_nnd
    16       dpnss
    17..=63  reserved as unknown  @3.2.6.2
}

/// What the data of a NEED is.
enum ContentQualifier: 8 bits @2.4.20 {
    0        no_information
    1        dpnss_real_call
    2        dpnss_virtual_call
    3..=255  reserved as no_information  @3.2.6.2
}

/// What an operator has done.
enum OperatorCondition: 8 bits @2.4.22 {
    0        operator_answer
    1        operator_in_circuit
    2        operator_out_of_circuit
    3        operator_recall
    4        operator_relinquish
    5        subscriber_clear
    6..=255  reserved else return_confusion  @3.2.6.2.4
}

/// Whether an operator has split the speech path.
enum ConditionQualifier: 8 bits @2.4.22 {
    0        no_information
    1        path_split
    2        path_not_split
    3..=255  reserved else return_confusion  @3.2.6.2.4
}

/// The calling line in a CDB.
choice CallingLineInformation: 8 bits @2.4.32 {
    0        none
    1        full:     LineIdentity
    2        partial:  PartialLineIdentity
    3..=255  reserved else fail_call  @3.2.6.2.7
}

/// Whether and how a dropped-back call is logged.
layout CallLogIndicators @2.4.33 {
    octet 1 {
        bits 8..6  spare
        /// Whether to ask for the calling number, for the record.
        bit  5     request_cli  flag  assumed "the figure is lost: it is one of bits 8 to 5"
        bits 4..1  call_log     CallLog
    }
}

/// When a call is logged.
enum CallLog: 4 bits @2.4.33 {
    0       not_required
    1       if_answered
    2       unconditionally
    3..=15  reserved as not_required  @3.2.6.2
}

/// What the service control point says about a dropped-back call.
layout ScpInformation @2.4.34 {
    octet 1 { bits 8..1 kind of information }
    octet 2 { bits 8..1 length of information  0..=9  else fail_call  @3.2.6.2.8 }
    information  ScpContents  else fail_call
        assumed "ND1104 has no rule for a length that does not suit the indicator, so it counts as invalid"
}

/// The information of a service control point. The code is its indicator.
choice ScpContents: 8 bits @2.4.34 {
    0    no_information
    1    reason_for_termination:  Termination
    /// In use by BT.
    128  number_portability:      octets
    _    reserved else fail_call  @3.2.6.2.8
}

/// Why a dropped-back call ends.
layout Termination @2.4.34 {
    reason   Reason
    /// The length allows for more octets, though none is defined. Send none.
    surplus  octets
}

/// The new called number of a dropped-back call. One that has failed has no digits.
layout TranslatedAddress @2.4.35 {
    octet 1 {
        bits 8..6  spare
        bits 5..1  count of digits  0..=20  else fail_call  @3.2.6.2.9
    }
    digits  bcd decimal digits  else fail_call  @3.2.6.2.9
}

/// Where a segment stands in its sequence.
layout SegmentationInformation @2.4.38 {
    octet 1 {
        bit  8     first      flag
        bits 7..5  spare
        /// How many segments follow this one.
        bits 4..1  remaining  0..=5  else discard_sequence  @3.2.6.2.11
    }
}
