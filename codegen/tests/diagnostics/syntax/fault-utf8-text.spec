// expect: did you mean `utf8`?
layout A { a utf9 text size 1..=3 }
