layout A { a 4 octets }
