layout A { a text until "\x7F" }
