layout A { a B; b 8 bits if a.version = 1 }
layout B { version 8 bits }
