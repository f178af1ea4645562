layout B { n 8 bits }
layout A {
    all list of B
}
