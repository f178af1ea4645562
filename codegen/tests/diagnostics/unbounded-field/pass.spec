layout A {
    data 2 octets
    check 8 bits
}
