layout W(T) { a T }
layout G(T) { a W(W(T)) }
type B = 8 bits
layout A { a G(B) }
