//! ISUP messages and their parameters.

standard "ITU-T Q.763"
    assumed "some codes and clause numbers are from memory, without the text; tshark confirms the code of each message and parameter and the fields that it reads, but not every listed value, and no clause"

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

/// Continuity.
message COT = header(type: 0x05) @4 {
    continuity_indicators  ContinuityIndicators
}

/// Facility reject.
message FRJ = header(type: 0x21) @4 {
    facility_indicator  FacilityIndicator
    pointers {
        cause_indicators  q931.Cause
        parameters        list of Parameter until 0x00
    }
}

/// Pass-along. It holds another message, which is for the exchange at the far end.
message PAM = header(type: 0x28) @4 {
    message_type  MessageKind
    contents      octets
}

/// Circuit group query response.
message CQR = header(type: 0x2B) @4 {
    pointers {
        range_and_status  RangeAndStatus
        circuit_states    list of CircuitState
    }
}

/// User-to-user information.
message USR = header(type: 0x2D) @4 {
    pointers {
        user_to_user_information  octets
        parameters                list of Parameter until 0x00
    }
}

/// Forward transfer.
message FOT = header(type: 0x08): OptionalPart @4
/// Continuity check request.
message CCR = header(type: 0x11) @4
/// Facility request.
message FAR = header(type: 0x1F): WithFacility @4
/// Facility accepted.
message FAA = header(type: 0x20): WithFacility @4
/// Loop back acknowledgement.
message LPA = header(type: 0x24) @4
/// Circuit group query.
message CQM = header(type: 0x2A): GroupReset @4
/// Unequipped circuit identification code.
message UCIC = header(type: 0x2E) @4
/// Overload.
message OLM = header(type: 0x30) @4
/// Charge information. Its format is a national matter.
message CRG = header(type: 0x31): octets @4
/// Network resource management.
message NRM = header(type: 0x32): OptionalPart @4
/// Facility.
message FAC = header(type: 0x33): OptionalPart @4
/// Identification request.
message IDR = header(type: 0x36): OptionalPart @4
/// Identification response.
message IRS = header(type: 0x37): OptionalPart @4
/// Loop prevention.
message LOP = header(type: 0x40): OptionalPart @4
/// Application transport.
message APM = header(type: 0x41): OptionalPart @4
/// Pre-release information.
message PRI = header(type: 0x42): OptionalPart @4
/// Subsequent directory number.
message SDM = header(type: 0x43): OptionalPart @4

/// The body of FAR and FAA.
layout WithFacility @4 {
    facility_indicator  FacilityIndicator
    pointers { parameters list of Parameter until 0x00 }
}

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

