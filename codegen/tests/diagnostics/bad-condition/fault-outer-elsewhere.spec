// expect: does not stand in this one
layout A { a 8 bits }
layout B { c 8 bits if A.a = 1 }
