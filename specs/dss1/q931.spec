//! Q.931 messages and their information elements, with those that Q.932 and Q.95x add.
//!
//! DSS1 and QSIG share them.

standard "ITU-T Q.931"
    assumed "some codes and clause numbers are from memory, without the text; tshark confirms the code of each message, element and cause and the fields that it reads, but not every listed value, and no clause"

use DSS1-Components as dss1
use QSIG-Components as qsig

/// A whole message, from its protocol discriminator on.
layout Message @4.1 example "08 01 81 45 08 02 82 91" {
    octet 1 { bits 8..1 protocol_discriminator = 0x08 @4.2 }
    call_reference  CallReference
    message_type    MessageType
    elements        list of Element
}

/// The call that a message belongs to. The code is the length of the value.
choice CallReference: 8 bits @4.3 {
    /// No call.
    0  dummy
    /// As on a basic access.
    1  short: ShortReference
    /// As on a primary rate access.
    2  long: LongReference
    _  invalid
}

/// A call reference of one octet.
layout ShortReference @4.3 {
    octet 2 {
        /// Whether the message goes to the side that chose the value.
        bit  8     to_originator  flag
        bits 7..1  value          number
    }
}

/// A call reference of two octets.
layout LongReference @4.3 {
    octets 2..3 {
        /// Whether the message goes to the side that chose the value.
        bit  16     to_originator  flag
        bits 15..1  value          number
    }
}

/// What a message is for.
enum MessageType: 8 bits @4.4 {
    0x00  ESCAPE
    0x01  ALERTING
    0x02  CALL_PROCEEDING
    0x03  PROGRESS
    0x05  SETUP
    0x06  GROUP_SERVICE  assumed "no ITU-T value; named as tshark reads it"
    0x07  CONNECT
    0x08  RESYNC_REQUEST  assumed "no ITU-T value; named as tshark reads it"
    0x09  RESYNC_RESPONSE  assumed "no ITU-T value; named as tshark reads it"
    0x0A  VERSION  assumed "no ITU-T value; named as tshark reads it"
    0x0B  GROUP_SERVICE_ACKNOWLEDGE  assumed "no ITU-T value; named as tshark reads it"
    0x0D  SETUP_ACKNOWLEDGE
    0x0F  CONNECT_ACKNOWLEDGE
    0x20  USER_INFORMATION
    0x21  SUSPEND_REJECT
    0x22  RESUME_REJECT
    0x24  HOLD  @"ITU-T Q.932" 8.1
    0x25  SUSPEND
    0x26  RESUME
    0x28  HOLD_ACKNOWLEDGE  @"ITU-T Q.932" 8.1
    0x2D  SUSPEND_ACKNOWLEDGE
    0x2E  RESUME_ACKNOWLEDGE
    0x30  HOLD_REJECT  @"ITU-T Q.932" 8.1
    0x31  RETRIEVE  @"ITU-T Q.932" 8.1
    0x33  RETRIEVE_ACKNOWLEDGE  @"ITU-T Q.932" 8.1
    0x37  RETRIEVE_REJECT  @"ITU-T Q.932" 8.1
    0x40  DETACH  assumed "no ITU-T value; named as tshark reads it"
    0x45  DISCONNECT
    0x46  RESTART
    0x48  DETACH_ACKNOWLEDGE  assumed "no ITU-T value; named as tshark reads it"
    0x4D  RELEASE
    0x4E  RESTART_ACKNOWLEDGE
    0x5A  RELEASE_COMPLETE
    0x60  SEGMENT
    0x62  FACILITY  @"ITU-T Q.932" 8.1
    0x64  REGISTER  @"ITU-T Q.932" 8.1
    0x6A  FACILITY_ACKNOWLEDGE  assumed "no ITU-T value; named as tshark reads it"
    0x6E  NOTIFY
    0x72  FACILITY_REJECT  assumed "no ITU-T value; named as tshark reads it"
    0x75  STATUS_ENQUIRY
    0x79  CONGESTION_CONTROL
    0x7B  INFORMATION
    0x7D  STATUS
    _     reserved
}

