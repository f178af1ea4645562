// expect: numbered 8 to 1
layout A {
    octet 1 { bits 9..1 all number }
}
