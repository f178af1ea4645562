layout B { octet 1 { bits 8..1 tag = 1 } }
layout A {
    b B optional
    check 8 bits
}
