// expect: does not hold this number
enum Colour: 8 bits { 1 red  2 green  _ invalid }
layout Lamp { colour Colour  level 8 bits }
signals S: Lamp { ON = { level: 256 } }