/// The body of GRS, GRA and CQM.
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

    0x01  call_reference:                       CallReference
    0x02  transmission_medium_requirement:      TransmissionMedium
    0x03  access_transport:                     list of q931.Element  @3.3
    0x04  called_party_number:                  CalledPartyNumber
    0x05  subsequent_number:                    SubsequentNumber
    0x06  nature_of_connection:                 NatureOfConnection
    0x07  forward_call_indicators:              ForwardCallIndicators
    0x08  optional_forward_call_indicators:     OptionalForwardCallIndicators
    0x09  calling_party_category:               CallingPartyCategory
    0x0A  calling_party_number:                 CallingPartyNumber
    0x0B  redirecting_number:                   RedirectingNumber
    0x0C  redirection_number:                   RedirectionNumber
    0x0D  connection_request:                   ConnectionRequest
    0x0E  information_request_indicators:       InformationRequestIndicators
    0x0F  information_indicators:               InformationIndicators
    0x10  continuity_indicators:                ContinuityIndicators
    0x11  backward_call_indicators:             BackwardCallIndicators
    0x12  cause_indicators:                     q931.Cause  @3.12
    0x13  redirection_information:              RedirectionInformation
    0x15  circuit_group_supervision_type:       CircuitGroupSupervisionType
    0x16  range_and_status:                     RangeAndStatus
    0x18  facility_indicator:                   FacilityIndicator
    0x1A  closed_user_group_interlock_code:     InterlockCode
    0x1D  user_service_information:             q931.BearerCapability  @3.57
    0x1E  signalling_point_code:                PointCode
    0x20  user_to_user_information:             octets  @3.61
    0x21  connected_number:                     ConnectedNumber
    0x22  suspend_resume_indicators:            SuspendResumeIndicators
    0x23  transit_network_selection:            TransitNetworkSelection
    0x24  event_information:                    EventInformation
    0x25  circuit_assignment_map:               CircuitAssignmentMap
    0x26  circuit_state_indicator:              list of CircuitState
    0x27  automatic_congestion_level:           8 bits  @3.4
    0x28  original_called_number:               RedirectingNumber  @3.39
    0x29  optional_backward_call_indicators:    OptionalBackwardCallIndicators
    0x2A  user_to_user_indicators:              UserToUserIndicators
    0x2B  origination_isc_point_code:           PointCode  @3.40
    0x2C  generic_notification_indicator:       GenericNotification
    /// The propagation delay, in milliseconds.
    0x2D  call_history_information:             16 bits  @3.7
    0x2E  access_delivery_information:          AccessDelivery
    0x2F  network_specific_facility:            octets  @3.36
    0x30  user_service_information_prime:       q931.BearerCapability  @3.58
    /// In milliseconds.
    0x31  propagation_delay_counter:            16 bits  @3.42
    0x32  remote_operations:                    RemoteOperations
    0x33  service_activation:                   list of FeatureCode
    0x34  user_teleservice_information:         q931.HighLayerCompatibility  @3.59
    0x35  transmission_medium_used:             TransmissionMedium  @3.56
    0x36  call_diversion_information:           CallDiversionInformation
    0x37  echo_control_information:             EchoControlInformation
    0x38  message_compatibility_information:    octets  @3.33
    0x39  parameter_compatibility_information:  list of CompatibilityInstruction  @3.41
    0x3A  mlpp_precedence:                      MlppPrecedence
    0x3B  mcid_request_indicators:              McidIndicators
    0x3C  mcid_response_indicators:             McidIndicators  @3.32
    0x3D  hop_counter:                          Counter
    0x3E  transmission_medium_prime:            TransmissionMedium  @3.55
    0x3F  location_number:                      LocationNumber
    0x40  redirection_number_restriction:       RedirectionNumberRestriction
    0x43  call_transfer_reference:              8 bits  @3.65
    0x44  loop_prevention_indicators:           LoopPreventionIndicators
    0x45  call_transfer_number:                 ConnectedNumber  @3.64
    0x4B  ccss:                                 Ccss
    0x4C  forward_gvns:                         octets  @3.66
    0x4D  backward_gvns:                        TreatmentIndicator  @3.62
    0x4E  redirect_capability:                  octets  @3.96
    0x5B  network_management_controls:          NetworkManagementControls
    0x65  correlation_id:                       octets  @3.70
    0x66  scf_id:                               octets  @3.71
    0x6E  call_diversion_treatment_indicators:  TreatmentIndicator
    0x6F  called_in_number:                     RedirectingNumber  @3.73
    0x70  call_offering_treatment_indicators:   TreatmentIndicator  @3.74
    0x71  charged_party_identification:         octets  @3.75
    0x72  conference_treatment_indicators:      TreatmentIndicator  @3.76
    0x73  display_information:                  octets  @3.77
    0x74  uid_action_indicators:                UidIndicators
    0x75  uid_capability_indicators:            UidIndicators  @3.79
    0x77  redirect_counter:                     Counter  @3.97
    0x78  application_transport:                ApplicationTransport
    0x79  collect_call_request:                 CollectCallRequest
    0x7A  ccnr_possible_indicator:              CcnrPossibleIndicator
    0x81  calling_geodetic_location:            octets  @3.88
    0x8E  forward_cat_indicators:               octets
    0x8F  backward_cat_indicators:              octets
    0x96  automatic_re_routing:                 octets
    0xA6  ieps_call_information:                octets
    0xA8  ved_information:                      octets
    0xC0  generic_number:                       GenericNumber
    0xC1  generic_digits:                       GenericDigits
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

/// A call, as one exchange knows it.
layout CallReference @3.8 {
    identity    24 bits
    point_code  PointCode
}

/// A signalling point.
layout PointCode @3.50
    assumed "the low octet is taken to come first, as in MTP3 and SCCP; tshark reads the high one first"
{
    octets 1..2 low first {
        bits 16..15  spare
        bits 14..1   code  number
    }
}

/// A number that a call was diverted or translated from.
layout RedirectingNumber @3.44 example "03 10 61 23 69 70 98" {
    octet 1 {
        bit  8     parity of digits
        bits 7..1  nature_of_address  NatureOfAddress
    }
    octet 2 {
        bit  8     spare
        bits 7..5  numbering_plan  NumberingPlan
        bits 4..3  presentation    q931.Presentation
        bits 2..1  spare
    }
    digits  bcd digits
}

/// Where a call is diverted to.
layout RedirectionNumber @3.46 {
    /// It is laid out as a called party number.
    number  CalledPartyNumber
}

