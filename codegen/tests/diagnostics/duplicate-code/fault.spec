// expect: the code 1 is given twice
enum E: 2 bits { 0 a; 1 b; 1..=3 reserved }
