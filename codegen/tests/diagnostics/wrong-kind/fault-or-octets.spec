layout A { a 8 bits }
layout B { b carries A or octets } // expect: `carries` one ASN.1 value
