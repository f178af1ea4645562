enum E: 4 bits { 0 zero; _ reserved }
layout A {
    octet 1 { bits 8..5 spare; bits 4..1 e E }
}
