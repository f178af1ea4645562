// expect: contents of a fixed size
elements A: 8 bits { length 8 bits; 1 a: octets without length }
