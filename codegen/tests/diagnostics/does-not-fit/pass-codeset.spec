elements E: 8 bits { length 8 bits; shift 0x90..=0x97; 1 a in codeset 7 }
