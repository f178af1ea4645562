// expect: write `8..1`
layout A {
    octet 1 { bits 1..8 count number }
}
