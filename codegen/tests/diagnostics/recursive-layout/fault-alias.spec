// expect: leads to itself
type A = B
type B = A
