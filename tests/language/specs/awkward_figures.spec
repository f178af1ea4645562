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

layout Tiny: 1 bit { bit 1 inner flag }
layout Odd: 12 bits { bit 12 tiny Tiny; bits 11..9 bits 3..1 of outside; bits 8..1 signed signed number }
layout Wrapper(Option) { value Option; pad to 2 octets }
type Vec = Wrapper(Result)
type Box = Option
type Raw = octets

layout Mixed {
    octets 1..2 { bits 16..5 odd Odd; bit 4 boxed Box; bits 3..1 length of told..extent_1_start }
    octets 3..10 { bits 64..1 bits 64..1 of wide }
    told            8 bits if odd.tiny.inner and boxed = Some and wide = 0..=5 | 3..=9 | 10
    extent_1_start  Raw
    pad             4 octets
    filler          2 bcd digits
    size            signed 64 bits
}

elements Bodiless: 2 bits { 1 one }
layout Headed { octet 1 { bits 8..7 kind of body; bits 6..1 length of body minus 1 }; body Bodiless }
layout Ruled { octet 1 { bits 8..1 count of items }; items 0..=3 of Headed must have one }
