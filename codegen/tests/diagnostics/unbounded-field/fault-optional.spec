// expect: nothing tells `b`
layout B { octet 1 { bits 8..1 tag number } }
layout A {
    b B optional
    check 8 bits
}
