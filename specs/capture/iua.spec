//! ISDN user adaptation, as far as it takes to find the Q.931 message in one.

standard "RFC 4233"
    assumed "the codes and clause numbers are from memory, without the text; tshark confirms the data messages, but no clause"

use dss1.q921

/// A whole message.
layout Message @3.1 {
    octet 1 { bits 8..1 version = 1 }
    reserved 1 octet
    message_type  MessageType
    octets 5..8 { bits 32..1 total length }
    parameters    list of Parameter
}

/// The class of a message in the high octet, and its type in the low one.
enum MessageType: 16 bits @3.1.2 {
    0x0501  data_request
    0x0502  data_indication
    0x0503  unit_data_request
    0x0504  unit_data_indication
    _       reserved
}

/// A parameter.
elements Parameter: 16 bits @3.1.5 {
    length 16 bits inclusive
    pad 4 octets

    0x0001  interface_number:  32 bits  @3.2
    0x0003  interface_name:    octets   @3.2
    0x0005  data_link:         DataLink
    /// A Q.931 message.
    0x000E  protocol_data:     octets   @3.3.1.3
}

/// The address of a LAPD frame.
layout DataLink @3.2 {
    octet 1 { bits 8..3 sapi q921.ServiceAccessPoint; bits 2..1 spare }
    octet 2 { bits 8..2 tei number; bit 1 spare }
    spare 2 octets
}
