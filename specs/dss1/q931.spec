//! Q.931 messages, and the information elements that call completion uses.
//!
//! DSS1 and QSIG share them.

standard "ITU-T Q.931"
    assumed "some codes and clause numbers are from memory, without the text; tshark confirms the messages and elements that call completion uses, but not every listed value, and no clause"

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
    0x01  ALERTING
    0x02  CALL_PROCEEDING
    0x03  PROGRESS
    0x05  SETUP
    0x07  CONNECT
    0x0D  SETUP_ACKNOWLEDGE
    0x0F  CONNECT_ACKNOWLEDGE
    0x45  DISCONNECT
    0x46  RESTART
    0x4D  RELEASE
    0x4E  RESTART_ACKNOWLEDGE
    0x5A  RELEASE_COMPLETE
    0x62  FACILITY  @"ITU-T Q.932" 8.1
    0x64  REGISTER  @"ITU-T Q.932" 8.1
    0x6E  NOTIFY
    0x75  STATUS_ENQUIRY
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

    0x04  bearer_capability:         BearerCapability
    0x08  cause:                     Cause
    0x14  call_state:                CallState
    0x18  channel_identification:    ChannelIdentification
    0x1C  facility:                  Facility
    0x1E  progress_indicator:        ProgressIndicator
    0x27  notification_indicator:    NotificationIndicator
    0x6C  calling_party_number:      CallingPartyNumber
    0x6D  calling_party_subaddress:  Subaddress
    0x70  called_party_number:       CalledPartyNumber
    0x71  called_party_subaddress:   Subaddress
    /// Networks compare it and pass it on, but do not read it.
    0x7C  low_layer_compatibility:   octets  @4.5.19
    0x7D  high_layer_compatibility:  HighLayerCompatibility
    0xA1  sending_complete  @4.5.27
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
    1    unallocated_number
    3    no_route_to_destination
    16   normal_call_clearing
    17   user_busy
    18   no_user_responding
    19   no_answer
    21   call_rejected
    26   non_selected_user_clearing
    27   destination_out_of_order
    28   invalid_number_format
    29   facility_rejected
    30   response_to_status_enquiry
    31   normal_unspecified
    34   no_circuit_available
    38   network_out_of_order
    41   temporary_failure
    42   switching_equipment_congestion
    44   requested_channel_not_available
    47   resource_unavailable
    63   service_not_available
    69   facility_not_implemented
    81   invalid_call_reference
    88   incompatible_destination
    95   invalid_message
    96   mandatory_element_missing
    97   message_type_not_implemented
    99   element_not_implemented
    100  invalid_element_contents
    101  message_not_compatible_with_state
    102  recovery_on_timer_expiry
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
