//! Names and shapes that could upset the generated Rust. That this compiles is the test.

use figures

enum Option: 1 bit { 0 None; 1 Some }
enum Result: 64 bits { 0 Ok; 0xFFFFFFFFFFFFFFFF Err; 1 other; 2 Self; _ reserved }
enum Bare: 3 bits { _ reserved }
enum Default { type; Kind; Error }
layout From { }
layout Ok { spare 2 octets }
layout Some { octet 1 { bits 8..1 spare } }

layout Self {
    octet 1 {
        bit 8 input flag; bit 7 output flag; bit 6 word flag; bit 5 self flag; bit 4 type Option
        bits 3..1 foo Bare
    }
    octets 2..9 { bits 64..1 value number }
    octet 10 { bits 8..5 length of data; bits 4..1 length of start }
    data_length  8 bits
    data         octets
    start        text
    wire         Result
    callId       8 bits
    call_id      24 bits low first  if self
    map          40 octets
    rt           3 octets  if type = Some | None
    serializer   From
    pointers { total Ok; fault list of figures.Marked; array 2 octets }
}

choice TryFrom: 8 bits {
    0 Kind
    1 unknown: Self
    2 read: octets
    3 Error: Result
    4 twice: Result
    5 array: 4 octets
    6 tail: ext octets
    _ reserved
}

choice Sole { only: From }
choice Units: 1 bit { 0 off; 1 on }
choice Kept: 8 bits { _ reserved }
elements Empty: 32 bits { length 32 bits }
elements Clashing: 8 bits { length 8 bits; locking shift 1..=2; 3 shift; 4 malformed; 5 other: Sole }
messages Lonely = nothing(type: 64 bits)

layout Whole {
    octet 1 { bit 8 ext inverted; bit 7 kind of units; bits 6..1 total length 1..=9 }
    units Units
}

map match: Option -> Option { None -> None; Some -> Some }
map constant: Result -> Default { _ -> type }
map wire: figures.MessageKind -> Default { Need | 1 | 2 | 3 -> Kind; _ -> Error }
