// expect: `E` takes 3 bits, not 4
enum E: 3 bits { 0 zero; _ reserved }
layout A {
    octet 1 { bits 8..5 spare; bits 4..1 e E }
}
