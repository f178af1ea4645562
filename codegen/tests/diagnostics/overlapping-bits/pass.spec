layout A {
    octet 1 { bits 8..5 high number; bits 4..1 low number }
}
