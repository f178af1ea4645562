//! What capturing programs put before a frame.

standard "libpcap link types"
    assumed "from memory, without the text; tshark reads the same frames after each header"

/// The link type LINUX_SLL.
layout LinuxCooked {
    spare 14 octets
    protocol  16 bits
    payload   octets
}

/// The link type LINUX_SLL2.
layout LinuxCooked2 {
    protocol  16 bits
    spare 18 octets
    payload   octets
}

/// The link types NULL and LOOP.
layout Loopback {
    family  4 octets
    packet  octets
}

/// The link type LINUX_LAPD.
layout LinuxLapd {
    packet_type  PacketType
    spare 4 octets
    /// Not 0 if the capturing machine is the network.
    at_network   8 bits
    spare 9 octets
    frame        octets
}

/// Which way a frame went.
enum PacketType: 16 bits {
    4  outgoing
    _  reserved
}

/// The link type MTP2_WITH_PHDR.
layout Mtp2Link {
    sent       8 bits
    numbering  Numbering
    link       16 bits
    unit       octets
}

/// Which header a link's signal units have.
enum Numbering: 8 bits {
    0  basic
    1  extended  @"ITU-T Q.703" A.2
    _  reserved
}

/// One tag before a PDU that Wireshark has exported.
elements ExportTag: 16 bits {
    length 16 bits

    0   end:               octets
    /// The name of the PDU's protocol, filled up with zeros.
    12  protocol:          octets
    20  ipv4_source:       4 octets
    21  ipv4_destination:  4 octets
    22  ipv6_source:       16 octets
    23  ipv6_destination:  16 octets
    25  source_port:       32 bits
    26  destination_port:  32 bits
}
