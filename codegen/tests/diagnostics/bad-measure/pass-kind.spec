choice C: 8 bits { 0 a; _ invalid }
layout A {
    octet 1 { bits 8..1 kind of data }
    data C
}
