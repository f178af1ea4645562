// expect: 16 does not fit
messages M = header(a: 4 bits, b: 4 bits)
message X = header(a: 0, b: 16)
