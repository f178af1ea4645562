elements E: 8 bits { length 8 bits; shift 0x90..=0x97; 0x98 a }
