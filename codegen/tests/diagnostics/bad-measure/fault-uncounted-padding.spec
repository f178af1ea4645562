// expect: `total length`
layout A { octet 1 { bits 8..1 length of a } a octets; pad to 4 octets uncounted }
