enum Colour: 8 bits { 1 red  2 green  _ invalid }
layout Lamp { colour Colour  level 8 bits }
signals S: Lamp { ON = { colour: default red, level: 255 } }
machine A: S { state Idle { on ON { send ON } } }
