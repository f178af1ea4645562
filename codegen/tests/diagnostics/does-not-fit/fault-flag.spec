// expect: a flag takes 1 bit, not 8
layout A {
    octet 1 { bits 8..1 on flag }
}
