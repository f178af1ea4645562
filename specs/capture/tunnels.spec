//! The tunnels that signalling is carried or mirrored through, as far as it takes to leave them.

standard "IETF and 3GPP tunnels"
    assumed "the codes and clause numbers are from memory, without the text; tshark confirms where the inner packet lies, but no clause"

/// What follows a header, where that is not IP.
enum EtherType: 16 bits {
    0x22EB  erspan_3
    0x6558  ethernet
    0x8847  mpls
    0x8864  pppoe
    0x88BE  erspan
    _       reserved
}

/// The registered UDP ports of tunnels.
enum UdpPort: 16 bits {
    2152  gtp_u
    4789  vxlan
    6081  geneve
    9899  sctp  @"RFC 6951" 5.1
    _     reserved
}

/// A GRE packet.
layout Gre @"RFC 2890" 2 {
    octets 1..2 {
        bit  16     presence of checksum
        bit  15     routing  = 0
        bit  14     presence of key
        bit  13     presence of sequence
        bits 12..4  reserved
        bits 3..1   version  = 0
    }
    protocol  16 bits
    checksum  32 bits
    key       32 bits
    sequence  32 bits
    payload   octets
}

/// A mirrored frame of type II. Type I has no header, and its GRE packet no sequence number.
layout Erspan2 {
    spare 8 octets
    frame  octets
}

/// A mirrored frame of type III.
layout Erspan3 {
    spare 11 octets
    octet 12 { bits 8..2 spare; bit 1 presence of platform }
    platform  8 octets
    frame     octets
}

/// A VXLAN packet.
layout Vxlan @"RFC 7348" 5 {
    spare 8 octets
    frame  octets
}

/// A Geneve packet.
layout Geneve @"RFC 8926" 3.4 {
    octet 1 {
        bits 8..7  version  = 0
        bits 6..1  length of options in units of 4 octets
    }
    spare 1 octet
    protocol  16 bits
    spare 4 octets
    options   octets
    payload   octets
}

/// A G-PDU.
layout GtpU @"3GPP TS 29.281" 5.1 {
    octet 1 {
        bits 8..6  version        = 1
        bit  5     protocol_type  = 1
        bit  4     spare
        bits 3..1  options        number
    }
    octet 2 { bits 8..1  message_type = 0xFF }
    spare 6 octets
    numbers     3 octets                       if not options = 0
    extensions  list of GtpExtension until 0   if not options = 0
    packet      octets
}

/// An extension header, from the octet before it that gives its type.
layout GtpExtension @"3GPP TS 29.281" 5.2.1 {
    extension_type  8 bits
    octet 1 { bits 8..1  total length in units of 4 octets }
    contents  octets
}

/// One entry of an MPLS label stack, and all that follows it.
layout Mpls @"RFC 3032" 2.1 {
    octets 1..4 {
        bits 32..13  label   number
        bits 12..10  spare
        bit  9       bottom  flag
        bits 8..1    spare
    }
    payload  octets
}

/// The control word of an Ethernet pseudowire, and its frame.
layout Pseudowire @"RFC 4448" 4.6 {
    octet 1 { bits 8..5 marker = 0; bits 4..1 reserved }
    spare 3 octets
    frame  octets
}

/// A PPPoE session packet.
layout Pppoe @"RFC 2516" 6 {
    spare 6 octets
    protocol  16 bits
    packet    octets
}
