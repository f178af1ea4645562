enum E: 2 bits { 0 a; 1 b; 2..=3 reserved }
