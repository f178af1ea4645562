// expect: does not suit
layout A {
    a 8 bits
    b 8 bits if a
}
