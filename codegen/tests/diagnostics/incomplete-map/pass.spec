enum E { a; b }
map m: E -> E { a | b -> b }
