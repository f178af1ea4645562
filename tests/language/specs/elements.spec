//! Elements of other formats, with headers of their own, and inside each other.

enum Repeat: 4 bits { 1 circular; 3 sequential; _ invalid }
layout Priority: 4 bits { bit 4 spare; bits 3..1 level number }

elements Item: 8 bits {
    length 8 bits
    length 16 bits for 0x70..=0x7F
    alone 0x80..=0xFF

    0xD-  repeat:     Repeat
    0x8-  priority:   Priority
    0xC-  level:      4 bits in 0..=9
    0x04  bearer:     octets  mandatory
    0x34  signal:     8 bits  without length
    0x13  area:       Area    without length
    0x21  restart             without length
    0x7B  container:  octets
    0x30  group:      list of Nested
    0xA1  complete
}

layout Area { code 4 bcd digits; cell 16 bits }

elements Nested: 8 bits {
    length 8 bits
    1 leaf: 8 bits
    2 branch: list of Nested
}

layout Setup { items list of Item }

layout Call { pointers { items list of Item until 0 must have signal } }

layout Attribute {
    octet 1 { bits 8..1 kind of data.code }
    octet 2 { bit 8 presence of data.vendor; bit 7 critical flag; bits 6..1 total length }
    octets 3..4 { bits 16..1 kind of data.vendor }
    data Data
}

elements Data: (vendor: 16 bits, code: 8 bits) {
    1       name:    text
    (9, 1)  number:  8 bits
    2       group:   list of Attribute must have name
}
