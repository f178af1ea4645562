elements A: 8 bits { length 8 bits; 1 a }
layout B { b list of A }
