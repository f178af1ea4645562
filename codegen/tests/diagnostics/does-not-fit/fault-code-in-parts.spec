// expect: 300 does not fit in the 8 bits of `code`
elements A: (vendor: 16 bits, code: 8 bits) { (1, 300) a }
