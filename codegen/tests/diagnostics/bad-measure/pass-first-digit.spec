layout A { octet 1 { bits 8..5 digit 1 of a; bits 4..1 spare } a tbcd digits }
