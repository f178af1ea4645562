// expect: `a` is defined twice
layout A {
    a 8 bits
    a 8 bits
}
