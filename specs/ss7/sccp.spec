//! SCCP messages.

standard "ITU-T Q.713"
    assumed "some codes and clause numbers are from memory, without the text; tshark confirms each message with its addresses, references and segmentation, but not every listed value, and no clause"

use TCAP-Call-Completion as tcap

/// A message from its type code on.
messages Message = header(type: 8 bits) @2.1

/// Unitdata.
message UDT = header(type: 0x09) @4.10 {
    protocol_class  ProtocolClass
    pointers {
        called_party_address   Address
        calling_party_address  Address
        data                   carries tcap.Message or octets
    }
}

/// Unitdata service: a UDT that could not be delivered.
message UDTS = header(type: 0x0A) @4.11 {
    return_cause  ReturnCause
    pointers {
        called_party_address   Address
        calling_party_address  Address
        data                   carries tcap.Message or octets
    }
}

/// Extended unitdata. With a segmentation parameter, its data is one part of the whole.
message XUDT = header(type: 0x11) @4.18 {
    protocol_class  ProtocolClass
    hop_counter     8 bits  @3.18
    pointers {
        called_party_address   Address
        calling_party_address  Address
        data                   carries tcap.Message or octets segmented {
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
        data                   carries tcap.Message or octets segmented {
            first      parameters.segmentation.first
            remaining  parameters.segmentation.remaining
            key        calling_party_address, parameters.segmentation.local_reference
        }
        parameters             list of Parameter until 0x00
    }
}

/// Long unitdata.
message LUDT = header(type: 0x13) @4.20 {
    protocol_class  ProtocolClass
    hop_counter     8 bits  @3.18
    pointers of 2 octets with long data {
        called_party_address   Address
        calling_party_address  Address
        data                   carries tcap.Message or octets segmented {
            first      parameters.segmentation.first
            remaining  parameters.segmentation.remaining
            key        calling_party_address, parameters.segmentation.local_reference
        }
        parameters             list of Parameter until 0x00
    }
}

/// Long unitdata service: an LUDT that could not be delivered.
message LUDTS = header(type: 0x14) @4.21 {
    return_cause    ReturnCause
    hop_counter     8 bits  @3.18
    pointers of 2 octets with long data {
        called_party_address   Address
        calling_party_address  Address
        data                   carries tcap.Message or octets segmented {
            first      parameters.segmentation.first
            remaining  parameters.segmentation.remaining
            key        calling_party_address, parameters.segmentation.local_reference
        }
        parameters             list of Parameter until 0x00
    }
}

/// Connection request.
message CR = header(type: 0x01) @4.2 {
    source_local_reference       3 octets
    protocol_class               ConnectionClass
    pointers {
        called_party_address  Address
        parameters            list of Parameter until 0x00
    }
}

/// Connection confirm.
message CC = header(type: 0x02) @4.3 {
    destination_local_reference  3 octets
    source_local_reference       3 octets
    protocol_class               ConnectionClass
    pointers { parameters list of Parameter until 0x00 }
}

/// Connection refused.
message CREF = header(type: 0x03) @4.4 {
    destination_local_reference  3 octets
    refusal_cause                RefusalCause
    pointers { parameters list of Parameter until 0x00 }
}

/// Released.
message RLSD = header(type: 0x04) @4.5 {
    destination_local_reference  3 octets
    source_local_reference       3 octets
    release_cause                ReleaseCause
    pointers { parameters list of Parameter until 0x00 }
}

/// Release complete.
message RLC = header(type: 0x05) @4.6 {
    destination_local_reference  3 octets
    source_local_reference       3 octets
}

/// Data form 1.
message DT1 = header(type: 0x06) @4.7 {
    destination_local_reference  3 octets
    octet 1 @3.7 { bits 8..2 spare; bit 1 more_data flag }
    pointers {
        data  octets segmented as UserData { more more_data; key destination_local_reference }
    }
}

/// Data form 2.
message DT2 = header(type: 0x07) @4.8 {
    destination_local_reference  3 octets
    sequencing                   Sequencing
    pointers {
        data  octets segmented as UserData {
            more  sequencing.more_data
            key   destination_local_reference
        }
    }
}

/// Data acknowledgement.
message AK = header(type: 0x08) @4.9 {
    destination_local_reference  3 octets
    octet 1 @3.8 { bits 8..2 receive_sequence number; bit 1 spare }
    credit                       8 bits  @3.10
}

/// Expedited data.
message ED = header(type: 0x0B) @4.12 {
    destination_local_reference  3 octets
    pointers { data carries UserData }
}

/// Expedited data acknowledgement.
message EA = header(type: 0x0C) @4.13 {
    destination_local_reference  3 octets
}

/// Reset request.
message RSR = header(type: 0x0D) @4.14 {
    destination_local_reference  3 octets
    source_local_reference       3 octets
    reset_cause                  ResetCause
    /// The first edition had a pointer to an optional part here.
    pointer                      8 bits  optional
}

/// Reset confirmation.
message RSC = header(type: 0x0E) @4.15 {
    destination_local_reference  3 octets
    source_local_reference       3 octets
}

/// Protocol data unit error.
message ERR = header(type: 0x0F) @4.16 {
    destination_local_reference  3 octets
    error_cause                  ErrorCause
    /// The first edition had a pointer to an optional part here.
    pointer                      8 bits  optional
}

/// Inactivity test.
message IT = header(type: 0x10) @4.17 {
    destination_local_reference  3 octets
    source_local_reference       3 octets
    protocol_class               ConnectionClass
    sequencing                   Sequencing
    credit                       8 bits  @3.10
}

/// What a user of SCCP sends on a connection.
type UserData = octets @3.16

/// An optional parameter.
elements Parameter: 8 bits @3 {
    length 8 bits

    0x03  called_party_address:   Address
    0x04  calling_party_address:  Address
    0x09  credit:                 8 bits  @3.10
    0x0F  data:                   carries UserData
    0x10  segmentation:           Segmentation
    0x11  hop_counter:            8 bits  @3.18
    0x12  importance:             8 bits  @3.19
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

/// The class of a connection: 3 has flow control, and 2 has none.
layout ConnectionClass @3.6 {
    octet 1 { bits 8..5 spare; bits 4..1 class 2..=3 }
}

/// Where a message stands on a connection with flow control.
layout Sequencing @3.9 {
    octet 1 { bits 8..2 send_sequence number; bit 1 spare }
    octet 2 { bits 8..2 receive_sequence number; bit 1 more_data flag }
}

/// Why a connection is released.
enum ReleaseCause: 8 bits @3.11 {
    0x00  end_user_originated
    0x01  end_user_congestion
    0x02  end_user_failure
    0x03  sccp_user_originated
    0x04  remote_procedure_error
    0x05  inconsistent_connection_data
    0x06  access_failure
    0x07  access_congestion
    0x08  subsystem_failure
    0x09  subsystem_congestion
    0x0A  mtp_failure
    0x0B  network_congestion
    0x0C  reset_timer_expired
    0x0D  inactivity_timer_expired
    0x0F  unqualified
    0x10  sccp_failure
    _     reserved
}

/// Why a connection is reset.
enum ResetCause: 8 bits @3.13 {
    0x00  end_user_originated
    0x01  sccp_user_originated
    0x02  incorrect_send_sequence
    0x03  incorrect_receive_sequence
    0x04  message_out_of_window
    0x05  incorrect_sequence_after_initialization
    0x06  remote_procedure_error
    0x07  remote_end_user_operational
    0x08  network_operational
    0x09  access_operational
    0x0A  network_congestion
    0x0C  unqualified
    _     reserved
}

/// What was wrong with a message on a connection.
enum ErrorCause: 8 bits @3.14 {
    0x00  unassigned_destination_reference
    0x01  inconsistent_source_reference
    0x02  point_code_mismatch
    0x03  service_class_mismatch
    0x04  unqualified
    _     reserved
}

/// Why a connection is refused.
enum RefusalCause: 8 bits @3.15 {
    0x00  end_user_originated
    0x01  end_user_congestion
    0x02  end_user_failure
    0x03  sccp_user_originated
    0x04  destination_unknown
    0x05  destination_inaccessible
    0x06  quality_not_available
    0x07  quality_not_available_now
    0x08  access_failure
    0x09  access_congestion
    0x0A  subsystem_failure
    0x0B  subsystem_congestion
    0x0C  establishment_timer_expired
    0x0D  incompatible_user_data
    0x0F  unqualified
    0x10  hop_counter_violation
    0x11  sccp_failure
    0x12  no_translation_for_nature
    0x13  unequipped_user
    _     reserved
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
    0x03  isup
    0x04  omap
    0x05  map
    0x06  hlr
    0x07  vlr
    0x08  msc
    0x09  eir
    0x0A  auc
    0x0B  isdn_supplementary_services  @"EN 300 356-20" 6.2.2.1.1
    0x0D  broadband_isdn
    0x0E  tc_test_responder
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

/// How such an address is almost always written.
type ImpliedDigits = bcd digits (filler: 0xF)
    assumed "the standard leaves the encoding to the translation type"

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
    2  generic
    3  x121
    4  telex
    5  maritime_mobile
    6  land_mobile
    7  isdn_mobile
    14 private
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

/// The data of a message for the subsystem `sccp_management`.
choice Management: 8 bits @5.3 {
    1  SSA:  SubsystemStatus
    2  SSP:  SubsystemStatus
    3  SST:  SubsystemStatus
    4  SOR:  SubsystemStatus
    5  SOG:  SubsystemStatus
    6  SSC:  SubsystemStatus
    _  reserved
}

/// The subsystem that a management message is about.
layout SubsystemStatus @5.3 {
    affected_subsystem   Subsystem
    affected_point_code  PointCode
    octet 1 @5.2.3 { bits 8..3 spare; bits 2..1 multiplicity number }
    /// Only SSC has this.
    congestion_level     8 bits  optional  @5.2.4
}
