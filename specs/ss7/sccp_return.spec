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
