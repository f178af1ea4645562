// expect: no field called `data` follows
layout A {
    data 1 octet
    octet 2 { bits 8..1 length of data }
}
