// expect: whole octets
elements A: 8 bits { length 8 bits; length 12 bits for 0x70..=0x7F }
