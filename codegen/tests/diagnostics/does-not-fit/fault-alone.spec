// expect: has no contents
elements E: 8 bits { length 8 bits; alone 0x80..=0xFF; 0x80 a: octets }
