layout A { octet 1 { bits 8..1 total length in units of 4 octets minus 1 } a octets }
