layout A { octet 1 { bits 8..5 length of a..b; bits 4..1 length of b..b } a 8 bits; b 8 bits; c 8 bits }
