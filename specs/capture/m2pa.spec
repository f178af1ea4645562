//! MTP2 peer-to-peer adaptation, as far as it takes to find the MTP3 message in one.

standard "RFC 4165"
    assumed "the codes and clause numbers are from memory, without the text; tshark confirms the user data message, but no clause"

/// A whole message.
layout Message @2.1 {
    octet 1 { bits 8..1 version = 1 }
    reserved 1 octet
    message_type  MessageType
    octets 5..8 { bits 32..1 total length }
    spare 1 octet
    backward_sequence  24 bits
    spare 1 octet
    forward_sequence   24 bits
    /// User data without any only acknowledges.
    data               Data  optional
}

/// The class of a message in the high octet, and its type in the low one.
enum MessageType: 16 bits @2.1.4 {
    0x0B01  user_data
    0x0B02  link_status
    _       reserved
}

/// What user data holds.
layout Data @2.3.1 {
    priority  8 bits
    /// An MTP3 message.
    message   octets
}
