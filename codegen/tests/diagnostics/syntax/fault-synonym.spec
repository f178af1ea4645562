// expect: did you mean `octets`?
layout A { a 4 bytes }
