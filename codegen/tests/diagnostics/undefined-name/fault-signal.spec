// expect: write one of `RED`
enum Colour: 8 bits { 1 red  2 green  _ invalid }
layout Lamp { colour Colour  level 8 bits }
signals S: Lamp { RED = { colour: red } }
machine A: S { state Idle { on amber {} } }
