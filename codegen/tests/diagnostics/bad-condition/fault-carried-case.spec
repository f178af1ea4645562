// expect: holds nothing called `prot`
layout A { port 8 bits; data carries { b: B if prot = 1 } }
layout B { b 8 bits }
