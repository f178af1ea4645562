layout A { pointers of 2 octets with long data { data octets } }
