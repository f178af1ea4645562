layout A { port 8 bits; data carries { b: B if port = 1 } }
layout B { b 8 bits }
