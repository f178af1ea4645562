// expect: (filler: 0xF)
layout A { a bcd digits }
