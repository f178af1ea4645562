layout A { a text ending in "\0" }