/// An information element.
///
/// A list of these is also what q931InfoElement and the ISUP access transport parameter hold.
elements Element: 8 bits @4.5.1 {
    length 8 bits
    alone          0x80..=0xFF
    locking shift  0x90..=0x97
    shift          0x98..=0x9F

    0x00  segmented_message:            SegmentedMessage
    0x01  change_status:                ChangeStatus
    0x04  bearer_capability:            BearerCapability
    0x08  cause:                        Cause
    0x10  call_identity:                octets  @4.5.6
    0x14  call_state:                   CallState
    0x18  channel_identification:       ChannelIdentification
    0x1C  facility:                     Facility
    0x1E  progress_indicator:           ProgressIndicator
    0x20  network_specific_facilities:  NetworkSpecificFacilities
    0x27  notification_indicator:       NotificationIndicator
    0x28  display:                      Display
    0x29  date_time:                    DateTime
    0x2C  keypad_facility:              text  @4.5.18
    0x32  information_request:          InformationRequest
    0x34  signal:                       Signal
    0x36  switchhook:                   Switchhook
    0x38  feature_activation:           FeatureIdentifier
    0x39  feature_indication:           FeatureIndication
    0x3A  service_profile:              text  @"ITU-T Q.932" 8.2.9
    0x3B  endpoint_identifier:          EndpointIdentifier
    0x40  information_rate:             InformationRate
    0x42  end_to_end_transit_delay:     EndToEndTransitDelay
    0x43  transit_delay_selection:      TransitDelay
    0x44  packet_layer_parameters:      PacketLayerParameters
    0x45  packet_layer_window_size:     EachDirection  @4.6.5
    /// Each is the logarithm of a size, to the base 2.
    0x46  packet_size:                  EachDirection  @4.6.6
    0x47  closed_user_group:            ClosedUserGroup
    0x4A  reverse_charging:             ReverseCharging
    0x4C  connected_number:             ConnectedNumber
    0x4D  connected_subaddress:         Subaddress  @"ITU-T Q.951" 5.4
    0x66  interface_service:            octets  assumed "no ITU-T element; named as tshark reads it"
    0x67  channel_status:               octets  assumed "no ITU-T element; named as tshark reads it"
    0x68  version_information:          octets  assumed "no ITU-T element; named as tshark reads it"
    0x6C  calling_party_number:         CallingPartyNumber
    0x6D  calling_party_subaddress:     Subaddress
    0x70  called_party_number:          CalledPartyNumber
    0x71  called_party_subaddress:      Subaddress
    0x74  redirecting_number:           RedirectingNumber
    0x76  redirection_number:           RedirectionNumber
    0x78  transit_network_selection:    NetworkIdentification
    0x79  restart_indicator:            RestartIndicator
    /// Networks compare it and pass it on, but do not read it.
    0x7C  low_layer_compatibility:      octets  @4.5.19
    0x7D  high_layer_compatibility:     HighLayerCompatibility
    0x7E  user_user:                    UserUser
    0x7F  escape:                       octets
    0xA0  more_data  @4.5.20
    0xA1  sending_complete  @4.5.27
    0xB-  congestion_level:             CongestionLevel
    /// 2 says that the next elements are a list to choose from, by priority.
    0xD-  repeat_indicator:             4 bits  @4.5.24
    0x31  transit_counter:              TransitCounter  in codeset 4
    0x32  party_category:               PartyCategory  in codeset 5
}

/// Supplementary service components. The code is the octet that holds the protocol profile.
choice Facility: 8 bits @"ITU-T Q.932" 8.2.3 {
    /// As DSS1 sends them.
    0x91  remote_operations:      carries list of dss1.Component
    /// As QSIG sends them.
    0x9F  networking_extensions:  carries list of qsig.FacilityItem
    _     reserved
}

/// Whose standard the rest of an element follows.
enum CodingStandard: 2 bits @4.5.5 {
    0  itu
    1  iso_iec
    2  national
    3  network_specific
}

/// The bearer service that a call asks for.
layout BearerCapability @4.5.5 example "80 90 a3" {
    octet 3 {
        bit  8     ext
        bits 7..6  coding_standard      CodingStandard
        bits 5..1  transfer_capability  TransferCapability
    }
    octet 4 {
        bit  8     ext
        bits 7..6  transfer_mode  TransferMode
        bits 5..1  transfer_rate  TransferRate
    }
    /// Octets 4a and 4b of older editions.
    structure        ext octets  if extended
    rate_multiplier  RateMultiplier  if transfer_rate = multirate
    layer_1          Layer1  optional
    /// Octets 6 and 7.
    higher_layers    octets
}

