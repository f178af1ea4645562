// expect: this must be a flag
layout A { octet 1 { bit 8 more flag; bits 7..1 left number } data carries B segmented { more left } }
layout B { b 8 bits }
