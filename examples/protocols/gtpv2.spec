//! The control plane of the GPRS tunnelling protocol, version 2.
//!
//! This is an example, and is partial: it has three messages and some of their elements, and does
//! not read a piggybacked message.

standard "3GPP TS 29.274"
    assumed "from memory, without the text; tshark confirms the messages that the tests build, but not every listed value, and no clause"

layout Message @5.1 example "40 01 00 09 00 00 2a 00 03 00 01 00 4d" {
    octet 1 {
        bits 8..6  version = 2
        bit  5     piggybacking  flag
        bit  4     presence of teid
        bit  3     has_priority  flag
        bits 2..1  spare
    }
    octet 2 { bits 8..1  kind of body }
    octets 3..4 { bits 16..1  total length minus 4 }
    teid      32 bits
    sequence  24 bits
    octet 12 { bits 8..5  priority  number;  bits 4..1  spare }
    body      Body
}

/// The code is the message type.
choice Body: 8 bits @6.1 {
    1   echo_request:            list of Element  must have recovery        @7.1.1
    2   echo_response:           list of Element  must have recovery        @7.1.2
    32  create_session_request:  list of Element  must have bearer_context  @7.2.1
    _   reserved
}

/// An information element.
layout Element @8.2.1 {
    octet 1 { bits 8..1  kind of value }
    octets 2..3 { bits 16..1  length of value }
    octet 4 {
        bits 8..5  spare
        /// Tells apart the elements of one type in a message.
        bits 4..1  instance  number
    }
    value  Value
}

/// The code is the element's type.
elements Value: 8 bits @8.1 {
    1   imsi:             tbcd decimal digits size 1..=15  @8.3
    3   recovery:         8 bits                           @8.5
    73  eps_bearer_id:    BearerId
    76  msisdn:           tbcd digits                      @8.11
    83  serving_network:  ServingNetwork
    87  f_teid:           TunnelEndpoint
    93  bearer_context:   list of Element  must have eps_bearer_id  @8.28
}

layout BearerId @8.8 {
    octet 5 { bits 8..5  spare;  bits 4..1  id  number }
}

layout ServingNetwork @8.18 {
    octet 5 { bits 8..5  digit 2 of mcc;                bits 4..1  digit 1 of mcc }
    octet 6 { bits 8..5  digit 3 of mnc (filler: 0xF);  bits 4..1  digit 3 of mcc }
    octet 7 { bits 8..5  digit 2 of mnc;                bits 4..1  digit 1 of mnc }
}

/// A fully qualified tunnel endpoint identifier.
layout TunnelEndpoint @8.22 {
    octet 5 {
        bit  8     presence of ipv4
        bit  7     presence of ipv6
        bits 6..1  interface_type  number
    }
    teid  32 bits
    ipv4  4 octets
    ipv6  16 octets
}
