// expect: can hold only their part
layout A {
    octet 1 { bit 8 presence of b.high; bits 7..1 kind of b.low }
    octet 2 { bits 8..5 kind of b.high; bits 4..1 n number }
    b B
}
elements B: (high: 4 bits, low: 7 bits) { 1 c }
