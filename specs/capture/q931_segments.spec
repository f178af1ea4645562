//! Q.931 messages that are too long for one frame.

standard "ITU-T Q.931"
    assumed "the codes and clause numbers are from memory, without the text; tshark confirms the segments and their joining, but no clause"

use dss1.q931

/// A SEGMENT message. Its elements are cut at any octet, so it is no `q931.Message`.
layout Segment @H.2 example "08 01 01 60 00 02 81 05 04 03" {
    octet 1 { bits 8..1 protocol_discriminator = 0x08 }
    call_reference  q931.CallReference
    octet 1 { bits 8..1 segment = 0x60 }
    octet 1 { bits 8..1 segmented_message = 0x00 @4.5.26 }
    octet 2 { bits 8..1 length = 2 }
    octet 3 {
        bit  8     first      flag
        bits 7..1  remaining  number
    }
    /// That of the whole message.
    message_type  q931.MessageType
    elements      octets segmented as Elements { first first; remaining remaining; key call_reference }
}

/// All of a message that follows its type.
type Elements = list of q931.Element
