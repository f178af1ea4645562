layout A {
    octet 1 { bits 8..1 count of data }
    data bcd digits
}
