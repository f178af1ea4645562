elements A: 8 bits { length 8 bits; 1 a: B }
layout B { b list of A }
choice C { b: B }