/// What a bearer carries.
enum TransferCapability: 5 bits @4.5.5 {
    0x00  speech
    0x08  unrestricted_digital
    0x09  restricted_digital
    0x10  audio_3_1_khz
    0x11  unrestricted_digital_with_tones
    0x18  video
    _     reserved
}

/// How a bearer is switched.
enum TransferMode: 2 bits @4.5.5 {
    0  circuit
    2  packet
    _  reserved
}

/// The speed of a bearer.
enum TransferRate: 5 bits @4.5.5 {
    /// For packet mode, and for a connection without a bearer.
    0x00  none
    0x10  kbit_64
    0x18  multirate
    _     reserved
}

/// How many channels of 64 kbit/s a multirate bearer takes.
layout RateMultiplier @4.5.5 {
    octet 4.1 {
        bit  8     ext
        bits 7..1  channels  number
    }
}

/// The user's layer 1 protocol.
layout Layer1 @4.5.5 {
    octet 5 {
        bit  8     ext
        bits 7..6  layer     = 1
        bits 5..1  protocol  Layer1Protocol
    }
    /// Octets 5a to 5d.
    rate_adaption  ext octets  if extended
}

/// How the user's information is coded.
enum Layer1Protocol: 5 bits @4.5.5 {
    2  mu_law
    3  a_law
    _  reserved
}

/// Why a call is cleared or a message refused. ISUP's cause indicators are the same octets.
layout Cause @"ITU-T Q.850" 2 example "84 91 01" {
    octet 3 {
        bit  8     ext
        bits 7..6  coding_standard  CodingStandard
        bit  5     spare
        bits 4..1  location         Location
    }
    /// Octet 3a.
    recommendation  ext octets  if extended
    octet 4 {
        bit  8     ext
        bits 7..1  value  CauseValue
    }
    /// The diagnostic of the two causes that mean busy.
    ccbs_indicator  CcbsIndicator  optional if value = user_busy | no_circuit_available
    /// Any other diagnostic.
    diagnostics     octets
}

/// Where a cause or a progress report arose.
enum Location: 4 bits @"ITU-T Q.850" 2.2.3 {
    0   user
    1   local_private_network
    2   local_public_network
    3   transit_network
    4   remote_public_network
    5   remote_private_network
    7   international_network
    10  beyond_interworking
    _   reserved
}

