// expect: this range is empty
layout A { a 8 bits; b 8 bits if not a = 3..=1 }
