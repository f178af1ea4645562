//! Conditions, and what a field carries under them.

use figures

enum Class: 2 bits { 0 plain; 1 urgent; _ reserved }

layout Header {
    octet 1 { bit 8 presence of port; bit 7 short flag; bits 6..5 class Class; bits 4..1 version number }
    port 8 bits
}

layout Tested {
    header    Header
    long      8 bits  if not header.short
    recent    8 bits  if header.version = 2..=4 | 9
    routed    8 bits  if header.port = 1 and not header.class = urgent
}

layout Packet {
    octet 1 { bit 8 wide flag; bits 7..1 version number }
    records list of Record
}

layout Record {
    key    8 bits
    high   8 bits if Packet.wide
    early  8 bits if not Packet.version = 2..=127
}

layout Ported {
    header Header
    payload carries {
        mark:   figures.Marked    if header.port = 1
        cross:  figures.Crossing  if header.port = 2
    }
}

elements Option: 8 bits {
    length 8 bits
    1 part: Part
    2 raw
}

layout Part {
    octet 1 { bit 8 first flag; bits 7..1 remaining number }
    reference 8 bits
}

layout Datagram {
    port 8 bits
    pointers {
        data carries figures.Crossing {
            management: octets if port = 0
        } segmented {
            first      options.part.first
            remaining  options.part.remaining
            key        port, options.part.reference
        }
        options list of Option until 0
    }
}

layout Chunk {
    octet 1 { bit 8 more flag; bits 7..1 spare }
    data octets segmented as figures.Crossing { more more }
}

layout Marks { marks list of figures.Marked }
layout MaybeMark { mark figures.Marked optional }
layout Followed { marks Marks; maybe MaybeMark; command decimal figures.Command; rest octets }
