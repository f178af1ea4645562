layout A { a 8 bits; b 8 bits if not a = 1..=3 }
