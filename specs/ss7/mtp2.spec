//! The head of a signal unit, as far as it takes to find the MTP3 message in one.

standard "ITU-T Q.703"
    assumed "some codes and clause numbers are from memory, without the text; tshark's reading of sample captures confirms where the MTP3 message lies, but no other field and no clause"

/// What stands between the opening flag and the service information octet.
layout Header @2.2 {
    octet 1 {
        bit  8     backward_indicator  flag
        bits 7..1  backward_sequence   number
    }
    octet 2 {
        bit  8     forward_indicator  flag
        bits 7..1  forward_sequence   number
    }
    octet 3 {
        bits 8..7  spare
        bits 6..1  length_indicator  LengthIndicator
    }
}

/// The same on a link of 1.5 or 2 Mbit/s.
layout ExtendedHeader @A.2 {
    octets 1..2 low first {
        bit  16      backward_indicator  flag
        bits 15..13  reserved
        bits 12..1   backward_sequence   number
    }
    octets 3..4 low first {
        bit  16      forward_indicator  flag
        bits 15..13  reserved
        bits 12..1   forward_sequence   number
    }
    octets 5..6 low first {
        bits 16..10  spare
        /// As in the basic header, but always the true length.
        bits 9..1    length_indicator  number
    }
}

/// How many octets stand between the header and the check bits.
enum LengthIndicator: 6 bits @2.3.3 {
    0       fill_in
    1       short_link_status
    2       long_link_status
    /// The length of a message.
    3..=62  reserved
    /// A message of 63 octets or more.
    63      long_message
}
