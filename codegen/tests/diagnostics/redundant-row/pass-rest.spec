enum E { a; b }
map m: E -> E { a -> a; _ -> b }