/// Who answered a call, or took it over.
layout ConnectedNumber @3.16 {
    octet 1 {
        bit  8     parity of digits
        bits 7..1  nature_of_address  NatureOfAddress
    }
    octet 2 {
        bit  8     spare
        bits 7..5  numbering_plan  NumberingPlan
        bits 4..3  presentation    q931.Presentation
        bits 2..1  screening       q931.Screening
    }
    digits  bcd digits
}

/// The area that a call comes from.
layout LocationNumber @3.30 {
    octet 1 {
        bit  8     parity of digits
        bits 7..1  nature_of_address  NatureOfAddress
    }
    octet 2 {
        /// Whether routing to an internal network number is barred.
        bit  8     internal_number_barred  flag
        bits 7..5  numbering_plan          NumberingPlan
        bits 4..3  presentation            q931.Presentation
        bits 2..1  screening               q931.Screening
    }
    digits  bcd digits
}

/// A request for an SCCP connection from end to end.
layout ConnectionRequest @3.17 {
    local_reference  24 bits
    point_code       PointCode
    protocol_class   8 bits  optional
    credit           8 bits  optional
}

/// The outcome of a continuity check.
layout ContinuityIndicators @3.18 {
    octet 1 {
        bits 8..2  spare
        bit  1     successful  flag
    }
}

/// How and why a call was diverted.
layout RedirectionInformation @3.45 example "03 32" {
    octet 1 {
        bits 8..5  original_reason  RedirectingReason
        bit  4     spare
        bits 3..1  indicator        RedirectingIndicator
    }
    /// The 1988 edition leaves it out after the first diversion.
    latest  LatestRedirection  optional
}

/// The latest diversion of a call.
layout LatestRedirection @3.45 {
    octet 2 {
        bits 8..5  reason        RedirectingReason
        bit  4     national_use  flag
        /// How often the call has been diverted.
        bits 3..1  counter       number
    }
}

/// What has become of a call, and which of its numbers may not be shown.
enum RedirectingIndicator: 3 bits @3.45 {
    0  no_redirection
    1  rerouted
    2  rerouted_all_restricted
    3  diverted
    4  diverted_all_restricted
    5  rerouted_number_restricted
    6  diverted_number_restricted
    _  reserved
}

/// Why a call was diverted.
enum RedirectingReason: 4 bits @3.45 {
    0  unknown
    1  user_busy
    2  no_reply
    3  unconditional
    4  deflection_during_alerting
    5  deflection_immediate
    6  mobile_not_reachable
    _  reserved
}

/// Why a call is diverted, and what the caller may learn of that.
layout CallDiversionInformation @3.6 {
    octet 1 {
        bit  8     spare
        bits 7..4  reason        RedirectingReason
        bits 3..1  notification  DiversionNotification
    }
}

/// What the caller may learn of a diversion.
enum DiversionNotification: 3 bits @3.6 {
    0  unknown
    1  not_allowed
    2  allowed_with_number
    3  allowed_without_number
    _  reserved
}

/// Whether a redirection number may be shown.
layout RedirectionNumberRestriction @3.47 {
    octet 1 {
        bits 8..3  spare
        bits 2..1  presentation  q931.Presentation
    }
}

/// The facility that a FAR asks for.
enum FacilityIndicator: 8 bits @3.22 {
    2  user_to_user_service
    _  reserved
}

/// The network that gave out a code. Its digits have the high half first.
layout NetworkIdentity @3.15 {
    octet 1 { bits 8..5  digit 1 of digits;  bits 4..1  digit 2 of digits }
    octet 2 { bits 8..5  digit 3 of digits;  bits 4..1  digit 4 of digits }
}

/// A closed user group.
layout InterlockCode @3.15 {
    network  NetworkIdentity
    code     16 bits
}

/// The transit network that the caller asks for.
layout TransitNetworkSelection @3.53 {
    octet 1 {
        bit  8     parity of digits
        bits 7..5  type  number
        bits 4..1  plan  number
    }
    digits  bcd digits
}

/// The circuits of a call that takes several.
layout CircuitAssignmentMap @3.69 {
    octet 1 {
        bits 8..7  spare
        /// 1 is for 1544 kbit/s, and 2 for 2048 kbit/s.
        bits 6..1  type  number
    }
    /// One bit for each circuit, the lowest first.
    map  octets
}

