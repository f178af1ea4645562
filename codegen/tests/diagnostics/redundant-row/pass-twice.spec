enum E { a; b }
map m: E -> E { a -> a; b -> b }
