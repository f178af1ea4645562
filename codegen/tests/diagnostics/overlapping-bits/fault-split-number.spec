// expect: this part of `a` is in two rows
layout A { octet 1 { bits 8..5 bits 7..4 of a; bits 4..1 bits 4..1 of a } }
