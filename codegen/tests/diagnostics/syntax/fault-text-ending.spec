// expect: a text ends in one character
layout A { a text ending in "\r\n" }
