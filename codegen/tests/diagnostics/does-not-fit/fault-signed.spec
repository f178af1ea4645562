// expect: whole octets
layout A { a signed 12 bits }
