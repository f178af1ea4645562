layout A {
    octet 1 { bits 8..1 n number }
}
