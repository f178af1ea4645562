layout A { a bcd digits (filler: 0xF) }