/// The reason that a cause gives.
enum CauseValue: 7 bits @"ITU-T Q.850" 2.2.5 {
    0    no_cause_yet  assumed "no ITU-T value; named as tshark reads it"
    1    unallocated_number
    2    no_route_to_transit_network
    3    no_route_to_destination
    4    send_special_information_tone
    5    misdialled_trunk_prefix
    6    channel_unacceptable
    7    call_awarded_in_established_channel
    8    preemption
    9    preemption_circuit_reserved
    10   prefix_1_not_required  assumed "no ITU-T value; named as tshark reads it"
    11   more_digits_than_allowed  assumed "no ITU-T value; named as tshark reads it"
    14   ported_number
    16   normal_call_clearing
    17   user_busy
    18   no_user_responding
    19   no_answer
    20   subscriber_absent
    21   call_rejected
    22   number_changed
    23   redirection_to_new_destination
    24   rejected_by_feature_at_destination
    25   exchange_routing_error
    26   non_selected_user_clearing
    27   destination_out_of_order
    28   invalid_number_format
    29   facility_rejected
    30   response_to_status_enquiry
    31   normal_unspecified
    33   circuit_out_of_order  assumed "no ITU-T value; named as tshark reads it"
    34   no_circuit_available
    35   destination_unattainable  assumed "no ITU-T value; named as tshark reads it"
    37   degraded_service  assumed "no ITU-T value; named as tshark reads it"
    38   network_out_of_order
    39   frame_mode_connection_out_of_service
    40   frame_mode_connection_operational
    41   temporary_failure
    42   switching_equipment_congestion
    43   access_information_discarded
    44   requested_channel_not_available
    45   pre_empted  assumed "no ITU-T value; named as tshark reads it"
    46   precedence_call_blocked
    47   resource_unavailable
    49   quality_of_service_not_available
    50   facility_not_subscribed
    51   reverse_charging_not_allowed  assumed "no ITU-T value; named as tshark reads it"
    52   outgoing_calls_barred  assumed "no ITU-T value; named as tshark reads it"
    53   outgoing_calls_barred_within_cug
    54   incoming_calls_barred  assumed "no ITU-T value; named as tshark reads it"
    55   incoming_calls_barred_within_cug
    56   call_waiting_not_subscribed  assumed "no ITU-T value; named as tshark reads it"
    57   bearer_capability_not_authorized
    58   bearer_capability_not_available
    62   inconsistent_outgoing_access
    63   service_not_available
    65   bearer_capability_not_implemented
    66   channel_type_not_implemented
    67   transit_network_selection_not_implemented  assumed "no ITU-T value; named as tshark reads it"
    68   message_not_implemented  assumed "no ITU-T value; named as tshark reads it"
    69   facility_not_implemented
    70   only_restricted_digital_available
    79   service_not_implemented
    81   invalid_call_reference
    82   channel_does_not_exist
    83   call_identity_does_not_exist
    84   call_identity_in_use
    85   no_call_suspended
    86   suspended_call_cleared
    87   user_not_member_of_cug
    88   incompatible_destination
    89   non_existent_abbreviated_address  assumed "no ITU-T value; named as tshark reads it"
    90   non_existent_cug
    91   invalid_transit_network
    92   invalid_facility_parameter  assumed "no ITU-T value; named as tshark reads it"
    93   element_missing  assumed "no ITU-T value; named as tshark reads it"
    95   invalid_message
    96   mandatory_element_missing
    97   message_type_not_implemented
    98   message_not_compatible_or_not_implemented
    99   element_not_implemented
    100  invalid_element_contents
    101  message_not_compatible_with_state
    102  recovery_on_timer_expiry
    103  unknown_parameter_passed_on
    110  message_with_unknown_parameter_discarded
    111  protocol_error
    127  interworking
    _    reserved
}

/// Whether the busy destination would accept a CCBS request.
enum CcbsIndicator: 8 bits @"ITU-T Q.850" 2.2.6.3 {
    1  ccbs_possible
    2  ccbs_not_possible
    _  reserved
}

/// The sender's state for the call.
layout CallState @4.5.7 {
    octet 3 {
        bits 8..7  coding_standard  CodingStandard
        /// The number of the state.
        bits 6..1  state            number
    }
}

/// The channel that a call uses or asks for.
layout ChannelIdentification @4.5.13 example "a9 83 81" {
    octet 3 {
        bit  8     ext
        bit  7     presence of interface
        /// Whether the interface is other than a basic access.
        bit  6     primary_rate  flag
        bit  5     spare
        /// Whether no other channel will do.
        bit  4     exclusive     flag
        bit  3     d_channel     flag
        bits 2..1  selection     ChannelSelection
    }
    /// Octet 3.1: another interface than the one that carries this message.
    interface  ext octets
    channels   Channels  optional
}

/// Which B channel is meant.
enum ChannelSelection: 2 bits @4.5.13 {
    0  no_channel
    /// On a primary rate access, the channel that the next octets give.
    1  b1
    2  b2
    3  any_channel
}

/// The channels of a primary rate access.
layout Channels @4.5.13 {
    octet 3.2 {
        bit  8     ext
        bits 7..6  coding_standard  CodingStandard
        bit  5     kind of designation
        bits 4..1  channel_type     ChannelType
    }
    designation  ChannelDesignation
}

/// The unit that channels are counted in.
enum ChannelType: 4 bits @4.5.13 {
    3  b_channel
    _  reserved
}

/// How channels are picked out.
choice ChannelDesignation: 1 bit @4.5.13 {
    0  number:    ChannelNumber
    1  slot_map:  octets
}

/// One or more channels, by number.
layout ChannelNumber @4.5.13 {
    octet 3.3 {
        bit  8     ext
        bits 7..1  channel  number
    }
    further_channels  ext octets  if extended
}

/// An event in the life of a call.
layout ProgressIndicator @4.5.23 {
    octet 3 {
        bit  8     ext
        bits 7..6  coding_standard  CodingStandard
        bit  5     spare
        bits 4..1  location         Location
    }
    octet 4 {
        bit  8     ext
        bits 7..1  description  ProgressDescription
    }
}

