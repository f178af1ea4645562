layout A { octet 1 { bits 8..1 total length } a octets; pad to 4 octets uncounted }
