// expect: cannot be carried
layout A { a 8 bits; b carries B }
layout B { c 8 bits if A.a = 1 }
