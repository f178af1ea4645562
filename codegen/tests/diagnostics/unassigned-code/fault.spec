// expect: no row has the codes 1..=2
enum E: 2 bits { 0 a; 3..=3 reserved }
