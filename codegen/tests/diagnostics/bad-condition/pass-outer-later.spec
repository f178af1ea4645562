layout A { a 8 bits; b B }
layout B { c 8 bits if A.a = 1 }
