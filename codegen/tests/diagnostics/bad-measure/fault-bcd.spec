// expect: whether the last half octet is a digit
layout A {
    data bcd digits
}
