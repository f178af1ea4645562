layout A { octet 1 { bits 8..5 bits 8..5 of a; bits 4..1 bits 4..1 of a } }
