layout A { n 8 bits; b B }
layout B { next 8 bits optional }