/// What a progress indicator reports.
enum ProgressDescription: 7 bits @4.5.23 {
    1  not_end_to_end_isdn
    2  destination_not_isdn
    3  origination_not_isdn
    4  returned_to_isdn
    8  in_band_information
    _  reserved
}

/// News of a call that changes no state.
layout NotificationIndicator @4.5.22 {
    octet 3 {
        bit  8     ext
        bits 7..1  description  number
    }
    /// What an extended notification holds.
    data  octets
}

/// Where a call comes from.
layout CallingPartyNumber @4.5.10 example "21 80 31 30 30 31" {
    octet 3 {
        bit  8     ext
        bits 7..5  type_of_number  TypeOfNumber
        bits 4..1  numbering_plan  NumberingPlan
    }
    /// If absent, presentation is allowed and the number was not screened.
    indicators  NumberIndicators  if extended
    digits      ia5 digits
}

/// Whether a calling number may be shown, and who vouches for it.
layout NumberIndicators @4.5.10 {
    octet 3a {
        bit  8     ext
        bits 7..6  presentation  Presentation
        bits 5..3  spare
        bits 2..1  screening     Screening
    }
}

/// Where a call goes.
layout CalledPartyNumber @4.5.8 example "81 32 30 30 31" {
    octet 3 {
        bit  8     ext
        bits 7..5  type_of_number  TypeOfNumber
        bits 4..1  numbering_plan  NumberingPlan
    }
    digits  ia5 digits
}

/// How much of a whole number the digits are.
enum TypeOfNumber: 3 bits @4.5.8 {
    0  unknown
    1  international
    2  national
    3  network_specific
    4  subscriber
    6  abbreviated
    _  reserved
}

/// The plan that a number belongs to.
enum NumberingPlan: 4 bits @4.5.8 {
    0  unknown
    1  e164
    3  x121
    4  telex
    8  national_standard
    9  private
    _  reserved
}

/// Whether a number may be shown.
enum Presentation: 2 bits @4.5.10 {
    0  allowed
    1  restricted
    2  not_available
    _  reserved
}

/// Who supplied a number, and whether the network checked it.
enum Screening: 2 bits @4.5.10 {
    0  not_screened
    1  verified_and_passed
    2  verified_and_failed
    3  network_provided
}

/// The calling or the called party's subaddress.
layout Subaddress @4.5.9 {
    octet 3 {
        bit  8     ext
        bits 7..5  type_of_subaddress  TypeOfSubaddress
        /// Whether a subaddress in BCD has an odd number of digits.
        bit  4     odd                 flag
        bits 3..1  spare
    }
    information  octets size 0..=20
}

/// How a subaddress is coded.
enum TypeOfSubaddress: 3 bits @4.5.9 {
    0  nsap
    2  user_specified
    _  reserved
}

/// The teleservice that a call is for.
layout HighLayerCompatibility @4.5.17 example "91 81" {
    octet 3 {
        bit  8     ext
        bits 7..6  coding_standard  CodingStandard
        bits 5..3  interpretation   Interpretation
        bits 2..1  presentation     ProfilePresentation
    }
    octet 4 {
        bit  8     ext
        bits 7..1  characteristics  HighLayerCharacteristics
    }
    /// Octet 4a.
    extended_characteristics  ext octets  if extended
}

/// How to take the high layer characteristics.
enum Interpretation: 3 bits @4.5.17 {
    4  first_to_be_used
    _  reserved
}

/// How the high layer characteristics are given.
enum ProfilePresentation: 2 bits @4.5.17 {
    1  protocol_profile
    _  reserved
}

/// A teleservice.
enum HighLayerCharacteristics: 7 bits @4.5.17 {
    0x01  telephony
    0x04  facsimile_group_2_3
    0x21  facsimile_group_4
    _     reserved
}

/// Where a segment stands in its message. The segment's octets follow this element.
layout SegmentedMessage @4.5.26 {
    octet 3 {
        bit  8     first      flag
        /// How many segments follow this one.
        bits 7..1  remaining  number
    }
    message_type  MessageType
}

/// What a maintenance message asks for.
layout ChangeStatus assumed "no ITU-T element; laid out as tshark reads it" {
    octet 3 {
        bit  8     ext
        /// Whether a channel is meant, and not the whole interface.
        bit  7     of_channel  flag
        bits 6..4  spare
        bits 3..1  new_status  number
    }
}

