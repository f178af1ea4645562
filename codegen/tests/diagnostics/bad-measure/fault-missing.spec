// expect: did you mean `data`?
layout A {
    octet 1 { bits 8..1 length of dato }
    data octets
}
