type A = B
type B = 8 bits