/// The state of one circuit.
layout CircuitState @3.14 {
    octet 1 {
        bits 8..7  spare
        bits 6..5  hardware_blocking     number
        /// If this is 0, the maintenance state is 0 for transient and 3 for unequipped.
        bits 4..3  call_processing       number
        bits 2..1  maintenance_blocking  number
    }
}

/// Which user-to-user services are asked for, or are given.
layout UserToUserIndicators @3.60 {
    octet 1 {
        bit  8     discarded_by_network  flag
        bits 7..6  service_3             number
        bits 5..4  service_2             number
        bits 3..2  service_1             number
        bit  1     response              flag
    }
}

/// News of a supplementary service.
layout GenericNotification @3.25 {
    octet 1 {
        bit  8     ext
        bits 7..1  notification  number
    }
    further  ext octets  if extended
}

/// Whether the called access was sent a SETUP.
layout AccessDelivery @3.2 {
    octet 1 {
        bits 8..2  spare
        bit  1     no_setup  flag
    }
}

/// Components of a national service.
layout RemoteOperations @3.48 {
    octet 1 {
        bit  8     ext
        bits 7..6  spare
        bits 5..1  protocol_profile  number
    }
    components  octets
}

/// A service to activate.
type FeatureCode = 8 bits @3.49

/// Which echo control devices are included, and which are asked for.
layout EchoControlInformation @3.19 {
    octet 1 {
        bits 8..7  incoming_request      number
        bits 6..5  outgoing_request      number
        bits 4..3  incoming_information  number
        bits 2..1  outgoing_information  number
    }
}

/// The precedence of a call.
layout MlppPrecedence @3.34 {
    octet 1 {
        bit  8     spare
        bits 7..6  look_ahead_for_busy  number
        bit  5     spare
        /// 0 is the highest.
        bits 4..1  level                number
    }
    network         NetworkIdentity
    service_domain  24 bits
}

/// What malicious call identification asks for, or gives.
layout McidIndicators @3.31 {
    octet 1 {
        bits 8..3  spare
        bit  2     holding         flag
        bit  1     identification  flag
    }
}

/// A number of hops that are left, or of redirections so far.
layout Counter @3.80 {
    octet 1 {
        bits 8..6  spare
        bits 5..1  count  number
    }
}

/// The question whether a transfer would make a loop, or its answer.
layout LoopPreventionIndicators @3.67 {
    octet 1 {
        bits 8..4  spare
        /// 1 says that there is no loop, and 2 that there is a simultaneous transfer.
        bits 3..2  answer    number
        bit  1     response  flag
    }
}

/// What network management has done to a call.
layout NetworkManagementControls @3.68 {
    octet 1 {
        bit  8     ext
        bits 7..2  spare
        bit  1     temporary_alternative_routing  flag
    }
}

/// One of up to three ways to treat a call. 0 gives no indication.
layout TreatmentIndicator @3.72 {
    octet 1 {
        bit  8     ext
        bits 7..3  spare
        bits 2..1  indicator  number
    }
}

/// What a user interactive dialogue asks of an exchange, or what that can do.
layout UidIndicators @3.78 {
    octet 1 {
        bit  8     ext
        bits 7..3  spare
        bit  2     timer_t9            flag
        bit  1     through_connection  flag
    }
}

/// Data of an application, or one segment of it.
layout ApplicationTransport @3.82 {
    octet 1 {
        bit  8     ext
        bits 7..1  context  number
    }
    /// Octet 1a.
    context_continued  ext octets  if extended
    octet 2 {
        bit  8     ext
        bits 7..3  spare
        bit  2     send_notification  flag
        bit  1     release_call       flag
    }
    octet 3 {
        bit  8     ext
        bit  7     new_sequence  flag
        /// How many segments follow this one.
        bits 6..1  remaining     number
    }
    local_reference  q931.SevenBits  if extended
    /// From context 4 up, it starts with two addresses.
    data             octets
}

/// Whether the called user is asked to pay.
layout CollectCallRequest @3.81 {
    octet 1 {
        bits 8..2  spare
        bit  1     requested  flag
    }
}

/// Digits for a national service.
choice GenericDigits @3.24 {
    bcd:    BcdGenericDigits
    other:  OtherGenericDigits
}

/// Generic digits in BCD.
layout BcdGenericDigits @3.24 {
    octet 1 {
        bits 8..6  parity of digits (odd: 1, even: 0)
        bits 5..1  type  number
    }
    digits  bcd digits
}

/// Generic digits in another coding.
layout OtherGenericDigits @3.24 {
    octet 1 {
        /// 2 is IA5, and 3 binary.
        bits 8..6  coding  2..=7
        bits 5..1  type    number
    }
    contents  octets
}
