//! Unitdata with its addresses as they were sent, so that it can be returned if one cannot be read.

standard "ITU-T Q.713"

use sccp

/// A message from its type code on.
messages Message = header(type: 8 bits) @2.1

/// Unitdata.
message UDT = header(type: 0x09) @4.10 {
    protocol_class  sccp.ProtocolClass
    pointers {
        called_party_address   octets
        calling_party_address  octets
        data                   octets
    }
}

/// Unitdata service.
message UDTS = header(type: 0x0A) @4.11 {
    return_cause  sccp.ReturnCause
    pointers {
        called_party_address   octets
        calling_party_address  octets
        data                   octets
    }
}

/// Extended unitdata.
message XUDT = header(type: 0x11) @4.18 {
    protocol_class  sccp.ProtocolClass
    hop_counter     8 bits  @3.18
    pointers {
        called_party_address   octets
        calling_party_address  octets
        data                   octets
        parameters             list of sccp.Parameter until 0x00
    }
}

/// Extended unitdata service.
message XUDTS = header(type: 0x12) @4.19 {
    return_cause  sccp.ReturnCause
    hop_counter   8 bits  @3.18
    pointers {
        called_party_address   octets
        calling_party_address  octets
        data                   octets
        parameters             list of sccp.Parameter until 0x00
    }
}

/// Long unitdata.
message LUDT = header(type: 0x13) @4.20 {
    protocol_class  sccp.ProtocolClass
    hop_counter     8 bits  @3.18
    pointers of 2 octets with long data {
        called_party_address   octets
        calling_party_address  octets
        data                   octets
        parameters             list of sccp.Parameter until 0x00
    }
}

/// Long unitdata service.
message LUDTS = header(type: 0x14) @4.21 {
    return_cause  sccp.ReturnCause
    hop_counter   8 bits  @3.18
    pointers of 2 octets with long data {
        called_party_address   octets
        calling_party_address  octets
        data                   octets
        parameters             list of sccp.Parameter until 0x00
    }
}

/// What takes back each kind of unitdata. Its hop counter starts at the most that it may (3.18).
signals Returned: Message {
    send unitdata = UDTS {
        return_cause: no_translation_for_nature,
        called_party_address: ?to, calling_party_address: ?from, data: ?data
    }
    send extended = XUDTS {
        return_cause: no_translation_for_nature, hop_counter: 15,
        called_party_address: ?to, calling_party_address: ?from, data: ?data,
        parameters: ?parameters
    }
    send long = LUDTS {
        return_cause: no_translation_for_nature, hop_counter: 15,
        called_party_address: ?to, calling_party_address: ?from, data: ?data,
        parameters: ?parameters
    }
}
