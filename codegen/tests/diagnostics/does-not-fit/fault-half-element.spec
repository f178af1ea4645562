// expect: half an octet for its contents
elements A: 8 bits { length 8 bits; 0xD- a: 8 bits }
