enum E { a }
layout L { }
map m: E -> E { _ -> a }
