//! The ISUP messages and parameters that call completion and Enveloped ISUP use.

standard "ITU-T Q.763"
    assumed "some codes and clause numbers are from memory, without the text; tshark confirms the messages of a call and the places of the indicators, but not every listed code, and no clause"

use dss1.q931

/// A message with its circuit, as MTP3 and M3UA carry it.
layout CircuitMessage @1 example "01 00 0c 02 00 03 84 91 01" {
    circuit  Circuit
    message  Message
}

/// The circuit that a message is about. It can be read even when the message cannot.
layout Circuit @1.2 {
    octets 1..2 low first {
        bits 16..13  spare
        /// The circuit identification code.
        bits 12..1   cic  number
    }
}

/// A message from its type code on.
messages Message = header(type: 8 bits) @1.3

/// Initial address.
message IAM = header(type: 0x01) @4 {
    nature_of_connection             NatureOfConnection
    forward_call_indicators          ForwardCallIndicators
    calling_party_category           CallingPartyCategory
    transmission_medium_requirement  TransmissionMedium
    pointers {
        called_party_number  CalledPartyNumber
        parameters           list of Parameter until 0x00
    }
}

/// Subsequent address.
message SAM = header(type: 0x02) @4 {
    pointers {
        subsequent_number  SubsequentNumber
        parameters         list of Parameter until 0x00
    }
}

/// Information request.
message INR = header(type: 0x03) @4 {
    information_request_indicators  InformationRequestIndicators
    pointers { parameters list of Parameter until 0x00 }
}

/// Information.
message INF = header(type: 0x04) @4 {
    information_indicators  InformationIndicators
    pointers { parameters list of Parameter until 0x00 }
}

/// Address complete.
message ACM = header(type: 0x06): BackwardCall @4
/// Connect.
message CON = header(type: 0x07): BackwardCall @4
/// Answer.
message ANM = header(type: 0x09): OptionalPart @4
/// Release.
message REL = header(type: 0x0C): WithCause @4
/// Suspend.
message SUS = header(type: 0x0D): SuspendResume @4
/// Resume.
message RES = header(type: 0x0E): SuspendResume @4
/// Release complete.
message RLC = header(type: 0x10): OptionalPart @4
/// Reset circuit.
message RSC = header(type: 0x12) @4
/// Blocking.
message BLO = header(type: 0x13) @4
/// Unblocking.
message UBL = header(type: 0x14) @4
/// Blocking acknowledgement.
message BLA = header(type: 0x15) @4
/// Unblocking acknowledgement.
message UBA = header(type: 0x16) @4
/// Circuit group reset.
message GRS = header(type: 0x17): GroupReset @4
/// Circuit group blocking.
message CGB = header(type: 0x18): GroupSupervision @4
/// Circuit group unblocking.
message CGU = header(type: 0x19): GroupSupervision @4
/// Circuit group blocking acknowledgement.
message CGBA = header(type: 0x1A): GroupSupervision @4
/// Circuit group unblocking acknowledgement.
message CGUA = header(type: 0x1B): GroupSupervision @4
/// Circuit group reset acknowledgement.
message GRA = header(type: 0x29): GroupReset @4

/// Call progress.
message CPG = header(type: 0x2C) @4 {
    event_information  EventInformation
    pointers { parameters list of Parameter until 0x00 }
}

/// Confusion.
message CFN = header(type: 0x2F): WithCause @4
/// User part test.
message UPT = header(type: 0x34): OptionalPart @4
/// User part available.
message UPA = header(type: 0x35): OptionalPart @4
/// Segmentation.
message SGM = header(type: 0x38): OptionalPart @4

/// The body of a message that has only optional parameters.
layout OptionalPart @1.8 {
    pointers { parameters list of Parameter until 0x00 }
}

/// The body of ACM and CON.
layout BackwardCall @4 {
    backward_call_indicators  BackwardCallIndicators
    pointers { parameters list of Parameter until 0x00 }
}

/// The body of REL and CFN.
layout WithCause @4 {
    pointers {
        cause_indicators  q931.Cause
        parameters        list of Parameter until 0x00
    }
}

/// The body of SUS and RES.
layout SuspendResume @4 {
    suspend_resume_indicators  SuspendResumeIndicators
    pointers { parameters list of Parameter until 0x00 }
}

/// The body of GRS and GRA.
layout GroupReset @4 {
    pointers { range_and_status RangeAndStatus }
}

/// The body of the four group blocking messages.
layout GroupSupervision @4 {
    supervision_type  CircuitGroupSupervisionType
    pointers { range_and_status RangeAndStatus }
}

