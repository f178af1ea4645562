//! Connectionless SCCP messages.

standard "ITU-T Q.713"
    assumed "some codes and clause numbers are from memory, without the text; tshark confirms the unitdata messages with their addresses and segmentation, but not every listed value, and no clause"

use TCAP-Call-Completion as tcap

/// A message from its type code on.
messages Message = header(type: 8 bits) @2.1

/// Unitdata.
message UDT = header(type: 0x09) @4.10 {
    protocol_class  ProtocolClass
    pointers {
        called_party_address   Address
        calling_party_address  Address
        data                   carries tcap.Message {
            management: octets  if called_party_address.subsystem = sccp_management  @5.3
        }
    }
}

/// Unitdata service: a UDT that could not be delivered.
message UDTS = header(type: 0x0A) @4.11 {
    return_cause  ReturnCause
    pointers {
        called_party_address   Address
        calling_party_address  Address
        data                   carries tcap.Message {
            management: octets  if called_party_address.subsystem = sccp_management  @5.3
        }
    }
}

/// Extended unitdata. With a segmentation parameter, its data is one part of the whole.
message XUDT = header(type: 0x11) @4.18 {
    protocol_class  ProtocolClass
    hop_counter     8 bits  @3.18
    pointers {
        called_party_address   Address
        calling_party_address  Address
        data                   carries tcap.Message {
            management: octets  if called_party_address.subsystem = sccp_management  @5.3
        } segmented {
            first      parameters.segmentation.first
            remaining  parameters.segmentation.remaining
            key        calling_party_address, parameters.segmentation.local_reference
        }
        parameters             list of Parameter until 0x00
    }
}

/// Extended unitdata service: an XUDT that could not be delivered.
message XUDTS = header(type: 0x12) @4.19 {
    return_cause  ReturnCause
    hop_counter   8 bits  @3.18
    pointers {
        called_party_address   Address
        calling_party_address  Address
        data                   carries tcap.Message {
            management: octets  if called_party_address.subsystem = sccp_management  @5.3
        } segmented {
            first      parameters.segmentation.first
            remaining  parameters.segmentation.remaining
            key        calling_party_address, parameters.segmentation.local_reference
        }
        parameters             list of Parameter until 0x00
    }
}

/// An optional parameter.
elements Parameter: 8 bits @3 {
    length 8 bits

    0x10  segmentation:  Segmentation
    0x12  importance:    8 bits  @3.19
}

/// Where a segment stands in its message.
layout Segmentation @3.17 example "c0 01 02 03" {
    octet 1 {
        bit  8     first        flag
        /// Whether the whole message was of protocol class 1.
        bit  7     in_sequence  flag
        bits 6..5  spare
        /// How many segments follow this one.
        bits 4..1  remaining    number
    }
    /// The same in all segments of a message.
    local_reference  3 octets
}

/// How a message is to be delivered.
layout ProtocolClass @3.6 {
    octet 1 {
        /// Call completion always asks for this.
        bit  8     return_on_error  flag  @"EN 300 356-20" 7.4.3
        bits 7..5  spare
        /// Class 1 keeps messages in order; class 0 may not.
        bits 4..1  class            0..=1
    }
}

/// Why a message came back.
enum ReturnCause: 8 bits @3.12 {
    0x00  no_translation_for_nature
    0x01  no_translation_for_address
    0x02  subsystem_congestion
    0x03  subsystem_failure
    0x04  unequipped_user
    0x05  mtp_failure
    0x06  network_congestion
    0x07  unqualified
    0x08  error_in_message_transport
    0x09  error_in_local_processing
    0x0A  cannot_reassemble
    0x0B  sccp_failure
    0x0C  hop_counter_violation
    0x0D  segmentation_not_supported
    0x0E  segmentation_failure
    _     reserved
}

/// The called or the calling party.
///
/// Call completion routes on a full global title and always gives the subsystem
/// (EN 300 356-20, clause 7.4.1).
layout Address @3.4 example "12 0b 11 12 04 21 43" {
    octet 1 @3.4.1 {
        bit  8     national_use        flag
        /// If not, the message is routed on the global title.
        bit  7     route_on_subsystem  flag
        bits 6..3  kind of global_title
        bit  2     presence of subsystem
        bit  1     presence of point_code
    }
    point_code    PointCode
    subsystem     Subsystem
    global_title  GlobalTitle
}

/// A signalling point.
layout PointCode @3.4.2.1 {
    octets 1..2 low first {
        bits 16..15  spare
        bits 14..1   code  number
    }
}

/// A user of SCCP within a node.
enum Subsystem: 8 bits @3.4.2.2 {
    0x00  not_known
    0x01  sccp_management
    0x0B  isdn_supplementary_services  @"EN 300 356-20" 6.2.2.1.1
    _     reserved
}

/// An address that must be translated before it can be routed on.
choice GlobalTitle: 4 bits @3.4.2.3 {
    0  none
    1  with_nature:            TitleWithNature
    2  with_translation_type:  TitleWithTranslationType
    3  with_plan:              TitleWithPlan
    4  full:                   FullTitle
    _  reserved
}

/// A global title with only the nature of its address.
layout TitleWithNature @3.4.2.3.1 {
    octet 1 {
        bit  8     parity of digits
        bits 7..1  nature_of_address  NatureOfAddress
    }
    digits  bcd digits
}

/// A global title whose translation type implies the rest.
layout TitleWithTranslationType @3.4.2.3.2 {
    translation_type  TranslationType
    address           octets
}

/// A global title whose translation type implies the nature of its address.
layout TitleWithPlan @3.4.2.3.3 {
    translation_type  TranslationType
    octet 2 {
        bits 8..5  numbering_plan  NumberingPlan
        bits 4..1  parity of digits (odd: 1, even: 2)
    }
    digits  bcd digits
}

/// A global title with all four of its descriptors.
layout FullTitle @3.4.2.3.4 {
    translation_type  TranslationType
    octet 2 {
        bits 8..5  numbering_plan  NumberingPlan
        bits 4..1  parity of digits (odd: 1, even: 2)
    }
    octet 3 {
        bit  8     spare
        bits 7..1  nature_of_address  NatureOfAddress
    }
    digits  bcd digits
}

/// The table that translates a global title.
enum TranslationType: 8 bits @3.4.2.3.2 {
    0x00  unknown
    0x11  isdn_supplementary_services  @"EN 300 356-20" 7.4.1
    _     reserved
}

/// The plan that a global title belongs to.
enum NumberingPlan: 4 bits @3.4.2.3.3 {
    0  unknown
    1  e164
    _  reserved
}

/// How much of a whole number the digits are.
enum NatureOfAddress: 7 bits @3.4.2.3.1 {
    0  unknown
    1  subscriber
    3  national
    4  international
    _  reserved
}
