// expect: 8 does not fit in 3 bits
layout A {
    octet 1 { bits 8..4 spare; bits 3..1 count 0..=8 }
}