/// An optional parameter.
elements Parameter: 8 bits @3.1 {
    length 8 bits

    0x02  transmission_medium_requirement:      TransmissionMedium
    0x03  access_transport:                     list of q931.Element  @3.3
    0x04  called_party_number:                  CalledPartyNumber
    0x05  subsequent_number:                    SubsequentNumber
    0x06  nature_of_connection:                 NatureOfConnection
    0x07  forward_call_indicators:              ForwardCallIndicators
    0x08  optional_forward_call_indicators:     OptionalForwardCallIndicators
    0x09  calling_party_category:               CallingPartyCategory
    0x0A  calling_party_number:                 CallingPartyNumber
    0x0E  information_request_indicators:       InformationRequestIndicators
    0x0F  information_indicators:               InformationIndicators
    0x11  backward_call_indicators:             BackwardCallIndicators
    0x12  cause_indicators:                     q931.Cause  @3.12
    0x15  circuit_group_supervision_type:       CircuitGroupSupervisionType
    0x16  range_and_status:                     RangeAndStatus
    0x1D  user_service_information:             q931.BearerCapability  @3.57
    0x22  suspend_resume_indicators:            SuspendResumeIndicators
    0x24  event_information:                    EventInformation
    0x27  automatic_congestion_level:           8 bits  @3.4
    0x29  optional_backward_call_indicators:    OptionalBackwardCallIndicators
    0x30  user_service_information_prime:       q931.BearerCapability  @3.58
    0x38  message_compatibility_information:    octets  @3.33
    0x39  parameter_compatibility_information:  list of CompatibilityInstruction  @3.41
    0x3E  transmission_medium_prime:            TransmissionMedium  @3.55
    0x4B  ccss:                                 Ccss
    0x7A  ccnr_possible_indicator:              CcnrPossibleIndicator
    0xC0  generic_number:                       GenericNumber
}

/// Marks the call that completes a CCBS or CCNR request.
layout Ccss @"EN 300 356-20" 6.2.1.3 {
    octet 1 {
        bits 8..2  spare
        bit  1     ccss_call  flag
    }
}

/// Whether the destination would accept a CCNR request.
layout CcnrPossibleIndicator @"EN 300 356-20" 6.2.1.2 {
    octet 1 {
        bits 8..2  spare
        bit  1     ccnr_possible  flag
    }
}

/// What an exchange is to do with one parameter if it does not know it.
layout CompatibilityInstruction @3.41 example "7a 40 83" {
    parameter  ParameterKind
    octet 2 {
        bit  8     ext
        bits 7..6  pass_on_not_possible     PassOnNotPossible
        bit  5     discard_parameter        flag
        bit  4     discard_message          flag
        bit  3     send_notification        flag
        bit  2     release_call             flag
        /// Whether a transit exchange acts as an end node would.
        bit  1     end_node_interpretation  flag
    }
    broadband  BroadbandInstruction  if extended
}

/// What to do with a parameter that should be passed on but cannot be.
enum PassOnNotPossible: 2 bits @3.41 {
    0  release_call
    1  discard_message
    2  discard_parameter
    3  reserved as release_call
}

/// The second octet of a compatibility instruction.
layout BroadbandInstruction @3.41 {
    octet 2a {
        bit  8     ext
        bits 7..3  spare
        bits 2..1  interworking  BroadbandInterworking
    }
    /// Instruction octets of later editions.
    further  ext octets  if extended
}

/// What to do with a parameter between a narrowband and a broadband network.
enum BroadbandInterworking: 2 bits @3.41 {
    0  pass_on
    1  discard_message
    2  release_call
    3  discard_parameter
}

/// What the connection so far is made of.
layout NatureOfConnection @3.35 {
    octet 1 {
        bits 8..6  spare
        bit  5     echo_control_device  flag
        bits 4..3  continuity_check     number
        /// How many satellite circuits it has.
        bits 2..1  satellite            number
    }
}

/// What the calling side says about a call.
layout ForwardCallIndicators @3.23 {
    octet 1 {
        bits 8..7  isup_preference         IsupPreference
        bit  6     isup_all_the_way        flag
        bit  5     end_to_end_information  flag
        bit  4     interworking            flag
        bits 3..2  end_to_end_method       number
        bit  1     international           flag
    }
    octet 2 {
        bits 8..5  national_use  number
        bit  4     spare
        bits 3..2  sccp_method   number
        bit  1     isdn_access   flag
    }
}

/// Whether a call needs ISUP on every link.
enum IsupPreference: 2 bits @3.23 {
    0  preferred
    1  not_required
    2  required
    _  reserved
}

/// What the called side says about a call.
layout BackwardCallIndicators @3.5 {
    octet 1 {
        bits 8..7  end_to_end_method      number
        bits 6..5  called_party_category  CalledPartyCategory
        bits 4..3  called_party_status    CalledPartyStatus
        bits 2..1  charge                 Charge
    }
    octet 2 {
        bits 8..7  sccp_method             number
        bit  6     echo_control_device     flag
        bit  5     isdn_access             flag
        bit  4     holding                 flag
        bit  3     isup_all_the_way        flag
        bit  2     end_to_end_information  flag
        bit  1     interworking            flag
    }
}

/// Whether a call is charged.
enum Charge: 2 bits @3.5 {
    0  no_indication
    1  no_charge
    2  charge
    _  reserved
}

/// What is known of the called line.
enum CalledPartyStatus: 2 bits @3.5 {
    0  no_indication
    1  subscriber_free
    2  connect_when_free
    _  reserved
}

/// The kind of the called line.
enum CalledPartyCategory: 2 bits @3.5 {
    0  no_indication
    1  ordinary_subscriber
    2  payphone
    _  reserved
}

