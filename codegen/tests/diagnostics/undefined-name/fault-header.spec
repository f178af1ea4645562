// expect: did you mean `header`?
messages M = header(type: 8 bits)
message A = haeder(type: 1)
