//! LAPD frames, as far as it takes to find the Q.931 message in one.

standard "ITU-T Q.921"
    assumed "some codes and clause numbers are from memory, without the text; tshark confirms the address and the I and UI frames, but no other code and no clause"

/// A frame between its flags, without the frame check sequence.
layout Frame @2 example "02 ff 03 08 00 62" {
    octet 2 @3.2 {
        bits 8..3  sapi              ServiceAccessPoint
        /// Set in the network's commands and in the user's responses.
        bit  2     command_response  flag
        bit  1     first_extension   = 0
    }
    octet 3 @3.2 {
        /// The terminal endpoint identifier. 127 addresses all terminals.
        bits 8..2  tei               number
        bit  1     second_extension  = 1
    }
    control      Control
    information  octets
}

/// The user of a data link.
enum ServiceAccessPoint: 6 bits @3.3.3 {
    0   call_control
    16  packet_mode
    63  layer_2_management
    _   reserved
}

/// The format of a frame.
choice Control @3.4 {
    information:  InformationControl
    supervisory:  SupervisoryControl
    unnumbered:   UnnumberedControl
}

/// The control field of an I frame.
layout InformationControl @3.4.1 {
    octet 4 {
        bits 8..2  send_sequence  number
        bit  1     format         = 0
    }
    octet 5 {
        bits 8..2  receive_sequence  number
        bit  1     poll              flag
    }
}

/// The control field of an RR, RNR or REJ frame.
layout SupervisoryControl @3.4.2 {
    octet 4 {
        bits 8..5  spare
        bits 4..3  function  number
        bits 2..1  format    = 1
    }
    octet 5 {
        bits 8..2  receive_sequence  number
        bit  1     poll_final        flag
    }
}

/// The control field of a frame without sequence numbers. Both modifiers are 0 in a UI frame.
layout UnnumberedControl @3.4.3 {
    octet 4 {
        bits 8..6  high_modifier  number
        bit  5     poll_final     flag
        bits 4..3  low_modifier   number
        bits 2..1  format         = 3
    }
}
