// expect: measured already
layout A {
    octet 1 { bits 8..5 length of data; bits 4..1 length of data }
    data octets
}
