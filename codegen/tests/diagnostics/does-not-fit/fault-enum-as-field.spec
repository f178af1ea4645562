// expect: not whole octets
enum E: 7 bits { 0 zero; _ reserved }
layout A {
    e E
}
