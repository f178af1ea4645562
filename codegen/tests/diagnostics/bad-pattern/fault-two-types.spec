// expect: has two types
enum Colour: 8 bits { 1 red  2 green  _ invalid }
layout Lamp { colour Colour  level 8 bits }
signals S: Lamp { ON = { colour: ?x }  OFF = { level: ?x } }
