//! Bearer independent call control, which has ISUP's messages without their circuits.

standard "ITU-T Q.1902.3"
    assumed "the codes and clause numbers are from memory, without the text; tshark confirms the call instance code, but no clause"

use isup

/// A message with its call.
layout Message @5 example "70 11 01 00 10 00" {
    call_instance_code  32 bits low first
    message             isup.Message
}
