layout A {
    a 8 bits
    b 8 bits if a = 1
    c 8 bits
}
