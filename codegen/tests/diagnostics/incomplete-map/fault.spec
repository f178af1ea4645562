// expect: no row for `b`
enum E { a; b }
map m: E -> E { a -> b }
