// expect: start its rows with `length 8 bits`
elements A: 8 bits { 1 a }
layout B { b list of A }
