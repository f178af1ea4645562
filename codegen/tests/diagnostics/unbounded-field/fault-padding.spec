// expect: leaves no octets
layout A { a octets; pad to 4 octets }
