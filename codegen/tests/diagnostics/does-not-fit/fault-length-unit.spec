// expect: a unit must be from 1
layout A { octet 1 { bits 8..1 total length in units of 0 octets minus 1 } a octets }
