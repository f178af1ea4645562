layout A { a signed 16 bits }
