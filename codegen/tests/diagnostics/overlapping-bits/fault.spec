// expect: bit 5 is in two rows
layout A {
    octet 1 { bits 8..5 high number; bits 5..1 low number }
}
