// expect: no character above
layout A { a text until "\x80" }
