layout A {
    octet 1 { bits 8..1 length of data }
    data octets
}
