// expect: a row of bits, found `bist`
layout A {
    octet 1 { bist 8..1 n number }
}
