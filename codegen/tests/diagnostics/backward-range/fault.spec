// expect: write `1..=5`
layout A {
    octet 1 { bits 8..1 count 5..=1 }
}
