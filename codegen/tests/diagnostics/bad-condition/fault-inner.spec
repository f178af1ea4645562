// expect: did you mean `version`?
layout A { a B; b 8 bits if a.verson = 1 }
layout B { version 8 bits }
