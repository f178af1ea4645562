//! The DPNSS messages and strings that travel in NEED messages.
//!
//! ND1301 defines them and was not available. The codes are as tshark reads them; the clauses are
//! those of ND1104 that use them.

standard "ND1104:2004/11"

/// A message from the octet that holds its group and type.
messages Message = header(group: 4 bits, type: 4 bits) @5.2
    assumed "ND1104 does not say that NEED data starts with this octet, without a layer 2 header"

/// Initial service request, complete.
message ISRM-C = header(group: 0, type: 0): ServiceRequest @5.2.5
/// Initial service request, incomplete.
message ISRM-I = header(group: 0, type: 1): ServiceRequest
/// Call connected.
message CCM = header(group: 0, type: 5): Indication
/// Network indication.
message NIM = header(group: 0, type: 6): Indication

/// Clear request, which is also the clear indication.
message CRM = header(group: 0, type: 8) @5.2.6 {
    clearing_cause  ClearingCause
    strings         list of InformationString
}

/// Number acknowledge.
message NAM = header(group: 0, type: 9): Indication @5.2.7
/// Subsequent service request, incomplete.
message SSRM-I = header(group: 0, type: 11): Selection
/// Subsequent service request, complete.
message SSRM-C = header(group: 0, type: 12): Selection
/// End to end, complete.
message EEM-C = header(group: 2, type: 2): Indication @5.2.8
/// End to end, incomplete.
message EEM-I = header(group: 2, type: 3): Indication

/// The body of an ISRM.
layout ServiceRequest @5.2.5 {
    service_indicator  ServiceIndicator
    selection          Selection
}

/// The service indicator code. TELE is speech with a detail of 0, which is A-law at 64 kbit/s.
layout ServiceIndicator @5.2.5 example "10"
    assumed "ND1104 names TELE but does not give its code"
{
    octet 1 {
        bit  8     ext inverted
        bits 7..5  service  Service
        bits 4..1  detail   number
    }
    /// The second octet, which data calls have.
    data_format  8 bits  if extended
}

/// What a call carries.
enum Service: 3 bits {
    1  speech
    /// One of two groups of data rates. The detail gives the rate.
    2  data_2
    3  data_3
    _  reserved
}

/// A selection field.
layout Selection @5.2.5 {
    strings              list of InformationString
    destination_address  ia5 digits
}

/// An indication field.
layout Indication @5.2.7 {
    strings  list of InformationString
}

/// One string of a selection or indication field.
choice InformationString @5.2.5 assumed "no source gives an order for strings, so any is accepted" {
    /// A voice messaging string with other parameters than these is a general one.
    voice_messaging:  VoiceMessagingString
    general:          GeneralString
}

/// Any string: its identifier and its parameters.
layout GeneralString example "2a 35 30 2a 31 32 23" {
    start       "*"
    identifier  decimal Identifier
    /// A letter after the identifier, or nothing.
    suffix      text until "*#" size 0..=1
        assumed "no source says which strings have a suffix, so it is kept and not interpreted"
    parameters  list of Parameter
    end         "#"
}

/// One parameter of a string.
layout Parameter {
    separator  "*"
    value      text until "*#"
}

/// What a string is for.
enum Identifier: 16 bits @5.2.5 {
    /// Calling or called line category: ordinary.
    1    CLC-ORD
    /// Calling or called line category: network.
    7    CLC-NET
    /// Call back when free: request.
    10   CBWF-R
    /// Call back when free: free notification.
    11   CBWF-FN
    /// Call back when free: call set-up, immediate.
    12   CBWF-CSUI
    /// Call back when free: cancel.
    13   CBWF-C
    /// Ring out.
    14   RO  @5.2.8
    /// Call back complete.
    15   CBC  @5.2.8
    /// Call back when free: call set-up, delayed.
    16   CBWF-CSUD
    /// The originating or the called line identity. Its parameter is the number.
    50   OLI-CLI
    /// Non-specified information.
    58   NSI  @7.3.3.30
    /// State of destination: busy.
    65   SOD-B  @5.2.6
    /// State of destination: free.
    66   SOD-F  @5.2.6
    151  CBWF-CLB
    _    reserved
}

/// The string by which a voice messaging platform controls a customer's line.
layout VoiceMessagingString @7.3.3.30 example "2a 35 38 42 2a 4c 41 2a 31 2a 32 23" {
    start    "*58B*LA*"
    control  LineControl
    end      "#"
}

/// The parameters P1 and P2. The code is P1 with the separator after it.
choice LineControl: 16 bits @7.3.3.30 {
    "1*"  dial_tone:         DialTone
    "2*"  no_reply_timeout:  NoReplyTimeout
    _     invalid
}

/// The dial tone that a customer hears.
enum DialTone: 8 bits @7.3.3.30 {
    "1"  standard
    "2"  variant
    _    invalid
}

/// How long a line rings before the call goes to voice messaging.
enum NoReplyTimeout: 16 bits @7.3.3.30 {
    "00"  seconds_0
    "12"  seconds_12
    "21"  seconds_21
    "30"  seconds_30
    _     invalid
}

/// Why a call is cleared.
enum ClearingCause: 8 bits @5.2.6 {
    /// Number unobtainable.
    0x00  NU
    0x01  address_incomplete
    /// Network termination.
    0x02  NT
    /// Service unavailable.
    0x03  SU
    0x04  subscriber_incompatible
    /// Congestion.
    0x07  CON
    /// Busy.
    0x08  BY
    0x09  subscriber_out_of_service
    0x0A  incoming_calls_barred
    0x13  service_incompatible
    /// Acknowledgement.
    0x14  ACK
    0x15  signal_not_understood
    0x16  signal_not_valid
    /// Service temporarily unavailable.
    0x17  STU
    /// Facility not registered.
    0x18  FNR
    /// Reject.
    0x19  REJ
    0x1A  message_not_understood
    0x1B  signalling_system_incompatible
    0x1C  route_out_of_service
    0x1D  transferred
    0x1E  address_extension_error
    0x23  channel_out_of_service
    0x24  priority_forced_release
    0x29  access_barred
    0x2D  dte_controlled_not_ready
    0x2E  dte_uncontrolled_not_ready
    /// Call termination.
    0x30  CT
    _     reserved
}
