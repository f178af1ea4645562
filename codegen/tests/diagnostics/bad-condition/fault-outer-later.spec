// expect: which is no earlier field
layout A { b B; a 8 bits }
layout B { c 8 bits if A.a = 1 }
