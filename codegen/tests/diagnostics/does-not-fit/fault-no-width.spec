// expect: from 1 to 64
enum E: 0 bits { 0 zero }
