// expect: leave no value
enum E { a; b }
map m: E -> E { a | b -> a; _ -> b }
