// expect: may take no octets
layout B {  }
layout A {
    all list of B
}