/// A facility of one network.
layout NetworkSpecificFacilities @4.5.21 {
    octet 3 { bits 8..1  length of network..network }
    /// If absent, it is the local network.
    network        NetworkIdentification  optional
    specification  octets
}

/// A network, by its name.
layout NetworkIdentification @4.5.29 {
    octet 3 {
        bit  8     ext
        bits 7..5  type  number
        bits 4..1  plan  number
    }
    identification  text
}

/// Text for the user. Q.931 has IA5 only, but equipment sends more.
choice Display @4.5.16 {
    text:   DisplayText
    /// As North American networks send it.
    typed:  TypedDisplay
    /// In a character set that the element does not name.
    other:  DisplayOctets
}

/// IA5, or UTF-8.
type DisplayText = utf8 text @4.5.16

/// Any octets.
type DisplayOctets = octets @4.5.16

/// Text after an octet that says what it is.
layout TypedDisplay assumed "no ITU-T form, and tshark shows the first octet as a character" {
    octet 3 {
        bits 8..7  mark  = 0b10
        bits 6..1  type  number
    }
    text  DisplayText
}

/// The network's time. The year is that of its century.
layout DateTime @4.5.15 {
    year    8 bits
    month   8 bits
    day     8 bits
    hour    8 bits  optional
    minute  8 bits  optional
    second  8 bits  optional
}

/// A prompt for more information, or the end of one.
layout InformationRequest @"ITU-T Q.932" 8.2.6 {
    octet 3 {
        bit  8     ext
        bit  7     prompt  flag
        bits 6..1  type    number
    }
}

/// A tone or a pattern of alerting.
enum Signal: 8 bits @4.5.28 {
    0x00  dial_tone
    0x01  ring_back_tone
    0x02  intercept_tone
    0x03  network_congestion_tone
    0x04  busy_tone
    0x05  confirm_tone
    0x06  answer_tone
    0x07  call_waiting_tone
    0x08  off_hook_warning_tone
    0x09  preemption_tone
    0x3F  tones_off
    0x40  alerting_pattern_0
    0x41  alerting_pattern_1
    0x42  alerting_pattern_2
    0x43  alerting_pattern_3
    0x44  alerting_pattern_4
    0x45  alerting_pattern_5
    0x46  alerting_pattern_6
    0x47  alerting_pattern_7
    0x4F  alerting_off
    _     reserved
}

/// The state of a terminal's hook.
layout Switchhook @"ITU-T Q.932" 8.2.10 {
    octet 3 {
        bits 8..2  spare
        bit  1     off_hook  flag
    }
}

/// A key of a terminal.
layout FeatureIdentifier @"ITU-T Q.932" 8.2.4 {
    octet 3 {
        bit  8     ext
        bits 7..1  feature  number
    }
    /// Octet 3a.
    continuation  ext octets  if extended
}

/// The state of a feature.
layout FeatureIndication @"ITU-T Q.932" 8.2.5 {
    identifier  FeatureIdentifier
    octet 4 {
        bits 8..5  spare
        bits 4..1  status  number
    }
}

/// The terminals that are meant.
layout EndpointIdentifier @"ITU-T Q.932" 8.2.1 {
    octet 3 {
        bit  8     ext
        bits 7..1  user_service  number
    }
    terminal  TerminalIdentifier  optional
}

/// One terminal, or all but one.
layout TerminalIdentifier @"ITU-T Q.932" 8.2.1 {
    octet 4 {
        bit  8     ext
        bit  7     all_others  flag
        bits 6..1  terminal    number
    }
}

/// The throughput classes of a packet call.
layout InformationRate @4.6.3 {
    incoming          ThroughputClass
    outgoing          ThroughputClass
    minimum_incoming  ThroughputClass
    minimum_outgoing  ThroughputClass
}

/// A throughput class of X.25.
layout ThroughputClass @4.6.3 {
    octet 3 {
        bit  8     ext
        bits 7..6  spare
        bits 5..1  class  number
    }
}

/// The delays of a packet call.
layout EndToEndTransitDelay @4.6.2 {
    cumulative  TransitDelay
    requested   TransitDelay  optional
    maximum     TransitDelay  optional
}

