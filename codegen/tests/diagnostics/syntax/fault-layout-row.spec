// expect: did you mean `bits`?
layout A {
    octet 1 { bist 8..1 n number }
}
