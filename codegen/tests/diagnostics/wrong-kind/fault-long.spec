layout A { pointers of 2 octets with long date { data octets } } // expect: no pointer here leads to
