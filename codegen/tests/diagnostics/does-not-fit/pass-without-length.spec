elements A: 8 bits { length 8 bits; 1 a: 2 octets without length }
