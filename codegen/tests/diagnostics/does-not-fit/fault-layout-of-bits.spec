// expect: `B` takes 3 bits, not 4
layout A { octet 1 { bits 8..5 spare; bits 4..1 a B } }
layout B: 3 bits { bits 3..1 b number }
