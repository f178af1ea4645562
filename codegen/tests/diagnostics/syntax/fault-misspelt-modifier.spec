// expect: `optinal` is no word
layout A {
    a B optinal
    b 8 bits
}
layout B { octet 1 { bits 8..1 mark = 1 } }
