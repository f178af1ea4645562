// expect: no row has digit 2 of `a`
layout A { octet 1 { bits 8..5 digit 3 of a; bits 4..1 digit 1 of a } }
