// expect: must name an `enum`
enum E { a }
layout L { }
map m: L -> E { _ -> a }