/// A delay.
layout TransitDelay @4.6.9 {
    octets 3..5 {
        bit  24      first_ext   = 0
        bits 23..19  spare
        bits 18..17  bits 16..15 of milliseconds
        bit  16      second_ext  = 0
        bits 15..9   bits 14..8 of milliseconds
        bit  8       third_ext   = 1
        bits 7..1    bits 7..1 of milliseconds
    }
}

/// The options of a packet call.
layout PacketLayerParameters @4.6.4 {
    octet 3 {
        bit  8     ext
        bits 7..6  spare
        bits 5..4  fast_select            number
        bit  3     expedited_data         flag
        bit  2     delivery_confirmation  flag
        bit  1     modulus_128            flag
    }
}

/// A number for each direction of a packet call.
layout EachDirection @4.6.5 {
    forward   SevenBits
    backward  SevenBits  optional
}

/// A number in an octet with an extension bit.
layout SevenBits @4.6.5 {
    octet 3 {
        bit  8     ext
        bits 7..1  value  number
    }
}

/// The closed user group of a packet call.
layout ClosedUserGroup @4.6.1 {
    octet 3 {
        bit  8     ext
        bits 7..4  spare
        bits 3..1  indication  number
    }
    index  ia5 digits
}

/// Whether the called user is asked to pay for a packet call.
layout ReverseCharging @4.6.8 {
    octet 3 {
        bit  8     ext
        bits 7..4  spare
        /// 1 asks for it.
        bits 3..1  indication  number
    }
}

/// Who answered a call.
layout ConnectedNumber @"ITU-T Q.951" 5.4 {
    /// It is laid out as a calling party number.
    number  CallingPartyNumber
}

/// Where a call has been diverted to.
layout RedirectionNumber @"ITU-T Q.952" 4.1.3 {
    /// It is laid out as a calling party number.
    number  CallingPartyNumber
}

/// Who diverted a call.
layout RedirectingNumber @4.6.7 example "21 01 8f 31 30" {
    octet 3 {
        bit  8     ext
        bits 7..5  type_of_number  TypeOfNumber
        bits 4..1  numbering_plan  NumberingPlan
    }
    indicators  RedirectingIndicators  if extended
    digits      ia5 digits
}

/// Whether a redirecting number may be shown, and who vouches for it.
layout RedirectingIndicators @4.6.7 {
    octet 3a {
        bit  8     ext
        bits 7..6  presentation  Presentation
        bits 5..3  spare
        bits 2..1  screening     Screening
    }
    redirection  Redirection  if extended
}

/// The octet that says why a call was diverted.
layout Redirection @4.6.7 {
    octet 3b {
        bit  8     ext
        bits 7..5  spare
        bits 4..1  reason  RedirectionReason
    }
}

/// Why a call was diverted.
enum RedirectionReason: 4 bits @4.6.7 {
    0   unknown
    1   busy
    2   no_reply
    4   deflection
    9   out_of_order
    10  forwarded_by_terminal
    15  unconditional
    _   reserved
}

/// What is to be restarted.
layout RestartIndicator @4.5.25 {
    octet 3 {
        bit  8     ext
        bits 7..4  spare
        bits 3..1  class  RestartClass
    }
}

/// The extent of a restart.
enum RestartClass: 3 bits @4.5.25 {
    0  indicated_channels
    6  single_interface
    7  all_interfaces
    _  reserved
}

/// Information from one user to the other.
layout UserUser @4.5.30 {
    protocol_discriminator  8 bits
    information  carries {
        ia5:  UserText  if protocol_discriminator = 4
    }
}

/// Characters from one user to the other.
type UserText = text @4.5.30

/// Whether the sender can take more USER INFORMATION messages.
enum CongestionLevel: 4 bits @4.5.14 {
    0   receiver_ready
    15  receiver_not_ready
    _   reserved
}

/// How many transit exchanges a call has passed.
layout TransitCounter @"ECMA-225" 6.3 {
    octet 3 {
        bit  8     ext
        bits 7..6  spare
        bits 5..1  count  number
    }
}

/// The kind of a user in a private network.
layout PartyCategory @"ECMA-143" ZA.3.3 {
    octet 3 {
        bit  8     ext
        bits 7..4  spare
        /// 1 is an extension, 2 an operator, and 3 an emergency extension.
        bits 3..1  category  number
    }
}
