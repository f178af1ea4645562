layout A { octet 1 { bits 8..5 digit 2 of a (filler: 0xF); bits 4..1 digit 1 of a } }
