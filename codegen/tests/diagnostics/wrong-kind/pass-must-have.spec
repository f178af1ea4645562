layout A { a 8 bits }
layout B { b list of A }
