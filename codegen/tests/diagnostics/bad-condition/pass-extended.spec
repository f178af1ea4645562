layout A {
    octet 1 { bit 8 ext; bits 7..1 spare }
    more 8 bits if extended
}
