//! Text, signed and split numbers, layouts of bits, aliases and layouts with parameters.

layout Login {
    name      text ending in "\0" size 0..=8
    greeting  utf8 text until "\r\n"
    end       "\r\n"
}

layout Stopped { word text until "*"; rest octets }

layout Short {
    octet 1 { bits 8..1 count of text }
    text gsm7 text
}

layout Sender {
    octet 1 { bits 8..1 length of name in half octets }
    name gsm7 text size 0..=11
}

type Unstructured = gsm7 text

layout Position {
    octet 1 { bits 8..4 tilt signed number; bits 3..1 spare }
    height  signed 16 bits
    offset  signed 24 bits low first
}

/// The address of Q.922, whose identifier stands on both sides of other bits.
layout Link {
    octet 1 { bits 8..3 bits 10..5 of dlci; bit 2 response flag; bit 1 more = 0 }
    octet 2 { bits 8..5 bits 4..1 of dlci; bits 4..2 spare; bit 1 last = 1 }
}

layout Key: 4 bits { bit 4 mapped flag; bits 3..1 sequence 0..=6 }

layout Keys {
    octet 1 { bits 8..5 old Key; bits 4..1 new Key }
    5gs_tmsi  32 bits if new.mapped
    access    3gppAccess
}

enum 3gppAccess: 8 bits { 4 4g; 5 5g; _ invalid }

type Port = 16 bits in 1..=65535
type Place = Position
type Ports = list of Port

layout LV(Contents) {
    octet 1 { bits 8..1 length of value }
    value Contents
}

layout Pair(First, Second) { first LV(First); second Second }

type Route = Pair(Ports, Port)

layout Trip { from LV(Place); by Route }
