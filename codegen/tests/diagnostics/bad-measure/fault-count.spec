// expect: no string of digits
layout A {
    octet 1 { bits 8..1 count of data }
    data octets
}
