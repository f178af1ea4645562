//! MTP3's own messages, from the heading code on.

standard "ITU-T Q.704"
    assumed "the codes and clause numbers are from memory, without the text; tshark confirms each heading code and the destinations, but no clause"

/// A network management message. The code has H1 in its high half and H0 in its low one.
choice Message: 8 bits @15.3 {
    0x11  COO:  Changeover  @15.4
    0x21  COA:  Changeover  @15.4
    0x31  XCO:  ExtendedChangeover  @"ITU-T Q.2210" 9.8
    0x41  XCA:  ExtendedChangeover  @"ITU-T Q.2210" 9.8
    0x51  CBD:  Changeback  @15.5
    0x61  CBA:  Changeback  @15.5
    0x12  ECO   @15.6
    0x22  ECA   @15.6
    0x13  RCT   @15.16
    0x23  TFC:  Congestion  @15.15
    0x14  TFP:  Route  @15.7
    0x34  TFR:  Route  @15.9
    0x54  TFA:  Route  @15.8
    0x15  RST:  Route  @15.10
    0x25  RSR:  Route  @15.10
    0x16  LIN   @15.11
    0x26  LUN   @15.11
    0x36  LIA   @15.11
    0x46  LUA   @15.11
    0x56  LID   @15.11
    0x66  LFU   @15.11
    0x76  LLT   @15.11
    0x86  LRT   @15.11
    0x17  TRA   @15.12
    0x18  DLC:  DataLink  @15.13
    0x28  CSS   @15.14
    0x38  CNS   @15.14
    0x48  CNP   @15.14
    0x1A  UPU:  UserPartUnavailable  @15.17
    _     reserved
}

/// The last unit that was accepted on the failed link.
layout Changeover @15.4 {
    octet 1 { bit 8 spare; bits 7..1 forward_sequence number }
}

/// The same on a high-speed link.
layout ExtendedChangeover @"ITU-T Q.2210" 9.8 {
    forward_sequence  24 bits low first
}

/// Pairs a declaration with its acknowledgement.
layout Changeback @15.5 {
    changeback_code  8 bits
}

/// The destination that a message is about.
layout Route @15.7 {
    octets 1..2 low first { bits 16..15 spare; bits 14..1 destination number }
}

/// A congested destination.
layout Congestion @15.15 {
    octets 1..2 low first { bits 16..15 status number; bits 14..1 destination number }
}

/// The circuit to use as a signalling data link.
layout DataLink @15.13 {
    octets 1..2 low first { bits 16..13 spare; bits 12..1 circuit number }
}

/// A user part that a destination lacks.
layout UserPartUnavailable @15.17 {
    route  Route
    octet 3 { bits 8..5 cause Unavailability; bits 4..1 service_indicator number }
}

/// Why a user part is unavailable.
enum Unavailability: 4 bits @15.17.5 {
    0  unknown
    1  unequipped
    2  inaccessible
    _  reserved
}

/// A testing and maintenance message.
choice Maintenance: 8 bits @"ITU-T Q.707" 5.3 {
    0x11  SLTM:  LinkTest
    0x21  SLTA:  LinkTest
    _     reserved
}

/// What a link test sends, and gets back.
layout LinkTest @"ITU-T Q.707" 5.4 {
    octet 1 { bits 8..5 length of pattern; bits 4..1 spare }
    pattern  octets
}
