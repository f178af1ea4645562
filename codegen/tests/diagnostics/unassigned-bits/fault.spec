// expect: no row has bits 4, 3
layout A {
    octet 1 { bits 8..5 high number; bits 2..1 low number }
}
