layout A { a 8 bits }
