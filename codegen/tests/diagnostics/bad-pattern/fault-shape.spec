// expect: write a number
enum Colour: 8 bits { 1 red  2 green  _ invalid }
layout Lamp { colour Colour  level 8 bits }
signals S: Lamp { ON = { level: [1] } }
