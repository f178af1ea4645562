// expect: whose count varies
layout A { octet 1 { bits 8..1 count of a } a 2 of B }
type B = 8 bits
