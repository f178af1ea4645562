// expect: no earlier field
layout A {
    a 8 bits
    b 8 bits if c = 1
    c 8 bits
}
