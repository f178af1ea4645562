enum E: 1 bit { 0 a; 1 reserved as a }
map m: E -> E { a -> a }
