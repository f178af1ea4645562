//! MTP2 user adaptation, as far as it takes to find the MTP3 message in one.

standard "RFC 3331"
    assumed "some codes and clause numbers are from memory, without the text; tshark's reading of sample captures confirms the DATA message, but no other code and no clause"

use mtp3

/// A whole message.
layout Message @3.1 {
    octet 1 { bits 8..1 version = 1 }
    reserved 1 octet
    message_type  MessageType
    octets 5..8 { bits 32..1 total length }
    parameters    list of Parameter
}

/// The class of a message in the high octet, and its type in the low one.
enum MessageType: 16 bits @3.1.3 {
    0x0601  DATA
    _       reserved
}

/// A parameter.
elements Parameter: 16 bits @3.1.6 {
    length 16 bits inclusive
    pad 4 octets

    0x0001  interface_identifier:  32 bits  @3.2
    0x0300  protocol_data:         carries mtp3.Message  @3.3.1.1
}
