enum E: 8 bits { 0 zero; _ reserved }
layout A {
    e E
}
