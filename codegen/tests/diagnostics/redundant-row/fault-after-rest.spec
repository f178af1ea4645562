// expect: never reached
enum E { a; b }
map m: E -> E { _ -> b; a -> a }
