//! SCCP user adaptation: the users of SCCP over SCTP.

standard "RFC 3868"
    assumed "the codes and clause numbers are from memory, without the text; tshark confirms the connectionless data message with its addresses, but no clause"

use sccp

/// A whole message.
layout Message @3.1 {
    octet 1 { bits 8..1 version = 1 }
    reserved 1 octet
    message_type  MessageType
    octets 5..8 { bits 32..1 total length }
    parameters    list of Parameter
}

/// The class of a message in the high octet, and its type in the low one. Management has no names here.
enum MessageType: 16 bits @3.1.3 {
    0x0701  CLDT
    0x0702  CLDR
    0x0801  CORE
    0x0802  COAK
    0x0803  COREF
    0x0804  RELRE
    0x0805  RELCO
    0x0806  RESCO
    0x0807  RESRE
    0x0808  CODT
    0x0809  CODA
    0x080A  COERR
    0x080B  COIT
    _       reserved
}

/// A parameter.
elements Parameter: 16 bits @3.10 {
    length 16 bits inclusive
    pad 4 octets

    0x0006  routing_context:              octets
    0x0013  correlation_id:               32 bits
    0x0101  hop_counter:                  32 bits
    0x0102  calling_party_address:        Address
    0x0103  called_party_address:         Address
    0x0104  source_local_reference:       4 octets
    0x0105  destination_local_reference:  4 octets
    0x0106  cause:                        Cause
    0x010B  data:                         octets
    0x0113  importance:                   32 bits
    0x0114  priority:                     32 bits
    0x0115  protocol_class:               ProtocolClass
    0x0116  sequence_control:             32 bits
    0x0117  segmentation:                 Segmentation
}

/// The source or the destination.
layout Address @3.10.2 {
    routing  Routing
    /// Which parts the SCCP address has: the subsystem in bit 1, then point code and global title.
    address_indicator  16 bits
    parts    list of AddressPart
}

/// What a message is routed on.
enum Routing: 16 bits @3.10.2.1 {
    1  global_title
    2  subsystem_and_point_code
    3  host_name
    4  subsystem_and_ip_address
    _  reserved
}

/// One part of an address.
elements AddressPart: 16 bits @3.10.2 {
    length 16 bits inclusive
    pad 4 octets

    0x8001  global_title:  GlobalTitle
    0x8002  point_code:    32 bits
    0x8003  subsystem:     SubsystemNumber
    0x8004  ipv4_address:  4 octets
    0x8005  host_name:     octets
    0x8006  ipv6_address:  16 octets
}

/// A global title of any form.
layout GlobalTitle @3.10.2.3 {
    reserved 3 octets
    indicator  8 bits
    octet 5 { bits 8..1  count of digits }
    translation_type  sccp.TranslationType
    octet 7 { bits 8..5 spare; bits 4..1 numbering_plan sccp.NumberingPlan }
    octet 8 { bit 8 spare; bits 7..1 nature_of_address sccp.NatureOfAddress }
    digits  bcd digits
    pad to 4 octets
}

/// A user of SCCP within a node.
layout SubsystemNumber @3.10.2.5 {
    reserved 3 octets
    number  sccp.Subsystem
}

/// Why a message came back, or a connection ended.
layout Cause @3.10.6 {
    reserved 2 octets
    cause_type  8 bits
    value       8 bits
}

/// How a message is to be delivered.
layout ProtocolClass @3.10.21 {
    reserved 3 octets
    octet 4 { bit 8 return_on_error flag; bits 7..3 spare; bits 2..1 class number }
}

/// Where a segment stands in its message.
layout Segmentation @3.10.23 {
    octet 1 { bit 8 first flag; bits 7..1 remaining number }
    reference  3 octets
}
