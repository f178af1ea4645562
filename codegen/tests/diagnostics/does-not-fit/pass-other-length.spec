elements A: 8 bits { length 8 bits; length 16 bits for 0x70..=0x7F }
