enum Colour: 8 bits { 1 red  2 green  _ invalid }
layout Lamp { colour Colour  level 8 bits }
vocabulary Word { stop  go }
signals S: Lamp { RED = { colour: red }  GREEN = { colour: green } }
leg Road: Word, S { stop = RED  go = GREEN }
machine A: Road, S { state Idle { on stop { send RED }  on received go { tell go } } }