/// Further indicators from the calling side.
layout OptionalForwardCallIndicators @3.38 {
    octet 1 {
        bit  8     connected_line_request  flag
        bits 7..4  spare
        /// Whether an SGM follows.
        bit  3     simple_segmentation     flag
        bits 2..1  closed_user_group       number
    }
}

/// Further indicators from the called side.
layout OptionalBackwardCallIndicators @3.37 {
    octet 1 {
        bits 8..5  national_use         number
        bit  4     mlpp_user            flag
        /// Whether an SGM follows.
        bit  3     simple_segmentation  flag
        bit  2     diversion_may_occur  flag
        bit  1     in_band_information  flag
    }
}

/// The kind of the calling line.
enum CallingPartyCategory: 8 bits @3.11 {
    0   unknown
    10  ordinary_subscriber
    11  priority_subscriber
    12  data_call
    13  test_call
    15  payphone
    _   reserved
}

/// The kind of circuit that a call needs.
enum TransmissionMedium: 8 bits @3.54 {
    0  speech
    2  unrestricted_64_kbit
    3  audio_3_1_khz
    6  preferred_64_kbit
    _  reserved
}

/// Where a call goes. The digit F ends the number.
layout CalledPartyNumber @3.9 example "03 10 02 10" {
    octet 1 {
        bit  8     parity of digits
        bits 7..1  nature_of_address  NatureOfAddress
    }
    octet 2 {
        /// Whether routing to an internal network number is barred.
        bit  8     internal_number_barred  flag
        bits 7..5  numbering_plan          NumberingPlan
        bits 4..1  spare
    }
    digits  bcd digits
}

/// Where a call comes from.
layout CallingPartyNumber @3.10 example "03 13 01 10" {
    octet 1 {
        bit  8     parity of digits
        bits 7..1  nature_of_address  NatureOfAddress
    }
    octet 2 {
        bit  8     incomplete      flag
        bits 7..5  numbering_plan  NumberingPlan
        bits 4..3  presentation    q931.Presentation
        bits 2..1  screening       q931.Screening
    }
    digits  bcd digits
}

/// A further number, and what it is for.
layout GenericNumber @3.26 {
    qualifier  NumberQualifier
    /// It is laid out as a calling party number, whatever it is for.
    number     CallingPartyNumber
}

/// What a generic number is for.
enum NumberQualifier: 8 bits @3.26 {
    1  additional_called_number
    5  additional_connected_number
    6  additional_calling_party_number
    _  reserved
}

/// More digits of the called number.
layout SubsequentNumber @3.51 {
    octet 1 {
        bit  8     parity of digits
        bits 7..1  spare
    }
    digits  bcd digits
}

/// How much of a whole number the digits are.
enum NatureOfAddress: 7 bits @3.9 {
    1  subscriber
    2  unknown
    3  national
    4  international
    _  reserved
}

/// The plan that a number belongs to.
enum NumberingPlan: 3 bits @3.9 {
    1  e164
    3  x121
    4  telex
    _  reserved
}

/// What an INR asks for.
layout InformationRequestIndicators @3.29 {
    octet 1 {
        bit  8     malicious_call_identification  flag
        bits 7..6  spare
        bit  5     charge_information             flag
        bit  4     calling_party_category         flag
        bit  3     spare
        bit  2     holding                        flag
        bit  1     calling_party_address          flag
    }
    reserved 1 octet
}

/// What an INF holds.
layout InformationIndicators @3.28 {
    octet 1 {
        bit  8     unsolicited             flag
        bit  7     charge_information      flag
        bit  6     calling_party_category  flag
        bits 5..4  spare
        bit  3     hold_provided           flag
        bits 2..1  calling_party_address   AddressResponse
    }
    reserved 1 octet
}

/// Whether an INF has the calling party number.
enum AddressResponse: 2 bits @3.28 {
    0  not_included
    1  not_available
    3  included
    _  reserved
}

/// What a CPG reports.
layout EventInformation @3.21 {
    octet 1 {
        bit  8     presentation_restricted  flag
        bits 7..1  event                    Event
    }
}

/// A step in setting up a call.
enum Event: 7 bits @3.21 {
    1  alerting
    2  progress
    3  in_band_information
    4  forwarded_on_busy
    5  forwarded_on_no_reply
    6  forwarded_unconditionally
    _  reserved
}

/// Who suspends or resumes a call.
layout SuspendResumeIndicators @3.52 {
    octet 1 {
        bits 8..2  spare
        bit  1     network_initiated  flag
    }
}

/// Why a group of circuits is blocked or unblocked.
layout CircuitGroupSupervisionType @3.13 {
    octet 1 {
        bits 8..3  spare
        bits 2..1  reason  SupervisionReason
    }
}

/// A reason for blocking circuits.
enum SupervisionReason: 2 bits @3.13 {
    0  maintenance
    1  hardware_failure
    _  reserved
}

/// The circuits that a group message is about.
layout RangeAndStatus @3.43 {
    /// How many circuits follow the first.
    range   8 bits
    /// One bit for each circuit, the lowest first. GRS has none.
    status  octets size 0..=32
}
