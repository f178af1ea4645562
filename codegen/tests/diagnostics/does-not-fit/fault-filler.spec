// expect: does not fit in 4 bits
layout A { a bcd digits (filler: 0xFF) }
