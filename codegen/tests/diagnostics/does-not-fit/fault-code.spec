// expect: 4 does not fit in 2 bits
enum E: 2 bits { 4 top; _ reserved }
