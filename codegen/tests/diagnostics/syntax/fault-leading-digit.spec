// expect: found `0x5a`
layout A { 0x5a 8 bits }
