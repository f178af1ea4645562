elements A: 8 bits { length 8 bits; 0xD- a: 4 bits }
