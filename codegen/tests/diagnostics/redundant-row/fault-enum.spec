// expect: leave no code
enum E: 1 bit { 0 a; 1 b; _ reserved }
