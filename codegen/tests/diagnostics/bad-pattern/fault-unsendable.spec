// expect: no value for `colour`
enum Colour: 8 bits { 1 red  2 green  _ invalid }
layout Lamp { colour Colour  level 8 bits }
signals S: Lamp { ON = { level: 1 } }
machine A: S { state Idle { on ON { send ON } } }
