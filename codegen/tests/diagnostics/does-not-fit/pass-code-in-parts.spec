elements A: (vendor: 16 bits, code: 8 bits) { (1, 30) a }
