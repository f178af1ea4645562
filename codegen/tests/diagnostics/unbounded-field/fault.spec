// expect: leaves no octets
layout A {
    data octets
    check 8 bits
}
