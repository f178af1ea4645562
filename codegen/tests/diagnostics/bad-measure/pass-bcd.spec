layout A {
    data 4 bcd digits
}
