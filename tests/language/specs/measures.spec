//! Lengths that are scaled or cover several fields, padding, and lists with a number of items.

layout Words {
    octet 1 { bits 8..1 total length in units of 4 octets minus 1 }
    data octets
}

layout Offset {
    octet 1 { bits 8..1 length of data plus 2 }
    data octets
    end  8 bits
}

layout Covered {
    octet 1 { bits 8..5 length of first..rest; bits 4..1 length of note..note }
    first  8 bits
    note   text optional
    rest   octets
    after  8 bits
}

layout Aligned {
    name   text ending in "\0"
    pad to 4 octets
    after  8 bits
}

layout Unit {
    octet 1 { bits 8..1 total length }
    data   octets
    pad to 4 octets uncounted
}

type Word = 16 bits

layout Lists {
    octet 1 { bits 8..1 count of counted 0..=3 }
    counted  list of Word
    fixed    2 of Word
    rest     1..=2 of Unit
}
