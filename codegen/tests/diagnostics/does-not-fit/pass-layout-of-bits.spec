layout A { octet 1 { bits 8..4 spare; bits 3..1 a B } }
layout B: 3 bits { bits 3..1 b number }
