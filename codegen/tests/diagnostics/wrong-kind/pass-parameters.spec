layout LV(T) { octet 1 { bits 8..1 length of value } value T }
type B = octets
layout A { a LV(B) }
