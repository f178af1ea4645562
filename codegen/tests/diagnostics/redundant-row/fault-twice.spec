// expect: mapped twice
enum E { a; b }
map m: E -> E { a -> a; a | b -> b }
