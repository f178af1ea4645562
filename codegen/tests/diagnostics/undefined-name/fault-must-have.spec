// expect: did you mean `cause`?
elements A: 8 bits { length 8 bits; 1 cause; 2 other mandatory }
layout B { b list of A must have caus }
