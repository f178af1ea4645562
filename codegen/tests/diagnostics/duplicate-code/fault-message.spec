// expect: the code 1 is given twice
messages M = header(type: 8 bits)
message A = header(type: 1)
message B = header(type: 1)
