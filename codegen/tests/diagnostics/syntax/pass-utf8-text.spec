layout A { a utf8 text size 1..=3 }
