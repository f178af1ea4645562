// expect: `A` contains itself
layout A { n 8 bits; b B }
layout B { next A optional }
