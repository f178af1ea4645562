// expect: may have arguments
layout W(T) { a T }
layout G(T) { a G(W(T)) }
type B = 8 bits
layout A { a G(B) }
