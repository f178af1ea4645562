layout A { a 3 octets; pad to 4 octets }
