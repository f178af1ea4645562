// expect: what it holds (such as `8 bits`
layout A { a  }
