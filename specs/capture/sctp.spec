//! SCTP packets, as far as it takes to find the messages in them.

standard "RFC 9260"
    assumed "the codes and clause numbers are from memory, without the text; tshark confirms the DATA and I-DATA chunks, but no clause"

/// A whole packet.
layout Packet @3.1 {
    source_port       16 bits
    destination_port  16 bits
    verification_tag  32 bits
    checksum          32 bits
    /// They are read one at a time, so that one that is cut short hides no earlier one.
    chunks            octets
}

/// One chunk. Its three flags are those of DATA and I-DATA.
layout Chunk @3.2 {
    octet 1 { bits 8..1  kind of body }
    octet 2 {
        bits 8..4  other_flags  number
        bit  3     unordered    flag
        bit  2     beginning    flag
        bit  1     ending       flag
    }
    octets 3..4 { bits 16..1  total length }
    body  Body
    pad to 4 octets uncounted
}

/// What a chunk holds.
choice Body: 8 bits @3.2 {
    0   DATA:    Data
    64  I-DATA:  InterleavedData
    _   reserved
}

/// A message, or a fragment of one. The fragments of a message have consecutive TSNs.
layout Data @3.3.1 {
    tsn              32 bits
    stream           16 bits
    stream_sequence  16 bits
    protocol         32 bits
    user_data        octets
}

/// The same, where the fragments of several messages may alternate.
layout InterleavedData @"RFC 8260" 2.1 {
    tsn      32 bits
    stream   16 bits
    reserved 2 octets
    message  32 bits
    /// The payload protocol in the first fragment, and the fragment's number in the others.
    protocol_or_fragment  32 bits
    user_data             octets
}

/// What a message is, by its payload protocol identifier.
enum PayloadProtocol: 32 bits @15.5 {
    0  unspecified
    1  iua
    2  m2ua
    3  m3ua
    4  sua
    5  m2pa
    8  bicc
    _  reserved
}

/// The registered ports.
enum Port: 16 bits {
    2904   m2ua
    2905   m3ua
    3565   m2pa
    9900   iua
    14001  sua
    _      reserved
}

/// What a message is whose payload protocol is unspecified.
map protocol_at: Port -> PayloadProtocol {
    m2ua -> m2ua
    m3ua -> m3ua
    m2pa -> m2pa
    iua  -> iua
    sua  -> sua
    _    -> unspecified
}
