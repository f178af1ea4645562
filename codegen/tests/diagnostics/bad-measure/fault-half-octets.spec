// expect: is no `gsm7 text`
layout A { octet 1 { bits 8..1 length of a in half octets } a text }
