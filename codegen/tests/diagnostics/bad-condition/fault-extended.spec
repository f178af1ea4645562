// expect: with an `ext` bit
layout A {
    octet 1 { bit 8 spare; bits 7..1 spare }
    more 8 bits if extended
}
