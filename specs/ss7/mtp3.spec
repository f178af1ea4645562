//! The service information octet and the routing label.

standard "ITU-T Q.704"

use bicc
use isup
use sccp
use iup.messages as iup

/// A message from its service information octet on.
layout Message @14.2 example "05 02 40 00 50 01 00 10 00" {
    octet 1 {
        bits 8..7  network   Network
        /// Spare between countries. Some national networks give a priority here.
        bits 6..5  priority  number
        bits 4..1  kind of user_part
    }
    user_part  UserPart
}

/// The network whose point codes a label holds.
enum Network: 2 bits @14.2.2 {
    0  international
    1  international_spare
    2  national
    3  national_spare
}

/// What follows the service information octet. The code is the service indicator.
choice UserPart: 4 bits @14.2.1 {
    0  network_management:   OtherPart
    1  network_maintenance:  OtherPart
    3  sccp:                 SccpPart
    /// The code of the telephone user part, whose place IUP takes in the UK.
    4  iup:                  carries iup.Frame
    5  isup:                 IsupPart
    13 bicc:                 BiccPart
    _  reserved
}

/// Where a message goes, and where it comes from.
layout Label @2.2 {
    octets 1..4 low first {
        /// The signalling link selection.
        bits 32..29  sls  number
        /// The originating point code.
        bits 28..15  opc  number
        /// The destination point code.
        bits 14..1   dpc  number
    }
}

/// An SCCP message with its label.
layout SccpPart @2.2 {
    label    Label
    message  carries sccp.Message
}

/// An ISUP message with its label.
layout IsupPart @2.2 {
    label    Label
    message  carries isup.CircuitMessage
}

/// A BICC message with its label.
layout BiccPart @2.2 {
    label    Label
    message  carries bicc.Message
}

/// One of MTP's own messages with its label. `mtp3_management` has the contents.
layout OtherPart @15.2 {
    label     Label
    contents  octets
}
