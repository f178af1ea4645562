layout A { octet 1 { bits 8..1 count of a } a 1..=2 of B }
type B = 8 bits
