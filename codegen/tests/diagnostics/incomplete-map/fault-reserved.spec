// expect: the reserved codes
enum E: 1 bit { 0 a; 1 reserved  }
map m: E -> E { a -> a }
