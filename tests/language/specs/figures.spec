//! Each construct of the data half of the language.

standard "Sample 1"

/// Where this segment stands in its sequence.
layout SegmentationInformation @2.4.38 {
    octet 1 {
        bit  8     first      flag
        bits 7..5  spare
        bits 4..1  remaining  0..=5  else discard_sequence @3.2.6.2.11
    }
}

enum Qualifier: 8 bits @2.4.20 {
    0          no_information
    1          real_call
    2          virtual_call
    3..=9      reserved as no_information
    10..=19    reserved
    20..=29    reserved else return_confusion
    _          invalid
}

layout NodalData {
    octet 1 { bits 8..7 spare; bits 6..1 length of data 1..=45 else return_confusion }
    data octets
}

messages Message = header(h0: 8 bits, h1: 8 bits)

message Need = header(h0: 7, h1: 11) @2.3.20 {
    qualifier  Qualifier
    reserved   1 octet
    data       NodalData
}
message Idle = header(h0: 5, h1: 0)
message Nested = header(h0: 8, h1: 2): carries Crossing

enum Urgency { low; high }

map urgency: Qualifier -> Urgency {
    real_call | 11 -> high
    _              -> low
}

layout Crossing {
    octets 1..2 { bits 16..13 spare; bits 12..5 middle number; bits 4..1 marker = 0b1010 }
    octets 3..4 low first { bits 16..11 spare; bits 10..1 wide number }
}

layout Number {
    octet 1 { bit 8 parity of digits; bits 7..1 length of digits }
    digits bcd digits
    octet 3 { bits 8..1 count of spoken 0..=4 }
    spoken ia5 decimal digits
}

layout Group {
    octet 3 { bit 8 ext; bits 7..1 first number }
    second Second if extended
    tail octets
}

layout Second {
    octet 3a { bit 8 ext; bits 7..1 value number }
}

layout Conditions {
    octet 1 { bit 8 presence of announced; bit 7 on flag; bits 6..1 mode number }
    announced  8 bits
    flagged    8 bits  if on
    modal      16 bits if mode = 1 | 2
    marked     Marked  optional
    extra      8 bits  optional if on
    rest       octets
}

layout Marked {
    octet 1 { bits 8..5 mark = 0xF; bits 4..1 value number }
}

elements Element: 8 bits {
    length 8 bits
    alone 0x80..=0xFF
    locking shift 0x90..=0x97
    shift 0x98..=0x9F

    1     small:     8 bits in 0..=9
    1     national:  text  in codeset 5
    0xA1  complete
}

layout Pointed {
    fixed 8 bits
    pointers {
        name      text size 1..=255
        body      octets
        elements  list of Element until 0
    }
}

elements Padded: 16 bits {
    length 16 bits inclusive
    pad 4 octets
    7 label: text
}

layout Envelope {
    octet 1 { bits 8..1 total length }
    parts list of Padded
}

choice Shape: 4 bits {
    0 point
    1 line: 8 bits
    _ invalid
}

layout Selected {
    octet 1 { bits 8..5 kind of shape; bits 4..1 colour number }
    shape Shape
}

enum Command: 16 bits { 7 dial; 120 hang_up; _ reserved }

layout Line {
    open "<"
    command decimal Command
    argument text until ">"
    close ">"
}

layout Greeting { hello "<hi>" }

choice Said { greeting: Greeting; line: Line }

layout Script {
    lines list of Said
    trailer text
}
