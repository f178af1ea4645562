//! The Diameter base protocol.
//!
//! This is an example, and is partial: it names a few commands and attributes, and does not say
//! which attributes a command must have.

standard "RFC 6733"
    assumed "from memory, without the text; tshark confirms the messages that the tests build, but not every listed value, and no clause"

layout Message @3 {
    octet 1 { bits 8..1  version = 1 }
    octets 2..4 { bits 24..1  total length }
    octet 5 {
        bit  8     request        flag
        bit  7     proxiable      flag
        bit  6     error          flag
        bit  5     retransmitted  flag
        bits 4..1  reserved
    }
    command      Command
    application  32 bits
    hop_by_hop   32 bits
    end_to_end   32 bits
    avps         list of Avp
}

enum Command: 24 bits @3.1 {
    257  capabilities_exchange
    271  accounting
    280  device_watchdog
    282  disconnect_peer
    _    reserved
}

/// An attribute-value pair.
layout Avp @4.1 example "00 00 01 0a 40 00 00 0c 00 00 28 af" {
    octets 1..4 { bits 32..1  kind of data.code }
    octet 5 {
        bit  8     presence of data.vendor
        bit  7     mandatory  flag
        bit  6     protected  flag
        bits 5..1  reserved
    }
    octets 6..8 { bits 24..1  total length }
    octets 9..12 { bits 32..1  kind of data.vendor }
    data  Data
    pad to 4 octets uncounted
}

type Unsigned32 = 32 bits @4.2
type Integer32 = signed 32 bits @4.2
type UTF8String = utf8 text @4.3.1
type DiameterIdentity = text @4.3.1

/// A code alone is one of the IETF's, whose vendor is 0.
elements Data: (vendor: 32 bits, code: 32 bits) @4.5 {
    1    user_name:                       UTF8String
    258  auth_application_id:             Unsigned32
    260  vendor_specific_application_id:  list of Avp  must have vendor_id  @6.11
    263  session_id:                      UTF8String
    264  origin_host:                     DiameterIdentity
    266  vendor_id:                       Unsigned32
    268  result_code:                     Unsigned32
    279  failed_avp:                      list of Avp  @7.5
    296  origin_realm:                    DiameterIdentity
    429  exponent:                        Integer32  @"RFC 8506" 8.9

    (10415, 1)  3gpp_imsi:  UTF8String  @"3GPP TS 29.061" 16.4.7
}
