layout A { octet 1 { bits 8..5 kind of b.high; bits 4..1 kind of b.low } b B }
elements B: (high: 4 bits, low: 4 bits) { (1, 2) c }
