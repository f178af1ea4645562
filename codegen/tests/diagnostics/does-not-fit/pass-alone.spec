elements E: 8 bits { length 8 bits; alone 0x80..=0xFF; 0x7F a: octets }
