//! Digits in half octets.

layout Filled {
    octet 1 { bits 8..1 count of digits }
    digits bcd digits (filler: 0xF)
}

layout Unfilled {
    octet 1 { bits 8..1 count of digits }
    digits bcd digits
}

type Dialled = tbcd digits size 1..=8

layout ToTheEnd { digits bcd digits (filler: 0xF) }

layout Identity {
    octet 1 { bits 8..5 digit 1 of digits; bit 4 parity of digits; bits 3..1 kind number }
    digits bcd decimal digits (filler: 0xF)
}

layout Network {
    octet 1 { bits 8..5 digit 2 of country; bits 4..1 digit 1 of country }
    octet 2 { bits 8..5 digit 3 of operator (filler: 0xF); bits 4..1 digit 3 of country }
    octet 3 { bits 8..5 digit 2 of operator; bits 4..1 digit 1 of operator }
}

/// An alias takes the measures of the field that names it.
layout Counted {
    octet 1 { bits 8..5 count of number; bits 4..1 digit 1 of number }
    number Dialled
    after  8 bits
}
