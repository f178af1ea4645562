// expect: the code 151
elements E: 8 bits { length 8 bits; shift 0x90..=0x97; 0x97 a }
