messages M = header(a: 4 bits, b: 4 bits)
message X = header(a: 0, b: 15)
