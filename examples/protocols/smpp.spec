//! The short message peer-to-peer protocol.
//!
//! This is an example, and is partial: it has the operations that open, test and close a session.

standard "SMPP 3.4"
    assumed "from memory, without the text; tshark confirms the messages that the tests build, but not every listed value, and no clause"

/// A protocol data unit.
layout Message @3.2 example "00 00 00 10 00 00 00 15 00 00 00 00 00 00 00 01" {
    octets 1..4 { bits 32..1  total length }
    octets 5..8 { bits 32..1  kind of body }
    status    32 bits
    sequence  32 bits
    body      Body
}

/// The code is the command identifier.
choice Body: 32 bits @5.1.2 {
    0x00000001  bind_receiver:          Bind
    0x80000001  bind_receiver_resp:     BindResponse
    0x00000002  bind_transmitter:       Bind
    0x80000002  bind_transmitter_resp:  BindResponse
    0x00000009  bind_transceiver:       Bind
    0x80000009  bind_transceiver_resp:  BindResponse
    0x00000006  unbind
    0x80000006  unbind_resp
    0x00000015  enquire_link
    0x80000015  enquire_link_resp
    _           reserved
}

type SystemId = text ending in "\0" size 0..=15 @5.2.1

layout Bind @4.1.1 {
    system_id          SystemId
    password           text ending in "\0" size 0..=8
    system_type        text ending in "\0" size 0..=12
    interface_version  8 bits
    addr_ton           8 bits
    addr_npi           8 bits
    address_range      text ending in "\0" size 0..=40
}

layout BindResponse @4.1.2 {
    /// A refusal has no body.
    accepted  Acceptance  optional
}

layout Acceptance @4.1.2 {
    system_id   SystemId
    parameters  list of Parameter
}

/// An optional parameter.
elements Parameter: 16 bits @3.2.4.1 {
    length 16 bits

    0x0210  sc_interface_version:  8 bits  @5.3.2.25
}
