// expect: only its `digit 1`
layout A { octet 1 { bits 8..5 digit 2 of a; bits 4..1 spare } a tbcd digits }
