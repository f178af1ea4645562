// expect: octets of memory
layout B { a 4096 octets; b 4096 octets; c 4096 octets; d 4096 octets }
layout A { a B; b B; c B; d B; e B }
